from pathlib import Path

import click

from certify.api.certificates import check_certifiable
from certify.api.spectra import Spectrum, spectrum
from certify.cli import options
from certify.cli.plot import plot_option, write_picture
from certify.rigor.errors import Undecided


@click.command()
@options.dimension
@options.beta
@click.option("--levels", default="10", show_default=True, metavar="N", help="How many to list.")
@options.digits()
@options.max_bits
@options.output
@options.certificate
@plot_option
def command(
    dimension: str,
    beta: str,
    levels: str,
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
    certificate: Path | None,
    plot: Path | None,
) -> None:
    """The largest distinct eigenvalues, in proved order, with multiplicities and families."""
    if certificate is not None:
        check_certifiable(dimension, beta)
    try:
        with options.progress_bar("levels") as progress:
            result = spectrum(dimension, beta, levels, digits, max_bits=max_bits, progress=progress)
    except Undecided as failure:
        if isinstance(failure.partial, Spectrum):
            options.emit(failure.partial, format, output)
        raise
    options.emit(result, format, output)
    write_picture(result, plot)
    options.write_certificate(result, certificate)
