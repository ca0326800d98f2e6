"""The series Q_j, seen from one pole and with that pole's own term left out.

A point is written x = ρ^anchor·(1 + offset), so that a root keeps its relative accuracy however
closely it hugs the pole. For ρ < 1 + offset < 1/ρ, these functions of the offset are analytic:

    R_j = Σ_{k ≠ anchor} (k − anchor)^j w_k ρ^k/(ρ^k − x).

Sectors 1 and 2 need R_0, and the radial sector needs R_0, R_1 and R_2.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, repeat
from operator import add, mul, sub, truediv
from typing import NamedTuple, TypeVar

from flint import arb

from certify.rigor.precision import working_precision
from certify.spectral.parameters.model import Model
from certify.spectral.parameters.weights import weights
from certify.spectral.secular.block_estimates import blocks_above, blocks_below
from certify.spectral.secular.chirp import progression
from certify.spectral.secular.far import FarPoles, rows_above, rows_below, rows_from_radial
from certify.spectral.secular.plan_estimates import Plan

Real = TypeVar("Real", float, arb)


class Series(NamedTuple):
    """R_j as the near poles, term by term, and polynomials for the far poles above and below.

    Every result is an enclosure. Lengths are in units of ρ^start.
    """

    start: int
    rho: arb
    poles: list[arb]
    edge: arb
    """The first of the far poles below."""
    residues: list[arb]
    """w_k ρ^k."""
    weights: list[arb]
    above: FarPoles | None
    below: FarPoles

    def weight(self, anchor: int) -> arb:
        return self.weights[anchor - self.start]

    def values(self, anchor: int, offset: arb) -> list[arb]:
        x = self.poles[anchor - self.start] * (1 + offset)
        xi = self.edge / x
        far = [-p(xi) for p in self.below.polynomials]
        if self.above is not None:
            xi = x * self.rho
            far = list(map(add, far, [p(xi) for p in self.above.polynomials]))
        gaps = map(sub, self.poles, repeat(x))
        return self._centred(anchor, list(map(truediv, self.residues, gaps)), far)

    def slopes(self, anchor: int, offset: arb) -> list[arb]:
        """The derivatives of R_j with respect to the offset."""
        pole = self.poles[anchor - self.start]
        x = pole * (1 + offset)
        xi = self.edge / x
        factor = xi / x
        far = [p.derivative()(xi) * factor for p in self.below.polynomials]
        if self.above is not None:
            xi, factor = x * self.rho, self.rho
            far = list(map(add, far, [p.derivative()(xi) * factor for p in self.above.polynomials]))
        gaps = list(map(sub, self.poles, repeat(x)))
        terms = list(map(truediv, self.residues, map(mul, gaps, gaps)))
        return [slope * pole for slope in self._centred(anchor, terms, far)]

    def _centred(self, anchor: int, near: list[arb], far: list[arb]) -> list[arb]:
        """Moments about the anchor, of the other near terms and of far moments about 0."""
        place = anchor - self.start
        if len(far) == 1:
            del near[place]
            return [sum(near, far[0])]
        r0, r1, r2 = about(anchor, far)
        a0, a1, a2 = _side_moments(near[:place])
        b0, b1, b2 = _side_moments(near[:place:-1])
        return [r0 + a0 + b0, r1 - a1 + b1, r2 + a2 + b2]


def _side_moments(terms: list[arb]) -> tuple[arb, arb, arb]:
    """Σ t_d, Σ d·t_d and Σ d²·t_d, for terms that run from the largest distance d down to 1.

    Summing the partial sums once weights t_d by d, and twice by d(d + 1)/2.
    """
    once = list(accumulate(terms or [arb(0)]))
    twice = list(accumulate(once))
    return once[-1], twice[-1], 2 * sum(twice) - twice[-1]


def about(anchor: int, moments: Sequence[Real]) -> tuple[Real, Real, Real]:
    """Three moments about 0, moved to the anchor."""
    linear = moments[1] - anchor * moments[0]
    return moments[0], linear, moments[2] - anchor * (moments[1] + linear)


class Tables:
    """All that does not depend on x, for the plan's run of anchors.

    `radial`, the tables of sector 0 of the same model, saves work if it has the same plan.
    """

    def __init__(self, model: Model, sector: int, plan: Plan, radial: Tables | None = None) -> None:
        a, moments = model.a(sector), 3 if sector == 0 else 1
        self.plan: Plan = plan
        start, stop = max(0, plan.anchors.start - plan.margin), plan.anchors.stop + plan.margin
        with working_precision(plan.rho_bits):
            self.rho = rho = model.rho()
        with working_precision(plan.bits):
            self.inverse_rho, xi, above = 1 / rho, rho**plan.margin, None
            if sector > 0 and radial is not None and radial.plan is plan:
                rows = rows_from_radial(
                    model.a(0), sector, stop, rho, radial.whole.below, plan.bits
                )
            else:
                rows = rows_below(a, moments, stop, rho, blocks_below(plan, a, stop))
            below = FarPoles.of(rows, xi)
            if start:
                blocks = blocks_above(plan, a, start)
                above = FarPoles.of(rows_above(a, moments, start, rho, blocks), xi)
            near_weights, poles = weights(a, start, stop), progression(arb(1), +rho, stop - start)
            residues = list(map(mul, near_weights, poles))
            self.whole: Series = Series(
                start, +rho, poles, poles[-1] * rho, residues, near_weights, above, below
            )
        self._series: dict[int, Series] = {}

    def series(self, bits: int) -> Series:
        """An enclosing series that costs no more than `bits` of accuracy are worth."""
        plan, whole = self.plan, self.whole
        if not plan.is_worth_shortening(bits):
            return whole
        if bits in self._series:
            return self._series[bits]
        with working_precision(bits):
            shorter = Series(
                whole.start,
                +whole.rho,
                whole.poles,
                +whole.edge,
                # Division is the one operation that does not shorten a long operand itself.
                [+r for r in whole.residues],
                whole.weights,
                whole.above and whole.above.shortened(bits / plan.bits),
                whole.below.shortened(bits / plan.bits),
            )
        if not plan.is_bulky:
            self._series[bits] = shorter
        return shorter
