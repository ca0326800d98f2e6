"""Finding a root. Nothing here proves anything: a poor estimate can only make the proof fail."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Generic, NamedTuple, Protocol

from flint import arb

from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.secular.double_estimates import DOUBLE_BITS, SeriesEstimate
from certify.spectral.secular.plan_estimates import poles_spanned
from certify.spectral.secular.proof import count, secular, secular_slope
from certify.spectral.secular.series import Real, Series, Tables

_MOST_STEPS = 300
"""Room for several bisections over all the bits of a double. A root usually takes five steps."""
_SEARCH_BITS = DOUBLE_BITS - 1
_SETTLED = 2.0**-25
"""After a Newton step this small, what is left of the error is below a double's rounding."""
_CELL_DEPTH = 0.6
"""A cell goes this share of the way down to the next pole, in log x. Past 1/2, cells overlap."""
_CELL_FLOOR = 0.3
"""Nor does it go below this multiple of its pole, where 1 + offset would cancel."""
_CELL_OVERLAP = 2 / 3
"""The next cell comes up to this power of that depth, which is well inside this one."""
_SMOOTH_RATIOS = 0.5, 1.1
"""Offsets that fall like 1/index have ratios from 1/2 to 1. Others are not extrapolated."""
_STEEP_DECAY = 2
"""Where ρ < 2^−2, β is small enough for the first root to lie nearer its lowest pole."""
_SPARE_BITS = 4
"""The proof doubles the bits of its centre, so the centre gets a few more than half."""


class Searchable(Protocol[Real]):
    """The series in doubles or in balls."""

    @property
    def rho(self) -> Real: ...
    def weight(self, anchor: int) -> Real: ...
    def expansion(self, anchor: int, offset: Real) -> tuple[list[Real], list[Real]]: ...


class Estimate(NamedTuple, Generic[Real]):
    anchor: int
    offset: Real
    slope: Real


class Search:
    """Estimates of one sector's roots, each started from those before it."""

    def __init__(self, sector: int) -> None:
        self._sector = sector
        self._doubles: tuple[Tables, SeriesEstimate] | None = None
        self._recent: dict[int, Estimate[arb]] = {}

    def estimate(self, tables: Tables, index: int, bits: int) -> Estimate[arb]:
        """Root `index`, good enough for a proof to `bits`."""
        guard = tables.plan.bits - bits
        found = self._recent[index] = self._rough(tables, index, guard)
        self._recent.pop(index - 3, None)
        return polish(tables, found, bits // 2 + _SPARE_BITS, guard)

    def _rough(self, tables: Tables, index: int, guard: int) -> Estimate[arb]:
        if self._doubles is None or self._doubles[0] is not tables:
            self._doubles = tables, SeriesEstimate(tables)
        doubles = self._doubles[1]
        anchor, offset = self._first_guess(index, tables.plan.decay)
        if doubles.is_in_range:
            with suppress(Imprecise, ZeroDivisionError):
                found = search(doubles, float, index, anchor, offset)
                return Estimate(found.anchor, arb(found.offset), arb(found.slope))
        bits = DOUBLE_BITS + guard + math.ceil(tables.plan.decay)
        with working_precision(bits):
            return search(_InBalls(tables.series(bits)), arb.mid, index, anchor, arb(offset))

    def _first_guess(self, index: int, decay: float) -> tuple[int, float]:
        """An anchor and an offset. Offsets vary smoothly with the index, about as its inverse."""
        last, before = self._recent.get(index - 1), self._recent.get(index - 2)
        if last is None:
            return index + (poles_spanned(self._sector) if decay > _STEEP_DECAY else 0), 0.0
        offset = float(last.offset)
        if before is not None and last.anchor == before.anchor + 1:
            ratio = float(last.offset / before.offset)
            if _SMOOTH_RATIOS[0] < ratio < _SMOOTH_RATIOS[1]:
                offset /= 2 - ratio
        return last.anchor + 1, offset


class _InBalls:
    def __init__(self, series: Series) -> None:
        self._series, self.rho, self.weight = series, series.rho, series.weight

    def expansion(self, anchor: int, offset: arb) -> tuple[list[arb], list[arb]]:
        return self._series.values(anchor, offset), self._series.slopes(anchor, offset)


def search(
    series: Searchable[Real],
    midpoint: Callable[[Real], Real],
    index: int,
    anchor: int,
    offset: Real,
) -> Estimate[Real]:
    """Root `index` and the slope there, to about 48 bits, by Newton steps bracketed by the count.

    Each pole has a cell of offsets around it. The search starts in the given one, and moves to the
    next when the count at the cell's end says that the root is beyond it. Cells overlap, so that
    rounding cannot send it back and forth.
    """
    rho = float(series.rho)
    lowest = max(rho**_CELL_DEPTH, _CELL_FLOOR)
    zero = series.rho * 0
    ends = midpoint(zero + (lowest - 1)), midpoint(zero + (lowest**_CELL_OVERLAP / rho - 1))
    low = high = None
    is_settled = False
    for _ in range(_MOST_STEPS):
        values, slopes = series.expansion(anchor, offset)
        g, f = secular(series.weight(anchor), offset, values)
        slope = midpoint(secular_slope(g, offset, values, slopes))
        if is_settled:
            return Estimate(anchor, offset, slope)
        g, f, is_radial = midpoint(g), midpoint(f), len(values) == 3
        above = count(anchor, _sign(offset), _sign(g), _sign(f) if is_radial else None)
        is_higher = above > index

        if offset == ends[is_higher]:
            anchor += -1 if is_higher else 1
            if not index <= anchor <= index + 1 + is_radial:
                break
            offset, low, high = zero, None, None
            continue
        low, high = (offset, high) if is_higher else (low, offset)
        limit = high if is_higher else low

        if slope != 0 and above - is_higher == index:
            step = midpoint(f / slope)
            target = midpoint(offset - step)
            if step == 0 or (step < 0) == is_higher:
                is_settled = abs(float(step)) < _SETTLED * (1 - rho + abs(float(offset)))
                if (
                    is_settled
                    or (target < (ends[is_higher] if limit is None else limit)) == is_higher
                ):
                    offset = target
                    continue
        offset = ends[is_higher] if limit is None else midpoint((offset + limit) / 2)
    raise Imprecise(f"root {index} is not found")


def polish(tables: Tables, estimate: Estimate[arb], bits: int, guard: int) -> Estimate[arb]:
    """Newton steps from the accuracy of `search` to `bits`, doubling the precision with each."""
    if bits <= _SEARCH_BITS:
        return estimate
    half = (bits + _SPARE_BITS) // 2
    anchor, offset, slope = polish(tables, estimate, half, guard)
    with working_precision(bits + guard):
        series = tables.series(bits + guard)
        values = series.values(anchor, offset)
        g, f = secular(series.weight(anchor), offset, values)
        # The step corrects the second half of the digits, so its slope needs only half as many.
        if half > _SEARCH_BITS:
            with working_precision(half + guard):
                slopes = tables.series(half + guard).slopes(anchor, offset)
                slope = secular_slope(g, offset, values, slopes).mid()
        return Estimate(anchor, (offset - f.mid() / slope).mid(), slope)


def _sign(number: Real) -> int:
    return -1 if number < 0 else 1
