"""Interval arithmetic on `decimal`: every result contains all the exact results."""

from __future__ import annotations

from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_CEILING,
    ROUND_FLOOR,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
)

from .errors import TooClose


def context(digits: int, rounding: str) -> Context:
    return Context(prec=digits, rounding=rounding, Emin=MIN_EMIN, Emax=MAX_EMAX)


class Arithmetic:
    """A working precision. Calling it makes an interval."""

    def __init__(self, digits: int) -> None:
        self.down, self.up = context(digits, ROUND_FLOOR), context(digits, ROUND_CEILING)
        self.nearest = context(digits, ROUND_HALF_EVEN)

    def __call__(self, lower: Decimal | int, upper: Decimal | None = None) -> Interval:
        return Interval(Decimal(lower), Decimal(lower) if upper is None else upper, self)


class Interval:
    __slots__ = ("arithmetic", "lower", "upper")

    def __init__(self, lower: Decimal, upper: Decimal, arithmetic: Arithmetic) -> None:
        self.lower, self.upper, self.arithmetic = lower, upper, arithmetic

    def __neg__(self) -> Interval:
        return Interval(self.upper.copy_negate(), self.lower.copy_negate(), self.arithmetic)

    def __add__(self, other: Interval | int) -> Interval:
        on = self.arithmetic
        y = on(other) if isinstance(other, int) else other
        return Interval(on.down.add(self.lower, y.lower), on.up.add(self.upper, y.upper), on)

    def __sub__(self, other: Interval | int) -> Interval:
        return self + -other

    def __mul__(self, other: Interval | int) -> Interval:
        on = self.arithmetic
        y = on(other) if isinstance(other, int) else other
        if y.lower >= 0:
            lower = on.down.multiply(self.lower, y.lower if self.lower >= 0 else y.upper)
            upper = on.up.multiply(self.upper, y.upper if self.upper >= 0 else y.lower)
            return Interval(lower, upper, on)
        if y.upper <= 0:
            return -self * -y
        left, right = self * on(y.lower), self * on(y.upper)
        return Interval(min(left.lower, right.lower), max(left.upper, right.upper), on)

    def __truediv__(self, other: Interval | int) -> Interval:
        on = self.arithmetic
        y = on(other) if isinstance(other, int) else other
        if y.sign() < 0:
            return -self / -y
        lower = on.down.divide(self.lower, y.upper if self.lower >= 0 else y.lower)
        upper = on.up.divide(self.upper, y.lower if self.upper >= 0 else y.upper)
        return Interval(lower, upper, on)

    def __pow__(self, n: int) -> Interval:
        if n == 0:
            return self.arithmetic(1)
        half = self ** (n // 2)
        return half * half * self if n % 2 else half * half

    def sqrt(self) -> Interval:
        """For a positive interval. `decimal` rounds a square root to nearest in every mode, so
        the next number up is above √upper, and lower divided by it is below √lower."""
        on = self.arithmetic
        above = on.nearest.next_plus(on.nearest.sqrt(self.upper))
        return Interval(on.down.divide(self.lower, above), above, on)

    def sign(self) -> int:
        if self.lower > 0:
            return 1
        if self.upper < 0:
            return -1
        raise TooClose("two numbers are too close to tell apart at the checker's precision")

    def is_below(self, other: Interval) -> bool:
        """Whether that is proved. False does not show the opposite."""
        return self.upper < other.lower

    def at_least(self, floor: Decimal) -> Interval:
        return self.arithmetic(max(self.lower, floor), max(self.upper, floor))

    def at_most(self, ceiling: Decimal) -> Interval:
        return self.arithmetic(min(self.lower, ceiling), min(self.upper, ceiling))
