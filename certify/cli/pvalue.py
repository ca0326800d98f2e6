"""certify pvalue"""

from pathlib import Path

import click

from certify.api.law import tails
from certify.cli import options
from certify.cli.signed import SignedArguments
from certify.law.limit_law import DEFAULT_DIGITS


@click.command("pvalue", cls=SignedArguments)
@options.dimension
@options.beta
@options.adjusted_size
@click.argument("points", nargs=-1, required=True, metavar="X...")
@options.digits(DEFAULT_DIGITS)
@options.max_bits
@options.output
def command(
    dimension: str,
    beta: str,
    n: str | None,
    points: tuple[str, ...],
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
) -> None:
    """Enclose both tails of the limit law at each X. The p-value of a statistic X is sf."""
    with options.progress_bar("p-values") as progress:
        result = tails(dimension, beta, points, digits, n=n, max_bits=max_bits, progress=progress)
    options.emit_with_warnings(result, format, output)
