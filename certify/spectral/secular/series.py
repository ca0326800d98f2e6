"""The series Q_j, seen from one pole and with that pole's own term left out.

A point is written x = ρ^anchor·(1 + offset), so that a root keeps its relative accuracy however
closely it hugs the pole. For ρ < 1 + offset < 1/ρ, these functions of the offset are analytic:

    R_j = Σ_{k ≠ anchor} (k − anchor)^j w_k ρ^k/(ρ^k − x).

Sectors 1 and 2 need R_0, and the radial sector needs R_0, R_1 and R_2.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, repeat
from operator import mul, sub, truediv
from typing import TypeVar

from flint import arb, arb_poly

from certify.rigor.precision import working_precision
from certify.spectral.parameters.model import Model
from certify.spectral.parameters.weights import weights
from certify.spectral.secular.far import poles_above, poles_below
from certify.spectral.secular.plan_estimates import Plan

Real = TypeVar("Real", float, arb)


@dataclass(frozen=True, slots=True)
class Polynomials:
    """A polynomial for each moment, and its derivative."""

    values: Sequence[arb_poly]
    slopes: Sequence[arb_poly]


@dataclass(frozen=True, slots=True)
class Series:
    """R_j as the near poles, term by term, and polynomials for the far poles above and below.

    Every result is an enclosure. Lengths are in units of ρ^start.
    """

    start: int
    rho: arb
    poles: list[arb]
    residues: list[arb]
    """w_k ρ^k."""
    weights: list[arb]
    above: Polynomials | None
    below: Polynomials

    def weight(self, anchor: int) -> arb:
        return self.weights[anchor - self.start]

    def values(self, anchor: int, offset: arb) -> list[arb]:
        pole, poles, residues = self._without(anchor)
        x = pole * (1 + offset)
        xi = self.poles[-1] * self.rho / x
        far = [-value(xi) for value in self.below.values]
        if self.above is not None:
            xi = x * self.rho
            far = [s + value(xi) for s, value in zip(far, self.above.values, strict=True)]
        return self._centred(anchor, map(truediv, residues, map(sub, poles, repeat(x))), far)

    def slopes(self, anchor: int, offset: arb) -> list[arb]:
        """The derivatives of R_j with respect to the offset."""
        pole, poles, residues = self._without(anchor)
        x = pole * (1 + offset)
        xi = self.poles[-1] * self.rho / x
        factor = xi / x
        far = [slope(xi) * factor for slope in self.below.slopes]
        if self.above is not None:
            xi, factor = x * self.rho, self.rho
            far = [s + slope(xi) * factor for s, slope in zip(far, self.above.slopes, strict=True)]
        gaps = list(map(sub, poles, repeat(x)))
        terms = map(truediv, residues, map(mul, gaps, gaps))
        return [slope * pole for slope in self._centred(anchor, terms, far)]

    def _without(self, anchor: int) -> tuple[arb, list[arb], list[arb]]:
        """The anchor's pole, and the other near poles with their residues."""
        poles, residues = self.poles.copy(), self.residues.copy()
        del residues[anchor - self.start]
        return poles.pop(anchor - self.start), poles, residues

    def _centred(self, anchor: int, near: Iterable[arb], far: list[arb]) -> list[arb]:
        """Moments about the anchor, of the near terms and of far sums that are moments about 0."""
        if len(far) == 1:
            return [sum(near, far[0])]
        terms = list(near)
        distances = [
            *range(self.start - anchor, 0),
            *range(1, self.start + len(self.poles) - anchor),
        ]
        linear = list(map(mul, terms, distances))
        r0, r1, r2 = about(anchor, far)
        return [sum(terms, r0), sum(linear, r1), sum(map(mul, linear, distances), r2)]


def about(anchor: int, moments: Sequence[Real]) -> tuple[Real, Real, Real]:
    """Three moments about 0, moved to the anchor."""
    linear = moments[1] - anchor * moments[0]
    return moments[0], linear, moments[2] - anchor * (moments[1] + linear)


class Tables:
    """All that does not depend on x, for the plan's run of anchors."""

    def __init__(self, model: Model, sector: int, plan: Plan) -> None:
        a, moments = model.a(sector), 3 if sector == 0 else 1
        self.plan = plan
        self._start = max(0, plan.anchors.start - plan.margin)
        stop = plan.anchors.stop + plan.margin
        with working_precision(plan.closed_form_bits):
            self.rho = model.rho()
        with working_precision(plan.bits):
            self.inverse_rho = 1 / self.rho
            self._below = poles_below(a, moments, stop, self.rho, plan)
            self._above = (
                poles_above(a, moments, self._start, self.rho, plan) if self._start else None
            )
            self._weights = weights(a, self._start, stop)
            steps = repeat(+self.rho, stop - self._start - 1)
            self._poles = list(accumulate(steps, mul, initial=arb(1)))
            self._residues = list(map(mul, self._weights, self._poles))
        self._series: dict[int, Series] = {}

    def series(self, bits: int) -> Series:
        """An enclosing series that costs no more than `bits` of accuracy are worth."""
        bits = self.plan.series_bits(bits)
        if bits not in self._series:
            share = bits / self.plan.bits
            with working_precision(bits):
                self._series[bits] = Series(
                    self._start,
                    +self.rho,
                    self._poles,
                    # Division is the one operation that does not shorten a long operand itself.
                    [+r for r in self._residues] if self.plan.is_long else self._residues,
                    self._weights,
                    _with_slopes(self._above.polynomials(share)) if self._above else None,
                    _with_slopes(self._below.polynomials(share)),
                )
        return self._series[bits]


def _with_slopes(polynomials: list[arb_poly]) -> Polynomials:
    return Polynomials(polynomials, [p.derivative() for p in polynomials])
