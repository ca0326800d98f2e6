"""Computing all that a report says. Its formats only render the result."""

from collections.abc import Sequence
from concurrent.futures import Executor
from pathlib import Path

from certify.output.documents.audit import Claim
from certify.output.documents.paper import Paper
from certify.reporting import layout, prose
from certify.reporting.audit import Audit
from certify.reporting.auditing import run_audit
from certify.reporting.coincidences import coincidences_chapter
from certify.reporting.contents import Report
from certify.reporting.figures import lognormal_picture, operator_pictures
from certify.reporting.lognormal import lognormal_table, true_levels
from certify.reporting.parts import Chapter
from certify.reporting.tables import critical_values_table, exceptional_table, levels_table
from certify.rigor.progress import Progress
from proofs_checks.claims import METHODS, Result, all_claims, totals
from proofs_checks.claims.labels import LABELS


def gather_report(
    paper: str | Path | None, progress: Progress, executor: Executor | None
) -> Report:
    steps = 0

    def auditing(done: int, total: int) -> None:
        nonlocal steps
        steps = total
        progress(done, total + len(_CHAPTERS))

    results, verdicts = run_audit(all_claims(), paper, auditing, executor)
    chapters = []
    for chapter in _CHAPTERS:
        chapters.append(chapter())
        progress(steps + len(chapters), steps + len(_CHAPTERS))
    return Report(_audit(results, verdicts), chapters)


def _audit(results: Sequence[Result], paper: Paper | None) -> Audit:
    sections: dict[str, list[Claim]] = {}
    for result in results:
        sections.setdefault(result.claim.heading, []).append(result.to_json())
    numbers = {label: place.number for label, place in LABELS.items()}
    return Audit(sections, METHODS, totals(results), numbers, paper)


def _levels() -> Chapter:
    tables = [levels_table(d) for d in layout.DIMENSIONS]
    return Chapter("levels", f"The paper's tables to {layout.DIGITS} digits", prose.LEVELS, tables)


def _exceptional() -> Chapter:
    tables = [exceptional_table(d) for d in layout.DIMENSIONS]
    return Chapter("exceptional", "Exceptional β", prose.EXCEPTIONAL, tables)


def _critical_values() -> Chapter:
    tables = [critical_values_table(beta) for beta in layout.LAW_BETAS]
    return Chapter("critical-values", "Critical values", prose.CRITICAL_VALUES, tables)


def _lognormal() -> Chapter:
    levels = true_levels()
    tables, pictures = [lognormal_table(levels)], [lognormal_picture(levels)]
    return Chapter("lognormal", "The lognormal approximation", prose.LOGNORMAL, tables, pictures)


def _figures() -> Chapter:
    return Chapter("figures", "Figures", prose.FIGURES, pictures=operator_pictures())


_CHAPTERS = (_levels, _exceptional, coincidences_chapter, _critical_values, _lognormal, _figures)
