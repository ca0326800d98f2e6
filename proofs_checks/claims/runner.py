"""Run a claim's check, and turn its working into a status."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from certify.rigor.precision import working_precision
from proofs_checks.claims.claim import METHODS, STATUSES, Claim, Method, Result, Status
from proofs_checks.claims.tools.balls import BITS
from proofs_checks.claims.tools.names import spelled_out
from proofs_checks.claims.working import Working


def run(claim: Claim, instead: Mapping[str, Any] | None = None) -> Result:
    """Audit a claim, or with `instead` the claim with those parts of its statement replaced.

    It holds only if the check ran to its end, compared something, and every comparison held.
    """
    if claim.check is None:
        return Result(claim, "not-checked")
    work, instead = Working(), instead or {}
    stated = {key: spelled_out(value) for key, value in {**claim.stated, **instead}.items()}
    try:
        with working_precision(BITS):
            claim.check(work, **stated)
    except Exception as error:
        work.record("undecided", f"the check stopped with {type(error).__name__}: {error}")
    if not any(step.status for step in work.steps):
        work.record("undecided", "the check compared nothing")
    seen = {step.status for step in work.steps}
    status: Status = "fails" if "fails" in seen else "undecided" if "undecided" in seen else "holds"
    return Result(claim, status, tuple(work.steps), instead)


def totals(results: Iterable[Result]) -> dict[Method, dict[Status, int]]:
    """How many claims have each status, by method."""
    count = Counter((result.claim.method, result.status) for result in results)
    return {method: {status: count[method, status] for status in STATUSES} for method in METHODS}
