"""The smoothing parameter, exactly: the square root of a rational, or an exceptional value."""

import re
from dataclasses import dataclass, field
from fractions import Fraction

from certify.rigor.errors import InputError
from certify.rigor.exact import MAX_COUNT, Number, exact_number, number_text, quoted, whole_number

_SQUARE_RANGE = (Fraction(1, 10**18), Fraction(10**6))
_WITH_ROOT = re.compile(r"(?:([^()*]+)([*/]))?\s*sqrt\s*\(([^()]*)\)\s*(?:/([^()/]+))?")


@dataclass(frozen=True, slots=True)
class Beta:
    """Either `square` is β², or `exceptional` is the m for which c·ρ^m is a radial eigenvalue."""

    text: str = field(compare=False)
    square: Fraction | None = None
    exceptional: int | None = None


def checked_beta(beta: Number | Beta) -> Beta:
    """Read 0.25, 1e-3, 2/3, sqrt(2), 1/sqrt(2), 3*sqrt(2)/4 or exceptional:M."""
    if isinstance(beta, Beta):
        return beta
    text = number_text(beta, "beta")
    if text.startswith("exceptional:"):
        m = whole_number(text.partition(":")[2], "M in exceptional:M", 1, MAX_COUNT)
        return Beta(f"exceptional:{m}", exceptional=m)
    square = _square(text)
    if not _SQUARE_RANGE[0] <= square <= _SQUARE_RANGE[1]:
        raise InputError(f"beta must be from 1e-9 to 1000, not {quoted(text)}")
    return Beta(text, square=square)


def _square(text: str) -> Fraction:
    if "sqrt" not in text:
        return _positive(text, text) ** 2
    match = _WITH_ROOT.fullmatch(text) if len(text) < 10_000 else None
    if match is None:
        raise InputError(
            f"beta with a root must look like sqrt(2), 1/sqrt(2) or 3*sqrt(2)/4, not {quoted(text)}"
        )
    factor, operator, radicand, divisor = match.groups(default="1")
    root_squared = _positive(radicand, text) ** (-1 if operator == "/" else 1)
    return (_positive(factor, text) / _positive(divisor, text)) ** 2 * root_squared


def _positive(part: str, text: str) -> Fraction:
    number = exact_number(part, "beta")
    if number <= 0:
        raise InputError(f"beta must be positive and finite, from 1e-9 to 1000, not {quoted(text)}")
    return number
