"""A sum of decaying exponentials as a polynomial, with its remainder in the last coefficient."""

from collections.abc import Sequence
from operator import mul

from flint import acb, acb_mat, arb, arb_poly

from certify.rigor.balls import plus_minus
from certify.rigor.errors import Imprecise


def exponential_sums(
    rates: Sequence[acb], weights: Sequence[Sequence[acb]], terms: int
) -> list[arb_poly]:
    """For each row c of `weights`, a polynomial that holds Re Σ c_n exp(−w_n t) at every t ≥ 0.

    If Re w ≥ 0, then |exp(−wt)| ≤ 1 all the way from 0 to t. So the first m terms of its Taylor
    series miss it by at most |wt|^m/m!.
    """
    if not all(rate.real >= 0 for rate in rates):
        raise Imprecise("an exponential is not proved to decay")
    factors, powers = [-rate for rate in rates], [[acb(1)] * len(rates)]
    while len(powers) < terms:
        powers.append(list(map(mul, powers[-1], factors)))
    degree = len(powers)
    sums = acb_mat(weights) * acb_mat(powers).transpose()
    sizes = [rate.abs_upper() ** degree for rate in rates]
    polynomials = []
    for index, row in enumerate(weights):
        remainder_bound = sum(map(mul, map(acb.abs_upper, row), sizes), arb(0))
        derivatives = [*(sums[index, k].real for k in range(degree)), plus_minus(remainder_bound)]
        polynomials.append(arb_poly([each / arb.fac_ui(k) for k, each in enumerate(derivatives)]))
    return polynomials
