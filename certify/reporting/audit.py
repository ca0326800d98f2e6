"""The audit as the report shows it. The claims arrive as plain data, in the shape of their JSON."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from certify.output.documents.audit import Claim, Methods, Totals
from certify.output.documents.document import Cell, Document


@dataclass(frozen=True)
class Audit:
    sections: Mapping[str, Sequence[Claim]]
    """The claims under each heading, in reading order."""
    methods: Methods
    totals: Totals
    numbers: Mapping[str, str]
    """The printed number of each of the paper's labels."""

    @property
    def claims(self) -> list[Claim]:
        return [claim for claims in self.sections.values() for claim in claims]

    def having(self, **fields: object) -> list[Claim]:
        return [c for c in self.claims if all(c[key] == value for key, value in fields.items())]

    def labels(self, equations: bool) -> list[str]:
        """Those of the equations, or those of the theorems, remarks and tables."""
        return [label for label in self.numbers if label.startswith("eq:") == equations]

    def covering(self, label: str) -> list[Claim]:
        return [claim for claim in self.claims if label in claim["labels"]]

    def to_json(self) -> dict[str, object]:
        return {"methods": self.methods, "totals": self.totals, "claims": self.claims}


def tally(claims: Sequence[Claim]) -> str:
    """A sentence for each status, such as “Holds: 3 symbolic, 1 certified.”"""
    by_status: dict[str, Counter[str]] = {}
    for claim in claims:
        by_status.setdefault(claim["status"], Counter())[claim["method"]] += 1
    sentences = []
    for status, methods in sorted(by_status.items()):
        counts = ", ".join(f"{count} {method}" for method, count in methods.most_common())
        sentences.append(f"{status.replace('-', ' ').capitalize()}: {counts}.")
    return " ".join(sentences)


def totals_document(audit: Audit) -> Document:
    statuses = list(next(iter(audit.totals.values())))
    sums = [sum(counts[status] for counts in audit.totals.values()) for status in statuses]
    rows: list[Sequence[Cell]] = [
        (name, audit.methods[name], *counts.values()) for name, counts in audit.totals.items()
    ]
    own = len(audit.having(from_paper=False))
    return Document(
        audit.totals,
        "Claims by method and status",
        ("method", "meaning", *statuses),
        [*rows, ("all", None, *sums)],
        [f"Claims from the paper: {len(audit.claims) - own}. Lemmas of this project: {own}."],
    )


def section_documents(audit: Audit) -> list[Document]:
    columns = ("id", "status", "method", "number")
    return [
        Document({}, heading, columns, [[claim[name] for name in columns] for claim in claims])
        for heading, claims in audit.sections.items()
    ]
