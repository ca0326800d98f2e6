"""What `audit` and `report` share: the paper's file, and the exit status that the verdicts give."""

from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext

import click

from certify.cli.main import REFUTED
from certify.output.documents.paper import Paper, refuted, unsettled
from certify.rigor.errors import Undecided
from certify.sweeps.executors import available_cores, local_workers

paper_option = click.option(
    "--paper", metavar="FILE.tex", help="Give each statement of this LaTeX source a verdict."
)


def second_core(is_useful: bool) -> AbstractContextManager[Executor | None]:
    """A process for the file, which takes about as long as all the claims."""
    return local_workers(1) if is_useful and available_cores() > 1 else nullcontext()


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
