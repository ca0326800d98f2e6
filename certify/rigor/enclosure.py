"""A proved interval with decimal ends, and the correctly rounded value inside it."""

from __future__ import annotations

import math
import numbers
import re
from dataclasses import dataclass
from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_CEILING,
    ROUND_FLOOR,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
    localcontext,
)
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

from flint import arb, fmpz

from certify.rigor.balls import fraction
from certify.rigor.errors import Imprecise, InputError
from certify.rigor.estimates import decimal_bits_estimate
from certify.rigor.exact import integer_text
from certify.rigor.operators import Operators
from certify.rigor.precision import working_precision

if TYPE_CHECKING:
    from mpmath import mpf

GUARD_DIGITS = 4
"""With ends this much longer than the value, about one rounding in a thousand needs longer ones."""
_FEWEST_END_DIGITS = 9
"""So that the ends of a number to one or two digits still place it well."""
_SPARE_BITS = 8
"""Ends that are this much finer than the ball itself decide nothing more."""
_SHORT_DIGITS = 200
"""Up to here a Decimal is made faster from an int, which takes quadratic time, than from text."""
_BITS_PER_DIGIT = math.log2(10)
# Decimal exponents end near 10¹⁸, and a double that estimates one loses its units before that.
MAX_EXPONENT = 10**14
_MAX_FRACTION_EXPONENT = 2 * 10**7
"""Such a power of ten takes seconds to build as an integer."""


@dataclass(frozen=True, slots=True, repr=False)
class Enclosure(Operators):
    """A real number, proved to lie in [`lower`, `upper`]. It is immutable, and pickles.

    The functions of `certify` return these, and there is no need to make one. An enclosure of a
    single point is equal to that number. Any other is equal only to the same enclosure.

    It is a number that never guesses. `<`, `<=`, `>`, `>=` and `round` give a proved answer or
    raise `Undecided`. `+`, `-`, `*`, `/`, `abs` and whole powers, with enclosures and exact
    numbers, give an enclosure with the digits that are still proved.

    Attributes
    ----------
    lower, upper : Fraction
        The exact ends. Their distance is at most 10^−digits times the number.
    value : Decimal or None
        The number rounded to `digits` significant digits, half to even. It is None if the number
        is not proved to be zero and cannot be told from it, and the width is then at most
        10^−digits. It is also None if `digits` is 0.
    digits : int
        The significant digits of `value`. It is 0 if arithmetic, or an enclosure as an argument,
        has left no digit. Then only the ends say anything.

    Raises
    ------
    ValueError
        From a format that asks for more digits than are proved.
    OverflowError
        From `lower` and `upper`, past a decimal exponent of 20 million. `to_arb` still works.
    Undecided
        From a comparison or a rounding that the ends do not settle, or a divisor that holds zero.

    Examples
    --------
    >>> import certify
    >>> top = certify.spectrum(3, digits=8)[0].eigenvalue
    >>> top, f"{top:.4f}", top < 0.04, 2 * top + 1
    (<Enclosure 3.6849251e-2>, '0.0368', True, <Enclosure 1.0736985>)
    >>> certify.LimitLaw(3).cdf(0) == 0
    True
    """

    value: Decimal | None
    digits: int
    _lower: Decimal
    _upper: Decimal

    @property
    def lower(self) -> Fraction:
        return _fraction(self._lower)

    @property
    def upper(self) -> Fraction:
        return _fraction(self._upper)

    @property
    def _ends(self) -> tuple[Decimal, Decimal]:
        return self._lower, self._upper

    @property
    def _point(self) -> Decimal | None:
        lower, upper = self._ends
        return lower if lower == upper else None

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Enclosure):
            return self._identity() == other._identity()
        if isinstance(other, numbers.Rational):
            return self._point == Fraction(int(other.numerator), int(other.denominator))
        if isinstance(other, float | complex | Decimal):
            return self._point == other
        if isinstance(other, numbers.Complex) and type(other).__module__ == "numpy":
            return bool(self._point == complex(other) == other)
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())

    def __bool__(self) -> bool:
        """False only for a proved zero."""
        return self._point != 0

    def _identity(self) -> object:
        return (self.value, self.digits, *self._ends) if self._point is None else self._point

    def to_json(self) -> dict[str, str | None]:
        """The value and both ends as decimal strings, as the commands print them."""
        return {
            "value": None if self.value is None else decimal_text(self.value),
            "lower": decimal_text(self._lower),
            "upper": decimal_text(self._upper),
        }

    def to_arb(self) -> arb:
        """A ball that holds the whole interval, whatever the precision of `flint.ctx`."""
        with working_precision(decimal_bits_estimate(self.digits, self._ends)):
            return _decimal_ball(self._lower).union(_decimal_ball(self._upper))

    def to_mpf(self) -> mpf:
        """The midpoint, with all its digits whatever the precision of `mpmath.mp`."""
        import mpmath

        mantissa, exponent = self.to_arb().mid().man_exp()
        return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(int(mantissa), int(exponent)))

    # The hooks through which `mpmath.iv.mpf(enclosure)` and `mpmath.mpf(enclosure)` work.
    @property
    def _mpi_(self) -> object:
        import mpmath

        with working_precision(decimal_bits_estimate(self.digits, self._ends)):
            ends = _decimal_ball(self._lower).lower(), _decimal_ball(self._upper).upper()
        return tuple(mpmath.libmp.from_man_exp(*map(int, end.man_exp())) for end in ends)

    def _mpmath_(self, precision: int, rounding: str) -> mpf:
        return self.to_mpf()

    def __float__(self) -> float:
        return 0.0 if self.value is None and self.digits else float(self.to_arb())

    def __str__(self) -> str:
        if self.value is not None:
            return decimal_text(self.value)
        if not self.digits:
            lower = decimal_context(2, ROUND_FLOOR).plus(self._lower)
            upper = decimal_context(2, ROUND_CEILING).plus(self._upper)
            return f"[{decimal_text(lower)}, {decimal_text(upper)}]"
        size = max(end.copy_abs() for end in self._ends)
        return f"0 ± {decimal_text(decimal_context(1, ROUND_CEILING).plus(size))}"

    def __format__(self, spec: str) -> str:
        """With a precision, only digits that are proved: both ends must print alike."""
        is_numeric = spec.endswith(tuple("eEfFgGn%"))
        if not re.search(r"\.\d", spec) and (self.digits or not is_numeric):
            return format(self.value or Decimal(0) if is_numeric else str(self), spec)
        with localcontext(decimal_context(1)):  # `format` takes its rounding from there.
            text, other = (format(end, spec) for end in self._ends)
        if text != other:
            raise ValueError(f"the format {spec!r} asks for more digits of {self} than are proved")
        return text

    def __repr__(self) -> str:
        return f"<Enclosure {self}>"

    def _repr_latex_(self) -> str:
        return f"${latex_number(str(self))}$"


