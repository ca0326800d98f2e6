from pathlib import Path

import click

from certify.api.exceptional import exceptional
from certify.cli import options
from certify.output.files import write_whole


@click.command()
@options.dimension
@click.option(
    "-m", default="1..10", show_default=True, metavar="RANGE", help="Such as 3, 1..20 or 1,2,5."
)
@options.digits()
@options.max_bits
@options.output
@options.certificate
def command(
    dimension: str,
    m: str,
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
    certificate: Path | None,
) -> None:
    """For each m, the one β at which c·ρ^m is a radial eigenvalue."""
    with options.progress_bar("coincidences") as progress:
        result = exceptional(dimension, m, digits, max_bits=max_bits, progress=progress)
    options.emit(result, format, output)
    if certificate is not None:
        write_whole(certificate, result.certificate_text())
