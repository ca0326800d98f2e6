from pathlib import Path

import click

from certify.cli import options
from certify.law.cumulants import cumulants
from certify.output.documents.comparison import Column, comparison_document
from certify.output.documents.document import Document
from certify.rigor.exact import Number, whole_number
from certify.rigor.precision import working_precision
from certify.spectral.parameters.family import UNCHANGED, Family
from certify.spectral.parameters.model import Model
from certify.spectral.spectrum.levels import spectrum
from proofs_checks.paper_tables import TABLES

_ORDERS = 4


def comparison(
    dimension: Number,
    beta: Number = 1,
    *,
    levels: Number = 10,
    digits: Number = 8,
    cutoff: Number | None = None,
    nodes: Number | None = None,
    max_degree: Number = 80,
    max_bits: Number | None = None,
) -> Document:
    """The proved levels and cumulants beside those of the two numerical methods."""
    from proofs_checks.numerics import Approximation, nystrom, rayleigh_ritz
    from proofs_checks.numerics.approximation import MAX_SIZE

    model = Model.checked(dimension, beta)
    d, count = model.dimension, whole_number(levels, "levels", 1, MAX_SIZE)
    with working_precision(64):
        width = min(max(float(model.beta_ball()), 1e-9), 1000)
    usual_cutoff, usual_nodes = _usual_sizes(model, width)
    cutoff = whole_number(usual_cutoff if cutoff is None else cutoff, "cutoff", 0, MAX_SIZE)
    nodes = whole_number(usual_nodes if nodes is None else nodes, "nodes", 1, MAX_SIZE)
    max_degree = whole_number(max_degree, "max-degree", 0, MAX_SIZE)

    proved = spectrum(d, beta, count, digits, max_bits=max_bits)
    kappas = cumulants(d, beta, order=_ORDERS, digits=digits, max_bits=max_bits)

    def column(found: Approximation) -> Column:
        return [
            *(found.eigenvalue(*_place(level.families[0])) for level in proved),
            *(found.cumulant(order) for order in range(1, _ORDERS + 1)),
        ]

    return comparison_document(
        proved,
        kappas,
        column(rayleigh_ritz(d, width, cutoff)),
        column(nystrom(d, width, nodes, max_degree)),
        cutoff=cutoff,
        nodes=nodes,
        max_degree=max_degree,
    )


def _usual_sizes(model: Model, beta: float) -> tuple[int, int]:
    """The paper's cut-off and number of nodes where it has a table, and ample ones elsewhere."""
    if model.beta.square == 1 and model.dimension in TABLES:
        return TABLES[model.dimension].degree_cutoff, TABLES[model.dimension].radial_nodes
    return (40, 24) if beta * beta * (model.dimension + 20) < 1 else (120, 64)


def _place(family: Family) -> tuple[int, int]:
    """The angular degree and the index at which a method finds this family."""
    if family.sector == UNCHANGED:
        return 4 - family.index % 2, (family.index - 3) // 2
    return family.sector, family.index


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
    document = comparison(
        dimension,
        beta,
        levels=levels,
        digits=digits,
        cutoff=cutoff,
        nodes=nodes,
        max_degree=max_degree,
        max_bits=max_bits,
    )
    options.emit(document, format, output)
