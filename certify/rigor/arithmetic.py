"""What the operators of `Enclosure` do. Each gives a proved answer, or raises `Undecided`."""

import numbers
from collections.abc import Callable
from decimal import MAX_PREC, ROUND_CEILING, ROUND_HALF_EVEN, Decimal
from typing import Any

from certify.rigor.enclosure import GUARD_DIGITS, Enclosure, decimal_context
from certify.rigor.errors import InputError, Undecided
from certify.rigor.exact import MAX_DIGITS, exact_number, integer_text, number_text
from certify.rigor.intervals import Interval, Outward, check_size, is_less


def between(lower: Decimal, upper: Decimal, most_digits: int) -> Enclosure:
    """The enclosure with these finite ends, and as many digits as they prove, up to a limit."""
    if lower == upper == 0:
        return Enclosure(Decimal(0), most_digits, Decimal(0), Decimal(0))
    check_size(lower, upper)
    ends, up = Interval(lower, upper), decimal_context(GUARD_DIGITS, ROUND_CEILING)
    width = up.subtract(upper, lower)
    if ends.holds_zero:
        return Enclosure(None, min(most_digits, _places(width)), lower, upper)
    reached = _places(up.divide(width, ends.magnitude().lower))
    # Ends on both sides of a tie agree on one digit more, which helps if there is none fewer.
    for digits in [*range(min(most_digits, reached), 0, -1), *[2] * (reached > 1)]:
        nearest = decimal_context(digits)
        if (value := nearest.plus(lower)) == nearest.plus(upper):
            value = nearest.quantize(value, _power_of_ten(value.adjusted() + 1 - digits))
            return Enclosure(value, digits, lower, upper)
    return Enclosure(None, 0, lower, upper)


def combined(operation: str, first: object, second: object) -> Any:
    """The result of a method of `Outward`, or NotImplemented if an operand is not a number."""
    one, other = _interval(first), _interval(second)
    if one is None or other is None:
        return NotImplemented
    enclosures = [each for each in (first, second) if isinstance(each, Enclosure)]
    return _result(lambda way: getattr(way, operation)(one, other), enclosures, [one, other])


def power(base: Enclosure, exponent: Any) -> Any:
    if (given := _interval(exponent)) is None:
        return NotImplemented
    count = exact_number(exponent, "the exponent") if given.is_point else None
    if count is None or count.denominator != 1:
        raise TypeError("an enclosure takes only whole powers: use its to_arb() for others")
    ends = Interval(*base._ends)
    return _result(lambda way: way.power(ends, int(count)), [base], [ends, given])


def negated(number: Enclosure) -> Enclosure:
    lower, upper, _ = Interval(*number._ends).negated()
    value = number.value and number.value.copy_negate()
    return type(number)(value, number.digits, lower, upper)


def magnitude(number: Enclosure) -> Enclosure:
    if number.value is None:
        return between(*Interval(*number._ends).magnitude()[:2], number.digits)
    return negated(number) if number.value < 0 else number


def compared(first: object, sign: str, second: object) -> Any:
    """The proved answer to `first sign second`. One object is one number, however wide."""
    one, other = _interval(first), _interval(second)
    if one is None or other is None:
        return NotImplemented
    if sign in (">", "<="):
        one, other = other, one
    answer = False if first is second else is_less(one, other)
    if answer is None:
        raise Undecided(f"{first} {sign} {second} is not decided: ask for more digits")
    return answer != sign.endswith("=")


def rounded(number: Enclosure, places: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
    """Rounding is monotone, so ends that round alike give the rounding of all between them."""
    exact = decimal_context(MAX_PREC, rounding)
    lower, upper = (
        exact.quantize(end, _power_of_ten(-places)) if _has_more(end, places) else end
        for end in number._ends
    )
    if lower != upper:
        raise Undecided(f"the rounding of {number} to {places:,} places is not decided")
    return _unsigned(lower)


def whole(number: Enclosure, rounding: str) -> int:
    found = rounded(number, 0, rounding)
    if found.is_infinite() or found.adjusted() > MAX_DIGITS:
        raise OverflowError(f"{number} is too large for an integer")
    return int(found)


def _has_more(end: Decimal, places: int) -> bool:
    return end.is_finite() and int(end.as_tuple().exponent) < -places


def _result(
    compute: Callable[[Outward], Interval], enclosures: list[Enclosure], operands: list[Interval]
) -> Enclosure:
    """It has at most the digits of the longest operand. Single points count only among points."""
    inexact = [each for each in enclosures if each._point is None]
    digits = max(1, *(each.digits for each in inexact or enclosures))
    length = max(digits + 2 * GUARD_DIGITS, *(_length(end) for each in operands for end in each))
    found = compute(Outward(length))
    if not inexact and not found.is_point:
        longer = compute(Outward(length + MAX_DIGITS))
        found = longer if longer.is_point else compute(Outward(length + digits))
    lower, upper = map(_unsigned, found[:2])
    if all(end.is_finite() for end in (lower, upper)):
        return between(lower, upper, digits)
    kind = next(
        (type(each) for each in enclosures if not all(map(Decimal.is_finite, each._ends))), None
    )
    if kind is None:
        raise OverflowError("the result is infinite")
    if lower != upper:
        raise Undecided("the sign of an infinite result is not decided")
    return kind(lower, digits, lower, upper)


def _interval(number: Any) -> Interval | None:
    """None for what may know better how to meet an enclosure, such as an array or `mpmath.iv`."""
    if isinstance(number, Enclosure):
        return Interval(*number._ends)
    if isinstance(number, numbers.Rational):
        top, bottom = (
            Decimal(integer_text(int(n))) for n in (number.numerator, number.denominator)
        )
        return Interval(top, top, bottom)
    if hasattr(number, "_mpi_") or not (
        isinstance(number, numbers.Number) or hasattr(number, "_mpf_")
    ):
        return None
    # NotImplemented would let mpmath go on with our midpoint.
    try:
        text = number_text(number, "the other operand")
    except InputError:
        raise TypeError(
            "the other operand must be an enclosure or an exact real number, not of type "
            f"{type(number).__name__}; to work with balls, use the enclosure's to_arb()"
        ) from None
    point = decimal_context(MAX_PREC).create_decimal(text)
    if point.is_nan():
        raise InputError(f"the other operand must be an exact real number, not {text}")
    return Interval(point, point)


def _places(size: Decimal) -> int:
    """An n ≥ 0 with size < 10^−n, the largest there is. It is 0 also if there is none."""
    return max(0, -size.adjusted() - 1) if size else MAX_PREC


def _unsigned(number: Decimal) -> Decimal:
    """Decimals have a −0."""
    return number or number.copy_abs()


def _length(number: Decimal) -> int:
    return len(number.as_tuple().digits)


def _power_of_ten(exponent: int) -> Decimal:
    return Decimal((0, (1,), exponent))
