"""Isolate the crossings of two families in a range of β, and close in on each."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Literal

from flint import arb

from certify.rigor.balls import sign
from certify.rigor.errors import Imprecise, Undecided
from certify.rigor.precision import refine, working_precision
from certify.spectral.coincidences.cells import Cell, is_inside, model_at, model_inside
from certify.spectral.coincidences.crossing_estimates import probes_estimate
from certify.spectral.coincidences.estimates import (
    FIRST_CUTS,
    GUARD_BITS,
    SEARCH_BITS,
    is_rate_worthwhile,
    middle_estimate,
)
from certify.spectral.coincidences.motion import (
    exponent,
    exponent_between,
    exponent_limits,
    rate_between,
)
from certify.spectral.parameters.family import UNCHANGED, Family
from certify.spectral.parameters.model import Model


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
    return 1 if _changes_sign(first, second, cell) else 0


def meet_at_most_once(first: Family, second: Family, cell: Cell) -> bool:
    """True if the difference of the exponents or the ratio of the values is proved monotone."""
    if UNCHANGED in (first.sector, second.sector):
        return True
    if not all(is_rate_worthwhile(exponent_between(*cell, each)) for each in (first, second)):
        return False
    difference = rate_between(*cell, first) - rate_between(*cell, second)
    return bool(difference > 0 or difference < 0)


def narrowed(first: Family, second: Family, cell: Cell) -> Cell:
    """Shrink a cell that holds one crossing to nearly the working precision."""
    probes = probes_estimate(partial(_gap, first, second), cell)
    return cell if probes is None else probed(first, second, cell, *probes)


def probed(first: Family, second: Family, cell: Cell, below: Fraction, above: Fraction) -> Cell:
    """The part of a cell between two probes, if their signs prove that it holds the crossing."""
    low, high = (model_at(cell.low.dimension, probe) for probe in (below, above))
    low = low if is_inside(low, cell) else cell.low
    part = Cell(low, high if is_inside(high, Cell(low, cell.high)) else cell.high)
    if not _changes_sign(first, second, part):
        raise Imprecise("a crossing is not located")
    return part


def _changes_sign(first: Family, second: Family, cell: Cell) -> bool:
    at_low, at_high = (_gap_sign(_gap(first, second, end)) for end in cell)
    return at_low != at_high


def _gap(first: Family, second: Family, model: Model) -> arb:
    return exponent(model, first) - exponent(model, second)


def _gap_sign(gap: arb) -> int:
    """0 only for the exact zero that the pole criterion proves at an exceptional β."""
    return 0 if gap.is_zero() else sign(gap, "the difference of the two eigenvalues")


def _first_cells(whole: Cell) -> list[Cell]:
    cuts = [model_at(whole.low.dimension, beta) for beta in sorted(FIRST_CUTS)]
    with working_precision(SEARCH_BITS):
        inside = [cut for cut in cuts if is_inside(cut, whole)]
    return [Cell(*ends) for ends in pairwise([whole.low, *inside, whole.high])]


def _middle(cell: Cell, bits: int) -> Model:
    return model_inside(cell, middle_estimate(*map(Model.beta_ball, cell)))
