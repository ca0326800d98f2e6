"""Balls around the law's functions at a point, and around its quantiles."""

import math
from fractions import Fraction

from flint import arb

from certify.law.contour import Contour, Values
from certify.law.contour_estimates import placing_estimate, rule_estimate
from certify.law.cost_estimates import DiscEstimates
from certify.law.quantile_estimates import bracket_estimate, quantile_estimate
from certify.law.saddle_estimates import SaddleEstimates, Tilt
from certify.law.strip import Strip
from certify.law.transform import Transform
from certify.rigor.balls import ball
from certify.rigor.errors import Imprecise
from certify.spectral.parameters.model import Model


class Inversion:
    """The law of one model at one working precision. `accuracy` and `variance` only guide."""

    def __init__(self, model: Model, accuracy: int, variance: arb) -> None:
        self._transform = Transform(model, DiscEstimates(model, accuracy))
        self._accuracy = accuracy
        self._saddles = SaddleEstimates(self._transform, accuracy, variance)
        self._latest: dict[Fraction, Values] = {}  # cdf and sf are often asked for in turn.

    def probability(self, x: Fraction, upper: bool) -> arb:
        """P(T > x) if `upper`, and else P(T ≤ x), for x > 0."""
        found = self._values(x, self._saddles.floor(ball(x), upper))
        return found.sf if upper else found.cdf

    def log_probability(self, x: Fraction, upper: bool) -> arb:
        """Its logarithm, from whichever tail looks smaller. Both formulas are true of any x."""
        if self._saddles.is_larger_side(ball(x), upper):
            return (-self.probability(x, not upper)).log1p()
        found = self._values(x, -math.inf)
        return (found.sf if upper else found.cdf).log()

    def densities(self, low: Fraction, high: Fraction) -> arb:
        """A ball that holds the density at every point from `low` to `high`, for high > 0."""
        x = ball(low).union(ball(high))
        saddle, is_near = self._saddles.for_interval(ball(low), ball(high))
        if is_near:
            return self._contour(saddle, ball(low)).values(x).pdf
        first, last = (
            chernoff_bounds(self._transform, saddle.z, ball(end)).pdf for end in (low, high)
        )
        return first.union(last)  # The bound is monotone in x.

    def density(self, x: Fraction) -> arb:
        return self._values(x, self._saddles.lowest_floor).pdf

    def quantile(self, tail: Fraction, upper: bool) -> arb:
        """The x whose upper or lower tail is `tail`, for 0 < tail ≤ 1/2."""
        p = ball(tail)
        x, saddle = quantile_estimate(self._saddles, p, upper)
        contour = self._contour(saddle, x)
        return quantile_between(contour, *bracket_estimate(contour, x, p, upper), p, upper)

    def _values(self, x: Fraction, floor: float) -> Values:
        """The functions at x, or only bounds on them if the smaller tail looks below exp(floor)."""
        if x not in self._latest:
            point = ball(x)
            saddle = self._saddles.near(point, floor)
            if saddle.is_below(floor, point):
                return chernoff_bounds(self._transform, saddle.z, point)
            self._latest = {x: self._contour(saddle, point).values(point)}
        return self._latest[x]

    def _contour(self, saddle: Tilt, x: arb) -> Contour:
        strip = Strip(self._transform, placing_estimate(saddle))
        return Contour(strip, rule_estimate(strip, saddle, x, self._accuracy))


def quantile_between(contour: Contour, low: arb, high: arb, p: arb, upper: bool) -> arb:
    """The x whose upper or lower tail is p, if it is proved to lie from `low` to `high`."""

    def excess(x: arb) -> arb:  # It is continuous, and increases strictly.
        values = contour.values(x)
        return p - values.sf if upper else values.cdf - p

    if not (excess(low) < 0 and excess(high) > 0):
        raise Imprecise("the quantile is not bracketed")
    return low.union(high)


def chernoff_bounds(transform: Transform, z: arb, x: arb) -> Values:
    """Upper bounds on the density and on the tail on the side of z, from f(z) at any z < 1/λ_max.

    The tail is at most f(z) by Markov's inequality. The density is f(z) times that of the tilted
    law. Two eigenvalues exceed c·q⁴, so two tilted weights exceed m = 1/(1/(c·q⁴) + |z|), and the
    density of a sum with two such terms is at most 1/(2m).
    """
    tail_bound = (-(transform.on_axis(z) + z * x) / 2).upper().exp()
    density_bound = tail_bound * (1 / (transform.c * transform.model.rho() ** 2) + abs(z)) / 2
    tail, density = arb(0).union(tail_bound), arb(0).union(density_bound)
    return Values(1 - tail, tail, density) if z > 0 else Values(tail, 1 - tail, density)
