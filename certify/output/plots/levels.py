"""Pictures of eigenvalues: the spectrum by family, and the levels against β."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from certify.output.plots.pictures import (
    COLOURS,
    DASHES,
    house_style,
    log10,
    power_label,
    shortened,
)
from certify.rigor.estimates import log2_estimate
from certify.rigor.exact import MAX_COUNT, Number
from certify.rigor.precision import refine, working_precision
from certify.spectral.coincidences.crossings import crossings, exceptional_index
from certify.spectral.coincidences.exceptional import coincidence
from certify.spectral.parameters.family import (
    UNCHANGED,
    Family,
    Sector,
    checked_family,
    multiplicity,
    sectors,
)
from certify.spectral.parameters.model import Model
from certify.spectral.spectrum.eigenvalues import eigenvalue_ball
from certify.spectral.spectrum.levels import Spectrum

_SECTORS: dict[Sector, str] = {0: "radial", 1: "degree 1", 2: "degree 2", UNCHANGED: "unchanged"}
_COLOUR = dict(zip(_SECTORS, COLOURS, strict=True))
_MARKER = dict(zip(_SECTORS, "os^D", strict=True))
_MOST_LABELS = 25
_CURVE_POINTS = 81


@house_style()
def spectrum_figure(result: Spectrum) -> Figure:
    """Each level against its rank, marked by its family and labelled with its multiplicity."""
    figure = Figure(figsize=(7.5, 5))
    axes, few = figure.add_subplot(), len(result) <= _MOST_LABELS
    for sector, name in _SECTORS.items():
        levels = [level for level in result if any(f.sector == sector for f in level.families)]
        if levels:
            axes.plot(
                [level.rank for level in levels],
                [log10(level.eigenvalue.value) for level in levels],
                _MARKER[sector],
                color=_COLOUR[sector],
                # Hollow, so that both families of a coincidence show.
                fillstyle="none" if sector == UNCHANGED else "full",
                markersize=7 if few else 3,
                label=name,
            )
    for level in result if few else ():
        count = level.multiplicity
        axes.annotate(
            f"×{count if count < 10**6 else power_label(math.log10(count), 2)}",
            (level.rank, log10(level.eigenvalue.value)),
            xytext=(5, 6),
            textcoords="offset points",
            fontsize="x-small",
        )
    axes.margins(0.08)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set_xlabel("rank (labels give the multiplicity)" if few else "rank")
    axes.set_title(shortened(f"BHEP spectrum at {result.model}"))
    _eigenvalue_axis(axes)
    axes.legend(loc="upper right")
    return figure


@house_style()
def levels_figure(
    dimension: Number, first: Family | str, second: Family | str, between: Sequence[Number]
) -> Figure:
    """Two families and their neighbours against β, with crossings and exceptional values marked.

    The lower panel shows the N of λ = c·q^N, which pulls apart levels that are close.
    """
    ends = [Model.checked(dimension, end) for end in between]
    d = ends[0].dimension
    pair = checked_family(first, d), checked_family(second, d)
    families = _neighbours(pair, d)
    with working_precision(64):
        low, high = (float(end.beta_ball()) for end in ends)
    # The margin keeps a range that is narrower than a double from collapsing to a point.
    betas = np.geomspace(low * (1 - 1e-9), high * (1 + 1e-9), _CURVE_POINTS).clip(1e-9, 1000)

    figure = Figure(figsize=(8.5, 7.5))
    panels = list(figure.subplots(2, sharex=True))
    for family in families:
        kin = [each for each in families if each.sector == family.sector]
        heights = [_heights(d, beta, _log_eigenvalue(d, beta, family)) for beta in betas]
        for axes, curve in zip(panels, zip(*heights, strict=True), strict=True):
            axes.plot(
                betas,
                curve,
                color=_COLOUR[family.sector],
                linestyle=DASHES[kin.index(family) % len(DASHES)],
                linewidth=2.4 if family in pair else 1,
                label=str(family),
            )
    _mark_crossings(panels, d, families, between)
    _mark_exceptional(panels, d, families, low, high)

    _eigenvalue_axis(panels[0])
    panels[0].set_title(f"BHEP levels against β at d = {d}")
    panels[1].set(xlabel="β", ylabel="$N$ with $λ = c\\,q^N$")
    panels[1].invert_yaxis()
    if high > 4 * low:
        panels[1].set_xscale("log")
        panels[1].xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
        panels[1].xaxis.set_major_formatter("{x:g}")
        panels[1].xaxis.set_minor_formatter(NullFormatter())
    panels[1].margins(x=0)
    panels[0].margins(x=0)
    handles, labels = panels[0].get_legend_handles_labels()
    unique = dict(zip(labels, handles, strict=True))
    figure.legend(unique.values(), unique.keys(), loc="outside right center")
    return figure


def _mark_crossings(
    panels: Sequence[Axes], d: int, families: Sequence[Family], between: Sequence[Number]
) -> None:
    for one, other in combinations(families, 2):
        if exceptional_index(one, other) is None:
            found = crossings(d, one, other, between, digits=12, max_steps=200)
            for crossing in found.crossings:
                beta, height = float(crossing.beta), log10(crossing.eigenvalue.value)
                for axes, y in zip(panels, _heights(d, beta, height), strict=True):
                    axes.plot(beta, y, "ko", fillstyle="none", markersize=8, label="crossing")
            for lower, upper in found.undecided:
                for axes in panels:
                    axes.axvspan(float(lower), float(upper), color="0.88", label="undecided")


def _mark_exceptional(
    panels: Sequence[Axes], d: int, families: Sequence[Family], low: float, high: float
) -> None:
    for m in (f.index + 1 for f in families if f.sector == 0 and f.index < MAX_COUNT):
        found = coincidence(d, m, digits=17)
        beta, height = float(found.beta), log10(found.eigenvalue.value)
        if low * (1 - 1e-14) <= beta <= high * (1 + 1e-14):
            for axes, y in zip(panels, _heights(d, beta, height), strict=True):
                axes.axvline(beta, color="0.6", linewidth=0.8, linestyle=":")
                axes.plot(beta, y, "k*", markersize=11, label="exceptional β")
            axes.annotate(f"m = {m}", (beta, y), xytext=(6, -13), textcoords="offset points")


def _neighbours(pair: Sequence[Family], d: int) -> list[Family]:
    """The families that are of order β^(2N) as β → 0, for the N of the pair and the next N."""
    lowest = {0: 4, 1: 3, 2: 4}
    orders = {
        f.index + step if f.sector == UNCHANGED else lowest[f.sector] + 2 * f.index + step
        for f in pair
        for step in (0, 1)
    }
    found = []
    for order in sorted(orders):
        found += [
            Family(sector, (order - lowest[sector]) // 2)
            for sector in sectors(d)
            if order >= lowest[sector] and (order - sector) % 2 == 0
        ]
        found.append(Family(UNCHANGED, order))
    return [family for family in found if family.index <= MAX_COUNT and multiplicity(family, d)]


def _log_eigenvalue(d: int, beta: float, family: Family) -> float:
    model = Model.checked(d, beta)
    return refine(lambda _: log2_estimate(eigenvalue_ball(model, family)), 64) * math.log10(2)


def _heights(d: int, beta: float, log_eigenvalue: float) -> tuple[float, float]:
    """Where an eigenvalue stands in the two panels."""
    with working_precision(64):
        q = float(Model.checked(d, min(max(beta, 1e-9), 1000)).q())
    return log_eigenvalue, (log_eigenvalue - d * math.log1p(-q) / math.log(10)) / math.log10(q)


def _eigenvalue_axis(axes: Axes) -> None:
    """The heights are decimal logarithms, since eigenvalues leave the range of a double."""
    bottom, top = axes.get_ylim()
    digits = max(2, 2 - math.floor(math.log10(top - bottom)))
    axes.yaxis.set_major_locator(MaxNLocator(nbins=8, integer=True, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda height, _: power_label(height, digits)))
    axes.set_ylabel("eigenvalue λ")
    axes.grid(axis="y", color="0.92")
