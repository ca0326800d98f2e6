"""The cumulants κ_r = 2^(r−1) (r − 1)! tr A^r of the limit law, with no root finding."""

import math

from flint import arb

from certify.law.cost_estimates import cumulant_bits_estimate, is_worth_rationals
from certify.law.moments import checked_size, enclosed_mean, enclosed_variance
from certify.law.power_sums import power_sums, rational_power_sum
from certify.rigor.enclosure import Enclosure, enclose
from certify.rigor.errors import Imprecise, InputError
from certify.rigor.exact import MAX_COUNT, Number, checked_digits, whole_number
from certify.rigor.precision import checked_budget, refine
from certify.spectral.parameters.beta import Beta
from certify.spectral.parameters.model import Model

DEFAULT_ORDER = 4

_AT_A_SIZE = enclosed_mean, enclosed_variance


def cumulants(
    dimension: Number,
    beta: Number | Beta = 1,
    order: Number | None = None,
    digits: Number = 50,
    *,
    n: Number | None = None,
    max_bits: Number | None = None,
) -> tuple[Enclosure, ...]:
    """Enclosures of the cumulants of the limit law, from the first (the mean) to `order`.

    With `n`, of the statistic of that many normal observations.
    """
    model = Model.checked(dimension, beta)
    if order is None:
        order = DEFAULT_ORDER if n is None else len(_AT_A_SIZE)
    count, places = whole_number(order, "order", 1, MAX_COUNT), checked_digits(digits)
    budget = checked_budget(max_bits)
    if n is not None:
        size = checked_size(n, model.dimension)
        if count > len(_AT_A_SIZE):
            raise InputError(f"at a sample size n the order must be 1 or 2, not {count:,}")
        return tuple(each(model, size, places, budget) for each in _AT_A_SIZE[:count])

    def attempt(bits: int) -> tuple[Enclosure, ...]:
        traces = enumerate(power_sums(model, count), start=1)
        return tuple(_cumulant(model, r, trace, places) for r, trace in traces)

    return refine(attempt, cumulant_bits_estimate(model, count, places), budget)


def standard_deviation(model: Model, digits: int, budget: int | None) -> Enclosure:
    def attempt(bits: int) -> Enclosure:
        return enclose((2 * power_sums(model, 2)[1]).sqrt(), digits)

    return refine(attempt, cumulant_bits_estimate(model, 2, digits), budget)


def _cumulant(model: Model, order: int, trace: arb, digits: int) -> Enclosure:
    try:
        return enclose(trace * arb.fac_ui(order - 1) * arb(2) ** (order - 1), digits)
    except Imprecise:
        # No ball decides an exact tie.
        is_likely_tie = is_worth_rationals(model, order, trace, digits)
        if not is_likely_tie or (exact := rational_power_sum(model, order)) is None:
            raise
        return enclose(exact * math.factorial(order - 1) * 2 ** (order - 1), digits)
