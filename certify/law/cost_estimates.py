"""The first precisions and the discs for the limit law, and what they will cost."""

import math

from flint import acb, arb, ctx

from certify.rigor.errors import Imprecise, InputError, Undecided
from certify.rigor.estimates import bits_for, log2_estimate
from certify.rigor.precision import working_precision
from certify.spectral.determinant.estimates import MOST_LEVELS, disc_estimate, seconds_estimate
from certify.spectral.determinant.series import Disc
from certify.spectral.parameters.model import Model

VARIANCE_DIGITS = 5  # The variance only sets scales, and `bits_for` gives fewer digits no discount.

# Room for the roundings of many terms, and for a saddle far out. The loop doubles if it is short.
_LAW_GUARD_BITS = 36
_CUMULANT_GUARD_BITS = 24
_DOUBLE_BITS = 64  # A ball that ends as a double needs no more.

_NODES_PER_BIT = 2  # The step is about 3.4/accuracy, and the integrand has decayed by u ≈ 6.
_DISCS_PER_CONTOUR = 4  # A rough count: it only says how many nodes share the cost of one table.
_LEAST_SPACING = 2  # In bits of the radius. Closer discs would each serve too few nodes.
_RADIUS_MARGIN = 0.01  # In bits, so that the rounding of a double leaves no point off its disc.
_MOST_SECONDS = 100  # The limit that the manual states.

# Bits in one power series. Arb's products of such series need some fifty times as much memory.
_MOST_SERIES_BITS = 150_000_000
# The rational closed form is only a tie-break, so its numbers are kept to two megabytes.
_MOST_RATIONAL_BITS = 1 << 24


class DiscEstimates:
    """The disc for each point. Radii are powers of 2^spacing, so that nearby points share one."""

    def __init__(self, model: Model, accuracy: int) -> None:
        if ctx.prec < accuracy:
            raise Imprecise("the digits asked for are not reached")
        self._model, self._nodes = model, _NODES_PER_BIT * accuracy
        # About the depth of θ: a radius that is too large by this much costs a modest factor.
        depth = math.sqrt(-accuracy * log2_estimate(model.q()) / 2)
        self._spacing = max(_LEAST_SPACING, round(depth))
        self._discs: dict[int, Disc] = {}

    def __call__(self, z: acb) -> Disc:
        if not z.is_finite():
            raise Imprecise("a point of the contour is lost to rounding")
        rung = math.floor((log2_estimate(z.abs_upper()) + _RADIUS_MARGIN) / self._spacing) + 1
        if rung not in self._discs:
            radius = arb(2) ** (rung * self._spacing)
            least = (radius * 2 ** (-2 * _RADIUS_MARGIN) / 2**self._spacing).mid()
            disc = disc_estimate(self._model, radius, self._nodes // _DISCS_PER_CONTOUR, least)
            seconds = seconds_estimate(self._model, disc, self._nodes)
            if disc.head > MOST_LEVELS or seconds > _MOST_SECONDS:
                raise Undecided(
                    f"the limit law at {self._model} is estimated to be too much work this far "
                    "into its tail or to this many digits"
                )
            self._discs[rung] = disc
        return self._discs[rung]


def law_bits_estimate(model: Model, accuracy: int, variance: arb) -> int:
    """L(z) is a difference of terms of size |z|, and z is some multiple of 1/√variance.

    The logarithm of sector 2 is multiplied by about d².
    """
    cancelled = 2 * model.dimension.bit_length() - log2_estimate(variance) / 2
    return accuracy + math.ceil(_LAW_GUARD_BITS + cancelled)


def cumulant_bits_estimate(model: Model, order: int, digits: int) -> int:
    """The closed form subtracts terms of size c^r to leave one of size at least (c·q³)^r.

    Its series lose about two more bits an order, and its factors grow like d³. Raises `InputError`
    if the series look too large for memory.
    """
    with working_precision(_DOUBLE_BITS):
        per_order = 2 - 3 * log2_estimate(model.q())
    cancelled = math.ceil(order * per_order) + 3 * model.dimension.bit_length()
    bits = bits_for(digits) + cancelled + _CUMULANT_GUARD_BITS
    if bits * order > _MOST_SERIES_BITS:
        raise InputError(
            f"{order:,} cumulants to {digits:,} digits at {model} are estimated to need too much "
            "memory: ask for a lower order or fewer digits"
        )
    return bits


def is_worth_rationals(model: Model, order: int, trace: arb, digits: int) -> bool:
    """Whether a ball that did not round is narrow enough to suggest a tie, and cheap to settle."""
    if model.beta.square is None or trace.rel_accuracy_bits() < bits_for(digits):
        return False
    height = max(part.bit_length() for part in model.beta.square.as_integer_ratio())
    return order**3 * model.dimension * height <= _MOST_RATIONAL_BITS
