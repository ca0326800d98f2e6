"""Finding a root. Nothing here proves anything: a poor estimate can only make the proof fail."""

from collections.abc import Callable
from typing import Generic, NamedTuple

from flint import arb

from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.secular import count, secular, secular_slope
from certify.spectral.series import Real, Series, Tables

_MOST_STEPS = 300
_SETTLED = 2.0**-25
"""After a Newton step this small, what is left of the error is below a double's rounding."""


class Estimate(NamedTuple, Generic[Real]):
    anchor: int
    offset: Real
    slope: Real


def search(
    series: Series[Real], midpoint: Callable[[Real], Real], index: int, anchor: int, offset: Real
) -> Estimate[Real]:
    """Root number `index` to about 48 bits, by Newton steps inside a bracket kept by the count.

    Each pole has a cell of offsets around it. The search starts in the given one, and moves to the
    next when the count at the cell's end says that the root is beyond it. Cells overlap, so that
    rounding cannot send it back and forth.
    """
    rho = float(series.rho)
    lowest = max(rho**0.6, 0.3)
    zero = series.rho * 0
    ends = midpoint(zero + (lowest - 1)), midpoint(zero + (lowest ** (2 / 3) / rho - 1))
    last_anchor = index + (2 if len(series.below.values) == 3 else 1)
    low = high = None
    for _ in range(_MOST_STEPS):
        values, slopes = series.values(anchor, offset), series.slopes(anchor, offset)
        g, f = secular(series.weight(anchor), offset, values)
        slope = midpoint(secular_slope(g, offset, values, slopes))
        g, f = midpoint(g), midpoint(f)
        above = count(anchor, _sign(offset), _sign(g), _sign(f) if len(values) == 3 else None)
        is_higher = above > index

        if offset == ends[is_higher]:
            anchor += -1 if is_higher else 1
            if not index <= anchor <= last_anchor:
                break
            offset, low, high = zero, None, None
            continue
        low, high = (offset, high) if is_higher else (low, offset)
        limit = high if is_higher else low

        if slope != 0 and above - is_higher == index:
            step = midpoint(f / slope)
            target = midpoint(offset - step)
            if step == 0 or (step < 0) == is_higher:
                if abs(float(step)) < _SETTLED * (1 - rho + abs(float(offset))):
                    return Estimate(anchor, target, slope)
                if (target < (ends[is_higher] if limit is None else limit)) == is_higher:
                    offset = target
                    continue
        offset = ends[is_higher] if limit is None else midpoint((offset + limit) / 2)
    raise Imprecise(f"root {index} is not found")


def polish(tables: Tables, estimate: Estimate[arb], bits: int, guard: int) -> Estimate[arb]:
    """Newton steps from the accuracy of `search` to `bits`, doubling the precision with each."""
    if bits <= 52:
        return estimate
    half = bits // 2 + 2
    anchor, offset, _ = polish(tables, estimate, half, guard)
    with working_precision(bits + guard):
        series = tables.series(bits + guard)
        values = series.values(anchor, offset)
        g, f = secular(series.weight(anchor), offset, values)
        # The step is a correction to the second half of the digits, so half of its own suffice.
        with working_precision(half + guard):
            slopes = tables.series(half + guard).slopes(anchor, offset)
            slope = secular_slope(g, offset, values, slopes).mid()
            step = f.mid() / slope
        return Estimate(anchor, (offset - step).mid(), slope)


def _sign(number: Real) -> int:
    return -1 if number < 0 else 1
