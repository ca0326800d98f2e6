"""The Fredholm determinant."""

from dataclasses import dataclass

from certify.api.results import Result, extended
from certify.output.documents.determinant import determinant_document
from certify.output.documents.document import Document
from certify.rigor.exact import Number
from certify.spectral.determinant import fredholm as engine
from certify.spectral.parameters.family import Sector
from certify.spectral.parameters.model import Model


@dataclass(frozen=True)
class Determinant(engine.Determinant, Result):
    model: Model
    z: str
    sector: Sector | None

    def document(self) -> Document:
        return determinant_document(self.model, self.z, self.sector, self)


def determinant(
    dimension: Number,
    beta: Number,
    z: Number | complex,
    sector: Number | None = None,
    digits: Number = 50,
    *,
    max_bits: Number | None = None,
) -> Determinant:
    """det(I − zA), or its factor from one copy of sector 0, 1 or 2, or the "unchanged" ones."""
    model = Model.checked(dimension, beta)
    part = engine.checked_part(sector, model.dimension)
    found = engine.determinant(dimension, model.beta, z, part, digits, max_bits=max_bits)
    return extended(Determinant, found, model=model, z=str(z).strip(), sector=part)
