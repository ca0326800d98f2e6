"""The proved order of the eigenvalues.

Each family decreases with its index, so the spectrum is a merge of at most four sorted lists. The
next level is the largest of their heads. That it is proved larger than the other heads is also the
proof that no level above it is missing.
"""

from typing import NamedTuple

from flint import arb

from certify.rigor.errors import Imprecise
from certify.spectral.parameters.family import UNCHANGED, Family, sectors
from certify.spectral.spectrum.eigenvalues import Eigenvalues, Position


class Rung(NamedTuple):
    """One distinct eigenvalue."""

    families: tuple[Family, ...]
    gaps: list[arb]
    """Its relative lead over each of the other heads."""


def first_heads(dimension: int) -> list[Family]:
    heads = [Family(sector, 0) for sector in sectors(dimension)]
    return heads if dimension == 1 else [*heads, Family(UNCHANGED, 3)]


def advanced(heads: list[Family], taken: tuple[Family, ...]) -> list[Family]:
    return [Family(head.sector, head.index + (head in taken)) for head in heads]


def top_rung(eigenvalues: Eigenvalues, heads: list[Family]) -> Rung:
    """The heads that are largest. Failing that, `Imprecise` names those that might be."""
    _, q = eigenvalues.constants()
    positions = {head: eigenvalues.position(head) for head in heads}
    contenders = []
    for head, position in positions.items():
        leads = {other: _lead(position, positions[other], q) for other in heads if other != head}
        if any(lead < 0 for lead in leads.values()):
            continue
        # A lead is exactly zero only between two offsets that are zero by theorem.
        tied = [other for other, lead in leads.items() if lead.is_zero()]
        gaps = [lead for lead in leads.values() if not lead.is_zero()]
        if all(gap > 0 for gap in gaps):
            return Rung((head, *tied), gaps)
        contenders.append(head)
    names = " and ".join(map(str, contenders))
    raise Imprecise(f"the rank of {names} is not decided", tuple(contenders))


def _lead(one: Position, other: Position, q: arb) -> arb:
    """one/other − 1. At equal degrees the pole cancels exactly, however closely both hug it."""
    if one.degree == other.degree:
        return (one.offset - other.offset) / (1 + other.offset)
    return q ** (one.degree - other.degree) * (1 + one.offset) / (1 + other.offset) - 1
