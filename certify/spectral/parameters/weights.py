"""The weights w_k = (a)_k / k! of the binomial series Σ w_k z^k = (1 − z)^(−a).

In sector ℓ, a = d/2 + ℓ. It is a half-integer, so a float holds it exactly.
"""

from flint import arb

from certify.rigor.balls import ONE
from certify.rigor.errors import Imprecise


def weight(a: float, k: int) -> arb:
    return arb(a).rising(k) / arb.fac_ui(k)


def weights(a: float, start: int, stop: int) -> list[arb]:
    """w_k for start ≤ k < stop. They are dyadic, and stay exact while they fit the precision."""
    twice_a = round(2 * a)
    current = weight(a, start)
    found = []
    for k in range(start, stop):
        found.append(current)
        current = current * (twice_a + 2 * k) / (2 * k + 2)
    return found


def weight_sum(a: float, z: arb) -> arb:
    """Σ_{k≥0} w_k z^k, for |z| < 1."""
    return (ONE - z).rsqrt() ** round(2 * a) if a % 1 else (ONE - z) ** -round(a)


def tail_bound(a: float, k: int, term: arb, z: arb, power: int = 0) -> arb:
    """A number at least Σ_{i≥k} i^power w_i z^i, given its first `term` and z > 0.

    The ratio of term i + 1 to term i is z · (a + i)/(i + 1) · (1 + 1/i)^power. The last factor
    falls with i. The middle one falls to 1 if a > 1, and stays at or below 1 otherwise. So no
    ratio from k on exceeds r = z · max(1, (a + k)/(k + 1)) · (1 + 1/k)^power, and the sum is at
    most term/(1 − r). Raises `Imprecise` unless r < 1: the terms may still be growing at k.
    """
    top = max(round(2 * a), 2) + 2 * k
    slack: arb = 1 - z * (top * (k + 1) ** power) / ((2 * k + 2) * k**power)
    if not slack > 0:
        raise Imprecise("a series is cut before its terms decay")
    return term / slack


def with_moments(a: float, moments: int, edge: int, boundary: arb, z: arb, s0: arb) -> list[arb]:
    """Σ k^j w_k z^k over one side of `edge`, for each j < moments, given the sum s0 for j = 0.

    Summing (k + 1) w_{k+1} = (a + k) w_k over that side leaves one `boundary` term: w_edge z^edge
    for k ≥ edge, and its negative for k < edge. All may be scaled by a common factor.
    """
    if moments == 1:
        return [s0]
    slack, growth, outer = ONE - z, z * a, boundary * edge
    carried = growth * s0
    s1 = (outer + carried) / slack
    return [s0, s1, (outer * edge + carried + (growth + z) * s1) / slack]
