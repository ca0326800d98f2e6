"""The series in doubles, for the search. It is much faster than balls, and bounds nothing."""

from collections.abc import Sequence

from certify.spectral.secular.series import Tables, about

DOUBLE_BITS = 53
_LARGEST = 1e100
"""The secular function multiplies three sums, and a double ends near the cube of this."""


class SeriesEstimate:
    """`Series` in doubles, with each loop over the poles fused into one pass."""

    def __init__(self, tables: Tables) -> None:
        series = tables.series(DOUBLE_BITS)
        self.start, self.rho = series.start, float(series.rho)
        self._poles = list(map(float, series.poles))
        self._weights = list(map(float, series.weights))
        self._near = [
            (k, pole, weight * pole)
            for k, (pole, weight) in enumerate(
                zip(self._poles, self._weights, strict=True), self.start
            )
        ]
        self._below = [list(map(float, p.coeffs()[::-1])) for p in series.below.values]
        size = sum(self._below[0]) + self._weights[-1]
        self.is_in_range = self._poles[-1] > 1 / _LARGEST and size < _LARGEST
        above = series.above.values if series.above else ()
        self._above = [list(map(float, p.coeffs()[::-1])) for p in above]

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

        if len(values) == 1:
            (r0,), (s0,) = values, slopes
            for k, other, residue in self._near:
                if k != anchor:
                    term = residue / (other - x)
                    r0 += term
                    s0 += term / (other - x)
            return [r0], [s0 * pole]
        r0, r1, r2 = about(anchor, values)
        s0, s1, s2 = about(anchor, slopes)
        for k, other, residue in self._near:
            if k != anchor:
                distance, term = float(k - anchor), residue / (other - x)
                slope = term / (other - x)
                r0, r1, r2 = r0 + term, r1 + distance * term, r2 + distance * distance * term
                s0, s1, s2 = s0 + slope, s1 + distance * slope, s2 + distance * distance * slope
        return [r0, r1, r2], [s0 * pole, s1 * pole, s2 * pole]


def _horner(coefficients: Sequence[float], x: float) -> tuple[float, float]:
    """A polynomial, given from its leading coefficient down, and its derivative."""
    value = slope = 0.0
    for coefficient in coefficients:
        slope = slope * x + value
        value = value * x + coefficient
    return value, slope
