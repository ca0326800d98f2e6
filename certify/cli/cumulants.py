"""certify cumulants"""

from pathlib import Path

import click

from certify.api.law import cumulants
from certify.cli import options


@click.command("cumulants")
@options.dimension
@options.beta
@click.option("--order", default="4", show_default=True, metavar="R", help="The highest order.")
@options.digits()
@options.max_bits
@options.output
def command(
    dimension: str,
    beta: str,
    order: str,
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
) -> None:
    """Enclose the cumulants of the limit law, from the first (the mean) up to an order."""
    with options.progress_bar("cumulants"):
        result = cumulants(dimension, beta, order, digits, max_bits=max_bits)
    options.emit(result, format, output)
