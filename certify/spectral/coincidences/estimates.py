"""Where to cut a range of β, and how much precision to spend on it."""

import math
from collections.abc import Iterable
from fractions import Fraction

from flint import arb

from certify.rigor.balls import ball, fraction
from certify.rigor.estimates import bits_for, log2_estimate
from certify.rigor.precision import working_precision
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
_RATE_GUARD_BITS = 20
"""Nor can they use many more than ρ has over the cell. These are for the factor k³ in the tail."""
_WIDEST_EXPONENT = 0.125
"""Rates are costly, and useless on a cell over which a root moves far towards another pole."""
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
    bits = min(_RATE_BITS, max(rho.rel_accuracy_bits(), 0) + _RATE_GUARD_BITS)
    return cut_estimate(a, log2_rho, size - bits, start=pole + 2)


def middle_estimate(low: arb, high: arb) -> Fraction:
    return rational_estimate((low * high).sqrt())


def witness_estimate(low: arb, high: arb, dimension: int) -> Fraction:
    """A short decimal well inside a range. It is near 1/√d if there is room: there the roots
    neither hug their poles nor need long sums."""
    margin = (high - low) / 4
    least, most = (2 * low).min(low + margin), (high / 2).max(high - margin)
    target = arb(dimension).rsqrt().max(least).min(most)
    room = (target - low).min(high - target) / 2
    if not room > 0:
        return rational_estimate(target)
    unit = Fraction(10) ** math.floor(log2_estimate(room) * math.log10(2))
    return round(rational_estimate(target) / unit) * unit


def end_digits_estimate(cell: Iterable[Model], *witnesses: Fraction | None) -> int:
    """The length of decimal ends around a cell that keep clear of the points on either side."""
    bits = 0.0
    for end, witness in zip(cell, witnesses, strict=True):
        if witness is not None:
            with working_precision(witness.denominator.bit_length() + SEARCH_BITS):
                bits = max(bits, -log2_estimate(end.beta_ball() / ball(witness) - 1))
    return math.ceil(bits * math.log10(2)) + _CLEARANCE_DIGITS


def rational_estimate(number: arb) -> Fraction:
    return fraction(number.mid().fmpq())
