"""certify quantile"""

from pathlib import Path

import click

from certify.api.law import quantiles
from certify.cli import options
from certify.cli.signed import SignedArguments
from certify.law.limit_law import DEFAULT_DIGITS
from certify.rigor.exact import MAX_DIMENSION
from certify.sweeps import ranges


@click.command("quantile", cls=SignedArguments)
@click.option(
    "-d",
    "--dimension",
    required=True,
    metavar="LIST",
    help="The dimension, from 1 to 10,000, or several: 1..10 or 1,2,5..8.",
)
@click.option(
    "--beta",
    default="1",
    show_default=True,
    metavar="LIST",
    help="The smoothing parameter, exact as typed (0.25, pi/sqrt(2), hz:N, bandwidth:H or "
    "exceptional:M), or several: 0.5,1,2 or 0.5..2:0.25.",
)
@options.adjusted_size
@click.argument("probabilities", nargs=-1, required=True, metavar="P...")
@click.option("--upper", is_flag=True, help="P is the upper tail: the level of the test.")
@options.digits(DEFAULT_DIGITS)
@options.max_bits
@options.output
def command(
    dimension: str,
    beta: str,
    n: str | None,
    probabilities: tuple[str, ...],
    upper: bool,
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
) -> None:
    """Enclose the quantile of the limit law at each P. The 5% critical value is at P = 0.95.

    Several dimensions or β give a table, with a row for each pair and a column for each P.
    """
    with options.progress_bar("quantiles") as progress:
        result = quantiles(
            ranges.whole_numbers(dimension, "the dimension", 1, MAX_DIMENSION),
            ranges.betas(beta),
            probabilities,
            digits,
            upper=upper,
            n=n,
            max_bits=max_bits,
            progress=progress,
        )
    options.emit_with_warnings(result, format, output)
