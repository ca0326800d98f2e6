"""The cumulants κ_r = 2^(r−1) (r − 1)! tr A^r of the limit law, with no root finding."""

import math

from flint import arb

from certify.law.power_sums import power_sums, rational_power_sum
from certify.rigor.enclosure import Enclosure, enclose
from certify.rigor.errors import Imprecise, InputError
from certify.rigor.estimates import log2_estimate
from certify.rigor.exact import MAX_COUNT, Number, checked_digits, whole_number
from certify.rigor.precision import bits_for, checked_budget, refine, working_precision
from certify.spectral.parameters.beta import Beta
from certify.spectral.parameters.model import Model

# Bits in one power series. Arb's products of such series need some fifty times as much memory.
_MAX_SERIES_BITS = 150_000_000


def cumulants(
    dimension: Number,
    beta: Number | Beta = 1,
    order: Number = 4,
    digits: Number = 50,
    *,
    max_bits: Number | None = None,
) -> tuple[Enclosure, ...]:
    """Enclosures of the cumulants of the limit law, from the first (the mean) to `order`."""
    model = Model.checked(dimension, beta)
    count, places = whole_number(order, "order", 1, MAX_COUNT), checked_digits(digits)
    budget = checked_budget(max_bits)
    start = bits_for(places) + _cancelled_bits_estimate(model, count)
    if start * count > _MAX_SERIES_BITS:
        raise InputError(
            f"{count:,} cumulants to {places:,} digits at {model} need too much memory: "
            "ask for a lower order or fewer digits"
        )

    def attempt(bits: int) -> tuple[Enclosure, ...]:
        traces = enumerate(power_sums(model, count), start=1)
        return tuple(_cumulant(model, r, trace, places) for r, trace in traces)

    return refine(attempt, start, budget)


def _cumulant(model: Model, order: int, trace: arb, digits: int) -> Enclosure:
    try:
        return enclose(trace * arb.fac_ui(order - 1) * arb(2) ** (order - 1), digits)
    except Imprecise:
        # A ball that is narrow enough and still does not round may hold an exact tie.
        is_narrow = trace.rel_accuracy_bits() >= bits_for(digits)
        if not is_narrow or (exact := rational_power_sum(model, order)) is None:
            raise
        return enclose(exact * math.factorial(order - 1) * 2 ** (order - 1), digits)


def _cancelled_bits_estimate(model: Model, order: int) -> int:
    """The closed form subtracts terms of size c^r to leave one of size at least (c·q³)^r."""
    with working_precision(64):
        per_order = 2 - 3 * log2_estimate(model.q())
    return math.ceil(order * per_order) + 3 * model.dimension.bit_length() + 24
