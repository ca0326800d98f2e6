"""Where in its cell a crossing might be."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from flint import arb, ctx

from certify.rigor.estimates import log2_estimate
from certify.rigor.precision import working_precision
from certify.spectral.coincidences.cells import Cell, model_at
from certify.spectral.coincidences.estimates import GUARD_BITS, SEARCH_BITS, rational_estimate
from certify.spectral.parameters.model import Model

_SECANT_GROWTH = 4.2
"""Each secant step multiplies the correct bits by 1.6, and a value serves three of them."""
_CURVATURE_BITS = 16
"""The next error is the product of the last two and a curvature, which is large at large d."""
_WIDEST_RATIO = 4
"""Over a wider range of β, an exponent is nothing like a straight line."""
_FIRST_RETREAT = 8
"""The bits given up when two probes fail. It doubles, so that few pairs are ever tried."""
_MOST_STEPS = 200
"""A crossing takes about ten, so only a search that has failed gets this far."""


class _Sample(NamedTuple):
    beta: arb
    gap: arb


def probes_estimate(gap: Callable[[Model], arb], cell: Cell) -> tuple[Fraction, Fraction] | None:
    """Points either side of the zero of `gap`, as close as the working precision can tell apart.

    None if the cell is that narrow already.
    """
    wanted = ctx.prec - GUARD_BITS
    if wanted <= 2 or _shared_bits(*map(Model.beta_ball, cell)) >= wanted - 2:
        return None
    zero = _zero_estimate(gap, cell, wanted)
    # Where the gap is flat, rounding hides its sign farther from the zero.
    retreat = _FIRST_RETREAT
    while True:
        below, above = (rational_estimate(zero + side * zero / 2**wanted) for side in (-1, 1))
        at_below, at_above = (gap(model_at(cell.low.dimension, each)) for each in (below, above))
        if at_below * at_above < 0 or wanted <= retreat:
            return below, above
        wanted, retreat = wanted - retreat, 2 * retreat


def _zero_estimate(gap: Callable[[Model], arb], cell: Cell, wanted: int) -> arb:
    """The secant method in a bracket. As in Brent's, it bisects unless the steps shrink."""
    known = _shared_bits(*map(Model.beta_ball, cell))
    low, high = older, newer = [_sample(gap, end, known) for end in cell]
    earlier = -math.inf
    for _ in range(_MOST_STEPS):
        for each in (older, newer):
            if each.gap == 0:
                return each.beta
        beta = (newer.beta - newer.gap * (newer.beta - older.beta) / (newer.gap - older.gap)).mid()
        gained = _shared_bits(beta, newer.beta) if beta.is_finite() else 0
        if 3 * known > wanted and known + gained > wanted + _CURVATURE_BITS:
            return beta
        is_wide = high.beta > _WIDEST_RATIO * low.beta
        if is_wide or not low.beta < beta < high.beta or gained < earlier + 1:
            beta = (low.beta * high.beta).sqrt().mid()
            gained, known = _shared_bits(beta, newer.beta), -math.inf
        earlier, known = known, gained
        model = model_at(cell.low.dimension, rational_estimate(beta))
        older, newer = newer, _sample(gap, model, known)
        low, high = (newer, high) if (newer.gap > 0) == (low.gap > 0) else (low, newer)
    return newer.beta


def _sample(gap: Callable[[Model], arb], model: Model, known: float) -> _Sample:
    """The gap at the precision that the search can use. It is 0 if no precision tells its sign."""
    most = ctx.prec
    bits = max(SEARCH_BITS, math.ceil(_SECANT_GROWTH * known) + _CURVATURE_BITS)
    while True:
        with working_precision(min(bits, most)):
            value = gap(model)
        if 0 not in value or bits >= most:
            return _Sample(model.beta_ball().mid(), arb(0) if 0 in value else value.mid())
        bits *= 2


def _shared_bits(one: arb, other: arb) -> float:
    return min(-log2_estimate((one - other) / other), ctx.prec)
