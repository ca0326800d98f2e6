"""certify quantile"""

from pathlib import Path

import click

from certify.cli import options
from certify.cli.signed import SignedArguments
from certify.law.limit_law import DEFAULT_DIGITS, LimitLaw, checked_probability
from certify.output.documents.law import quantile_document
from certify.spectral.parameters.model import Model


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
    model = Model.checked(dimension, beta)
    law = LimitLaw(dimension, model.beta, digits=digits, max_bits=max_bits)
    for p in probabilities:  # A slip in the last one should not wait for the others.
        checked_probability(p)
    invert = law.isf if upper else law.ppf
    rows = options.map_with_progress("quantiles", lambda p: (p.strip(), invert(p)), probabilities)
    options.emit(quantile_document(model, rows, upper), format, output)
