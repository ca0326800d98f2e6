"""L(z) = log det(I − zA), on the branch for which E exp(zT/2) = exp(−L(z)/2)."""

import math
from dataclasses import dataclass
from functools import cached_property

from flint import acb, arb, ctx

from certify.rigor.errors import Imprecise, Undecided
from certify.rigor.estimates import log2_estimate
from certify.rigor.precision import refine
from certify.spectral.determinant.fredholm import radial_variance
from certify.spectral.determinant.series import Disc, LogProduct, PoleSums
from certify.spectral.parameters.family import UNCHANGED, Family, harmonic_dimension, sectors
from certify.spectral.parameters.model import Model
from certify.spectral.spectrum.eigenvalues import eigenvalue_ball

_MAX_WORK = 100
_KEPT_DISCS = 12


@dataclass(frozen=True)
class _Series:
    product: LogProduct
    sums: list[PoleSums]


class Transform:
    """L for one model at one working precision, for results of `accuracy` bits."""

    def __init__(self, model: Model, accuracy: int) -> None:
        if ctx.prec < accuracy:
            raise Imprecise("the digits asked for are not reached")
        self.model, self.accuracy = model, accuracy
        self.c, self._variance = model.c(), radial_variance(model)
        d = model.dimension
        self._copies = [harmonic_dimension(d, sector) for sector in sectors(d)]
        # Radii are powers of 2^spacing, so that nearby points share their series.
        self._spacing = max(2, round(math.sqrt(-accuracy * log2_estimate(model.q()) / 2)))
        self._discs: dict[int, _Series] = {}

    def above_axis(self, z: acb) -> acb:
        """L(z) for Im z > 0.

        There every 1 − zΛ lies in the lower half-plane, and each of S_0 (in any sector) and
        S_2 − S_1²/S_0 in the upper. No principal logarithm meets its cut, so their sum is
        continuous, and it tends to 0 with z.
        """
        if not z.imag > 0:
            raise Imprecise("a point is not proved to lie above the real axis")
        return self._sum_of_logarithms(z)

    def on_axis(self, z: arb) -> arb:
        """L(z) for real z < 1/λ_max, where the determinant is positive and L is real."""
        if not (z * self.c < 1 or z < self.first_zero):
            raise Imprecise("a point is not proved to lie left of the determinant's zeros")
        return self._sum_of_logarithms(acb(z)).real

    @cached_property
    def first_zero(self) -> arb:
        """An exact number a little below 1/λ_max."""
        families = [Family(sector, 0) for sector in sectors(self.model.dimension)]
        if self.model.dimension > 1:
            families.append(Family(UNCHANGED, 3))

        def attempt(bits: int) -> arb:
            largest = arb(0)
            for family in families:
                largest = largest.max(eigenvalue_ball(self.model, family))
            if largest.rel_accuracy_bits() < 64:
                raise Imprecise("the largest eigenvalue is not known well enough")
            return (1 / largest).lower()

        return refine(attempt, 96)

    def _sum_of_logarithms(self, z: acb) -> acb:
        series = self._series(z.abs_upper())
        s_0, s_1, s_2 = series.sums[0](z)
        total = series.product(z) + s_0.log() + ((s_2 - s_1 * s_1 / s_0) / self._variance).log()
        for sums, copies in zip(series.sums[1:], self._copies[1:], strict=True):
            total += sums(z)[0].log() * copies
        return total

    def _series(self, size: arb) -> _Series:
        if not size.is_finite():
            raise Imprecise("a point of the contour is lost to rounding")
        rung = math.floor((log2_estimate(size) + 0.01) / self._spacing) + 1
        if rung not in self._discs:
            nodes = 2 * self.accuracy
            disc = Disc.estimate(self.model, arb(2) ** (rung * self._spacing), nodes // 4)
            if disc.work_estimate(nodes) > _MAX_WORK:
                raise Undecided(
                    f"the limit law at {self.model} is too much work this far into its tail "
                    "or to this many digits"
                )
            if len(self._discs) == _KEPT_DISCS:
                del self._discs[next(iter(self._discs))]
            sums = [PoleSums(self.model, disc, sector) for sector in range(len(self._copies))]
            self._discs[rung] = _Series(LogProduct(self.model, disc), sums)
        return self._discs[rung]