def enclose(number: arb | Fraction, digits: int, end_digits: int = 0) -> Enclosure:
    """The enclosure of a ball or a rational, with ends of at least `end_digits` digits.

    Raises `Imprecise` if a ball is too wide for `digits` digits or for their rounding. No ball
    decides a rounding tie, so pass a number that is known to be rational as a `Fraction`.
    """
    end_digits = max(end_digits, digits + GUARD_DIGITS, _FEWEST_END_DIGITS)
    if number == 0:
        return Enclosure(Decimal(0), digits, Decimal(0), Decimal(0))
    if not isinstance(number, arb):
        return _enclose_rational(number, digits, end_digits)
    if not number.is_finite() or number.rel_accuracy_bits() < digits * _BITS_PER_DIGIT:
        raise Imprecise(f"{digits:,} digits are not reached")
    rounded = decimal_context(digits, ROUND_HALF_EVEN).plus
    while True:
        lower, upper = _decimal_ends(number, end_digits)
        # Ends of one sign subtract exactly, unless they are further apart than their own size.
        exact = decimal_context(end_digits)
        scaled_width = exact.scaleb(exact.subtract(upper, lower), digits)
        # Rounding is monotone, so ends that round alike give the rounding of all between them.
        value = rounded(lower)
        if value == rounded(upper) and scaled_width <= max(lower, upper.copy_negate()):
            return Enclosure(value, digits, lower, upper)
        if number.is_exact():
            return _enclose_rational(fraction(number.fmpq()), digits, end_digits)
        if end_digits * _BITS_PER_DIGIT > number.rel_accuracy_bits() + _SPARE_BITS:
            raise Imprecise(f"the rounding to {digits:,} digits is not decided")
        end_digits += end_digits - digits


