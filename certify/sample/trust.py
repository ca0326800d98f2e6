"""From which n the limit law holds the level of the test.

This is a rule fitted to simulations, not a theorem. `benchmarks/limit_level.py` measures it, and
docs/testing-data.md has the figures.
"""

import math

# The constants are those of the fit.
_FEWEST_ROWS = 50
_BIAS_FACTOR, _CLOSE_PAIRS_FACTOR = 12, 5
_LARGEST_DIMENSION = 20  # Above this, no simulated n was large enough at every β.


def sample_size_for_limit(d: int, beta: float) -> float:
    """The least n at which the default method is the limit law, or infinity."""
    if d > _LARGEST_DIMENSION:
        return math.inf
    b2 = beta * beta
    # At small β, T sums about d³/6 squares whose means are each low by a fraction O(1/n).
    for_bias = _BIAS_FACTOR * d**1.5 / (1 + 3 * b2)
    # At large β or d, T is a sum over a few close pairs. That adds a skewness of about
    # E k³/(n (E k²)^(3/2)), where k is the kernel of a random pair and E k^r = (1 + 2rβ²)^(−d/2).
    for_close_pairs = (
        _CLOSE_PAIRS_FACTOR * math.pow(1 + 4 * b2, 3 * d / 4) / math.pow(1 + 6 * b2, d / 2)
    )
    return math.ceil(max(_FEWEST_ROWS, for_bias, for_close_pairs))
