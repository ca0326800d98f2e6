"""Finding a root. Nothing here proves anything: a poor estimate can only make the proof fail."""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol, TypeAlias

from flint import arb

from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.secular.double_estimates import DOUBLE_BITS, SeriesEstimate
from certify.spectral.secular.plan_estimates import poles_spanned
from certify.spectral.secular.proof import count, secular, secular_slope
from certify.spectral.secular.series import Real, Series, Tables

_MOST_STEPS = 300
"""Room for several bisections over all the bits of a double. A root usually takes three steps."""
_SEARCH_BITS = DOUBLE_BITS - 1
_SETTLED = 2.0**-46
"""The error to leave in the slope. Times a double's rounding, it is that of the first polish."""
_CELL_DEPTH = 0.6
"""A cell goes this share of the way down to the next pole, in log x. Past 1/2, cells overlap."""
_CELL_FLOOR = 0.3
"""Nor does it go below this multiple of its pole, where 1 + offset would cancel."""
_CELL_OVERLAP = 2 / 3
"""The next cell comes up to this power of that depth, which is well inside this one."""
_SMOOTH_RATIOS = 0.25, 2
"""Successive differences of c + 1/index have ratios from 1/3 to 1. Others are not extrapolated."""
_SECOND_RATIO = 0.6
"""A typical such ratio, for the third root."""
_STEEP_DECAY = 2
"""Where ρ < 2^−2, β is small enough for the first root to lie nearer its lowest pole."""
_LOG_2 = math.log(2)
_SPARE_BITS = 4
"""The proof doubles the bits of its centre, so the centre gets a few more than half."""


class Searchable(Protocol[Real]):
    """The series in doubles or in balls."""

    @property
    def rho(self) -> Real: ...
    def weight(self, anchor: int) -> Real: ...
    def expansion(self, anchor: int, offset: Real) -> tuple[list[Real], list[Real]]: ...


Estimate: TypeAlias = tuple[int, Real, Real]
"""An anchor, an offset and the slope of the secular function there."""


class _Trail(NamedTuple):
    """The latest root, with log(1 + offset) as its height, and the last two changes of that."""

    number: int
    anchor: int
    height: float
    rise: float | None
    earlier_rise: float | None


