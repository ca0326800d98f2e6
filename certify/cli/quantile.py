"""certify quantile"""

from pathlib import Path

import click

from certify.api.law import quantiles
from certify.cli import options
from certify.cli.signed import SignedArguments
from certify.law.limit_law import DEFAULT_DIGITS


@click.command("quantile", cls=SignedArguments)
@options.dimension
@options.beta
@click.argument("probabilities", nargs=-1, required=True, metavar="P...")
@click.option("--upper", is_flag=True, help="P is the upper tail: the level of the test.")
@options.digits(DEFAULT_DIGITS)
@options.max_bits
@options.output
def command(
    dimension: str,
    beta: str,
    probabilities: tuple[str, ...],
    upper: bool,
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
) -> None:
    """Enclose the quantile of the limit law at each P. The 5% critical value is at P = 0.95."""
    with options.progress_bar("quantiles") as progress:
        result = quantiles(
            dimension,
            beta,
            probabilities,
            digits,
            upper=upper,
            max_bits=max_bits,
            progress=progress,
        )
    options.emit(result, format, output)
