"""certify coincidences"""

from pathlib import Path

import click

from certify.api.certificates import check_certifiable
from certify.api.coincidences import coincidences
from certify.cli import options
from certify.cli.plot import plot_option, write_picture
from certify.cli.search import between_option, max_steps_option
from certify.rigor.errors import Undecided


@click.command("coincidences")
@options.dimension
@click.option(
    "--levels", default="10", show_default=True, metavar="N", help="The highest rank to list."
)
@between_option("  [default: 1e-9 1000]")
@options.digits()
@options.max_bits
@max_steps_option
@options.output
@options.certificate
@plot_option
def command(
    dimension: str,
    levels: str,
    between: tuple[str, str] | None,
    digits: str,
    max_bits: str | None,
    max_steps: str,
    format: str,
    output: Path | None,
    certificate: Path | None,
    plot: Path | None,
) -> None:
    """Enclose every β at which two of the leading levels meet, and give their order in between.

    The list is proved complete. Parts of the range that are not decided are listed, and the exit
    status is then 3.
    """
    if certificate is not None:
        check_certifiable(dimension, *between or ())
    with options.progress_bar("coincidences") as progress:
        result = coincidences(
            dimension,
            levels,
            between,
            digits=digits,
            max_bits=max_bits,
            max_steps=max_steps,
            progress=progress,
        )
    options.emit(result, format, output)
    write_picture(result, plot)
    if result.undecided:
        raise Undecided(f"the list of coincidences may be incomplete: {result.reason}")
    options.write_certificate(result, certificate)
