"""What `audit` and `report` share: the paper's file, and the exit status that the verdicts give."""

from collections.abc import Sequence

import click

from certify.cli.main import REFUTED
from certify.output.documents.paper import Paper, refuted, unsettled
from certify.rigor.errors import Undecided

paper_option = click.option(
    "--paper", metavar="FILE.tex", help="Give each statement of this LaTeX source a verdict."
)


def conclude(failed: bool, undecided: Sequence[str], paper: Paper | None) -> None:
    """Return only if all is well. `undecided` has the ids of claims."""
    if failed or (paper and refuted(paper)):
        raise click.exceptions.Exit(REFUTED)
    if paper and (count := len(unsettled(paper))):
        undecided = [
            *undecided,
            f"statements of the file that are changed, missing or new: {count}",
        ]
    if undecided:
        raise Undecided(", ".join(undecided))
