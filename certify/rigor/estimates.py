"""Sizes as doubles. A module with `estimates` in its name guides the work, and proves nothing."""

import math

from flint import arb


def log2_estimate(number: arb) -> float:
    """About log₂|midpoint|, far beyond the range of a double. It guides, and proves nothing."""
    near = abs(float(number))
    if 1e-300 < near < 1e300:
        return math.log2(near)
    mantissa, exponent = number.mid().man_exp()
    return math.log2(abs(int(mantissa))) + int(exponent) if mantissa else -math.inf
