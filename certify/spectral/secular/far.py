"""The poles far from x, collapsed into a polynomial whose coefficients do not depend on x.

Every term of Q_j(x) = Σ k^j w_k ρ^k/(ρ^k − x) is a geometric series in x/ρ^k or in ρ^k/x. Summing
over k first leaves a power series for the poles far above x, and another for those far below.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb, arb_poly

from certify.rigor.balls import plus_minus
from certify.rigor.estimates import log2_estimate
from certify.rigor.precision import working_precision
from certify.spectral.parameters.weight_estimates import cut_estimate
from certify.spectral.parameters.weights import (
    tail_bound,
    weight,
    weight_sum,
    weights,
    with_moments,
)

_FEWEST_BITS = 48


@dataclass(frozen=True)
class Plan:
    """Estimates that say where to cut. A bad plan gives a wide ball, never a wrong one."""

    bits: int
    decay: float
    """log₂(1/ρ)."""
    margin: int
    """How many poles lie between x and the far ones: their series has |ξ| ≤ ρ^margin."""
    log2_error: float
    """The absolute error to aim at."""

    def log2_allowance(self, n: int) -> float:
        """The error that the coefficient of ξ^n may have."""
        return self.log2_error + n * self.margin * self.decay

    def bits_for(self, n: int, log2_size: float) -> int:
        return min(self.bits, max(math.ceil(log2_size - self.log2_allowance(n)), 0) + _FEWEST_BITS)


@dataclass(frozen=True)
class FarPoles:
    """Power series Σ_n s_{j,n} ξ^n, one for each moment j, on 0 < ξ ≤ `reach` < 1.

    `rows[n][j]` is s_{j,n}. From n = 1 on it is nonnegative and does not grow with n.
    """

    rows: Sequence[Sequence[arb]]
    reach: arb

    def polynomials(self, share: float = 1) -> list[arb_poly]:
        """Polynomials that enclose the series, and whose derivatives enclose its derivative.

        They keep the given share of the terms, and the last coefficient s_N stands for the rest:
        Σ_{n≥N} s_n ξ^n and its derivative lie between zero and those of s_N ξ^N/(1 − reach)².
        """
        last = 1 + math.ceil(share * (len(self.rows) - 2))
        widening = (1 - self.reach) ** -2
        rest = [plus_minus(coefficient * widening) for coefficient in self.rows[last]]
        return [arb_poly(list(column)) for column in zip(*self.rows[:last], rest, strict=True)]


def poles_below(a: float, moments: int, edge: int, rho: arb, plan: Plan) -> FarPoles:
    """The poles k ≥ edge. They add −Σ_{n≥1} s_{j,n} ξ^n to Q_j(x), where ξ = ρ^edge/x and

    s_{j,n} = Σ_{k≥edge} k^j w_k z^(k − edge), with z = ρ^n.
    """
    # A sum that decays slowly is its closed form less its first terms. That cancels, but by no
    # more than half the precision, because it is used only where direct summation is this long.
    longest = 2 * edge + 8
    stop = edge + min(_length_estimate(a, edge, 1, plan), longest) + 1
    start = 0 if stop > edge + longest else edge
    closed_bits = closed_form_bits(plan.bits)
    with working_precision(closed_bits):
        known = weights(a, start, stop)
    skipped, summed = known[: edge - start], known[edge - start :]
    skipped_sum, direct_sum = arb_poly(skipped), arb_poly(summed)

    rows = [[arb(0)] * moments]
    z, log2_size = arb(1), math.inf
    while log2_size > plan.log2_allowance(len(rows) - 1):
        n = len(rows)
        length = _length_estimate(a, edge, n, plan)
        if length > longest and skipped:
            with working_precision(closed_bits):
                z *= rho
                total = (weight_sum(a, z) - skipped_sum(z)) / z**edge
                rows.append(with_moments(a, moments, edge, summed[0], z, total))
        else:
            length = min(length, len(summed) - 1)
            with working_precision(plan.bits if n == 1 else plan.bits_for(n, log2_size)):
                z *= rho
                rest = tail_bound(a, edge + length, summed[length] * z.upper() ** length, z)
                total = direct_sum.truncate(length)(z) + plus_minus(rest)
                rows.append(with_moments(a, moments, edge, summed[0], z, total))
        log2_size = log2_estimate(total)
    return FarPoles(rows, rho**plan.margin)


def poles_above(a: float, moments: int, edge: int, rho: arb, plan: Plan) -> FarPoles:
    """The poles k < edge. They add Σ_{n≥0} s_{j,n} ξ^n to Q_j(x), where ξ = x/ρ^(edge − 1) and

    s_{j,n} = Σ_{k<edge} k^j w_k z^(edge − 1 − k), with z = ρ^n.
    """
    edge_weight = weight(a, edge)
    # At z = 1 the sums of w_k, k·w_k and k(k − 1)·w_k telescope.
    mass, linear, falling = (edge_weight * math.perm(edge, j + 1) / (a + j) for j in range(3))
    rows = [[mass, linear, linear + falling][:moments]]
    log2_mass = log2_estimate(mass)

    def length_estimate(n: int) -> int:
        return min(edge, max(1, math.ceil((log2_mass - plan.log2_allowance(n)) / (n * plan.decay))))

    direct_sum = arb_poly(weights(a, edge - length_estimate(1), edge)[::-1])
    z = arb(1)
    while len(rows) == 1 or log2_mass > plan.log2_allowance(len(rows) - 1):
        n = len(rows)
        length = length_estimate(n)
        with working_precision(plan.bits_for(n, log2_mass)):
            z *= rho
            total = direct_sum.truncate(length)(z)
            if length < edge:  # The omitted weights sum to less than `mass`.
                total += plus_minus(mass * z.upper() ** length)
            rows.append(with_moments(a, moments, edge, -edge_weight / z, 1 / z, total))
    return FarPoles(rows, rho**plan.margin)


def closed_form_bits(bits: int) -> int:
    """The precision to which `poles_below` wants ρ."""
    return bits + bits // 2


def _length_estimate(a: float, edge: int, n: int, plan: Plan) -> int:
    log2_z = -n * plan.decay
    return cut_estimate(a, log2_z, plan.log2_allowance(n) + edge * log2_z, start=edge + 1) - edge
