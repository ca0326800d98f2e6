"""The series in doubles, for the search. It is much faster than balls, and bounds nothing."""

import math
from collections.abc import Sequence

from certify.spectral.secular.far import FarPoles
from certify.spectral.secular.series import Tables, about

DOUBLE_BITS = 53
_FAR_BITS = 64
"""The far poles keep the terms that matter to a double, and a few for their moments."""
_LARGEST = 1e100
"""The secular function multiplies three sums, and a double ends near the cube of this."""


class SeriesEstimate:
    """`Series` in doubles, with each loop over the poles fused into one pass."""

    def __init__(self, tables: Tables) -> None:
        series, share = tables.whole, _FAR_BITS / tables.plan.bits
        self.start, self.rho = series.start, float(series.rho)
        self._poles = list(map(float, series.poles))
        self._weights = list(map(float, series.weights))
        self._near = list(zip(self._poles, map(float, series.residues), strict=True))
        self._below = _leading_first(series.below, share)
        size = sum(self._below[0]) + self._weights[-1]
        self.is_in_range = self._poles[-1] > 1 / _LARGEST and size < _LARGEST
        self._above = _leading_first(series.above, share) if series.above else []

    def weight(self, anchor: int) -> float:
        return self._weights[anchor - self.start]

    def expansion(self, anchor: int, offset: float) -> tuple[list[float], list[float]]:
        """The values and slopes of R_j."""
        pole = self._poles[anchor - self.start]
        x = pole * (1 + offset)
        xi = self._poles[-1] * self.rho / x
        values, slopes = [], []
        for coefficients in self._below:
            value, slope = _horner(coefficients, xi)
            values.append(-value)
            slopes.append(slope * xi / x)
        for j, coefficients in enumerate(self._above):
            value, slope = _horner(coefficients, x * self.rho)
            values[j] += value
            slopes[j] += slope * self.rho

        place = anchor - self.start
        others = self._near[:place] + self._near[place + 1 :]
        if len(values) == 1:
            (r0,), (s0,) = values, slopes
            for other, residue in others:
                term = residue / (gap := other - x)
                r0 += term
                s0 += term / gap
            return [r0], [s0 * pole]
        r0, r1, r2 = about(anchor, values)
        s0, s1, s2 = about(anchor, slopes)
        distance = -1.0 - place
        for other, residue in others:
            distance = distance + 1.0 or 1.0  # It skips the anchor's 0.
            term = residue / (gap := other - x)
            slope = term / gap
            r0, r1, r2 = r0 + term, r1 + (term := term * distance), r2 + term * distance
            s0, s1, s2 = s0 + slope, s1 + (slope := slope * distance), s2 + slope * distance
        return [r0, r1, r2], [s0 * pole, s1 * pole, s2 * pole]


def _leading_first(far: FarPoles, share: float) -> list[list[float]]:
    powers = range(math.ceil(share * far.last), -1, -1)
    return [[float(p[n]) for n in powers] for p in far.polynomials]


def _horner(coefficients: Sequence[float], x: float) -> tuple[float, float]:
    """A polynomial, given from its leading coefficient down, and its derivative."""
    value = slope = 0.0
    for coefficient in coefficients:
        slope = slope * x + value
        value = value * x + coefficient
    return value, slope
