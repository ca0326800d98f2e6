"""Finding a root. Nothing here proves anything: a poor estimate can only make the proof fail."""

from collections.abc import Callable
from typing import Generic, NamedTuple, Protocol

from flint import arb

from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.secular.proof import count, secular, secular_slope
from certify.spectral.secular.series import Real, Tables

_MOST_STEPS = 300
_SEARCH_BITS = 52
_SETTLED = 2.0**-25
"""After a Newton step this small, what is left of the error is below a double's rounding."""


class Searchable(Protocol[Real]):
    """A `Series` or a `SeriesEstimate`."""

    @property
    def rho(self) -> Real: ...
    def weight(self, anchor: int) -> Real: ...
    def expansion(self, anchor: int, offset: Real) -> tuple[list[Real], list[Real]]: ...


class Estimate(NamedTuple, Generic[Real]):
    anchor: int
    offset: Real
    slope: Real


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
    lowest = max(rho**0.6, 0.3)
    zero = series.rho * 0
    ends = midpoint(zero + (lowest - 1)), midpoint(zero + (lowest ** (2 / 3) / rho - 1))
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
    half = bits // 2 + 2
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
