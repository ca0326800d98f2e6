"""certify determinant"""

from pathlib import Path

import click

from certify.cli import options
from certify.cli.signed import SignedArguments
from certify.output.documents.determinant import determinant_document
from certify.spectral.determinant.fredholm import checked_part, determinant
from certify.spectral.parameters.model import Model


@click.command("determinant", cls=SignedArguments)
@options.dimension
@options.beta
@click.argument("z")
@click.option(
    "--sector",
    metavar="SECTOR",
    help="Only the factor of one copy of sector 0, 1 or 2, or of all 'unchanged' sectors.",
)
@options.digits()
@options.max_bits
@options.output
def command(
    dimension: str,
    beta: str,
    z: str,
    sector: str | None,
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
) -> None:
    """Enclose the Fredholm determinant det(I − ZA).

    Z is real or complex, and exact as typed: -3, 2/3 or 1.5e2-4i. It may be an apparent pole.
    """
    model = Model.checked(dimension, beta)
    part = checked_part(sector, model.dimension)
    found = determinant(dimension, model.beta, z, sector=part, digits=digits, max_bits=max_bits)
    options.emit(determinant_document(model, z.strip(), part, found), format, output)
