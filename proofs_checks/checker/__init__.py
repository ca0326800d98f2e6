"""An independent checker of certificates. It uses the standard library and nothing else.

docs/certificates.md specifies the format, and docs/proofs/checker.md proves every step. In
reading order: `reader` parses a file, `interval` is the arithmetic, `counting` counts eigenvalues
above a point, and `claims` reduces statements about one β to such counts. `order` compares two
families, and `ranges` reduces statements about a range of β to such comparisons. `estimates` plans
the work, and no proof rests on it.
"""

from pathlib import Path
from typing import NamedTuple

from .claims import check_exceptional, check_roots, check_spectrum
from .errors import Refused, Rejected, TooClose
from .estimates import check_affordable, planners
from .ranges import check_coincidences, check_crossings, check_exceptional_range
from .reader import MAX_BYTES, Fields, read

__all__ = ["Refused", "Verdict", "admit", "verify", "verify_file"]

_CHECKS = {
    "spectrum": check_spectrum,
    "roots": check_roots,
    "exceptional": check_exceptional,
    "crossings": check_crossings,
    "coincidences": check_coincidences,
    "exceptional-range": check_exceptional_range,
}


class Verdict(NamedTuple):
    """True if verified. `statement` is what was proved, if anything, and `reason` its basis.

    The `reason` of a rejection names the fault, and ends with "the certificate is proved false" or
    "the certificate could not be decided".
    """

    verified: bool
    statement: str | None
    reason: str

    def __bool__(self) -> bool:
        return self.verified

    def __str__(self) -> str:
        if self.verified:
            return f"Verified. {self.statement}\n{self.reason}"
        return f"Rejected: {self.reason}."


def admit(data: bytes) -> Fields:
    """Read a certificate without checking its claim. Raises `Refused` if it cannot be checked."""
    certificate = read(data)
    check_affordable(certificate, planners(certificate)[0])
    return certificate


def verify(data: bytes) -> Verdict:
    certificate = read(data)
    try:
        proved = _prove(certificate)
    except Rejected as fault:
        return Verdict(False, None, f"{fault}, so {fault.conclusion}")
    beta = f" and beta = {certificate['beta'].text}" if "beta" in certificate else ""
    if "between" in certificate:
        beta = " and {} <= beta <= {}".format(*(end["beta"].text for end in certificate["between"]))
    statement = (
        f"For d = {certificate['dimension']}{beta}, {proved}. Every interval holds its true value, "
        f"and every value is correctly rounded to {certificate['digits']} significant digits."
    )
    return Verdict(True, statement, _basis(certificate))


def verify_file(path: str | Path) -> Verdict:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Refused(f"cannot read {str(path)!r}: {error.strerror}") from None
    return verify(data)


def _prove(certificate: Fields) -> str:
    for planner in planners(certificate):
        check_affordable(certificate, planner)
        try:
            return _CHECKS[certificate["kind"]](certificate, planner)
        except TooClose as fault:
            last = fault
    raise last


def _basis(certificate: Fields) -> str:
    results = ["Theorem 3.1 (the complete spectrum)"]
    if certificate["kind"] not in ("roots", "crossings"):
        results.append("Corollary 3.2 (multiplicities)")
    results.append("Proposition 4.3 (the block reduction)")
    own = "Sylvester's law of inertia"
    if "between" in certificate:
        own += " and the lemmas on crossings (docs/proofs/checker.md)"
    elif certificate["kind"] == "exceptional" or "bracket" in certificate:
        own += " and the uniqueness of the exceptional beta (docs/certificates.md)"
    return (
        f"This rests on {' and '.join([', '.join(results[:-1]), results[-1]])} of Ebner, Edelmann, "
        f"Henze, Ouimet and Richards, and on {own}."
    )
