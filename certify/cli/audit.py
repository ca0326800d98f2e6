"""`certify audit`: check the paper, claim by claim."""

import textwrap
from collections.abc import Sequence
from pathlib import Path

import click

from certify.cli import options
from certify.cli.main import REFUTED
from certify.output.documents.document import Document
from certify.rigor.errors import Undecided
from proofs_checks.claims import METHODS, Claim, Result, all_claims, run, select, totals

WIDTH = 100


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
    claims = select(names) if names else all_claims()
    if list_only:
        options.emit(_listing(claims), format, output)
        return
    results = options.map_with_progress("claims", run, claims)
    options.emit(_audit(results, format, show_working=bool(names)), format, output)
    if any(result.status == "fails" for result in results):
        raise click.exceptions.Exit(REFUTED)
    if undecided := [result.claim.id for result in results if result.status == "undecided"]:
        raise Undecided(", ".join(undecided))


def _listing(claims: Sequence[Claim]) -> Document:
    rows = [(claim.id, claim.method, claim.number) for claim in claims]
    return Document({"claims": claims}, "The claims of the audit", ("id", "method", "number"), rows)


def _audit(results: Sequence[Result], format: str, show_working: bool) -> Document:
    data = {"claims": results, "totals": totals(results)}
    if show_working and format == "table":
        return Document(data, "\n\n".join(map(_in_full, results)), (), ())
    columns = ["id", "status", "method", "number", "scope", "statement", "reason"]
    rows = [[fields[name] for name in columns] for fields in map(Result.to_json, results)]
    if format == "table":
        # A terminal gets the short columns, with the long ones folded.
        columns = columns[:5]
        rows = [[*row[:3], textwrap.fill(row[3], 22), textwrap.fill(row[4], 48)] for row in rows]
    notes = [f"{r.claim.id} {r.status}: {r.reason}" for r in results if r.reason]
    for method, counts in totals(results).items():
        if tally := ", ".join(f"{status} {count}" for status, count in counts.items() if count):
            notes.append(f"{method} ({METHODS[method]}): {tally}")
    return Document(data, "The audit of the paper", columns, rows, notes)


def _in_full(result: Result) -> str:
    claim = result.claim
    fields = {
        "statement": [claim.statement],
        "where": [claim.number],
        "labels": claim.labels,
        "method": [f"{claim.method}: {METHODS[claim.method]}"],
        "scope": [claim.scope],
        "assumes": claim.assumes,
        "uses": claim.uses,
        "see": claim.consequences,
    }
    lines = [f"{claim.id}: {result.status}"]
    for name, values in fields.items():
        lines += [_entry("" if i else name, value) for i, value in enumerate(values)]
    if result.working:
        lines += ["", *(_entry(step.status or "", step.text) for step in result.working)]
    return "\n".join(lines)


def _entry(name: str, text: str) -> str:
    return textwrap.fill(
        text,
        WIDTH,
        initial_indent=f"  {name:<11}",
        subsequent_indent=" " * 15,
        break_long_words=False,
        break_on_hyphens=False,
    )