def enclose_near_zero(number: arb, digits: int) -> Enclosure:
    """Like `enclose`, but a ball that holds zero needs only an absolute width of 10^−digits."""
    if number.is_zero() or not number.is_finite() or 0 not in number:
        return enclose(number, digits)
    # Only a bound is known, so a size beyond the range of a decimal is no fault of the request.
    clipped = number.abs_upper().min(arb(1)).max(arb(2) ** -MAX_EXPONENT)
    _, upper = _decimal_ends(clipped, 2)
    if upper > Decimal(f"5e{-digits - 1}"):
        raise Imprecise(f"{digits:,} digits are not reached, even as an absolute width")
    return Enclosure(None, digits, upper.copy_negate(), upper)


def is_below(one: Enclosure, other: Enclosure) -> bool:
    """Whether all of one interval lies below all of the other."""
    return one._upper < other._lower


def decimal_text(number: Decimal) -> str:
    """Scientific notation with every digit that `number` holds."""
    return format(number, "e").removesuffix("e+0")


def latex_number(text: str) -> str:
    """The text of an enclosure as LaTeX mathematics."""
    text = text.replace("±", r"\pm").replace("inf", r"\infty")
    return re.sub(r"e\+?(-?\d+)", r" \\times 10^{\1}", text)


def _decimal_ends(number: arb, length: int) -> tuple[Decimal, Decimal]:
    """Decimals of `length` digits below and above the ball.

    Each end keeps a whole unit away from the ball. That leaves an independent checker room to
    confirm the interval at a modest precision.
    """
    mid, rad, power = number.mid_rad_10exp(length)
    if abs(exponent := int(power)) > MAX_EXPONENT:
        raise InputError(f"the result has a decimal exponent beyond {MAX_EXPONENT:.0e}")
    down, up = decimal_context(length, ROUND_FLOOR), decimal_context(length, ROUND_CEILING)
    if length <= _SHORT_DIGITS:
        whole, spread = int(mid), int(rad)
        lower, upper = down.scaleb(whole - spread, exponent), up.scaleb(whole + spread, exponent)
    else:
        middle, radius = Decimal(f"{mid!s}e{exponent}"), Decimal(f"{rad!s}e{exponent}")
        lower, upper = down.subtract(middle, radius), up.add(middle, radius)
    return down.next_minus(lower), up.next_plus(upper)


def _enclose_rational(number: Fraction, digits: int, end_digits: int) -> Enclosure:
    top, bottom = (Decimal(integer_text(part)) for part in number.as_integer_ratio())
    nearest = decimal_context(digits, ROUND_HALF_EVEN)
    value = nearest.divide(top, bottom)
    # An exact quotient comes without its trailing zeros.
    value = nearest.quantize(value, Decimal(f"1e{value.adjusted() + 1 - digits}"))
    while True:
        lower = decimal_context(end_digits, ROUND_FLOOR).divide(top, bottom)
        upper = decimal_context(end_digits, ROUND_CEILING).divide(top, bottom)
        if nearest.plus(lower) == nearest.plus(upper):
            return Enclosure(value, digits, lower, upper)
        end_digits += end_digits - digits


def _fraction(end: Decimal) -> Fraction:
    if abs(end.adjusted()) > _MAX_FRACTION_EXPONENT:
        raise OverflowError(f"{end:.3e} is too long as a Fraction: use to_arb() or to_json()")
    return Fraction(end)


def _decimal_ball(number: Decimal) -> arb:
    negative, digits, exponent = number.as_tuple()
    size = arb(fmpz("".join(map(str, digits)))) * arb(10) ** int(exponent)
    return -size if negative else size


@lru_cache(maxsize=64)
def decimal_context(digits: int, rounding: str = ROUND_HALF_EVEN) -> Context:
    """Our own context, so that the caller's decimal settings change nothing."""
    return Context(digits, rounding, MIN_EMIN, MAX_EMAX, clamp=0, traps=[])
