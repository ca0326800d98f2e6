"""Isolate the crossings of two families in a range of β, and close in on each."""

from __future__ import annotations

import math
from collections import deque
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Literal, NamedTuple

from flint import arb, ctx

from certify.rigor.balls import fraction, sign
from certify.rigor.errors import Imprecise, Undecided
from certify.rigor.estimates import log2_estimate
from certify.rigor.precision import refine, working_precision
from certify.spectral.coincidences.motion import (
    exponent,
    exponent_between,
    exponent_limits,
    rate_between,
)
from certify.spectral.parameters.beta import Beta
from certify.spectral.parameters.family import UNCHANGED, Family
from certify.spectral.parameters.model import Model

SEARCH_BITS = 64
GUARD_BITS = 32

# A root costs more the larger β is. Cutting the range at these values lets the search stop at the
# first one past which the families are apart, without ever evaluating the far end.
_FIRST_CUTS = [Fraction(2) ** power for power in range(-4, 15)]


class Cell(NamedTuple):
    """The closed range between two exact values of β."""

    low: Model
    high: Model


@dataclass(frozen=True, slots=True)
class Part:
    """A cell that holds exactly one crossing or, if there is a `doubt`, is not decided."""

    cell: Cell
    doubt: str | None = None


def isolate(
    first: Family, second: Family, whole: Cell, max_steps: int, max_bits: int | None
) -> list[Part]:
    """Parts of `whole`, in increasing order, outside which the families do not meet."""
    found: list[tuple[list[int], Part]] = []
    # Widest cells first, so that a small budget leaves little undecided. A cell's path of left and
    # right turns sorts it, with no need to compare balls.
    pending = deque(([i], cell) for i, cell in enumerate(_first_cells(whole)))
    splits = 0
    while pending:
        path, cell = pending.popleft()
        try:
            count = refine(partial(_count_crossings, first, second, cell), SEARCH_BITS, max_bits)
            if count is None:
                if splits == max_steps:
                    raise Undecided(f"the budget of {max_steps:,} bisections is spent")
                splits += 1
                middle = refine(partial(_middle, cell), SEARCH_BITS, max_bits)
                pending.append(([*path, 0], Cell(cell.low, middle)))
                pending.append(([*path, 1], Cell(middle, cell.high)))
            elif count == 1:
                found.append((path, Part(cell)))
        except Undecided as failure:
            found.append((path, Part(cell, str(failure))))
    return [part for _, part in sorted(found, key=lambda entry: entry[0])]


def _count_crossings(first: Family, second: Family, cell: Cell, bits: int) -> Literal[0, 1] | None:
    """The number of crossings in the cell, proved, or None if it must be bisected."""
    both_ways = (first, second), (second, first)
    # Exponents never rise with β: once one is below all that the other can reach, it stays there.
    if any(exponent(cell.low, one) < exponent_limits(other)[0] for one, other in both_ways):
        return 0
    if any(exponent(cell.low, one) < exponent(cell.high, other) for one, other in both_ways):
        return 0
    if not meet_at_most_once(first, second, cell):
        if bits < GUARD_BITS:  # Rounding is the obstacle, and no bisection would remove it.
            raise Imprecise("the families are not told apart")
        return None
    at_low, at_high = (_gap_sign(_gap(first, second, end)) for end in cell)
    return 0 if at_low == at_high else 1


def meet_at_most_once(first: Family, second: Family, cell: Cell) -> bool:
    """True if the difference of the exponents or the ratio of the values is proved monotone."""
    if UNCHANGED in (first.sector, second.sector):
        return True
    # Rates are costly, and useless on a cell over which a root moves far.
    if not all(exponent_between(*cell, family).rad() < 0.125 for family in (first, second)):
        return False
    difference = rate_between(*cell, first) - rate_between(*cell, second)
    return bool(difference > 0 or difference < 0)


def narrowed(first: Family, second: Family, cell: Cell) -> Cell:
    """Shrink a cell that holds one crossing to nearly the working precision.

    This is Abbott's quadratic interval refinement. The secant predicts the crossing, and the signs
    on either side of the prediction move the ends. Each success doubles the bits next attempted.
    """
    bits, jump = ctx.prec, 2
    while (known := _shared_bits(*cell)) < bits - GUARD_BITS:
        jump = max(2, min(jump, bits - GUARD_BITS - known + 2))
        with working_precision(min(bits, known + jump + SEARCH_BITS)):
            cell = _secant_step(first, second, cell, jump)
        jump = 2 * jump if _shared_bits(*cell) >= known + jump - 2 else jump // 2
    return cell


def _secant_step(first: Family, second: Family, cell: Cell, jump: int) -> Cell:
    """A smaller cell with the same crossing: 2^(jump − 1) times smaller, if the secant is good."""
    low, high = map(Model.beta_ball, cell)
    at_low, at_high = (_gap(first, second, end) for end in cell)
    # The two have opposite signs, so their difference has the sign of the first. Unlike the first,
    # it is easy to tell from zero when the crossing is very near an end.
    low_sign = sign(at_low - at_high, "the change across a crossing")
    guess = low + (high - low) * (at_low / (at_low - at_high)).mid()
    radius = (high - low) / 2**jump
    ends = list(cell)
    for probe in ((guess - radius).mid(), (guess + radius).mid()):
        if ends[0].beta_ball() < probe < ends[1].beta_ball():
            model = model_at(cell.low.dimension, fraction(probe.fmpq()))
            ends[0 if _gap_sign(_gap(first, second, model)) == low_sign else 1] = model
    if Cell(*ends) == cell:
        raise Imprecise("a crossing is not located")
    return Cell(*ends)


def _gap(first: Family, second: Family, model: Model) -> arb:
    return exponent(model, first) - exponent(model, second)


def _gap_sign(gap: arb) -> int:
    """0 only for the exact zero that the pole criterion proves at an exceptional β."""
    return 0 if gap.is_zero() else sign(gap, "the difference of the two eigenvalues")


def _shared_bits(low: Model, high: Model) -> int:
    """About the number of leading bits in which two values of β agree."""
    width = (high.beta_ball() / low.beta_ball() - 1).abs_upper()
    return math.floor(min(max(-log2_estimate(width), 0), ctx.prec))


def _first_cells(whole: Cell) -> list[Cell]:
    with working_precision(SEARCH_BITS):
        low, high = map(Model.beta_ball, whole)
        cuts = [model_at(whole.low.dimension, beta) for beta in _FIRST_CUTS]
        inside = [cut for cut in cuts if low < cut.beta_ball() < high]
    return [Cell(*ends) for ends in pairwise([whole.low, *inside, whole.high])]


def _middle(cell: Cell, bits: int) -> Model:
    """An exact β strictly inside the cell, near its geometric mean."""
    low, high = map(Model.beta_ball, cell)
    middle = (low * high).sqrt().mid()
    if not low < middle < high:
        raise Imprecise("a range of β is too narrow to bisect")
    return model_at(cell.low.dimension, fraction(middle.fmpq()))


def model_at(dimension: int, beta: Fraction) -> Model:
    return Model(dimension, Beta(f"about {float(beta)}", square=beta * beta))
