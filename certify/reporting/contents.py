"""Everything that a report says, held once for all its formats."""

from collections.abc import Sequence
from dataclasses import dataclass

from certify.reporting import layout
from certify.reporting.audit import Audit, totals_document
from certify.reporting.parts import Certificate, Chapter, Picture, Table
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


def _counted(items: Sequence[object], one: str, several: str) -> str:
    return f"{len(items)} {one if len(items) == 1 else several}" if items else ""
