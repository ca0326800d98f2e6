"""certify determinant"""

from pathlib import Path

import click

from certify.api.determinants import determinant
from certify.cli import options
from certify.cli.signed import SignedArguments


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
    with options.progress_bar("determinant"):
        result = determinant(dimension, beta, z, sector, digits, max_bits=max_bits)
    options.emit(result, format, output)
