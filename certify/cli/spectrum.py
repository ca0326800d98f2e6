from pathlib import Path

import click

from certify.cli import certificates, options
from certify.cli.plot import plot_option
from certify.output.documents.certificate import spectrum_certificate
from certify.output.documents.spectral import spectrum_document
from certify.output.plots.pictures import save_figure
from certify.rigor.errors import Undecided
from certify.spectral.spectrum.levels import Spectrum, spectrum


@click.command()
@options.dimension
@options.beta
@click.option("--levels", default="10", show_default=True, metavar="N", help="How many to list.")
@options.digits()
@options.max_bits
@options.output
@certificates.option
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
    try:
        with options.progress_bar("levels") as progress:
            result = spectrum(dimension, beta, levels, digits, max_bits=max_bits, progress=progress)
    except Undecided as failure:
        if isinstance(failure.partial, Spectrum):
            options.emit(spectrum_document(failure.partial), format, output)
        raise
    options.emit(spectrum_document(result), format, output)
    if plot is not None:
        from certify.output.plots.levels import spectrum_figure

        save_figure(spectrum_figure(result), plot)
    if certificate is not None:
        certificates.save(certificate, spectrum_certificate(result))
