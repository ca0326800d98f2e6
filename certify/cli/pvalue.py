"""certify pvalue"""

from pathlib import Path

import click

from certify.cli import options
from certify.cli.signed import SignedArguments
from certify.law.limit_law import DEFAULT_DIGITS, LimitLaw, checked_point
from certify.output.documents.law import pvalue_document
from certify.spectral.parameters.model import Model


@click.command("pvalue", cls=SignedArguments)
@options.dimension
@options.beta
@click.argument("points", nargs=-1, required=True, metavar="X...")
@options.digits(DEFAULT_DIGITS)
@options.max_bits
@options.output
def command(
    dimension: str,
    beta: str,
    points: tuple[str, ...],
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
) -> None:
    """Enclose both tails of the limit law at each X. The p-value of a statistic X is sf."""
    model = Model.checked(dimension, beta)
    law = LimitLaw(dimension, model.beta, digits=digits, max_bits=max_bits)
    for x in points:  # A slip in the last one should not wait for the others.
        checked_point(x)
    rows = options.map_with_progress(
        "p-values", lambda x: (x.strip(), law.sf(x), law.cdf(x)), points
    )
    options.emit(pvalue_document(model, rows), format, output)
