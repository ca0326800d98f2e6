"""What the law's functions are given: an exact number, or an enclosure for all of its interval."""

import math
from fractions import Fraction
from typing import TypeAlias

from certify.rigor.enclosure import Enclosure
from certify.rigor.errors import InputError
from certify.rigor.exact import Number, exact_number, number_text, quoted

Point: TypeAlias = Fraction | float
"""A rational, or ±∞ as a float."""


def checked_points(x: Number) -> tuple[Point, Point]:
    """The least and the greatest number that x may be."""
    low, high = _ends(x)
    first = _point(low)
    return first, first if high is low else _point(high)


def checked_probabilities(p: Number) -> tuple[Fraction, Fraction]:
    low, high = _ends(p)
    return _probability(low), _probability(high)


def _ends(number: Number) -> tuple[Number, Number]:
    return number._ends if isinstance(number, Enclosure) else (number, number)


def _point(x: Number) -> Point:
    text = number_text(x, "x").lower()
    if text.removesuffix("inity") in ("inf", "+inf", "-inf"):
        return -math.inf if text.startswith("-") else math.inf
    return exact_number(x, "x")


def _probability(p: Number) -> Fraction:
    found = exact_number(p, "a probability")
    if not 0 <= found <= 1:
        raise InputError(f"a probability must be from 0 to 1, not {quoted(number_text(p, 'p'))}")
    return found
