"""The poles far from x, collapsed into a polynomial whose coefficients do not depend on x.

Every term of Q_j(x) = Σ k^j w_k ρ^k/(ρ^k − x) is a geometric series in x/ρ^k or in ρ^k/x. Summing
over k first leaves a power series for the poles far above x, and another for those far below.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb, arb_poly

from certify.rigor.balls import plus_minus
from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.parameters.weights import (
    tail_bound,
    weight,
    weight_sum,
    weights,
    with_moments,
)
from certify.spectral.secular.plan_estimates import Plan


@dataclass(frozen=True)
class FarPoles:
    """Power series Σ_n s_{j,n} ξ^n, one for each moment j, on 0 < ξ ≤ `largest_xi` < 1.

    `rows[n][j]` is s_{j,n}. From n = 1 on it is nonnegative and does not grow with n.
    """

    rows: Sequence[Sequence[arb]]
    largest_xi: arb

    def polynomials(self, share: float = 1) -> list[arb_poly]:
        """Polynomials that enclose the series, and whose derivatives enclose its derivative.

        They keep the given share of the terms, and the last coefficient s_N stands for the rest:
        Σ_{n≥N} s_n ξ^n and its derivative lie between zero and those of s_N ξ^N/(1 − ξ)².
        """
        slack = 1 - self.largest_xi
        if not slack > 0:
            raise Imprecise("the far poles are not proved to be far")
        last = 1 + math.ceil(share * (len(self.rows) - 2))
        rest = [plus_minus(coefficient / slack / slack) for coefficient in self.rows[last]]
        return [arb_poly(list(column)) for column in zip(*self.rows[:last], rest, strict=True)]


def poles_below(a: float, moments: int, edge: int, rho: arb, plan: Plan) -> FarPoles:
    """The poles k ≥ edge. They add −Σ_{n≥1} s_{j,n} ξ^n to Q_j(x), where ξ = ρ^edge/x and

    s_{j,n} = Σ_{k≥edge} k^j w_k z^(k − edge), with z = ρ^n.
    """
    first, stop = plan.weights_below(a, edge)
    with working_precision(plan.closed_form_bits):
        known = weights(a, first, stop)
    skipped, summed = known[: edge - first], known[edge - first :]
    skipped_sum, direct_sum = arb_poly(skipped), arb_poly(summed)

    rows, z = [[arb(0)] * moments], arb(1)
    while (n := len(rows)) == 1 or plan.matters(n - 1, rows[-1][0]):
        length = plan.length_below(a, edge, n)
        if length >= len(summed) and first == 0:
            # A sum that decays slowly is its closed form less its first terms.
            with working_precision(plan.closed_form_bits):
                z *= rho
                total = (weight_sum(a, z) - skipped_sum(z)) / z**edge
                rows.append(with_moments(a, moments, edge, summed[0], z, total))
        else:
            length = min(length, len(summed) - 1)
            with working_precision(plan.bits if n == 1 else plan.bits_for(n, rows[-1][0])):
                z *= rho
                rest = tail_bound(a, edge + length, summed[length] * z**length, z)
                total = direct_sum.truncate(length)(z) + plus_minus(rest)
                rows.append(with_moments(a, moments, edge, summed[0], z, total))
    return FarPoles(rows, rho**plan.margin)


def poles_above(a: float, moments: int, edge: int, rho: arb, plan: Plan) -> FarPoles:
    """The poles k < edge. They add Σ_{n≥0} s_{j,n} ξ^n to Q_j(x), where ξ = x/ρ^(edge − 1) and

    s_{j,n} = Σ_{k<edge} k^j w_k z^(edge − 1 − k), with z = ρ^n.
    """
    edge_weight = weight(a, edge)
    # At z = 1 the sums of w_k, k·w_k and k(k − 1)·w_k telescope.
    mass, linear, falling = (edge_weight * math.perm(edge, j + 1) / (a + j) for j in range(3))
    rows = [[mass, linear, linear + falling][:moments]]
    longest = plan.length_above(edge, mass, 1)
    direct_sum, z = arb_poly(weights(a, edge - longest, edge)[::-1]), arb(1)
    while (n := len(rows)) == 1 or plan.matters(n - 1, mass):
        length = min(plan.length_above(edge, mass, n), longest)
        with working_precision(plan.bits_for(n, mass)):
            z *= rho
            total = direct_sum.truncate(length)(z)
            if length < edge:  # The omitted weights sum to less than `mass`.
                total += plus_minus(mass * z**length)
            rows.append(with_moments(a, moments, edge, -edge_weight / z, 1 / z, total))
    return FarPoles(rows, rho**plan.margin)
