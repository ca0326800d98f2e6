"""Pictures of eigenfunctions: maps of the plane at d = 2, and curves along a line otherwise."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from certify.output.plots.pictures import (
    COLOURS,
    DASHES,
    house_style,
    log10,
    power_label,
    shortened,
)
from certify.rigor.precision import working_precision
from certify.spectral.eigenfunctions import null_space
from certify.spectral.eigenfunctions.array_estimates import Array, values_in_units
from certify.spectral.eigenfunctions.eigenfunction import NULL, OPERATORS, Eigenfunction
from certify.spectral.parameters.family import UNCHANGED
from certify.spectral.parameters.harmonics import family_harmonic

_LINE_POINTS, _PLANE_POINTS = 401, 121


@house_style()
def eigenfunction_figure(functions: Sequence[Eigenfunction]) -> Figure:
    """Up to four eigenfunctions of one operator. The values drawn are not certified."""
    first = functions[0]
    reach = max(map(_reach, functions))
    variable = "t" if first.operator == "hw" else "x"
    if first.model.dimension == 2:
        side = math.ceil(math.sqrt(len(functions)))
        figure = Figure(figsize=(6.4, 5.4) if side == 1 else (9.6, 8.2))
        for place, function in enumerate(functions, start=1):
            _draw_plane(figure.add_subplot(side, side, place), function, reach, variable)
    else:
        figure = Figure(figsize=(7.5, 5.4))
        _draw_lines(figure.add_subplot(), functions, reach, variable)
        figure.legend(loc="outside lower center", ncols=2 if first.model.dimension == 1 else 1)
    name = f"{OPERATORS[first.operator]} eigenfunction{'s' * (len(functions) > 1)}"
    figure.suptitle(shortened(f"{name} at {first.model}"))
    return figure


def _draw_plane(axes: Axes, function: Eigenfunction, reach: float, variable: str) -> None:
    ticks = np.linspace(-reach, reach, _PLANE_POINTS)
    values, exponent = _plane_values(function, ticks)
    top = abs(values).max() or 1
    # Zero is inside the middle band, so that rounding draws no contour where the function is flat.
    bands = np.linspace(-top, top, 22) * 1.001
    filled = axes.contourf(ticks, ticks, values, levels=bands, cmap="RdBu_r")
    bar = axes.figure.colorbar(filled, ax=axes, ticks=np.linspace(-top, top, 5), format="%.3g")
    bar.set_label(f"in units of {power_label(exponent)}" if exponent else "")
    axes.set(xlabel=f"${variable}_1$", ylabel=f"${variable}_2$", aspect="equal")
    axes.set_title(f"{_label(function)}\nmultiplicity {function.multiplicity}", fontsize="medium")


def _draw_lines(
    axes: Axes, functions: Sequence[Eigenfunction], reach: float, variable: str
) -> None:
    d, ticks = functions[0].model.dimension, np.linspace(-reach, reach, _LINE_POINTS)
    axes.axhline(0, color="0.8", linewidth=0.8)
    for function, colour, dashes in zip(functions, COLOURS, DASHES, strict=False):
        direction, label = _direction(function), _label(function)
        values, exponent = _scaled_values(function, np.outer(ticks, direction))
        if d > 1:
            used = np.flatnonzero(direction) + 1
            span = f"a line in {len(used)} coordinates"
            label += f", along {f'${variable}_{{{used[0]}}}$' if len(used) == 1 else span}"
        if exponent:
            label += f", in units of {power_label(exponent)}"
        axes.plot(ticks, values, color=colour, linestyle=dashes, label=label)
    axes.set_xlabel(f"${variable}$" if d == 1 else "signed distance from the origin")
    axes.set(ylabel=f"$f({variable})$", xlim=(-reach, reach))


def _scaled_values(function: Eigenfunction, points: Array) -> tuple[Array, int]:
    """The values in units of a power of ten, which is 1 unless they are far from that size."""
    samples = [function(point, digits=3).value for point in points[::19]]
    size = max(map(log10, samples))
    exponent = math.floor(size) if 4 <= abs(size) < math.inf else 0
    return values_in_units(function, points, exponent), exponent


def _plane_values(function: Eigenfunction, ticks: Array) -> tuple[Array, int]:
    """The values on a square grid. One ray is enough, as the rest is cos ℓθ or sin ℓθ."""
    x, y = np.meshgrid(ticks, ticks)
    if function.family is None:
        return function.uncertified(np.stack([x, y], axis=-1)), 0
    harmonic = family_harmonic(2, function.family, function.copy)
    is_sine = any(factor.axis == 1 for factor in harmonic.factors)
    crest = math.pi / 2 / harmonic.degree if is_sine else 0
    radii = np.linspace(0, math.sqrt(2) * ticks[-1], _LINE_POINTS)
    ray, exponent = _scaled_values(function, np.outer(radii, [math.cos(crest), math.sin(crest)]))
    angular = np.cos(harmonic.degree * (np.arctan2(y, x) - crest))
    return np.interp(np.hypot(x, y), radii, ray) * angular, exponent


def _direction(function: Eigenfunction) -> Array:
    """A unit vector along which the function does not vanish."""
    d, family = function.model.dimension, function.family
    if family is None:
        used = sorted(set(null_space.axes(d, function.copy)))
    else:
        used = [factor.axis for factor in family_harmonic(d, family, function.copy).factors]
    direction = np.zeros(d)
    # Equal coordinates would lie on the nodes of harmonics such as x² − y².
    direction[used or [0]] = 1 + np.sin(np.arange(len(used) or 1)) / 3
    return direction / math.hypot(*direction)


def _reach(function: Eigenfunction) -> float:
    """The radius that holds the measure's mass or, if less, the function's Gaussian envelope."""
    model, family = function.model, function.family
    with working_precision(64):
        q, beta = float(model.q()), float(model.beta_ball())
    radius = math.sqrt(model.dimension) + 3 + (5 * q if function.operator == "hw" else 0)
    if family is not None:
        degree = family.index if family.sector == UNCHANGED else 2 * family.index + 4
        # A harmonic of high degree is negligible well beyond the measure's mass.
        harmonic = family_harmonic(model.dimension, family, function.copy)
        radius = max(radius, 2 * math.sqrt(harmonic.degree))
        radius = min(radius, (1.5 * math.sqrt(degree) + 2) / math.sqrt(1 - q) / beta)
    return radius * beta if function.operator == "hw" else radius


def _label(function: Eigenfunction) -> str:
    copy = f", copy {function.copy}" if 0 < function.copy < 10**12 else ""
    if function.family is None:
        return f"{NULL}{copy}, λ = 0"
    return (
        f"{function.family}{copy}, λ = {power_label(log10(function.eigenvalue(digits=4).value), 4)}"
    )
