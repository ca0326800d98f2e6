"""`certify report`: the one place where the report meets the audit and the checker."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from certify.cli import options
from certify.cli.main import REFUTED
from certify.reporting import layout
from certify.reporting.audit import Audit, Claim
from certify.reporting.folder import check_folder, write_folder
from certify.rigor.errors import InputError, Undecided
from proofs_checks import checker
from proofs_checks.paper_tables import TABLES

if TYPE_CHECKING:
    from certify.reporting.contents import Report
    from proofs_checks.claims import Result


@click.command()
@click.option("-o", "--output", required=True, metavar="DIR", help="Made if it does not exist.")
def command(output: str) -> None:
    """Write the audit, proved tables, figures and certificates to a folder.

    Open DIR/report.html. An earlier report in DIR is replaced, and nothing else is touched.

    Exit status, after writing: 1 if a claim fails or a certificate is rejected, else 3 if a claim
    is undecided.
    """
    if not output:
        raise InputError("the name of the folder is empty")
    folder = Path(output)
    check_folder(folder, layout.FILES)
    # Only now, since SymPy and Matplotlib would delay a refusal.
    from certify.reporting.formats import report_files

    report = compute_report()
    write_folder(folder, report_files(report))
    click.echo(f"{report.headline}. Open {folder / layout.PAGE}")
    if report.status == "fails":
        raise click.exceptions.Exit(REFUTED)
    if undecided := report.audit.having(status="undecided"):
        raise Undecided(", ".join(claim["id"] for claim in undecided))


def compute_report() -> Report:
    from certify.reporting.contents import Report, compute_chapters
    from proofs_checks.claims import all_claims, run

    results = options.map_with_progress("claims", run, all_claims())
    printed = {
        d: ([row.reference for row in table.levels], [row.reference for row in table.cumulants])
        for d, table in TABLES.items()
    }
    with options.progress_bar("tables and figures") as advance:
        return Report(as_audit(results), compute_chapters(printed, checker.verify, advance))


def as_audit(results: Sequence[Result]) -> Audit:
    from proofs_checks.claims import METHODS, totals
    from proofs_checks.claims.labels import LABELS

    sections: dict[str, list[Claim]] = {}
    for result in results:
        sections.setdefault(result.claim.heading, []).append(result.to_json())
    numbers = {label: place.number for label, place in LABELS.items()}
    return Audit(sections, METHODS, totals(results), numbers)
