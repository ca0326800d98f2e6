"""`certify audit`: check the paper, claim by claim."""

from pathlib import Path

import click

from certify.api.audit import audit, list_claims
from certify.cli import options
from certify.cli.main import REFUTED
from certify.rigor.errors import Undecided


@click.command("audit")
@click.argument("names", nargs=-1, metavar="[ID]...")
@click.option("--list", "list_only", is_flag=True, help="List the claims without checking them.")
@options.output
def command(names: tuple[str, ...], list_only: bool, format: str, output: Path | None) -> None:
    """Check the paper, claim by claim.

    With no ID, audit everything. An ID is a claim's id, one of the paper's LaTeX labels, or a
    number in the paper such as 43 or "Theorem 3.1", and shows the working too. Exit status: 1 if a
    claim fails, else 3 if one is undecided.
    """
    if list_only:
        options.emit(list_claims(names), format, output)
        return
    with options.progress_bar("claims") as progress:
        result = audit(names, progress=progress)
    options.emit(result, format, output)
    if result.having("fails"):
        raise click.exceptions.Exit(REFUTED)
    if undecided := result.having("undecided"):
        raise Undecided(", ".join(undecided))
