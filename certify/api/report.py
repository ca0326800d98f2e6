"""The report, written to a folder."""

from __future__ import annotations

from concurrent.futures import Executor
from pathlib import Path
from typing import TYPE_CHECKING

from certify.reporting import layout
from certify.reporting.folder import check_folder, write_folder
from certify.rigor.errors import InputError
from certify.rigor.progress import Progress, silent

if TYPE_CHECKING:
    from certify.reporting.contents import Report


def report(
    folder: str | Path,
    *,
    paper: str | Path | None = None,
    executor: Executor | None = None,
    progress: Progress = silent,
) -> Report:
    """Write the audit, tables, figures and certificates. Only an earlier report is replaced.

    `paper` is a .tex file, whose verdicts are added. An `executor` of processes finds them
    while the claims run here.
    """
    if not folder:
        raise InputError("the name of the folder is empty")
    check_folder(Path(folder), layout.FILES)
    # Only now, since SymPy and Matplotlib would delay a refusal.
    from certify.reporting.formats import report_files
    from certify.reporting.gathering import gather_report

    found = gather_report(paper, progress, executor)
    write_folder(Path(folder), report_files(found))
    return found
