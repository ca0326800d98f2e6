"""The enclosures at the edges of a law: probabilities next to 0 and 1, and an infinite quantile."""

import math
from dataclasses import replace
from decimal import Decimal
from typing import Any

from flint import arb

from certify.rigor.enclosure import Enclosure, enclose
from certify.rigor.exact import MAX_DIGITS

LOG_SMALLEST = -2.31e7
"""A tail below the exponential of this, about 10^(−10⁷), may be only bounded."""


def enclose_nonnegative(number: arb, digits: int) -> Enclosure:
    """Like `enclose`, but a number too small for its ends to be handled is only bounded."""
    if number.contains(0) and number < arb(LOG_SMALLEST / 2).exp():
        return Enclosure(None, digits, Decimal(0), Decimal(f"1e-{MAX_DIGITS}"))
    return enclose(number, digits)


def enclose_probability(number: arb, digits: int) -> Enclosure:
    found = enclose_nonnegative(number, digits)
    return replace(found, _upper=Decimal(1)) if found._upper > 1 else found


class Infinite(Enclosure):
    """The upper end of the law's support. Its ends are `math.inf`, which no fraction holds."""

    __slots__ = ()

    @classmethod
    def to(cls, digits: int) -> Enclosure:
        return cls(Decimal("inf"), digits, Decimal("inf"), Decimal("inf"))

    @property
    def lower(self) -> Any:
        return math.inf

    upper = lower

    def to_json(self) -> dict[str, str | None]:
        return dict.fromkeys(("value", "lower", "upper"), "inf")

    def to_arb(self) -> arb:
        return arb.pos_inf()

    def to_mpf(self) -> Any:
        import mpmath

        return mpmath.inf

    @property
    def _mpi_(self) -> object:
        return (self.to_mpf()._mpf_,) * 2

    def __str__(self) -> str:
        return "inf"
