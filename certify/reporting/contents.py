"""Everything that a report says, computed once for all its formats."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from certify.reporting import layout, prose
from certify.reporting.audit import Audit, totals_document
from certify.reporting.figures import lognormal_picture, operator_pictures
from certify.reporting.lognormal import lognormal_table, true_levels
from certify.reporting.parts import Certificate, Chapter, Picture, Table
from certify.reporting.tables import (
    Checker,
    Printed,
    critical_values_table,
    exceptional_table,
    levels_table,
)
from certify.rigor.progress import Progress, silent
from certify.version import __version__


@dataclass(frozen=True)
class Report:
    audit: Audit
    chapters: Sequence[Chapter]

    @property
    def totals(self) -> Table:
        return Table("audit-totals", totals_document(self.audit))

    @property
    def tables(self) -> list[Table]:
        return [table for chapter in self.chapters for table in chapter.tables]

    @property
    def pictures(self) -> list[Picture]:
        return [picture for chapter in self.chapters for picture in chapter.pictures]

    @property
    def certificates(self) -> list[Certificate]:
        return [table.certificate for table in self.tables if table.certificate]

    @property
    def rejected(self) -> list[Certificate]:
        return [certificate for certificate in self.certificates if not certificate.verified]

    @property
    def status(self) -> str:
        """The worst that was found, in the audit's words."""
        if self.audit.having(status="fails") or self.rejected:
            return "fails"
        return "undecided" if self.audit.having(status="undecided") else "holds"

    @property
    def headline(self) -> str:
        findings = [
            _counted(self.audit.having(status="fails"), "claim fails", "claims fail"),
            _counted(self.rejected, "certificate is rejected", "certificates are rejected"),
            _counted(
                self.audit.having(status="undecided"), "claim is undecided", "claims are undecided"
            ),
        ]
        return "; ".join(filter(None, findings)) or "Every claim that was checked holds"

    @property
    def summary(self) -> str:
        audit = self.audit
        held = [f"{n['holds']} {method}" for method, n in audit.totals.items() if n["holds"]]
        return (
            f"Of {len(audit.claims)} claims, {len(audit.having(status='holds'))} hold"
            f"{' (' + ', '.join(held) + ')' if held else ''}. "
            f"{len(audit.having(method='argument'))} are arguments that no program checks, and "
            f"{len(audit.having(method='definition'))} are definitions. The independent checker "
            f"verifies {len(self.certificates) - len(self.rejected)} of the "
            f"{len(self.certificates)} certificates."
        )

    def to_json(self) -> dict[str, object]:
        return {
            "format": layout.FORMAT,
            "version": layout.VERSION,
            "generator": f"bhep-certify {__version__}",
            "files": layout.FILES,
            "status": self.status,
            "audit": self.audit,
            "tables": {table.name: table.document.data for table in self.tables},
            "certificates": self.certificates,
        }


def compute_chapters(
    paper_tables: Mapping[int, Printed], checker: Checker, progress: Progress = silent
) -> list[Chapter]:
    def levels() -> Chapter:
        tables = [levels_table(d, paper_tables[d], checker) for d in layout.DIMENSIONS]
        return Chapter(
            "levels", f"The paper's tables to {layout.DIGITS} digits", prose.LEVELS, tables
        )

    def exceptional() -> Chapter:
        tables = [exceptional_table(d, checker) for d in layout.DIMENSIONS]
        return Chapter("exceptional", "Exceptional β", prose.EXCEPTIONAL, tables)

    chapters: list[Chapter] = []
    steps = levels, exceptional, _critical_values, _lognormal, _figures
    for step in steps:
        chapters.append(step())
        progress(len(chapters), len(steps))
    return chapters


def _critical_values() -> Chapter:
    tables = [critical_values_table(beta) for beta in layout.LAW_BETAS]
    return Chapter("critical-values", "Critical values", prose.CRITICAL_VALUES, tables)


def _lognormal() -> Chapter:
    levels = true_levels()
    tables, pictures = [lognormal_table(levels)], [lognormal_picture(levels)]
    return Chapter("lognormal", "The lognormal approximation", prose.LOGNORMAL, tables, pictures)


def _figures() -> Chapter:
    return Chapter("figures", "Figures", prose.FIGURES, pictures=operator_pictures())


def _counted(items: Sequence[object], one: str, several: str) -> str:
    return f"{len(items)} {one if len(items) == 1 else several}" if items else ""