class Search:
    """Estimates of one sector's roots, each started from those before it."""

    def __init__(self, sector: int) -> None:
        self._spanned = poles_spanned(sector)
        self._doubles: tuple[Tables, SeriesEstimate] | None = None
        self._trail = _Trail(-1, 0, 0.0, None, None)

    def estimate(self, tables: Tables, index: int, bits: int) -> Estimate[arb]:
        """Root `index`, good enough for a proof to `bits`."""
        guard = tables.plan.bits - bits
        anchor, offset, slope = self._rough(tables, index, guard)
        self._remember(index, anchor, math.log1p(offset), tables.plan.decay)
        found = anchor, arb(offset), arb(slope)
        return polish(tables, found, bits // 2 + _SPARE_BITS, guard)

    def _rough(self, tables: Tables, index: int, guard: int) -> Estimate[float] | Estimate[arb]:
        if self._doubles is None or self._doubles[0] is not tables:
            self._doubles = tables, SeriesEstimate(tables)
        doubles = self._doubles[1]
        lowest = max(doubles.rho**_CELL_DEPTH, _CELL_FLOOR)
        cell = lowest - 1, lowest**_CELL_OVERLAP / doubles.rho - 1
        anchor, offset = self._first_guess(index, tables.plan.decay, cell)
        if doubles.is_in_range:
            try:
                return search(doubles, float, cell, index, anchor, offset)
            except (Imprecise, ZeroDivisionError):
                pass
        bits = DOUBLE_BITS + guard + math.ceil(tables.plan.decay)
        with working_precision(bits):
            series, ends = _InBalls(tables.series(bits)), (arb(cell[0]), arb(cell[1]))
            return search(series, arb.mid, ends, index, anchor, arb(offset))

    def _remember(self, index: int, anchor: int, height: float, decay: float) -> None:
        last, rise, earlier_rise = self._trail, None, None
        if index == last.number + 1 > 0:
            rise = height - last.height + (last.anchor + 1 - anchor) * decay * _LOG_2
            earlier_rise = last.rise
        self._trail = _Trail(index, anchor, height, rise, earlier_rise)

    def _first_guess(
        self, index: int, decay: float, cell: tuple[float, float]
    ) -> tuple[int, float]:
        """An anchor and an offset in its cell, by extrapolating log x as c + A/(index + B)."""
        number, anchor, height, rise, earlier_rise = self._trail
        if not index == number + 1 > 0:
            return index + (self._spanned if decay > _STEEP_DECAY else 0), 0.0
        if rise:
            ratio = rise / earlier_rise if earlier_rise else _SECOND_RATIO
            if _SMOOTH_RATIOS[0] < ratio < _SMOOTH_RATIOS[1]:
                height += rise * (1 + ratio) / (3 - ratio)
        offset = math.expm1(height)
        shift = (offset < cell[0]) - (offset > cell[1])
        if shift and index <= anchor + 1 + shift <= index + self._spanned:
            anchor, offset = anchor + shift, math.expm1(height + shift * decay * _LOG_2)
        return anchor + 1, min(max(offset, cell[0]), cell[1])


class _InBalls:
    def __init__(self, series: Series) -> None:
        self._series, self.rho, self.weight = series, series.rho, series.weight

    def expansion(self, anchor: int, offset: arb) -> tuple[list[arb], list[arb]]:
        return self._series.values(anchor, offset), self._series.slopes(anchor, offset)


def search(
    series: Searchable[Real],
    midpoint: Callable[[Real], Real],
    ends: tuple[Real, Real],
    index: int,
    anchor: int,
    offset: Real,
) -> Estimate[Real]:
    """Root `index` and the slope there, to about 48 bits, by Newton steps bracketed by the count.

    Each pole has a cell of offsets around it, with these `ends`. The search starts in the given
    one, and moves to the next when the count at the cell's end says that the root is beyond it.
    Cells overlap, so that rounding cannot send it back and forth.
    """
    gap = 1 - float(series.rho)
    low = high = previous = None
    weight = series.weight(anchor)
    for _ in range(_MOST_STEPS):
        values, slopes = series.expansion(anchor, offset)
        g, f = secular(weight, offset, values)
        slope = midpoint(secular_slope(g, offset, values, slopes))
        g, f, is_radial = midpoint(g), midpoint(f), len(values) == 3
        f_sign = (-1 if f < 0 else 1) if is_radial else None
        above = count(anchor, -1 if offset < 0 else 1, -1 if g < 0 else 1, f_sign)
        is_higher = above > index

        if offset == ends[is_higher]:
            anchor += -1 if is_higher else 1
            if not index <= anchor <= index + 1 + is_radial:
                break
            offset, weight = midpoint(offset * 0), series.weight(anchor)
            low = high = previous = None
            continue
        low, high = (offset, high) if is_higher else (low, offset)
        limit = high if is_higher else low
        farthest = ends[is_higher] if limit is None else limit

        if slope != 0 and above - is_higher == index:
            step = midpoint(f / slope)
            if step == 0 or (step < 0) == is_higher:
                scale, new_slope = gap + abs(float(offset)), slope
                error = size = abs(float(step)) / scale
                if previous is not None and size > _SETTLED and (span := offset - previous[0]) != 0:
                    # Halley's step, with the curvature of the cubic that fits the last two points.
                    curvature = (4 * slope + 2 * previous[2] - 6 * (f - previous[1]) / span) / span
                    if abs(bend := curvature * step) < abs(slope):
                        step, new_slope = f / (slope - bend / 2), midpoint(slope - bend)
                        error = size * (size + (float(span) / scale) ** 2)
                target = midpoint(offset - step)
                if error <= _SETTLED:
                    return anchor, target, new_slope
                if (target < farthest) == is_higher:
                    previous, offset = (offset, f, slope), target
                    continue
        previous, offset = None, farthest if limit is None else midpoint((offset + limit) / 2)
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
        return anchor, (offset - f.mid() / slope).mid(), slope
