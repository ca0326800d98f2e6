"""The audit of the paper, claim by claim."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path

from certify.api.results import Result
from certify.output.documents.audit import (
    audit_document,
    claims_document,
    faults,
    tallies,
    working_text,
)
from certify.output.documents.document import Document
from certify.output.documents.paper import Paper, paper_document
from certify.reporting.auditing import run_audit
from certify.reporting.prose import NO_SOURCE
from certify.reporting.standing import results_summary, standings
from certify.rigor.progress import Progress, silent
from proofs_checks import claims
from proofs_checks.claims import METHODS, Claim, all_claims, select, totals


@dataclass(frozen=True)
class Claims(Result):
    claims: Sequence[Claim]

    def document(self) -> Document:
        return claims_document([claim.to_json() for claim in self.claims])


@dataclass(frozen=True)
class Audit(Result):
    results: Sequence[claims.Result]
    shows_working: bool
    paper: Paper | None = None
    """The verdicts on a .tex file, if one was given."""

    def having(self, status: str) -> list[str]:
        """The ids of the claims with this status."""
        return [result.claim.id for result in self.results if result.status == status]

    def document(self, folded: bool = False) -> Document:
        records = [result.to_json() for result in self.results]
        data: dict[str, object] = {"claims": records, "totals": totals(self.results)}
        notes = [*faults(records), *tallies(records)]
        if not self.shows_working:
            data["results"] = results = standings(records)
            notes.append(results_summary(results))
        if self.paper:
            return paper_document(self.paper, data | {"paper": self.paper}, notes, folded)
        legend = [f"{method}: {meaning}" for method, meaning in METHODS.items()]
        return audit_document(records, data, [*legend, "", *notes, NO_SOURCE], folded)

    def render(self, format: str) -> str:
        text = self.document(folded=format == "table").render(format)
        if format == "table" and self.shows_working:
            working = working_text([result.to_json() for result in self.results], METHODS)
            return f"{working}\n{text}" if self.paper else working
        return text


def list_claims(names: Sequence[str] = ()) -> Claims:
    """The claims with these ids, labels or numbers in the paper, or else all of them."""
    return Claims(select(names) if names else all_claims())


def audit(
    names: Sequence[str] = (),
    *,
    paper: str | Path | None = None,
    executor: Executor | None = None,
    progress: Progress = silent,
) -> Audit:
    """Check the claims that `list_claims` gives. Those asked for by name show their working.

    `paper` is a .tex file, every statement of which then gets a verdict, whatever the names. An
    `executor` of processes does that while the claims run here.
    """
    results, verdicts = run_audit(list_claims(names).claims, paper, progress, executor)
    return Audit(results, bool(names), verdicts)
