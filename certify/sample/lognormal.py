"""The lognormal approximation of Henze and Zirkler, as pingouin and MVN use it.

It has the mean and variance of the limit law, and no error bound.
"""

import math

from flint import arb

from certify.rigor.enclosure import Enclosure
from certify.rigor.precision import working_precision


def lognormal_sf(x: float, mean: Enclosure, variance: Enclosure) -> float:
    """P(X > x) for the lognormal X with this mean and variance."""
    with working_precision(128):  # The variance can be far below the range of a double.
        centre = mean.to_arb()
        spread = (variance.to_arb() / (centre * centre)).log1p()
        score = ((arb(x) / centre).log() + spread / 2) / (2 * spread).sqrt()
        return math.erfc(float(score.mid())) / 2
