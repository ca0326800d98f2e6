"""The tails Σ_{k≥K} w_k y^k of binomial series, for y = ratio, ratio², …."""

from collections.abc import Callable, Iterator

from flint import arb, arb_poly, ctx

from certify.rigor.balls import plus_minus
from certify.rigor.precision import working_precision
from certify.spectral.parameters.weights import tail_bound, weight_sum, weights


def weight_tails(
    a: float, ratio: arb, start: int, count: int, summands: Callable[[float, arb, int], int]
) -> Iterator[tuple[arb, arb]]:
    """y = ratioⁿ and Σ_{k≥start} w_k y^k, for n = 1, …, count and 0 < ratio < 1.

    A tail is (1 − y)^(−a) less the head, at twice the precision, until that cancels too much. From
    then on the terms fall fast: `summands(a, y, start)` of them are added, and the rest is bounded.
    """
    bits = ctx.prec
    with working_precision(2 * bits):
        head = arb_poly(weights(a, 0, start))
    later: list[arb] = []
    has_cancelled = False
    for n in range(1, count + 1):
        with working_precision(2 * bits):
            y = ratio**n
            if not has_cancelled:
                total = weight_sum(a, y) - head(y)
                has_cancelled = total.rel_accuracy_bits() < bits
        if has_cancelled:
            needed = summands(a, y, start) + 1
            if len(later) < needed:
                later += weights(a, start + len(later), start + needed)
            *kept, first_omitted = later[:needed]
            cut = start + len(kept)
            rest = tail_bound(a, cut, first_omitted * y**cut, y)
            total = arb_poly(kept)(y) * y**start + plus_minus(rest)
        yield y, total
