from pathlib import Path

import click

from certify.api.certificates import check_certifiable
from certify.api.exceptional import DEFAULT_POLES, exceptional
from certify.cli import options
from certify.cli.search import between_option


@click.command()
@options.dimension
@click.option("-m", metavar="RANGE", help=f"Such as 3, 1..20 or 1,2,5.  [default: {DEFAULT_POLES}]")
@between_option(" In place of -m.")
@options.digits()
@options.max_bits
@options.output
@options.certificate
def command(
    dimension: str,
    m: str | None,
    between: tuple[str, str] | None,
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
    certificate: Path | None,
) -> None:
    """For each m, the one β at which c·ρ^m is a radial eigenvalue.

    With --between, every such β in a range, and the proof that there is no other.
    """
    if certificate is not None:
        check_certifiable(dimension, *between or ())
    with options.progress_bar("coincidences") as progress:
        result = exceptional(
            dimension, m, digits, between=between, max_bits=max_bits, progress=progress
        )
    options.emit(result, format, output)
    options.write_certificate(result, certificate)
