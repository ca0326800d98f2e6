"""Where certificates meet the independent checker, which is loaded only then."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from certify.api.results import Result
from certify.output.documents.certificate import stated_beta
from certify.output.documents.document import Document
from certify.output.documents.verdict import verdict_document
from certify.rigor.errors import InputError, Undecided
from certify.rigor.exact import Number
from certify.spectral.parameters.model import Model

if TYPE_CHECKING:
    from pathlib import Path

    from proofs_checks.checker import Verdict


@dataclass(frozen=True)
class Verification(Result):
    verdict: Verdict

    def __bool__(self) -> bool:
        return self.verdict.verified

    def document(self) -> Document:
        return verdict_document(self.verdict._asdict(), str(self.verdict))

    def render(self, format: str) -> str:
        return f"{self.verdict}\n" if format == "table" else super().render(format)


def verify(file: Path) -> Verification:
    """Check a certificate. One that is malformed, or too much work, is bad input."""
    from proofs_checks import checker

    try:
        return Verification(checker.verify_file(file))
    except checker.Refused as cause:
        raise InputError(str(cause)) from None


def check_certifiable(dimension: Number, *betas: Number) -> None:
    """Refuse, before any work, a β that no certificate can state."""
    from proofs_checks.checker import Refused, reader

    try:
        for beta in betas:
            reader.beta(stated_beta(Model.checked(dimension, beta)), "beta")
    except Refused:
        raise InputError(
            "no certificate can be written: beta has more digits than the checker takes"
        ) from None


def check_decided(reason: str | None) -> None:
    """`reason` says why a part of a range is undecided, if any is."""
    if reason is not None:
        raise Undecided(f"an undecided result gets no certificate: {reason}")


def admitted(certificate: str) -> str:
    """The certificate, unless the checker would refuse to take it on."""
    from proofs_checks import checker

    try:
        checker.admit(certificate.encode())
    except checker.Refused as cause:
        raise InputError(
            f"no certificate was written, because the checker would refuse it: {cause}"
        ) from None
    return certificate
