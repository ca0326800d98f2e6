"""certify crossings"""

from pathlib import Path

import click

from certify.api.certificates import check_certifiable
from certify.api.crossings import crossings
from certify.cli import options
from certify.cli.plot import plot_option, write_picture
from certify.cli.search import between_option, max_steps_option
from certify.rigor.errors import Undecided


@click.command("crossings")
@options.dimension
@click.argument("first", metavar="FAMILY")
@click.argument("second", metavar="FAMILY")
@between_option(required=True)
@options.digits()
@options.max_bits
@max_steps_option
@options.output
@options.certificate
@plot_option
def command(
    dimension: str,
    first: str,
    second: str,
    between: tuple[str, str],
    digits: str,
    max_bits: str | None,
    max_steps: str,
    format: str,
    output: Path | None,
    certificate: Path | None,
    plot: Path | None,
) -> None:
    """Enclose every β in a range at which two families meet, and prove that there is no other.

    A FAMILY is SECTOR:INDEX, such as 0:0, 1:2 or unchanged:4. Parts of the range that are not
    decided are listed, and the exit status is then 3.
    """
    if certificate is not None:
        check_certifiable(dimension, *between)
    with options.progress_bar("crossings"):
        result = crossings(
            dimension, first, second, between, digits=digits, max_bits=max_bits, max_steps=max_steps
        )
    options.emit(result, format, output)
    write_picture(result, plot)
    if result.undecided:
        raise Undecided(f"the list of crossings may be incomplete: {result.reason}")
    options.write_certificate(result, certificate)
