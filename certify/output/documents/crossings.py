"""The document of `certify crossings`."""

from collections.abc import Sequence

from certify.output.documents.document import Cell, Document
from certify.rigor.enclosure import decimal_text
from certify.rigor.exact import Number, checked_digits, integer_text
from certify.spectral.coincidences.crossings import Crossings, exceptional_index
from certify.spectral.parameters.beta import checked_beta
from certify.spectral.parameters.family import Family, checked_family, multiplicity
from certify.spectral.parameters.model import checked_dimension


def crossings_document(
    dimension: Number,
    first: Family | str,
    second: Family | str,
    between: Sequence[Number],
    digits: Number,
    found: Crossings,
) -> Document:
    """What `crossings` has `found` for these arguments."""
    d = checked_dimension(dimension)
    one, other = checked_family(first, d), checked_family(second, d)
    low, high = (checked_beta(end).text for end in between)
    inputs = {"dimension": d, "families": [one, other], "between": [low, high]}
    columns = ["beta", "eigenvalue"]
    rows: list[list[Cell]] = [[each.beta, each.eigenvalue] for each in found.crossings]
    if found.undecided:  # As rows, so that no format can pass for a complete list.
        columns += ["undecided_from", "undecided_to"]
        rows = [[*row, None, None] for row in rows]
        rows += [[None, None, *map(decimal_text, part)] for part in found.undecided]
    return Document(
        {**inputs, "digits": checked_digits(digits), **found.to_json()},
        f"Crossings of {one} and {other} at d = {d}, for {low} ≤ β ≤ {high}",
        columns,
        rows,
        _notes(found, one, other, d),
    )


def _notes(found: Crossings, first: Family, second: Family, dimension: int) -> list[str]:
    notes = []
    if found.crossings:
        one, other = multiplicity(first, dimension), multiplicity(second, dimension)
        terms = map(integer_text, (one, other, one + other))
        notes.append("At a crossing the multiplicities add: {} + {} = {}.".format(*terms))
        if (m := exceptional_index(first, second)) is not None:
            notes.append(f"This β is exceptional:{m}.")
    scope = "outside the undecided parts" if found.undecided else "in this range"
    return [*notes, f"Proved: there is no {'other ' if found.crossings else ''}crossing {scope}."]
