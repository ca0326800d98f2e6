"""How many coefficients the series of the far poles need, and how each is best summed."""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from certify.spectral.parameters.weight_estimates import (
    cut_estimate,
    log2_weight_estimate,
    peak_estimate,
)
from certify.spectral.secular.plan_estimates import Plan

_FEWEST_BITS = 48
"""What a coefficient keeps even if it hardly matters, so that its bounds stay sharp."""
_SUM_GUARD_BITS = 32
"""A chirp is a product of as many factors as its length squared, and each is rounded."""
_SIDE_FACTOR = 0.75
"""A tile of side √(bits/decay) has a chirp that ranges over half as many bits as it holds. This
share of that side was chosen by timing."""
_MOST_TILE_BITS = 1 << 27
"""A product holds a few dozen times the bits of a side, which this keeps to under a GB."""
_BLOCK_TERMS = 200
"""A block holds at least this many terms, since starting one costs about half as much."""
_SHORTEST_CHIRP = 32
"""With fewer points or terms than this, Horner's rule is used. A chirp costs some thirty
products a point, and Horner's rule one a term."""


class Block(NamedTuple):
    """Consecutive coefficients, which share a method. Any block gives enclosures."""

    rows: int
    length: int
    """How many terms of each sum to take. For the poles below, 0 asks for the closed form."""
    width: int
    """How many terms go into one chirp product, or 0 for Horner's rule."""
    sum_bits: int
    bits: int
    """The precision that the coefficients keep."""


def blocks_below(plan: Plan, a: float, edge: int) -> list[Block]:
    def log2_size(n: int) -> float:
        """The largest term, times about as many as are near it."""
        z = 2 ** (-n * plan.decay)
        peak = max(edge, round((a - 1) * z / (1 - z)))
        spread = math.log2((1 + math.sqrt(2 * math.pi * a * z)) / (1 - z))
        return log2_weight_estimate(a, peak) - (peak - edge) * n * plan.decay + spread

    # The closed form serves while the term at twice the edge matters.
    excess = log2_weight_estimate(a, 2 * edge) - plan.log2_error
    closed_stop = math.ceil(excess / ((edge + plan.margin + 1) * plan.decay))
    # It cancels as far as the term at the edge is below 1, and ρ has the precision to spare.
    accurate_stop = 1 + int((plan.bits + log2_weight_estimate(a, edge)) / (edge * plan.decay))
    blocks, n, stop = [], 1, _last_row(plan, log2_size) + 1
    while n < stop:
        log2_z, allowance = -n * plan.decay, plan.log2_allowance(n)
        bits = _bits(plan, log2_size(n) - allowance)
        if n < accurate_stop and (n < closed_stop or peak_estimate(a, log2_z) > 2 * edge):
            rows = _piece(plan, max(1, min(stop, closed_stop, accurate_stop) - n))
            # Against the allowance, z^−edge grows only by the poles down to the last anchor.
            growth = (n + rows - 1) * plan.decay * (edge - plan.margin - 1)
            needed = math.ceil(growth - a * math.log2(1 - 2**log2_z) - plan.log2_error)
            sum_bits = min(max(needed, bits), plan.rho_bits) + _SUM_GUARD_BITS
            blocks.append(Block(rows, 0, _width(plan, rows, edge), sum_bits, bits))
        else:
            length = cut_estimate(a, log2_z, allowance + edge * log2_z, edge + 1) - edge
            blocks.append(_direct(plan, _piece(plan, _rows(n, length, stop - n)), length, bits))
        n += blocks[-1].rows
    return blocks


def blocks_above(plan: Plan, a: float, edge: int) -> list[Block]:
    log2_mass = log2_weight_estimate(a + 1, edge - 1)
    blocks, n, stop = [], 1, _last_row(plan, lambda _: log2_mass) + 1
    while n < stop:
        needed = log2_mass - plan.log2_allowance(n)
        length = min(edge, max(1, math.ceil(needed / (n * plan.decay))))
        # While every term is needed, a block may grow until that ends.
        wanted = max(n, int(needed / (edge * plan.decay)) - n)
        rows = _piece(plan, _rows(wanted, length, stop - n))
        blocks.append(_direct(plan, rows, length, _bits(plan, needed)))
        n += rows
    return blocks


def row_bits_estimate(bits: int, n: int, last: int) -> int:
    """The error allowed grows by the same factor with each coefficient, until the last is all."""
    return bits * (last + 1 - n) // last + _FEWEST_BITS


def _last_row(plan: Plan, log2_size: Callable[[int], float]) -> int:
    """The first coefficient that is below the error aimed at. The sizes fall with n."""
    most = plan.rows_until(log2_size(1))
    least = plan.rows_until(log2_size(most))
    return least + bisect_left(
        range(least, most), True, key=lambda n: log2_size(n) <= plan.log2_allowance(n)
    )


def _direct(plan: Plan, rows: int, length: int, bits: int) -> Block:
    width = _width(plan, rows, length)
    return Block(rows, length, width, bits + (_SUM_GUARD_BITS if width else 0), bits)


def _bits(plan: Plan, needed: float) -> int:
    return min(plan.bits, max(math.ceil(needed), 0) + _FEWEST_BITS)


def _rows(wanted: int, length: int, left: int) -> int:
    """A block takes in a short remainder, which would cost nearly as much on its own."""
    wanted = max(wanted, _BLOCK_TERMS // length)
    return left if 2 * left <= 3 * wanted else wanted


def _piece(plan: Plan, total: int) -> int:
    """The length of equal pieces that are about as long as the side of a tile."""
    if total <= _SHORTEST_CHIRP:
        return total
    side = min(_SIDE_FACTOR * math.sqrt(plan.bits / plan.decay), _MOST_TILE_BITS / plan.bits)
    return math.ceil(total / max(1, round(total / max(side, _SHORTEST_CHIRP))))


def _width(plan: Plan, rows: int, length: int) -> int:
    return _piece(plan, length) if min(rows, length) > _SHORTEST_CHIRP else 0
