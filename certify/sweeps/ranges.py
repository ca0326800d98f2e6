"""Lists and ranges of numbers, as they are typed."""

from fractions import Fraction

from certify.rigor.errors import InputError
from certify.rigor.exact import MAX_COUNT, exact_number, number_text, quoted, whole_number
from certify.sweeps.grid import MAX_POINTS


def whole_numbers(text: str, name: str, least: int, most: int) -> list[int]:
    """Read a list such as 3, 1..10 or 1,2,5..8. A number that is repeated counts once."""
    found: dict[int, None] = {}
    for part in text.split(","):
        first, dots, last = part.partition("..")
        start = whole_number(first, name, least, most)
        stop = whole_number(last, name, least, most) if dots else start
        if stop < start:
            raise InputError(f"the range {quoted(part)} of {name} is empty")
        found |= dict.fromkeys(range(start, stop + 1))
    return list(found)


def betas(text: str) -> list[str]:
    """Read a list such as 0.5,sqrt(2),2..3:0.25. `checked_grid` checks each value."""
    found: list[str] = []
    for part in text.split(","):
        found += _beta_range(part)
        _check_size(len(found))
    return found


def _beta_range(text: str) -> list[str]:
    """One value, FIRST..LAST in steps of 1, FIRST..LAST:STEP, or exceptional:FIRST..LAST."""
    if ".." not in text:
        return [text]
    if (poles := text.strip().removeprefix("exceptional:")) != text.strip():
        return [f"exceptional:{m}" for m in whole_numbers(poles, "m", 1, MAX_COUNT)]
    span, colon, step_text = text.partition(":")
    if ".." not in span:
        raise InputError(f"a range of beta is FIRST..LAST:STEP, not {quoted(text)}")
    if "..." in span:  # 1...5 could end at 5 or at .5
        raise InputError(f"a range of beta has two dots, not {quoted(text)}")
    first, last = (exact_number(end, "beta") for end in span.split("..", 1))
    step = exact_number(step_text, "the step of beta") if colon else Fraction(1)
    if step <= 0 or last < first or (last - first) % step:
        raise InputError(
            f"the range {quoted(text)} must rise to its end in whole steps, as 0.5..2:0.25 does"
        )
    count = (last - first) // step + 1
    _check_size(count)
    return [_exact_text(first + k * step) for k in range(count)]


def _exact_text(number: Fraction) -> str:
    """The decimal that a user would type, or a fraction if there is no short one."""
    decimal = f"{float(number):.15g}" if abs(number) <= 1000 else "0"
    return decimal if Fraction(decimal) == number else number_text(number, "beta")


def _check_size(count: int) -> None:
    if count > MAX_POINTS:
        raise InputError(f"the grid has more than {MAX_POINTS:,} points")
