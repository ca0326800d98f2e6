"""certify cumulants"""

from pathlib import Path

import click

from certify.cli import options
from certify.law.cumulants import cumulants
from certify.output.documents.law import cumulants_document
from certify.spectral.parameters.model import Model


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
    model = Model.checked(dimension, beta)
    found = cumulants(dimension, model.beta, order=order, digits=digits, max_bits=max_bits)
    options.emit(cumulants_document(model, found), format, output)
