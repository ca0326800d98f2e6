"""The sums Σ_{k<J} k^j w_k y^(J−1−k) over the leading levels, for y = 1, ratio, ratio², …."""

from collections.abc import Callable

from flint import arb, arb_poly

from certify.rigor.balls import plus_minus
from certify.spectral.parameters.weights import weights


def leading_polynomials(a: float, stop: int, moments: int) -> list[arb_poly]:
    """The sums as polynomials in y, for J = stop and each j < moments."""
    found = [arb_poly(weights(a, 0, stop)[::-1])]
    while len(found) < moments:  # The power of y is J − 1 − k, so this multiplies by k.
        found.append(found[-1] * (stop - 1) - found[-1].derivative().left_shift(1))
    return found


def leading_sums(
    polynomial: arb_poly, ratio: arb, count: int, summands: Callable[[float, arb, int], int]
) -> list[arb]:
    """One of them at y = ratioⁿ, for n = 0, …, count and 0 < ratio < 1.

    With no negative coefficient, the terms from y^m on add up to at most y^m times the sum at 1.
    """
    found = [polynomial(arb(1))]
    for n in range(1, count + 1):
        y = ratio**n
        cut = summands(1, y, 0)
        rest = found[0] * y**cut if cut < len(polynomial) else arb(0)
        found.append(polynomial.truncate(cut)(y) + plus_minus(rest))
    return found
