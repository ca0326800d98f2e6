"""The audit of the paper, claim by claim."""

from collections.abc import Sequence
from dataclasses import dataclass

from certify.api.results import Result, map_with_progress
from certify.output.documents.audit import audit_document, claims_document, working_text
from certify.output.documents.document import Document
from certify.rigor.progress import Progress, silent
from proofs_checks import claims
from proofs_checks.claims import METHODS, Claim, all_claims, run, select, totals


@dataclass(frozen=True)
class Claims(Result):
    claims: Sequence[Claim]

    def document(self) -> Document:
        return claims_document([claim.to_json() for claim in self.claims])


@dataclass(frozen=True)
class Audit(Result):
    results: Sequence[claims.Result]
    shows_working: bool

    def having(self, status: str) -> list[str]:
        """The ids of the claims with this status."""
        return [result.claim.id for result in self.results if result.status == status]

    def document(self, folded: bool = False) -> Document:
        records = [result.to_json() for result in self.results]
        return audit_document(records, totals(self.results), METHODS, folded)

    def render(self, format: str) -> str:
        if format == "table" and self.shows_working:
            return working_text([result.to_json() for result in self.results], METHODS)
        return self.document(folded=format == "table").render(format)


def list_claims(names: Sequence[str] = ()) -> Claims:
    """The claims with these ids, labels or numbers in the paper, or else all of them."""
    return Claims(select(names) if names else all_claims())


def audit(names: Sequence[str] = (), *, progress: Progress = silent) -> Audit:
    """Check the claims that `list_claims` gives. Those asked for by name show their working."""
    return Audit(map_with_progress(run, list_claims(names).claims, progress), bool(names))
