from pathlib import Path

import click

from certify.cli import certificates, options
from certify.output.documents.certificate import roots_certificate
from certify.output.documents.spectral import roots_document
from certify.spectral.spectrum.roots import roots


@click.command()
@options.dimension
@options.beta
@click.option("--sector", default="0", show_default=True, metavar="L", help="0 (radial), 1 or 2.")
@click.option("--count", default="10", show_default=True, metavar="N", help="How many to list.")
@click.option("--first", default="0", show_default=True, metavar="M", help="The first index.")
@options.digits()
@options.max_bits
@options.output
@certificates.option
def command(
    dimension: str,
    beta: str,
    sector: str,
    count: str,
    first: str,
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
    certificate: Path | None,
) -> None:
    """The roots x of one sector, and their eigenvalues c·q^L·x."""
    with options.progress_bar("roots") as progress:
        result = roots(
            dimension,
            beta,
            sector,
            count,
            digits,
            first=first,
            max_bits=max_bits,
            progress=progress,
        )
    options.emit(roots_document(result), format, output)
    if certificate is not None:
        certificates.save(certificate, roots_certificate(result))
