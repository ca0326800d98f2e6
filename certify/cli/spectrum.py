from pathlib import Path

import click

from certify.cli import options
from certify.output.spectral import spectrum_document
from certify.rigor.errors import Undecided
from certify.spectral.levels import Spectrum, spectrum


@click.command()
@options.dimension
@options.beta
@click.option("--levels", default="10", show_default=True, metavar="N", help="How many to list.")
@options.digits()
@options.max_bits
@options.output
def command(
    dimension: str,
    beta: str,
    levels: str,
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
) -> None:
    """The largest distinct eigenvalues, in proved order, with multiplicities and families."""
    try:
        with options.progress_bar("levels") as progress:
            result = spectrum(dimension, beta, levels, digits, max_bits=max_bits, progress=progress)
    except Undecided as failure:
        if isinstance(failure.partial, Spectrum):
            options.emit(spectrum_document(failure.partial), format, output)
        raise
    options.emit(spectrum_document(result), format, output)
