from pathlib import Path

import click

from certify.api.exceptional import pole
from certify.cli import options


@click.command()
@options.dimension
@options.beta
@click.option("-m", required=True, metavar="M", help="The pole ρ^M.")
@options.digits()
@options.max_bits
@options.output
def command(
    dimension: str,
    beta: str,
    m: str,
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
) -> None:
    """The pole criterion F_M, and whether c·ρ^M is a radial eigenvalue."""
    with options.progress_bar("pole"):
        result = pole(dimension, beta, m, digits, max_bits=max_bits)
    options.emit(result, format, output)
