"""Where the contour should cross the real axis. These are estimates: no proof rests on them.

The law tilted by exp(zT/2) has the weights λ/(1 − zλ). The saddle point of the inversion integral
at x is the z at which its mean is x.
"""

from dataclasses import dataclass

from flint import acb, arb

from certify.law.transform import Transform
from certify.rigor.errors import Imprecise

_MAX_STEPS = 200


@dataclass(frozen=True)
class Tilt:
    """The law tilted at an exact z < 1/λ_max. Only `log_det` is an enclosure."""

    z: arb
    log_det: arb
    mean: arb
    width: arb
    """The scale of z on which the integrand varies: 2 over the standard deviation."""

    def log_integrand(self, x: arb) -> arb:
        """log f(z), where f(z) = E exp(z(T − x)/2) bounds the tail at x on the side of z."""
        return -(self.log_det + self.z * x) / 2

    def deviations(self, x: arb) -> arb:
        """How many standard deviations x is from the mean."""
        return abs(x - self.mean).mid() * self.width / 2


def tilt_estimate(transform: Transform, z: arb, width: arb) -> Tilt:
    """The tilt at z, from a guess of its width.

    L(z + iε) − L(z) ≈ (ε/width)² − iε·mean, for an ε that is small and yet above the rounding.
    """
    log_det = arb(0) if z.is_zero() else transform.on_axis(z)
    for _ in range(_MAX_STEPS):
        step = (width / 256).mid()
        change = transform.above_axis(acb(z, step)) - log_det
        if not change.rad() < arb(2) ** -transform.accuracy:
            raise Imprecise("the determinant loses too many digits")
        if change.real.mid() < 2.0**-28:
            width *= 64
            continue
        width = (step / change.real.mid().sqrt()).mid()
        if change.real.mid() < 2.0**-10:
            return Tilt(z, log_det, (-change.imag / step).mid(), width)
    raise Imprecise("the scale of the contour is not found")


def saddle_estimate(transform: Transform, start: Tilt, x: arb, floor: float) -> Tilt:
    """A tilt whose mean is close to x, or any on the way whose `log_integrand` is below `floor`."""
    tilt, x = start, x.mid()
    for _ in range(_MAX_STEPS):
        if tilt.deviations(x) < 0.1 or tilt.log_integrand(x) < floor:
            return tilt
        # Should the integrand keep its slope for this long, it falls well below the floor.
        enough = -8 * floor / abs(x - tilt.mean)
        if x > tilt.mean:
            step, width = _step_right(transform, tilt, x, enough)
        else:
            step, width = _step_left(tilt, x, enough, floor, start.width)
        tilt = tilt_estimate(transform, (tilt.z + step).mid(), width.mid())
    raise Imprecise("the saddle point is not found")


def _step_right(transform: Transform, tilt: Tilt, x: arb, enough: arb) -> tuple[arb, arb]:
    """Fit A + B/(pole − z) to the mean. No true pole is nearer, so the step never overshoots."""
    newton = (x - tilt.mean) * tilt.width**2 / 2

    def step_towards(pole: arb) -> arb:
        return (1 / (1 / newton + 1 / (pole - tilt.z))).min(enough)

    # λ_max < c, so well left of 1/c no eigenvalue has to be found.
    pole = 1 / transform.c
    if not (tilt.z < pole / 2 and tilt.z + step_towards(pole) < pole / 2):
        pole = transform.first_zero
    step = step_towards(pole)
    return step, tilt.width.min(2 * (pole - tilt.z - step))


def _step_left(tilt: Tilt, x: arb, enough: arb, floor: float, unit: arb) -> tuple[arb, arb]:
    """Fit a gamma law: Newton's step on 1/mean, which is concave, so it never overshoots."""
    shape, ratio = (tilt.mean * tilt.width / 2) ** 2, x / tilt.mean
    natural = 2 * shape / tilt.mean
    length = natural * (1 / ratio - 1)
    if (shape * (ratio - 1 - ratio.log())).mid() > -floor:
        length = length.min(enough.max(natural * (-2 * floor / shape).expm1().mid()))
    # The cost of a point grows with log|z|, which may at most triple: the floor may come first.
    reach = abs(tilt.z) + unit
    length = length.min(reach * ((reach / unit) ** 2).max(arb(2**32)))
    return -length, tilt.width * (1 + length / natural)
