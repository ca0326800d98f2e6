"""`certify audit`: check the paper, claim by claim."""

from pathlib import Path

import click

from certify.api.audit import audit, list_claims
from certify.cli import options
from certify.cli.verdicts import conclude, paper_option, second_core


@click.command("audit")
@click.argument("names", nargs=-1, metavar="[ID]...")
@click.option("--list", "list_only", is_flag=True, help="List the claims without checking them.")
@paper_option
@options.output
def command(
    names: tuple[str, ...], list_only: bool, paper: str | None, format: str, output: Path | None
) -> None:
    """Check the paper, claim by claim.

    With no ID, audit everything. An ID is a claim's id, one of the paper's LaTeX labels, or a
    number in the paper such as 43 or "Theorem 3.1", and shows the working too.

    Exit status: 1 if a claim fails or a statement of the file is refuted, else 3 if a claim is
    undecided or a statement is changed, missing or new.
    """
    if list_only and paper is not None:
        raise click.UsageError("--list checks nothing, so it cannot be given with --paper")
    if list_only:
        options.emit(list_claims(names), format, output)
        return
    has_both = paper is not None and not names
    with second_core(has_both) as executor, options.progress_bar("audit") as progress:
        result = audit(names, paper=paper, executor=executor, progress=progress)
    options.emit(result, format, output)
    conclude(bool(result.having("fails")), result.having("undecided"), result.paper)
