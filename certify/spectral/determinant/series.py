"""The products and sums over all poles that make up the Fredholm determinant, on a disc.

Each runs over a geometric ladder of levels Λ_k, with t_k = zΛ_k. The first K levels, the head, are
taken one by one. The others have |t_k| ≤ θ < 1, and their part is a power series in z. Its
coefficients c_n are positive with c_(n+1) ≤ Λ_K c_n, so on the disc |z| ≤ R

    |Σ_{n≥m} c_n z^n| ≤ c_m R^m / (1 − θ),        θ = R Λ_K,

and that bound goes into the ball. The coefficients do not depend on z, so they serve many points.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from flint import acb, acb_mat, acb_poly, arb, ctx

from certify.rigor.balls import plus_minus
from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.determinant.tails import weight_tails
from certify.spectral.parameters.model import Model
from certify.spectral.parameters.weights import weight, weight_sum, weights, with_moments


@dataclass(frozen=True, eq=False)
class Disc:
    """The disc |z| ≤ `radius`, and where to cut the series on it. Any cuts are sound."""

    radius: arb
    head: int
    """The levels c·q^N with N below this are taken one by one."""
    terms: int
    """The number of terms of a power series."""
    summands: Callable[[float, arb, int], int]
    """Where `weight_tails` cuts the sum for one coefficient."""

    def require(self, z: acb) -> None:
        if not z.abs_upper() <= self.radius:
            raise Imprecise("a point is not proved to lie in the disc of its series")

    def power_series(self, coefficients: list[arb], first_level: arb) -> acb_poly:
        """Σ c_n z^n on the disc, from c_0, …, c_m and Λ_K. The last only bounds the rest."""
        *kept, last = coefficients
        slack = 1 - self.radius * first_level
        if not slack > 0:
            raise Imprecise("a power series is not proved to converge")
        rest = plus_minus(last * self.radius ** len(kept) / slack)
        return acb_poly([acb(kept[0] + rest, rest), *(acb(+each) for each in kept[1:])])


class LogProduct:
    """Σ_k m_k Log(1 − zΛ_k) over the levels of B: all of them, or one copy of one sector."""

    def __init__(self, model: Model, disc: Disc, sector: int | None = None) -> None:
        # The multiplicities C(k + d − 1, k) and 1 are the weights w_k for a = d and a = 1.
        a = model.dimension if sector is None else 1
        self._disc, self._ladder = disc, _Ladder(model, disc, sector)
        self._counts = weights(a, 0, len(self._ladder.head))
        coefficients = [arb(0)]
        for n, (_, total) in enumerate(self._ladder.tails(a, disc.terms), start=1):
            coefficients.append(self._ladder.top**n * total / n)
        self._tail = disc.power_series(coefficients, self._ladder.first_in_tail)

    def __call__(self, z: acb, omit: int | None = None) -> acb:
        """The sum without the level c·q^omit."""
        self._disc.require(z)
        omitted = self._ladder.positions.get(omit)
        total = -self._tail(z)
        for k, (count, level) in enumerate(zip(self._counts, self._ladder.head, strict=True)):
            if k != omitted:
                total += (1 - z * level).log() * count
        return total


class PoleSums:
    """S_j = Σ_k k^j π_k/(1 − zΛ_k) in one sector, for j = 0, and for j = 1, 2 if it is radial."""

    def __init__(self, model: Model, disc: Disc, sector: int) -> None:
        a, rho = model.a(sector), model.rho()
        self._disc, self._ladder = disc, _Ladder(model, disc, sector)
        size, powers = len(self._ladder.head), range(3 if sector == 0 else 1)
        scale = 1 / weight_sum(a, rho)
        self._masses = [scale * w * rho**k for k, w in enumerate(weights(a, 0, size))]
        entries = [acb(mass * k**j) for k, mass in enumerate(self._masses) for j in powers]
        self._moments = acb_mat(size, len(powers), entries)

        columns: list[list[arb]] = [[] for _ in powers]
        first_weight = weight(a, size)
        for n, (y, total) in enumerate(self._ladder.tails(a, disc.terms + 1)):
            moments = with_moments(a, len(powers), size, first_weight * y**size, y, total)
            factor = scale * self._ladder.top**n
            for column, moment in zip(columns, moments, strict=True):
                column.append(factor * moment)
        self._tails = [disc.power_series(each, self._ladder.first_in_tail) for each in columns]

    def __call__(self, z: acb, omit: int | None = None) -> list[acb]:
        """The sums without the level c·q^omit."""
        self._disc.require(z)
        omitted = self._ladder.positions.get(omit)
        row = [
            acb(0) if k == omitted else 1 / (1 - z * level)
            for k, level in enumerate(self._ladder.head)
        ]
        head = acb_mat(1, len(row), row) * self._moments
        return [head[0, j] + tail(z) for j, tail in enumerate(self._tails)]

    def pole(self, degree: int) -> tuple[int, arb] | None:
        """k and π_k for the level c·q^degree, if it is in this sector's head."""
        k = self._ladder.positions.get(degree)
        return None if k is None else (k, self._masses[k])


class _Ladder:
    """The levels Λ_k = top · ratio^k: c·q^k for all of B, and c·q^ℓ·ρ^k in sector ℓ."""

    def __init__(self, model: Model, disc: Disc, sector: int | None) -> None:
        self._summands = disc.summands
        degrees = range(disc.head) if sector is None else range(sector, disc.head, 2)
        self.positions: dict[int | None, int] = {degree: k for k, degree in enumerate(degrees)}
        with working_precision(2 * ctx.prec):  # `weight_tails` may cancel half of these bits.
            q = model.q()
            self._ratio = q**degrees.step
        self.top = model.c() * q**degrees.start
        self.head, level = [], self.top
        for _ in degrees:
            self.head.append(level)
            level *= self._ratio
        self.first_in_tail = level

    def tails(self, a: float, count: int) -> Iterator[tuple[arb, arb]]:
        return weight_tails(a, self._ratio, len(self.head), count, self._summands)
