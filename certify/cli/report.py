"""`certify report`"""

from pathlib import Path

import click

from certify.api.report import report
from certify.cli import options
from certify.cli.main import REFUTED
from certify.reporting import layout
from certify.rigor.errors import Undecided


@click.command()
@click.option("-o", "--output", required=True, metavar="DIR", help="Made if it does not exist.")
def command(output: str) -> None:
    """Write the audit, proved tables, figures and certificates to a folder.

    Open DIR/report.html. An earlier report in DIR is replaced, and nothing else is touched.

    Exit status, after writing: 1 if a claim fails or a certificate is rejected, else 3 if a claim
    is undecided.
    """
    with options.progress_bar("report") as progress:
        result = report(output, progress=progress)
    click.echo(f"{result.headline}. Open {Path(output) / layout.PAGE}")
    if result.status == "fails":
        raise click.exceptions.Exit(REFUTED)
    if undecided := result.audit.having(status="undecided"):
        raise Undecided(", ".join(claim["id"] for claim in undecided))
