"""The levels against β in doubles, for a picture. Nothing here is proved."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple, TypeAlias

import numpy as np

from certify.rigor.enclosure import Enclosure
from certify.rigor.estimates import log2_estimate
from certify.rigor.exact import MAX_COUNT, Number
from certify.rigor.precision import refine, working_precision
from certify.spectral.coincidences.crossings import crossings, exceptional_index
from certify.spectral.coincidences.exceptional import coincidence
from certify.spectral.parameters.family import (
    UNCHANGED,
    Family,
    checked_family,
    multiplicity,
    sectors,
)
from certify.spectral.parameters.model import Model
from certify.spectral.parameters.size_estimates import log10_estimate
from certify.spectral.spectrum.eigenvalues import eigenvalue_ball

_CURVE_POINTS = 81  # Enough for a curve to look smooth. Each costs a root.
_CROSSING_DIGITS, _CROSSING_STEPS = 12, 200  # A mark need not be sharp, and should come quickly.
_MARGIN = 1e-9  # Keeps a range that is narrower than a double from collapsing to a point.
_ROUNDING = 1e-14  # So that an exceptional β at the very end of the range is still marked.

Heights: TypeAlias = tuple[float, float]
"""An eigenvalue λ as log₁₀ λ, and as the N of λ = c·q^N."""


class Mark(NamedTuple):
    beta: float
    heights: Heights


@dataclass(frozen=True)
class LevelCurves:
    dimension: int
    pair: tuple[Family, Family]
    between: tuple[float, float]
    betas: Sequence[float]
    heights: Mapping[Family, Sequence[Heights]]
    """At each of `betas`, for the pair and its neighbours."""
    crossings: Sequence[Mark]
    undecided: Sequence[tuple[float, float]]
    exceptional: Mapping[int, Mark]
    """By m."""


def level_curves(
    dimension: Number, first: Family | str, second: Family | str, between: Sequence[Number]
) -> LevelCurves:
    """Two families and their neighbours, with the crossings and exceptional β among them."""
    ends = [Model.checked(dimension, end) for end in between]
    d = ends[0].dimension
    pair = checked_family(first, d), checked_family(second, d)
    families = _neighbours(pair, d)
    with working_precision(64):
        low, high = (float(end.beta_ball()) for end in ends)
    betas = np.geomspace(low * (1 - _MARGIN), high * (1 + _MARGIN), _CURVE_POINTS).clip(1e-9, 1000)
    heights = {
        family: [_heights(d, beta, _log_eigenvalue(d, beta, family)) for beta in betas]
        for family in families
    }
    searches = [
        crossings(d, one, other, between, digits=_CROSSING_DIGITS, max_steps=_CROSSING_STEPS)
        for one, other in combinations(families, 2)
        if exceptional_index(one, other) is None
    ]
    marks = [_mark(d, each.beta, each.eigenvalue) for found in searches for each in found.crossings]
    undecided = [(float(a), float(b)) for found in searches for a, b in found.undecided]
    exceptional = {}
    for m in (f.index + 1 for f in families if f.sector == 0 and f.index < MAX_COUNT):
        found = coincidence(d, m, digits=17)
        if low * (1 - _ROUNDING) <= float(found.beta) <= high * (1 + _ROUNDING):
            exceptional[m] = _mark(d, found.beta, found.eigenvalue)
    return LevelCurves(d, pair, (low, high), list(betas), heights, marks, undecided, exceptional)


def _mark(d: int, beta: Enclosure, eigenvalue: Enclosure) -> Mark:
    return Mark(float(beta), _heights(d, float(beta), log10_estimate(eigenvalue.value)))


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


def _heights(d: int, beta: float, log_eigenvalue: float) -> Heights:
    with working_precision(64):
        q = float(Model.checked(d, min(max(beta, 1e-9), 1000)).q())
    return log_eigenvalue, (log_eigenvalue - d * math.log1p(-q) / math.log(10)) / math.log10(q)
