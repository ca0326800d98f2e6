from pathlib import Path

import click

from certify.api.comparison import compare
from certify.cli import options


@click.command()
@options.dimension
@options.beta
@click.option("--levels", default="10", show_default=True, metavar="N", help="How many to list.")
@click.option(
    "--cutoff",
    metavar="N",
    help="Rayleigh–Ritz's total degree.  [default: as in the paper's table]",
)
@click.option(
    "--nodes", metavar="N", help="Nyström's radial nodes.  [default: as in the paper's table]"
)
@click.option(
    "--max-degree", default="80", show_default=True, metavar="L", help="Nyström's angular cut-off."
)
@options.digits(8)
@options.max_bits
@options.output
def command(
    dimension: str,
    beta: str,
    levels: str,
    cutoff: str | None,
    nodes: str | None,
    max_degree: str,
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
) -> None:
    """Rayleigh–Ritz and Gauss–Laguerre Nyström beside the proved levels and cumulants.

    Where the paper has no table, the default sizes are 120 and 64, or 40 and 24 at small β.
    """
    with options.progress_bar("compare"):
        result = compare(
            dimension,
            beta,
            levels=levels,
            digits=digits,
            cutoff=cutoff,
            nodes=nodes,
            max_degree=max_degree,
            max_bits=max_bits,
        )
    options.emit(result, format, output)
