"""Where to cut a range of β, where a crossing might be, and how much precision to spend on it."""

import math
from collections.abc import Iterable
from fractions import Fraction

from flint import arb, ctx

from certify.rigor.balls import ball, fraction
from certify.rigor.estimates import log2_estimate
from certify.rigor.precision import bits_for, working_precision
from certify.spectral.parameters.model import Model
from certify.spectral.parameters.weight_estimates import cut_estimate, log2_weight_estimate

SEARCH_BITS = 64
"""One machine word, which is enough for a sign unless β is very near a crossing."""
GUARD_BITS = 32
"""A cell is narrowed to within this many bits of the precision, so that its signs stay clear."""

FIRST_CUTS = [Fraction(2) ** power for power in range(-4, 15)]
"""A root costs more the larger β is. Cutting the range here lets the search stop at the first cut
past which two families are apart, without ever evaluating the far end."""

_EIGENVALUE_GUARD_BITS = 16
"""The common eigenvalue is a power of q, and loses the bits of its exponent."""
_RATE_BITS = 64
"""A rate is only ever compared with another, so its series need few bits."""
_WIDEST_EXPONENT = 0.125
"""Rates are costly, and useless on a cell over which a root moves far towards another pole."""
_FIRST_JUMP = 2
"""Abbott's refinement starts by trying for a quarter of the cell."""
_CLEARANCE_DIGITS = 4
"""An end lies up to two units of its last digit outside the ball, and a unit is up to ten times
the relative size that the number of digits suggests."""


def first_bits_estimate(digits: int) -> int:
    return bits_for(digits) + GUARD_BITS + _EIGENVALUE_GUARD_BITS


def sign_bits_estimate(bits: int) -> int:
    """A sign needs few bits, but they must grow with the precision in case it is close."""
    return min(bits, SEARCH_BITS + bits // 16)


def is_rate_worthwhile(exponent: arb) -> bool:
    return bool(exponent.rad() < _WIDEST_EXPONENT)


def nearest_pole_estimate(place: arb) -> int:
    return max(0, round(float(place))) if place.is_finite() else 0


def rate_cut_estimate(a: float, pole: int, rho: arb) -> int:
    log2_rho = float(rho.upper().log()) / math.log(2)
    size = log2_weight_estimate(a, pole + 1) + (pole + 1) * log2_rho
    return cut_estimate(a, log2_rho, size - _RATE_BITS, start=pole + 2)


def middle_estimate(low: arb, high: arb) -> Fraction:
    return _rational((low * high).sqrt())


def witness_estimate(low: arb, high: arb, dimension: int) -> Fraction:
    """A short decimal well inside a range. It is near 1/√d if there is room: there the roots
    neither hug their poles nor need long sums."""
    margin = (high - low) / 4
    least, most = (2 * low).min(low + margin), (high / 2).max(high - margin)
    target = arb(dimension).rsqrt().max(least).min(most)
    room = (target - low).min(high - target) / 2
    if not room > 0:
        return _rational(target)
    unit = Fraction(10) ** math.floor(log2_estimate(room) * math.log10(2))
    return round(_rational(target) / unit) * unit


def end_digits_estimate(cell: Iterable[Model], *witnesses: Fraction | None) -> int:
    """The length of decimal ends around a cell that keep clear of the points on either side."""
    bits = 0.0
    for end, witness in zip(cell, witnesses, strict=True):
        if witness is not None:
            with working_precision(witness.denominator.bit_length() + SEARCH_BITS):
                bits = max(bits, -log2_estimate(end.beta_ball() / ball(witness) - 1))
    return math.ceil(bits * math.log10(2)) + _CLEARANCE_DIGITS


class Narrowing:
    """Abbott's quadratic interval refinement, towards a cell as narrow as `bits` can tell.

    The secant predicts the crossing, and a probe on either side of the prediction tests it. Each
    success doubles the `jump`, which is the number of bits next attempted.
    """

    def __init__(self, bits: int) -> None:
        self._bits, self._jump = bits, _FIRST_JUMP
        self._known: int | None = None

    def next_bits(self, low: arb, high: arb) -> int:
        """The precision for the next step on this cell, or 0 if it is narrow enough."""
        width = (high / low - 1).abs_upper()
        known = math.floor(min(max(-log2_estimate(width), 0), ctx.prec))
        if self._known is not None:
            has_succeeded = known >= self._known + self._jump - _FIRST_JUMP
            self._jump = 2 * self._jump if has_succeeded else self._jump // 2
        missing, self._known = self._bits - GUARD_BITS - known, known
        self._jump = max(_FIRST_JUMP, min(self._jump, missing + _FIRST_JUMP))
        return min(self._bits, known + self._jump + SEARCH_BITS) if missing > 0 else 0

    def probes(self, low: arb, high: arb, at_low: arb, at_high: arb) -> list[Fraction]:
        guess = low + (high - low) * (at_low / (at_low - at_high)).mid()
        radius = (high - low) / 2**self._jump
        return [_rational(probe) for probe in (guess - radius, guess + radius) if probe > 0]


def _rational(number: arb) -> Fraction:
    return fraction(number.mid().fmpq())
