"""`certify report`"""

import click

from certify.api.report import report
from certify.cli import options
from certify.cli.verdicts import conclude, paper_option, second_core
from certify.rigor.errors import InputError


@click.command()
@click.option("-o", "--output", required=True, metavar="DIR", help="Made if it does not exist.")
@paper_option
def command(output: str, paper: str | None) -> None:
    """Write the audit, proved tables, figures and certificates to a folder.

    Open DIR/report.html. An earlier report in DIR is replaced, and nothing else is touched.

    Exit status, after writing: 1 if a claim fails, a statement of the file is refuted or a
    certificate is rejected, else 3 if a claim is undecided or a statement is changed, missing or
    new.
    """
    if output == "-":
        raise InputError("a report is a folder, and cannot go to standard output; ./- names one")
    with second_core(paper is not None) as executor, options.progress_bar("report") as progress:
        result = report(output, paper=paper, executor=executor, progress=progress)
    click.echo(f"{result.headline}. Open {result.page}")
    undecided = [claim["id"] for claim in result.audit.having(status="undecided")]
    conclude(result.status == "fails", undecided, result.audit.paper)
