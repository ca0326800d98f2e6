"""How many eigenvalues of a sector lie above a point. Proved in docs/proofs/checker.md."""

import itertools
import math
from decimal import ROUND_FLOOR, Decimal
from fractions import Fraction

from .errors import require
from .interval import Arithmetic, Interval, context
from .work import Plan


class Model:
    """The paper's q, ρ and c for all β² from `low` to `high`, and the series built from them.

    The constants suit numbers of `length` digits, and the series those of at most `cap` digits.
    """

    def __init__(
        self, dimension: int, low: Fraction, high: Fraction, length: int, cap: int
    ) -> None:
        self.dimension, self.plan = dimension, Plan(dimension, math.sqrt(high), min(length, cap))
        self.number = Arithmetic(max(self.plan.digits, length + 40))
        self.zero = Arithmetic(self.plan.digits)(0)  # adding to it cuts a number down to `cap`
        self.q = self.number(self._q(low).lower, self._q(high).upper)  # q increases with β
        self.rho, self.c = self.q**2, (-self.q + 1) ** dimension
        self._moments: dict[int, list[tuple[Interval, Interval, Interval]]] = {0: [], 1: [], 2: []}

    def _q(self, beta_squared: Fraction) -> Interval:
        """q = 4ab/(s + b)², where β² = a/b and s² = b(b + 4a). A finite decimal stays exact."""
        a, b = beta_squared.as_integer_ratio()
        square = b * (b + 4 * a)
        if (root := math.isqrt(square)) ** 2 == square:
            return self.number(root - b) / (root + b)
        return self.number(4 * a * b) / (self.number(square).sqrt() + b) ** 2

    def scale(self, degree: int) -> Interval:
        return self.c * self.q**degree

    def nearest_pole(self, x: Interval) -> int:
        """An estimate. `sums` checks that x lies between the two neighbouring poles."""
        rough = context(17, ROUND_FLOOR)
        return max(0, round(-float(rough.log10(rough.plus(x.upper))) / self.plan.decay))

    def moments(self, sector: int, order: int) -> list[tuple[Interval, Interval, Interval]]:
        """Total, mean and variance of the weights w_k z^k, for z = ρ, ρ², …, ρ^order."""
        known, twice_a = self._moments[sector], self.dimension + 2 * sector
        while len(known) < order:
            z = (self.zero + self.rho) ** (len(known) + 1)
            inverse = (self.zero + 1) / (-z + 1)
            total = inverse.sqrt() ** twice_a if twice_a % 2 else inverse ** (twice_a // 2)
            mean = z * inverse * twice_a / 2
            known.append((total, mean, mean * inverse))
        return known[:order]

    def sums(self, sector: int, x: Interval, n: int) -> tuple[Interval, list[Interval]]:
        """W and R_j with Σ_k (k − n)^j w_k ρ^k/(ρ^k − x) = R_j + [j = 0] W/(ρ^n − x).

        The radial sector gets j = 0, 1, 2 and the others j = 0. With r = ρ^k/x, each fraction is
        r^N ρ^k/(ρ^k − x) − (r + … + r^N), and the powers of r have closed sums over k.
        """
        order, twice_a = self.plan.order(n), self.dimension + 2 * sector
        one, rho, x = self.zero + 1, self.zero + self.rho, self.zero + x
        inverse = one / x
        sums = [self.zero] * (1 if sector else 3)
        for total, mean, variance in reversed(self.moments(sector, order)):
            sums[0] -= total
            if sector == 0:
                sums[1] -= total * (mean - n)
                sums[2] -= total * (variance + (mean - n) ** 2)
            sums = [partial * inverse for partial in sums]

        z, top = rho ** (order + 1), len(sums) - 1
        pole, numerator = one, inverse**order  # ρ^k and w_k ρ^k r^N
        for k in itertools.count():
            if k == n:
                residue = numerator
            else:
                term = numerator / (pole - x)
                require(term.sign() == (1 if k < n else -1), "the nearest pole was missed")
                if k > n and (term * (k - n) ** top).lower.copy_abs() <= sums[top].width():
                    # From here on each term is negative, and at most `ratio` times the last.
                    ratio = z * max(twice_a + 2 * k, 2 * k + 2) / (2 * k + 2)
                    ratio = ratio * (k - n + 1) ** top / (k - n) ** top
                    if ratio.upper < 1:
                        break
                sums = [partial + term * (k - n) ** j for j, partial in enumerate(sums)]
            pole, numerator = pole * rho, numerator * z * (twice_a + 2 * k) / (2 * k + 2)
        rest = one.arithmetic((term / (-ratio + 1)).lower, Decimal(0))
        return residue, [partial + rest * (k - n) ** j for j, partial in enumerate(sums)]

    def criterion(self, m: int) -> Interval:
        """F_m, which is zero exactly when cρ^m is a radial eigenvalue."""
        return self.sums(0, self.rho**m, m)[1][2]

    def count(self, sector: int, x: Interval) -> int:
        """The number of roots of the sector above x. It returns only if none is at x."""
        n = self.nearest_pole(x)
        residue, sums = self.sums(sector, x, n)
        above, regular, offset = n, sums[0], self.rho**n - x  # the offset keeps all its digits
        if sector == 0:
            above -= sums[2].sign() > 0
            regular -= sums[1] ** 2 / sums[2]
        return above if (residue + offset * regular).sign() > 0 else above + offset.sign()

    def has_count(self, sector: int, x: Interval, expected: int) -> bool:
        # Interlacing rules out a point far down, where the sums would be long.
        return self.nearest_pole(x) <= expected + 2 and self.count(sector, x) == expected
