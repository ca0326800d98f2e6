"""Running the audit: the claims and, if one is given, a .tex file of the paper."""

from collections.abc import Sequence
from pathlib import Path

from certify.output.documents.paper import Paper
from certify.rigor.progress import Progress
from proofs_checks.claims import Claim, Result, run
from proofs_checks.source.fingerprints import known_paper
from proofs_checks.source.matching import match_paper
from proofs_checks.source.statements import read_manuscript


def run_audit(
    claims: Sequence[Claim], paper: str | Path | None, progress: Progress
) -> tuple[list[Result], Paper | None]:
    """The file comes first, so that a refusal does not wait for the claims."""
    steps, verdicts = 0, None
    if paper is not None:
        manuscript = read_manuscript(paper)
        matches = match_paper(manuscript, known_paper())
        # Only now, since SciPy and the grammar of formulas would delay a refusal.
        from proofs_checks.source.verdicts import judge

        def judging(done: int, total: int) -> None:
            nonlocal steps
            steps = total
            progress(done, total + len(claims))

        verdicts = judge(manuscript, matches, judging).to_json()
    results = []
    for claim in claims:
        results.append(run(claim))
        progress(steps + len(results), steps + len(claims))
    return results, verdicts
