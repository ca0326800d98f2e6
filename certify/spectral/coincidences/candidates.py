"""The finitely many families that can reach a given rank, and their order at one β.

See "The candidates" in docs/proofs/coincidences.md.
"""

from collections.abc import Sequence
from itertools import combinations, count, takewhile

from certify.spectral.coincidences.motion import exponent_limits, never_meet
from certify.spectral.parameters.family import Family
from certify.spectral.parameters.model import Model
from certify.spectral.spectrum.eigenvalues import Eigenvalues
from certify.spectral.spectrum.estimates import root_count_estimate
from certify.spectral.spectrum.order import advanced, first_heads, top_rung


def candidates(dimension: int, levels: int) -> list[Family]:
    """Families of which, at every β, at least `levels` + 1 are above all other families."""
    for bound in count():
        found = [family for head in first_heads(dimension) for family in _ever_under(head, bound)]
        if sum(_is_always_under(family, bound) for family in found) > levels:
            break
    return found


def _ever_under(head: Family, bound: int) -> list[Family]:
    """The families of one sector whose exponent interlacing allows to be less than `bound`."""
    ladder = (Family(head.sector, index) for index in count(head.index))
    return list(takewhile(lambda family: exponent_limits(family)[0] < bound, ladder))


def _is_always_under(family: Family, bound: int) -> bool:
    """For a family from `_ever_under`. A root never reaches its limits."""
    return exponent_limits(family)[1] <= bound


def pairs_that_may_meet(families: Sequence[Family], dimension: int) -> list[tuple[Family, Family]]:
    """From the top down, so that the pairs which share a family's roots come together."""
    pairs = (pair for pair in combinations(families, 2) if not never_meet(*pair, dimension))
    return sorted(pairs, key=lambda pair: exponent_limits(pair[0]))


def order_at(model: Model, families: Sequence[Family]) -> tuple[Family, ...]:
    """The `candidates` from the largest eigenvalue down, at a rational β where no two meet."""
    eigenvalues = Eigenvalues(model, stop=root_count_estimate(model.dimension, len(families)))
    wanted, heads = set(families), first_heads(model.dimension)
    order: list[Family] = []
    while heads := [head for head in heads if head in wanted]:
        top = top_rung(eigenvalues, heads).families
        order += top
        heads = advanced(heads, top)
    return tuple(order)
