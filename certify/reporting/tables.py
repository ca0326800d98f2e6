"""The proved tables: levels and cumulants, exceptional β, and critical values."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TypeAlias

from certify.law.cumulants import cumulants
from certify.law.limit_law import LimitLaw
from certify.output.documents.certificate import exceptional_certificate, spectrum_certificate
from certify.output.documents.document import Cell, Document
from certify.output.documents.spectral import exceptional_document, spectrum_document
from certify.reporting.layout import DIGITS, LAW_DIGITS, LAW_DIMENSIONS, POLES, TEST_LEVELS
from certify.reporting.parts import Certificate, Table
from certify.spectral.coincidences.exceptional import coincidence
from certify.spectral.spectrum.levels import spectrum

Checker: TypeAlias = Callable[[bytes], tuple[bool, str | None, str]]
"""Says whether a certificate is verified, what it proves if so, and why."""

Printed: TypeAlias = tuple[Sequence[str], Sequence[str]]
"""The reference column of one of the paper's tables: its levels, and its cumulants."""


def levels_table(dimension: int, printed: Printed, checker: Checker) -> Table:
    printed_levels, printed_cumulants = printed
    levels = spectrum(dimension, 1, len(printed_levels), DIGITS)
    kappas = cumulants(dimension, 1, order=len(printed_cumulants), digits=DIGITS)
    rows: list[Sequence[Cell]] = []
    for level, text in zip(levels, printed_levels, strict=True):
        families = " ".join(map(str, level.families))
        rows.append(
            (f"ν{level.rank}", families, level.multiplicity, level.eigenvalue, Decimal(text))
        )
    for order, (kappa, text) in enumerate(zip(kappas, printed_cumulants, strict=True), start=1):
        rows.append((f"κ{order}", None, None, kappa, Decimal(text)))
    document = Document(
        {
            **spectrum_document(levels).data,
            "cumulants": kappas,
            "paper": {"levels": printed_levels, "cumulants": printed_cumulants},
        },
        f"Levels and cumulants at {levels.model}, to {DIGITS} proved digits",
        ("quantity", "family", "multiplicity", "proved value", "in the paper"),
        rows,
    )
    return _certified(f"levels-d{dimension}", document, spectrum_certificate(levels), checker)


def exceptional_table(dimension: int, checker: Checker) -> Table:
    found = [coincidence(dimension, m, DIGITS) for m in POLES]
    # One long number a row is all that fits on paper. The others are in the data.
    document = replace(
        exceptional_document(dimension, found),
        columns=("m", "β", "multiplicity"),
        rows=[(each.m, each.beta, each.multiplicity) for each in found],
        notes=(),
    )
    certificate = exceptional_certificate(dimension, found)
    return _certified(f"exceptional-d{dimension}", document, certificate, checker)


def critical_values_table(beta: str) -> Table:
    laws = {d: LimitLaw(d, beta, LAW_DIGITS) for d in LAW_DIMENSIONS}
    values = {d: {alpha: law.isf(alpha) for alpha in TEST_LEVELS} for d, law in laws.items()}
    results = [
        {"dimension": d, "level": alpha, "critical_value": value}
        for d, row in values.items()
        for alpha, value in row.items()
    ]
    document = Document(
        {"beta": beta, "digits": LAW_DIGITS, "results": results},
        f"Critical values of the limit law at β = {beta}, to {LAW_DIGITS} proved digits",
        ("d", *map(percent, TEST_LEVELS)),
        [(d, *(f"{value:f}" for value in row.values())) for d, row in values.items()],
    )
    return Table(f"critical-values-beta{beta}", document)


def percent(probability: str | Decimal) -> str:
    return f"{Decimal(probability):%}"


def _certified(name: str, document: Document, text: str, checker: Checker) -> Table:
    verified, statement, reason = checker(text.encode())
    verdict = f"{statement} {reason}" if verified else reason
    return Table(name, document, Certificate(name, text, verified, verdict))
