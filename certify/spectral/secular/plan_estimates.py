"""Which poles a table treats as near, where its sums are cut, and at what precision."""

import math
from dataclasses import dataclass

from certify.rigor.errors import InputError
from certify.rigor.estimates import log2_estimate
from certify.rigor.precision import working_precision
from certify.spectral.parameters.model import Model
from certify.spectral.parameters.weight_estimates import log2_weight_estimate

_MARGIN_FACTOR = 0.6
"""Near poles cost in proportion to the margin, and far ones in inverse proportion. The balance is
below 1 because a near pole takes a division in Python, and a far one a product inside Arb."""
_FEWEST_ANCHORS = 12
"""The ten roots of a default request, with room to spare, share one table."""
_GUARD_BITS = 12
"""For the rounding of sums of some thousand terms."""
_SLOPE_GUARD_BITS = 16
"""A slope needs half the bits, and these for its own rounding."""
_LONG_BITS = 512
"""Below eight words, a shorter series costs as much as it saves."""
_BULKY_BITS = 1 << 27
"""Near poles of this many bits in all take 16 MB. Copying them is quick beside one evaluation."""
_MOST_TABLE_BYTES = 4 << 30
_NUMBERS_PER_MARGIN = 26
"""The peak of a spectrum, in full-length numbers, measured 22 with tiles in proportion."""

ENOUGH_BITS_SHORT = 8
"""A root may fall this far short of the precision asked, which has twenty bits to spare."""


@dataclass(frozen=True)
class Plan:
    """A bad plan gives a wide ball or none, never a wrong one."""

    anchors: range
    bits: int
    margin: int
    """How many poles lie between the anchors and the far ones, whose series has ξ ≤ ρ^margin."""
    decay: float
    """log₂(1/ρ)."""
    log2_error: float
    """The absolute error to aim at."""

    @property
    def rho_bits(self) -> int:
        """A closed form less its first terms cancels, but not by more than the precision: it is
        used only where the direct sum is longer than those terms."""
        return 2 * self.bits

    @property
    def slope_bits(self) -> int:
        return self.bits // 2 + _SLOPE_GUARD_BITS

    @property
    def is_bulky(self) -> bool:
        """Whether the shorter series take too much memory to keep."""
        return self.margin * self.bits > _BULKY_BITS

    @property
    def is_worth_sharing(self) -> bool:
        """Whether to take the radial plan instead, which is a little longer, with its sums."""
        return self.anchors.start == 0 and self.bits > _LONG_BITS

    def is_worth_shortening(self, bits: int) -> bool:
        return self.bits > _LONG_BITS and bits < self.bits

    def log2_allowance(self, n: int) -> float:
        """The error to aim at in the coefficient of ξ^n."""
        return self.log2_error + n * self.margin * self.decay


class Planner:
    """Plans for one sector. Neighbouring roots get the same one, and so share their tables.

    `stop` is the first index that the caller does not expect to need.
    """

    def __init__(self, model: Model, sector: int, stop: int) -> None:
        self._a, self._sector, self._stop = model.a(sector), sector, stop
        with working_precision(64):
            rho = model.rho()
            self._decay, self._log2_gap = -log2_estimate(rho), log2_estimate(1 - rho)
        self._latest: tuple[int, Plan] | None = None

    def plan(self, index: int, bits: int) -> Plan:
        spanned = poles_spanned(self._sector)
        if self._latest is not None:
            made_for, plan = self._latest
            if made_for == bits and plan.anchors.start <= index < plan.anchors.stop - spanned:
                return plan
        margin = self._margin(bits)
        if _NUMBERS_PER_MARGIN * margin * bits // 8 > _MOST_TABLE_BYTES:
            raise InputError("this many digits at so large a β would exhaust memory")
        run = min(max(self._stop - index, 1), max(margin, _FEWEST_ANCHORS))
        anchors = range(index, index + run + spanned)
        # Cancellation: among poles that crowd as ρ → 1, and in moments that are taken about 0.
        guard = _GUARD_BITS - self._log2_gap
        if self._sector == 0:
            guard += 2 * math.log2(anchors.stop + self._a) - self._log2_gap
        self._latest = bits, self.plan_for(anchors, bits + math.ceil(guard))
        return self._latest[1]

    def plan_for(self, anchors: range, bits: int) -> Plan:
        error = self._log2_size(anchors) - bits
        return Plan(anchors, bits, self._margin(bits), self._decay, error)

    def _margin(self, bits: int) -> int:
        return math.ceil(_MARGIN_FACTOR * math.sqrt(bits / self._decay))

    def _log2_size(self, anchors: range) -> float:
        """How large the largest term of the series is, at the anchor where that is smallest."""
        rho = 2**-self._decay
        peak = round((self._a - 1) * rho / (1 - rho))
        return min(
            log2_weight_estimate(self._a, max(k, peak)) - max(0, peak - k) * self._decay
            for k in (anchors[0], anchors[-1])
        )


def poles_spanned(sector: int) -> int:
    """By interlacing, root m lies between pole m and the pole this many further down."""
    return 2 if sector == 0 else 1
