"""certify cumulants"""

from pathlib import Path

import click

from certify.api.law import cumulants
from certify.cli import options


@click.command("cumulants")
@options.dimension
@options.beta
@click.option(
    "-n",
    "--sample-size",
    "n",
    metavar="N",
    help="The exact mean and variance of the statistic at this sample size.",
)
@click.option("--order", metavar="R", help="The highest order.  [default: 4, and 2 with -n]")
@options.digits()
@options.max_bits
@options.output
def command(
    dimension: str,
    beta: str,
    n: str | None,
    order: str | None,
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
) -> None:
    """Enclose the cumulants of the limit law, from the first (the mean) up to an order."""
    with options.progress_bar("cumulants"):
        result = cumulants(dimension, beta, order, digits, n=n, max_bits=max_bits)
    options.emit(result, format, output)
