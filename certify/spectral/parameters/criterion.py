"""The pole criterion F_m, and the one ρ at which it vanishes.

c·ρ^m is a radial eigenvalue exactly when F_m(ρ) = Σ_{k≠m} (k − m)² w_k ρ^k/(ρ^k − ρ^m) is zero.
For m ≥ 1, F_m is positive below one exceptional ρ and negative above it, so two signs enclose
that ρ. See "Exceptional β" in docs/proofs/spectrum.md.
"""

import math
from functools import lru_cache

from flint import arb, ctx

from certify.rigor.balls import plus_minus, sign
from certify.rigor.errors import Imprecise
from certify.rigor.estimates import log2_estimate
from certify.rigor.precision import working_precision
from certify.spectral.parameters.weight_estimates import cut_estimate, log2_weight_estimate
from certify.spectral.parameters.weights import tail_bound, weight_sum, weights

_GUARD_BITS = 32


def criterion(a: float, m: int, rho: arb) -> arb:
    """F_m on all of the ball `rho`, to about the working precision relative to its largest term."""
    if not 0 < rho < 1:
        raise Imprecise("ρ is not told from 0 and 1")
    # The acceleration cancels, and would magnify a radius with it. So evaluate at exact points:
    # F_m·log(1/ρ) decreases with ρ, hence lies between its values at the two ends.
    if rho.is_exact():
        return _criterion_at(a, m, rho)
    with working_precision(ctx.prec + _GUARD_BITS):
        low, high = (_criterion_at(a, m, end) * end.log() for end in (rho.lower(), rho.upper()))
        return low.union(high) / rho.log()


def _criterion_at(a: float, m: int, rho: arb) -> arb:
    """F_m by Kummer's acceleration: with u = ρ^(k−m), u/(u − 1) = u^(N+1)/(u − 1) − Σ_{n=1..N} u^n.

    The first part decays N + 1 times as fast as the series, and the second has a closed sum.
    """
    bits, decay = ctx.prec, -log2_estimate(rho)
    order = int(min(math.sqrt(bits / decay / 4), max(bits, 2048) / (decay * (m + 1))))
    fast_decay = (order + 1) * decay
    first_term = log2_weight_estimate(a, m + 1) - decay
    size = max(first_term, log2_weight_estimate(a, m - 1)) if m else first_term
    cut = cut_estimate(a, -fast_decay, size - bits - _GUARD_BITS - m * fast_decay, start=m + 2)

    with working_precision(bits + _GUARD_BITS + math.ceil(order * m * decay)):
        total = arb(0)
        fast_rho = rho ** (order + 1)
        u, fast_u = rho**-m, fast_rho**-m
        *kept, first_omitted = weights(a, 0, cut + 1)
        for k, w in enumerate(kept):
            if k != m:
                total += w * (k - m) ** 2 * fast_u / (u - 1)
            u, fast_u = u * rho, fast_u * fast_rho
        # From the cut on, (k − m)² ≤ k² and 1 − u only grows.
        omitted = tail_bound(a, cut, first_omitted * cut**2 * fast_u, fast_rho, power=2)
        total += plus_minus(omitted / (1 - u))

        z = arb(1)
        for _ in range(order):
            z *= rho
            # The terms w_k z^k are a negative binomial law with this mean, up to their sum.
            mean = a * z / (1 - z)
            total -= weight_sum(a, z) / z**m * ((mean - m) * (mean - m) + mean / (1 - z))
        return total


def exceptional_rho(dimension: int, m: int, bits: int) -> arb:
    """A ball of about `bits` accurate bits around the zero of F_m, for m ≥ 1."""
    # Nearby precisions share one solution.
    step = 1 << max(6, bits.bit_length() - 4)
    return _exceptional_rho(dimension / 2, m, -(-bits // step) * step)


@lru_cache(maxsize=128)
def _exceptional_rho(a: float, m: int, bits: int) -> arb:
    estimate = _zero_estimate(a, m, bits + 8)
    with working_precision(bits + _GUARD_BITS):
        radius = estimate * arb((1, -bits))
        below, above = (estimate - radius).mid(), (estimate + radius).mid()
        what = "the pole criterion next to its zero"
        if sign(criterion(a, m, below), what) < 0 or sign(criterion(a, m, above), what) > 0:
            raise Imprecise("the exceptional β is not bracketed")
        return below.union(above)


def _zero_estimate(a: float, m: int, bits: int) -> arb:
    """The secant method, each step at the precision that its result can use."""
    with working_precision(64):
        older, newer = _bracket_estimate(a, m)
    with working_precision(128):
        older_value = criterion(a, m, older).mid()
    for _ in range(200):
        gap = -log2_estimate((newer - older) / newer)
        # The error of `newer` is about gap^1.6, and its value also serves the step after this.
        with working_precision(int(min(max(4.5 * gap, 64), bits)) + _GUARD_BITS):
            value = criterion(a, m, newer).mid()
            if value == older_value:
                break
            step = value * (newer - older) / (value - older_value)
            older, older_value, newer = newer, value, (newer - step).mid()
            if gap - log2_estimate(step / newer) > bits + _GUARD_BITS or newer == older:
                break
    return newer


def _bracket_estimate(a: float, m: int) -> tuple[arb, arb]:
    """Two values of ρ around the zero, close enough for the secant method to converge."""

    def rho(t: float) -> arb:
        return arb(-t).exp().mid()

    def is_past(t: float) -> bool:
        return criterion(a, m, rho(t)).mid() > 0

    # The zero is near the q at which the terms w_k q^k peak at k = m.
    low = high = 2 * math.log1p(a / m)
    while is_past(low):
        low, high = low / 2, low
    while not is_past(high):
        low, high = high, 2 * high
    while (high - low) * (m + a * min(1, math.exp(-low)) + 4) > 0.25 * min(1, low * m):
        middle = (low + high) / 2
        low, high = (low, middle) if is_past(middle) else (middle, high)
    return rho(low), rho(high)
