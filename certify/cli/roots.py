from pathlib import Path

import click

from certify.api.certificates import check_certifiable
from certify.api.spectra import roots
from certify.cli import options


@click.command()
@options.dimension
@options.beta
@click.option("--sector", default="0", show_default=True, metavar="L", help="0 (radial), 1 or 2.")
@click.option("--count", default="10", show_default=True, metavar="N", help="How many to list.")
@click.option("--first", default="0", show_default=True, metavar="M", help="The first index.")
@options.digits()
@options.max_bits
@options.output
@options.certificate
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
    if certificate is not None:
        check_certifiable(dimension, beta)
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
    options.emit(result, format, output)
    options.write_certificate(result, certificate)
