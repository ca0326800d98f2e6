"""The largest distinct eigenvalues, in proved order and with exact multiplicities."""

import math
from dataclasses import dataclass, replace
from functools import partial

from flint import ctx

from certify.rigor.enclosure import Enclosure, enclose
from certify.rigor.errors import Imprecise, Undecided
from certify.rigor.exact import MAX_COUNT, Number, checked_digits, whole_number
from certify.rigor.listing import Listing
from certify.rigor.precision import (
    bits_for,
    checked_budget,
    default_budget,
    refine,
    working_precision,
)
from certify.rigor.progress import Progress, silent
from certify.spectral.parameters.family import Family, multiplicity
from certify.spectral.parameters.model import Model
from certify.spectral.spectrum.eigenvalues import Eigenvalues, check_result_size
from certify.spectral.spectrum.order import Rung, advanced, first_heads, top_rung
from certify.spectral.spectrum.trace import rational_trace, remaining_trace, trace

_ORDERING_BITS = 80


@dataclass(frozen=True, slots=True)
class Level:
    rank: int
    eigenvalue: Enclosure
    multiplicity: int
    families: tuple[Family, ...]


@dataclass(frozen=True)
class Spectrum(Listing[Level]):
    """A sequence of levels, from the largest down, with none missing in between."""

    model: Model
    digits: int
    trace: Enclosure
    remaining_trace: Enclosure
    """The sum of all eigenvalues below the last level."""
    undecided: tuple[Family, ...] = ()
    """In a partial result, the families that contend for the next rank."""


def spectrum(
    dimension: Number,
    beta: Number = 1,
    levels: Number = 10,
    digits: Number = 50,
    *,
    max_bits: Number | None = None,
    progress: Progress = silent,
) -> Spectrum:
    """The `levels` largest distinct eigenvalues of the BHEP operator.

    Raises `Undecided` if `max_bits` of precision are too few. If it is the order of two levels
    that is undecided, the exception's `partial` is the `Spectrum` above them.
    """
    model = Model.checked(dimension, beta)
    total = whole_number(levels, "levels", 1, MAX_COUNT)
    digits, budget = checked_digits(digits), checked_budget(max_bits)
    budget = budget or default_budget(bits_for(digits))
    check_result_size(total, digits)

    # Between two poles lie one root of each sector, and two unchanged levels unless d = 1.
    eigenvalues = Eigenvalues(model, stop=total // (2 if model.dimension == 1 else 5) + 2)
    heads, rungs = first_heads(model.dimension), list[Rung]()
    finish = partial(_enclosed, eigenvalues, rungs, digits, budget)
    while len(rungs) < total:
        try:
            rungs.append(refine(lambda _: top_rung(eigenvalues, heads), _ORDERING_BITS, budget))
        except Undecided as failure:
            if not isinstance(failure.partial, tuple):
                raise
            above = replace(finish(heads, silent), undecided=failure.partial)
            raise Undecided(f"at rank {len(rungs) + 1}, {failure}", above) from None
        heads[:] = advanced(heads, rungs[-1].families)
        progress(len(rungs), 2 * total)
    return finish(heads, lambda done, out_of: progress(out_of + done, 2 * out_of))


def _enclosed(
    eigenvalues: Eigenvalues,
    rungs: list[Rung],
    digits: int,
    budget: int | None,
    heads: list[Family],
    progress: Progress,
) -> Spectrum:
    model, bits = eigenvalues.model, bits_for(digits)
    listed = [family for rung in rungs for family in rung.families]

    def remainder(_: int) -> Enclosure:
        return enclose(remaining_trace(eigenvalues, listed, heads, progress), digits)

    # This goes first because it needs the roots most accurately, and each is solved only once.
    remaining = refine(remainder, bits, budget) if rungs else None
    whole = refine(lambda _: enclose(rational_trace(model) or trace(model), digits), bits, budget)

    found = []
    for rank, rung in enumerate(rungs, start=1):
        gap_bits = max(neighbour.gap_bits for neighbour in rungs[max(0, rank - 2) : rank])
        attempt = partial(_apart, eigenvalues, rung.families[0], digits, gap_bits)
        copies = sum(multiplicity(family, model.dimension) for family in rung.families)
        found.append(Level(rank, refine(attempt, bits, budget), copies, rung.families))
    return Spectrum(tuple(found), model, digits, whole, remaining or whole)


def _apart(
    eigenvalues: Eigenvalues, family: Family, digits: int, gap_bits: float, bits: int
) -> Enclosure:
    """An enclosure too narrow to meet a neighbour's, even if the two print alike."""
    position = eigenvalues.position(family)
    # Only the pole needs these bits. The offset from it is small, and already accurate.
    with working_precision(max(ctx.prec, 128 * math.ceil((gap_bits + 32) / 128))):
        if eigenvalues.ball(position).rel_accuracy_bits() < gap_bits + 4:
            raise Imprecise(f"{family} is not told from its neighbour")
        return eigenvalues.enclosure(position, digits, math.ceil(gap_bits * math.log10(2)) + 4)
