"""Every β in a range at which two families have the same eigenvalue."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from flint import arb

from certify.rigor.balls import sign
from certify.rigor.enclosure import Enclosure, decimal_text, enclose
from certify.rigor.errors import Imprecise, InputError, Undecided
from certify.rigor.exact import Number, checked_digits, quoted, whole_number
from certify.rigor.precision import checked_budget, refine, working_precision
from certify.spectral.coincidences.estimates import (
    SEARCH_BITS,
    first_bits_estimate,
    sign_bits_estimate,
)
from certify.spectral.coincidences.isolation import (
    Cell,
    isolate,
    meet_at_most_once,
    model_at,
    narrowed,
)
from certify.spectral.coincidences.motion import exponent_between, never_meet
from certify.spectral.parameters.family import UNCHANGED, Family, checked_family
from certify.spectral.parameters.model import Model, checked_dimension, rational_root

DEFAULT_STEPS = 1_000
"""Bisections. A crossing takes a few dozen, so this ends only a search that cannot succeed."""
_MAX_STEPS = 1_000_000
_UNDECIDED_DIGITS = 15


@dataclass(frozen=True, slots=True)
class Crossing:
    """A β at which the two families meet, and their common eigenvalue there."""

    beta: Enclosure
    eigenvalue: Enclosure

    def to_json(self) -> dict[str, Enclosure]:
        return {"beta": self.beta, "eigenvalue": self.eigenvalue}


@dataclass(frozen=True, slots=True)
class Crossings:
    """The crossings in a range, by increasing β.

    Any other crossing in the range lies in one of the `undecided` intervals (lower, upper). So the
    list is complete if there are none; otherwise `reason` says which budget ran out.
    """

    crossings: tuple[Crossing, ...]
    undecided: tuple[tuple[Decimal, Decimal], ...]
    reason: str | None

    def to_json(self) -> dict[str, object]:
        return {
            "crossings": self.crossings,
            "undecided": [[decimal_text(end) for end in part] for part in self.undecided],
            "reason": self.reason,
        }


def crossings(
    dimension: Number,
    first: Family | str,
    second: Family | str,
    between: Sequence[Number],
    *,
    digits: Number = 50,
    max_bits: Number | None = None,
    max_steps: Number = DEFAULT_STEPS,
) -> Crossings:
    """Enclose every β in the closed range `between` at which two families, such as "0:0" and
    "1:0", have the same eigenvalue, and prove that there is no other.

    What is not decided within `max_bits` of precision and `max_steps` bisections is returned in
    `undecided`.
    """
    d = checked_dimension(dimension)
    one, other = checked_family(first, d), checked_family(second, d)
    if one == other:
        raise InputError(f"the two families must differ, but both are {one}")
    places, budget = checked_digits(digits), checked_budget(max_bits)
    steps = whole_number(max_steps, "max-steps", 0, _MAX_STEPS)
    whole = _checked_range(d, between)

    found: list[Crossing] = []
    undecided: list[Cell] = []
    reasons: list[str] = []
    for part in [] if never_meet(one, other) else isolate(one, other, whole, steps, budget):
        try:
            if part.doubt is not None:
                raise Undecided(part.doubt)
            attempt = partial(_enclosed, one, other, part.cell, places)
            found.append(refine(attempt, first_bits_estimate(places), budget))
        except Undecided as failure:
            reasons.append(str(failure))
            touches = bool(undecided) and undecided[-1].high == part.cell.low
            undecided.append(Cell(undecided.pop().low, part.cell.high) if touches else part.cell)
    return Crossings(
        tuple(found),
        tuple((_decimal_end(low, "lower"), _decimal_end(high, "upper")) for low, high in undecided),
        "; ".join(dict.fromkeys(reasons)) or None,
    )


def exceptional_index(first: Family, second: Family) -> int | None:
    """M for the pair 0:M−1 and unchanged:2M, which meets at `exceptional:M` and nowhere else."""
    for radial, other in ((first, second), (second, first)):
        if radial.sector == 0 and other == Family(UNCHANGED, 2 * radial.index + 2):
            return radial.index + 1
    return None


def _enclosed(first: Family, second: Family, cell: Cell, digits: int, bits: int) -> Crossing:
    """The one crossing in `cell`."""
    dimension = cell.low.dimension
    if (m := exceptional_index(first, second)) is not None:
        low = high = Model.checked(dimension, f"exceptional:{m}")
    else:
        low, high = narrowed(first, second, cell)
    beta_ball, eigenvalue = over_cell(first, Cell(low, high))
    beta = enclose(beta_ball, digits)
    # The decimal ends may go past the cell, so uniqueness is proved for them again.
    printed = Cell(model_at(dimension, beta.lower), model_at(dimension, beta.upper))
    with working_precision(sign_bits_estimate(bits)):
        if not meet_at_most_once(first, second, printed):
            raise Imprecise("a crossing is not shown to be alone in its enclosure")
    return Crossing(beta, enclose(eigenvalue, digits))


def over_cell(family: Family, cell: Cell) -> tuple[arb, arb]:
    """Balls that hold β and the family's eigenvalue everywhere in the cell."""
    low, high = cell
    q = low.q().union(high.q())
    eigenvalue = (1 - q) ** low.dimension * q ** exponent_between(low, high, family)
    return low.beta_ball().union(high.beta_ball()), eigenvalue


def _checked_range(dimension: int, between: Sequence[Number]) -> Cell:
    try:
        start, stop = () if isinstance(between, str | bytes) else between
    except (TypeError, ValueError):
        raise InputError("between must be two values of beta, such as (0.5, 3)") from None
    low, high = Model.checked(dimension, start), Model.checked(dimension, stop)
    if not _is_below(low, high):
        raise InputError(
            f"the range of beta is empty: {quoted(low.beta.text)} is not below "
            f"{quoted(high.beta.text)}"
        )
    return Cell(low, high)


def _is_below(low: Model, high: Model) -> bool:
    if low.beta.square is not None and high.beta.square is not None:
        return low.beta.square < high.beta.square

    def order(bits: int) -> int:
        return sign(high.beta_squared() - low.beta_squared(), "the length of the range")

    return low != high and refine(order, SEARCH_BITS) > 0


def _decimal_end(model: Model, side: str) -> Decimal:
    """A decimal at or beyond β, on its "lower" or "upper" side."""
    exact = None if model.beta.square is None else rational_root(model.beta.square)
    enclosure = refine(
        lambda _: enclose(exact or model.beta_ball(), _UNDECIDED_DIGITS), SEARCH_BITS
    )
    return Decimal(str(enclosure.to_json()[side]))
