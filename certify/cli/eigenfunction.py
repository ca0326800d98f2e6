from pathlib import Path

import click

from certify.cli import options
from certify.cli.plot import plot_option
from certify.output.documents.eigenfunction import leading_document, values_document
from certify.output.plots.pictures import save_figure
from certify.rigor.errors import InputError
from certify.rigor.exact import checked_digits
from certify.spectral.eigenfunctions.eigenfunction import (
    OPERATORS,
    eigenfunction,
    leading_eigenfunctions,
)
from certify.spectral.eigenfunctions.points import checked_point
from certify.spectral.spectrum.eigenvalues import check_result_size


@click.command()
@options.dimension
@click.argument("family", required=False)
@options.beta
@click.option(
    "--operator",
    type=click.Choice(list(OPERATORS)),
    default="hw",
    show_default=True,
    help="Henze–Wagner, on L²(μ_β), or Henze–Zirkler, on L²(μ_1).",
)
@click.option("--copy", metavar="J", help="Which of the family's orthonormal copies.  [default: 0]")
@click.option("--at", multiple=True, metavar="POINT", help="A point such as 0.3,-2/3. Repeatable.")
@plot_option
@options.digits()
@options.max_bits
@options.output
def command(
    dimension: str,
    family: str | None,
    beta: str,
    operator: str,
    copy: str | None,
    at: tuple[str, ...],
    plot: Path | None,
    digits: str,
    max_bits: str | None,
    format: str,
    output: Path | None,
) -> None:
    """Proved values of an eigenfunction of unit norm, and its picture.

    FAMILY is SECTOR:INDEX, such as 1:0 or unchanged:4, or null for the null space of the operator
    hz. Without it, --plot draws the four leading eigenfunctions.
    """
    check_result_size(len(at), checked_digits(digits))
    if family is not None:
        chosen = "0" if copy is None else copy
        function = eigenfunction(dimension, beta, family, operator=operator, copy=chosen)
        points = [checked_point(point, function.model.dimension) for point in at]
        values = options.map_with_progress(
            "points", lambda point: function(point, digits=digits, max_bits=max_bits), points
        )
        eigenvalue = function.eigenvalue(digits=digits, max_bits=max_bits)
        functions, document = [function], values_document(function, eigenvalue, at, values)
    elif plot is None or at or copy is not None:
        raise InputError("name a family, such as 1:0; only --plot alone works without one")
    else:
        functions = leading_eigenfunctions(dimension, beta, operator, max_bits)
        eigenvalues = [each.eigenvalue(digits=digits, max_bits=max_bits) for each in functions]
        document = leading_document(functions, eigenvalues)
    options.emit(document, format, output)
    if plot is not None:
        from certify.output.plots.eigenfunctions import eigenfunction_figure

        save_figure(eigenfunction_figure(functions), plot)
