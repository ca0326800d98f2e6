"""The chapter on coincidences among the leading levels."""

from dataclasses import replace

from certify.output.documents.coincidences import coincidences_document, family_names
from certify.reporting.layout import DIGITS, DIMENSIONS
from certify.reporting.parts import Chapter, Table
from certify.rigor.errors import Undecided
from certify.spectral.coincidences.atlas import coincidences

_LEVELS = 10  # As many as the paper's tables have.
_PROSE = (
    r"Every $\beta$ from $10^{-9}$ to $1000$ at which one of the ten largest distinct eigenvalues "
    r"has two families. The rank and the multiplicity are those of that eigenvalue. Each list is "
    r"proved complete, and at $d = 1$ it is empty. `report.json` gives the eigenvalue too, and the "
    r"order of the families between the coincidences.",
)


def coincidences_chapter() -> Chapter:
    return Chapter("coincidences", "Coincidences", _PROSE, list(map(_table, DIMENSIONS)))


def _table(dimension: int) -> Table:
    atlas = coincidences(dimension, _LEVELS, digits=DIGITS)
    if atlas.reason is not None:
        raise Undecided(f"the coincidences at d = {dimension}: {atlas.reason}")
    whole = coincidences_document(atlas)
    # One long number a row is all that fits on paper. The others are in the data.
    document = replace(
        whole,
        title=whole.title if atlas else f"{whole.title}: none",
        columns=("rank", "families", "multiplicity", "β"),
        rows=[(c.rank, family_names(c.families), c.multiplicity, c.beta) for c in atlas],
        notes=(),
    )
    return Table(f"coincidences-d{dimension}", document)
