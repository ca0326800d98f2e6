"""The enclosures at the edges of a law: probabilities next to 0 and 1, and the infinities."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from flint import arb

from certify.rigor.arithmetic import between, negated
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


def enclose_logarithm(number: arb, digits: int) -> Enclosure:
    """Of the logarithm of a probability."""
    return negated(enclose_nonnegative(-number, digits))


def enclose_range(number: arb, digits: int) -> Enclosure:
    """Of a ball of nonnegative values that is wide by nature, with the digits that it has."""
    tiny = arb(2) ** int(LOG_SMALLEST)  # Exact. Smaller ends might have no decimal.
    lower = enclose(number.lower(), digits)._lower if number > tiny else Decimal(0)
    upper = enclose(tiny if number < tiny else number.upper(), digits)._upper
    return between(lower, upper, digits)


class Infinite(Enclosure):
    """The end of the law's support, or log 0. Its ends are ±`math.inf`, which no fraction holds."""

    __slots__ = ()

    @classmethod
    def to(cls, digits: int, sign: str = "+") -> Enclosure:
        end = Decimal(f"{sign}inf")
        return cls(end, digits, end, end)

    @property
    def lower(self) -> Any:
        return float(self)

    upper = lower

    def to_json(self) -> dict[str, str | None]:
        return dict.fromkeys(("value", "lower", "upper"), str(self))

    def to_arb(self) -> arb:
        return arb.pos_inf() if float(self) > 0 else arb.neg_inf()

    def to_mpf(self) -> Any:
        import mpmath

        return mpmath.mpf(float(self))

    @property
    def _mpi_(self) -> object:
        return (self.to_mpf()._mpf_,) * 2

    def __float__(self) -> float:
        return float(str(self.value))

    def __str__(self) -> str:
        return str(float(self))
