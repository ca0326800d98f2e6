"""Put the crossings of many pairs in order, by narrowing their cells until no two touch."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from certify.rigor.errors import Imprecise, Undecided
from certify.rigor.precision import refine
from certify.spectral.coincidences.cells import Cell
from certify.spectral.coincidences.crossings import exceptional_index
from certify.spectral.coincidences.estimates import SEARCH_BITS
from certify.spectral.coincidences.isolation import narrowed
from certify.spectral.parameters.family import Family
from certify.spectral.parameters.model import Model


@dataclass(frozen=True, slots=True)
class Meeting:
    """A cell in which the pair crosses exactly once or, if there is a `doubt`, is not decided."""

    pair: tuple[Family, Family]
    cell: Cell
    doubt: str | None = None


def separated(meetings: Iterable[Meeting], whole: Cell, max_bits: int | None) -> list[Meeting]:
    """The meetings in increasing order, with no point in two cells.

    A cell with no doubt holds one crossing of one pair, and reaches an end of `whole` only if it
    is that one point. Crossings that cannot be told apart become one cell with a doubt.
    """
    current = [_pinned(each, whole) for each in meetings]

    def attempt(bits: int) -> None:
        for index in _crowded(current, whole):
            each = current[index]
            with suppress(Imprecise):
                current[index] = replace(each, cell=narrowed(*each.pair, each.cell))
        if _crowded(current, whole):
            raise Imprecise("a crossing is not told from another, or from an end of the range,")

    try:
        refine(attempt, SEARCH_BITS, max_bits)
    except Undecided as failure:
        for index in _crowded(current, whole):
            current[index] = replace(current[index], doubt=str(failure))
    return [_merged([current[i] for i in group], whole) for group in _groups(current, whole)]


def _pinned(meeting: Meeting, whole: Cell) -> Meeting:
    """A crossing that is an end of the range by definition has that point for its cell."""
    m = exceptional_index(*meeting.pair)
    for end in whole:
        if m is not None and end.beta.exceptional == m and meeting.doubt is None:
            return replace(meeting, cell=Cell(end, end))
    return meeting


def _place(model: Model, whole: Cell) -> Fraction | float:
    """An exact key to sort by. Every end of a cell is rational, or is an end of the range."""
    if model in whole:
        return -math.inf if model == whole.low else math.inf
    assert model.beta.square is not None
    return model.beta.square


def _groups(meetings: list[Meeting], whole: Cell) -> list[list[int]]:
    """The indices of the meetings, by increasing β, together where their cells touch."""
    spans = [[_place(end, whole) for end in each.cell] for each in meetings]
    groups: list[list[int]] = []
    reach: Fraction | float = -math.inf
    for index in sorted(range(len(spans)), key=spans.__getitem__):
        low, high = spans[index]
        if not groups or low > reach:
            groups.append([])
        groups[-1].append(index)
        reach = max(reach, high)
    return groups


def _crowded(meetings: list[Meeting], whole: Cell) -> list[int]:
    """The crossings whose cells touch another or an end of the range, and that may yet part."""
    doubtful = [each.cell for each in meetings if each.doubt is not None]

    def is_hopeless(cell: Cell) -> bool:
        low, high = (_place(end, whole) for end in cell)
        return any(_place(a, whole) <= low and high <= _place(b, whole) for a, b in doubtful)

    return [
        index
        for group in _groups(meetings, whole)
        for index in group
        if (cell := meetings[index].cell).low != cell.high
        and (len(group) > 1 or cell.low in whole or cell.high in whole)
        and not is_hopeless(cell)
    ]


def _merged(group: list[Meeting], whole: Cell) -> Meeting:
    high = max((each.cell.high for each in group), key=lambda end: _place(end, whole))
    doubt = next((each.doubt for each in group if each.doubt is not None), None)
    return Meeting(group[0].pair, Cell(group[0].cell.low, high), doubt)
