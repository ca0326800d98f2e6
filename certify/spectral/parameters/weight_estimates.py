"""How large the terms w_k z^k are, and where a series of them might be cut."""

import math

_LOG_2 = math.log(2)
_PEAK_FACTOR, _PEAK_SHIFT = 1.25, 3
"""The terms peak near a·z/(1 − z). A quarter past that, the tail bound's ratio is clear of 1, and
the shift allows for a factor of up to k³."""


def log2_weight_estimate(a: float, k: int) -> float:
    return (math.lgamma(a + k) - math.lgamma(a) - math.lgamma(k + 1)) / _LOG_2


def peak_estimate(a: float, log2_z: float) -> int:
    """An index from which the terms w_k z^k decay at a healthy rate."""
    log_z = log2_z * _LOG_2
    return math.ceil((_PEAK_FACTOR * a + _PEAK_SHIFT) * math.exp(log_z) / -math.expm1(log_z))


def cut_estimate(a: float, log2_z: float, log2_size: float, start: int = 1) -> int:
    """An early k ≥ start, past the peak, at which w_k z^k is below 2^log2_size."""
    k = max(start, peak_estimate(a, log2_z))
    while (excess := log2_weight_estimate(a, k) + k * log2_z - log2_size) > 0:
        k += math.ceil(excess / -log2_z)
    return k
