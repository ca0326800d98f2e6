"""Where to place a contour, and which of its nodes to take. A bad guess gives a wide ball."""

import math

from flint import arb

from certify.law.contour import Rule
from certify.law.saddle_estimates import Tilt
from certify.law.strip import ANGLE, HALF_STRIP, Placing, Strip
from certify.rigor.errors import Imprecise

# Lengths are in a unit of about the saddle's width, within which f changes by a modest factor.
# The strip ends one unit left of the saddle.
_SCALE = 2  # So the vertices span 1.35 units.
_UNITS_FROM_ZERO = 3  # The gap and the vertices take 2.35, which leaves 0.65 to clear the pole.
_LEAST_ROOM = 1.5  # In widths. With less room right of 0, the unit would be under half a width.
_CHORD = 1 / 8  # Short, so that its slope uses up little of the gap to the saddle.

_SPARE_BITS = 3  # There are two errors, and the size of the integral is only guessed.
_LEAST_DAMPING = 8  # Keeps exp(2πa/h) − 1 well above 0, and so the step about 1 or less.
_LAST_PARAMETER = 40  # By this u, cosh u is 10¹⁷: a contour that is placed well has long decayed.


def placing_estimate(saddle: Tilt) -> Placing:
    """A strip just left of the saddle, and on the saddle's side of 0 if there is room."""
    if saddle.z > _LEAST_ROOM * saddle.width:
        unit = saddle.width.min(saddle.z / _UNITS_FROM_ZERO).mid()
        right = saddle.z - unit
    else:
        unit = saddle.width
        right = saddle.z.min(arb(0)) - unit
    scale = (_SCALE * unit).mid()
    return Placing((right - scale * arb(ANGLE + HALF_STRIP).sin()).mid(), scale, unit * _CHORD)


def tolerance_estimate(saddle: Tilt, x: arb, accuracy: int) -> arb:
    """An error that leaves `accuracy` bits of the integral at x."""
    integral = arb.pi() * saddle.log_integrand(x).exp() * saddle.width
    return (integral * arb(2) ** -(accuracy + _SPARE_BITS)).mid()


def rule_estimate(strip: Strip, saddle: Tilt, x: arb, accuracy: int) -> Rule:
    """The step and the stop at which the bounds leave `accuracy` bits near x."""
    tolerance = tolerance_estimate(saddle, x, accuracy)
    damping = strip.edge_integral_bound(x) / tolerance + _LEAST_DAMPING
    step = (2 * arb.pi() * HALF_STRIP / damping.log()).mid()
    if not float(step) > 0:
        raise Imprecise("the step along the contour is not found")
    return Rule(step, tolerance, math.ceil(_LAST_PARAMETER / float(step)))
