"""Balls around the law's functions at a point, and around its quantiles."""

import math
from fractions import Fraction

from flint import arb

from certify.law.contour import Contour, Values
from certify.law.saddle import Tilt, saddle_estimate, tilt_estimate
from certify.law.transform import Transform
from certify.rigor.balls import ball, sign
from certify.rigor.errors import Imprecise
from certify.spectral.parameters.model import Model

LOG_SMALLEST = -2.31e7
"""A tail below the exponential of this, about 10^(−10⁷), may be only bounded."""

_ROUGH_BITS = 10
_MAX_STEPS = 60


class Inversion:
    """The law of one model at one working precision, for results of about `accuracy` bits."""

    def __init__(self, model: Model, accuracy: int, deviation: arb) -> None:
        self._transform = Transform(model, accuracy)
        self._accuracy = accuracy
        self._untilted = tilt_estimate(self._transform, arb(0), 2 / deviation)
        self._latest: dict[Fraction, Values] = {}  # cdf and sf are often asked for in turn.

    def probability(self, x: Fraction, upper: bool) -> arb:
        """P(T > x) if `upper`, and else P(T ≤ x), for x > 0."""
        # To enclose a probability next to 1, it is enough to bound the other one.
        is_larger_side = upper != (ball(x).mid() > self._untilted.mean)
        found = self._values(x, -self._accuracy * math.log(2) if is_larger_side else LOG_SMALLEST)
        return found.sf if upper else found.cdf

    def density(self, x: Fraction) -> arb:
        return self._values(x, LOG_SMALLEST).pdf

    def quantile(self, tail: Fraction, upper: bool) -> arb:
        """The x whose upper or lower tail is `tail`, for 0 < tail ≤ 1/2."""
        p = ball(tail)
        x, saddle = self._quantile_estimate(p, upper)
        for _ in range(_MAX_STEPS):
            saddle = saddle_estimate(self._transform, saddle, x, LOG_SMALLEST)
            rough = Contour(self._transform, saddle, x, _ROUGH_BITS)
            x, miss = _newton_step(x, rough.values(x), p, upper)
            if miss < 0.1:
                break
        contour = Contour(self._transform, saddle, x, self._accuracy)
        for _ in range(_MAX_STEPS):
            values = contour.values(x)
            error = (values.sf if upper else values.cdf) - p
            if error.contains(0):
                break
            x, _miss = _newton_step(x, values, p, upper)

        # The proof: the tail is monotone, and on either side of p at two exact points.
        reach = 3 * error.abs_upper() / values.pdf
        low, high = (x - reach).lower(), (x + reach).upper()
        for end, side in ((low, -1), (high, 1)):
            values = contour.values(end)
            if sign(p - values.sf if upper else values.cdf - p, "a tail less its target") != side:
                raise Imprecise("the quantile is not bracketed")
        return low.union(high)

    def _values(self, x: Fraction, floor: float) -> Values:
        if x not in self._latest:
            point = ball(x)
            saddle = saddle_estimate(self._transform, self._untilted, point, floor)
            if saddle.log_integrand(point) < floor:
                return chernoff_bounds(self._transform.model, saddle, point)
            contour = Contour(self._transform, saddle, point, self._accuracy)
            self._latest = {x: contour.values(point)}
        return self._latest[x]

    def _quantile_estimate(self, p: arb, upper: bool) -> tuple[arb, Tilt]:
        """Newton's method on w = ±√(−2 log f(saddle)), which is nearly a standard normal score."""
        score = ((2 * p).erfcinv() * arb(2).sqrt()).mid() * (1 if upper else -1)
        tilt, w, slope = self._untilted, arb(0), self._untilted.width / 2
        for _ in range(_MAX_STEPS):
            x = _moved(tilt.mean, (score - w) / slope)
            if tilt.deviations(x) < 0.3:
                break
            tilt = saddle_estimate(self._transform, tilt, x, LOG_SMALLEST)
            w = abs(2 * tilt.log_integrand(tilt.mean)).mid().sqrt() * tilt.z.sgn()
            slope = tilt.z / (2 * w)
        return x, tilt


def chernoff_bounds(model: Model, tilt: Tilt, x: arb) -> Values:
    """Upper bounds on the density and on the tail on the side of z, from f(z) alone.

    The tail is at most f(z) by Markov's inequality. The density is f(z) times that of the tilted
    law. Two eigenvalues exceed c·q⁴, so two tilted weights exceed m = 1/(1/(c·q⁴) + |z|), and the
    density of a sum with two such terms is at most 1/(2m).
    """
    bound = tilt.log_integrand(x).upper().exp()
    tail = arb(0).union(bound)
    density = arb(0).union(bound * (1 / (model.c() * model.rho() ** 2) + abs(tilt.z)) / 2)
    if sign(tilt.z, "the tilt") > 0:
        return Values(1 - tail, tail, density)
    return Values(tail, 1 - tail, density)


def _newton_step(x: arb, values: Values, p: arb, upper: bool) -> tuple[arb, arb]:
    """The next x in solving log tail = log p, and by how much this one misses."""
    tail = values.sf if upper else values.cdf
    if not (tail > 0 and values.pdf > 0):
        raise Imprecise("a tail probability is not told from zero")
    miss = (tail / p).log().mid()
    return _moved(x, miss * tail / (values.pdf if upper else -values.pdf)), abs(miss)


def _moved(x: arb, step: arb) -> arb:
    """About x + step. A step down is taken in log x, which keeps x positive."""
    step = step.mid()
    return (x + step if step > 0 else x * (step / x).exp()).mid()
