from pathlib import Path

import click

from certify.cli import certificates, options
from certify.output.documents.certificate import exceptional_certificate
from certify.output.documents.spectral import exceptional_document
from certify.rigor.exact import MAX_COUNT, checked_digits
from certify.spectral.coincidences.exceptional import checked_pole, coincidence
from certify.spectral.parameters.model import checked_dimension
from certify.spectral.spectrum.eigenvalues import check_result_size


@click.command()
@options.dimension
@click.option(
    "-m", default="1..10", show_default=True, metavar="RANGE", help="Such as 3, 1..20 or 1,2,5."
)
@options.digits()
@options.max_bits
@options.output
@certificates.option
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
    poles = [checked_pole(each) for each in options.whole_numbers(m, "m", 0, MAX_COUNT)]
    check_result_size(3 * len(poles), checked_digits(digits))
    found = options.map_with_progress(
        "coincidences", lambda pole: coincidence(dimension, pole, digits, max_bits=max_bits), poles
    )
    options.emit(exceptional_document(checked_dimension(dimension), found), format, output)
    if certificate is not None:
        certificates.save(certificate, exceptional_certificate(checked_dimension(dimension), found))
