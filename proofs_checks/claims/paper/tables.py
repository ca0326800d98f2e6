"""Section 7: the five tables, and what the text says about their accuracy."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING, Any

import sympy as sp
from flint import arb

from certify.law.cumulants import cumulants
from certify.rigor.enclosure import Enclosure
from certify.spectral.spectrum.levels import Spectrum, spectrum
from proofs_checks.claims.claim import Claim, argument, checked
from proofs_checks.claims.notation import (
    beta,
    c,
    d,
    density,
    harmonic_dimension,
    k,
    level,
    q,
    rho,
    sphere_area,
    weight,
    y,
)
from proofs_checks.claims.paper.baseline_multiplicities import unchanged_power_sum
from proofs_checks.claims.points import Point
from proofs_checks.claims.tools.gaussian import square
from proofs_checks.claims.tools.series import BINOMIAL_SERIES
from proofs_checks.claims.working import Working
from proofs_checks.paper_tables import TABLES, Row, Table

if TYPE_CHECKING:
    from proofs_checks.numerics import Approximation

LABELS = [f"tab:bhep-d{dimension}" for dimension in TABLES]
EVERY_TABLE = "β = 1 and d = 1, 2, 3, 5, 10"
NAMES = [*(f"ν_{rank}" for rank in range(1, 11)), *(f"κ_{order}" for order in range(1, 5))]
ENGINE = ["own.count", "own.engine", "own.cumulants"]

FOURTH_POWERS = c**4 * (
    (1 - q**4) ** -d - (1 + d * q**4 + harmonic_dimension(d, 2) * q**8) / (1 - rho**4)
)


def _rows(table: Table) -> tuple[Row, ...]:
    return table.levels + table.cumulants


def _misprinted(table: Table, column: str) -> Table:
    """The table with the last digit of one entry raised by one."""
    value = Decimal(getattr(table.levels[4], column))
    change: dict[str, Any] = {column: str(value + Decimal(1).scaleb(value.adjusted() - 7))}
    row = table.levels[4]._replace(**change)
    return table._replace(levels=(*table.levels[:4], row, *table.levels[5:]))


def _same_digits(work: Working, name: str, found: object, printed: str) -> None:
    work.same(name, f"{Decimal(str(found)):.7e}", f"{Decimal(printed):.7e}")


@cache
def _levels(dimension: int) -> Spectrum:
    return spectrum(dimension, 1, levels=10, digits=8)


@cache
def _proved(dimension: int) -> list[Enclosure]:
    """The fourteen quantities of a table, correctly rounded to its eight digits."""
    levels = [found.eigenvalue for found in _levels(dimension)]
    return [*levels, *cumulants(dimension, 1, order=4, digits=8)]


def _reference_column(dimension: int) -> Claim:
    @checked(
        f"tables.d{dimension}",
        "certified",
        f"At d = {dimension}, the reference column holds the ten largest levels and four "
        "cumulants, each correctly rounded, and the multiplicities are exact.",
        labels=[f"tab:bhep-d{dimension}"],
        scope=f"d = {dimension} and β = 1; all eight printed digits",
        assumes=["Theorem 3.1, on which the engine's enclosures rest"],
        uses=ENGINE,
        stated={"table": TABLES[dimension]},
        wrong={"table": _misprinted(TABLES[dimension], "reference")},
    )
    def check(work: Working, table: Table) -> None:
        for name, proved, row in zip(NAMES, _proved(dimension), _rows(table), strict=True):
            _same_digits(work, name, proved, row.reference)
        multiplicities = [found.multiplicity for found in _levels(dimension)]
        work.same("multiplicities", multiplicities, [row.multiplicity for row in table.levels])

    return check


TABLE_1, TABLE_2, TABLE_3, TABLE_4, TABLE_5 = map(_reference_column, TABLES)


def _quantities(approximation: "Approximation") -> list[Decimal]:
    """A table's column. Each level is read from the block and index of its family."""
    values = []
    for found in _levels(approximation.dimension):
        family = found.families[0]
        # An unchanged level N is the top of the block of degree N.
        place = (
            (family.index, 0) if isinstance(family.sector, str) else (family.sector, family.index)
        )
        values.append(approximation.blocks[place[0]][place[1]])
    return [*values, *(approximation.cumulant(order) for order in range(1, 5))]


@cache
def _rayleigh_ritz(dimension: int, cutoff: int) -> list[Decimal]:
    from proofs_checks.numerics import rayleigh_ritz

    return _quantities(rayleigh_ritz(dimension, 1.0, cutoff))


@cache
def _nystrom(dimension: int, nodes: int, max_degree: int = 80) -> list[Decimal]:
    from proofs_checks.numerics import nystrom

    return _quantities(nystrom(dimension, 1.0, nodes, max_degree))


@checked(
    "tables.approximations",
    "numerical",
    "With the stated cut-offs and node counts, Rayleigh–Ritz and Gauss–Laguerre Nyström give the "
    "other two columns.",
    labels=LABELS,
    scope=f"{EVERY_TABLE}; all 140 entries, to the last printed digit",
    stated={"tables": TABLES},
    wrong={"tables": {**TABLES, 3: _misprinted(TABLES[3], "nystrom")}},
)
def approximations(work: Working, tables: Mapping[int, Table]) -> None:
    for dimension, table in tables.items():
        columns = {
            "rayleigh_ritz": _rayleigh_ritz(dimension, table.degree_cutoff),
            "nystrom": _nystrom(dimension, table.radial_nodes),
        }
        for method, (column, values) in zip(
            ("Rayleigh–Ritz", "Nyström"), columns.items(), strict=True
        ):
            with work.summary(f"d = {dimension}: the {method} column"):
                for name, value, row in zip(NAMES, values, _rows(table), strict=True):
                    _same_digits(work, name, value, getattr(row, column))


@checked(
    "tables.accuracy",
    "certified",
    "Every printed approximation is within 10⁻⁶ of the true value.",
    unlabelled=(7, "the accuracy of the tables"),
    scope=f"{EVERY_TABLE}; all 140 printed approximations",
    assumes=["Theorem 3.1, on which the engine's enclosures rest"],
    uses=ENGINE,
    stated={"limit": "1e-6"},
    wrong={"limit": "1e-8"},
)
def accuracy(work: Working, limit: str) -> None:
    for dimension, table in TABLES.items():
        with work.summary(f"d = {dimension}: the errors are below {limit}"):
            for name, proved, row in zip(NAMES, _proved(dimension), _rows(table), strict=True):
                for printed in (row.rayleigh_ritz, row.nystrom):
                    work.small(name, abs(arb(printed) - proved.to_arb()), limit)


@cache
def _compressed(dimension: int, size: int) -> list[float]:
    """The ten levels and κ_4, from the matrices (39) and (41) cut to `size` rows."""
    import numpy as np

    point = Point(dimension, "1")

    def column(expression: sp.Expr) -> "np.ndarray[tuple[int], np.dtype[np.float64]]":
        return np.array([float(point.ball(expression, {k: i})) for i in range(size)])

    blocks, fourth_powers = {}, float(point.ball(FOURTH_POWERS))
    for degree in point.sectors:
        b = column(sp.sqrt(level(degree) * weight(degree)))
        removed = np.array([b] if degree else [b, b * column(y())])
        blocks[degree] = np.linalg.eigvalsh(np.diag(column(level(degree))) - removed.T @ removed)[
            ::-1
        ]
        fourth_powers += int(harmonic_dimension(dimension, degree)) * (blocks[degree] ** 4).sum()
    families = [found.families[0] for found in _levels(dimension)]
    levels = [
        float(point.ball(c * q**f.index))
        if isinstance(f.sector, str)
        else blocks[f.sector][f.index]
        for f in families
    ]
    return [*levels, 48 * fourth_powers]


@checked(
    "tables.reference-method",
    "numerical",
    "The blocks cut to 40 rows, with the closed sum for the unchanged sectors, give the reference "
    "κ_4 and the reference levels.",
    unlabelled=(7, "the fourth cumulant"),
    scope=f"{EVERY_TABLE}; to the last printed digit",
    uses=["tables.fourth-powers", "limit-law.cumulants"],
    stated={"rows": 40},
    wrong={"rows": 6},
)
def reference_method(work: Working, rows: int) -> None:
    for dimension, table in TABLES.items():
        printed = (*table.levels, table.cumulants[3])
        with work.summary(f"d = {dimension}: the ten levels and κ_4"):
            names = [*NAMES[:10], NAMES[-1]]
            for name, value, row in zip(names, _compressed(dimension, rows), printed, strict=True):
                _same_digits(work, name, value, row.reference)


def _refinements(dimension: int, table: Table) -> Iterator[tuple[str, list[float]]]:
    nodes = table.radial_nodes
    pairs: dict[str, tuple[list[Any], list[Any]]] = {
        "40 → 50 rows": (_compressed(dimension, 40), _compressed(dimension, 50)),
        "degree 60 → 80": (_nystrom(dimension, nodes, 60), _nystrom(dimension, nodes)),
        f"{nodes} → {nodes + 4} nodes": (
            _nystrom(dimension, nodes),
            _nystrom(dimension, nodes + 4),
        ),
    }
    for name, (coarse, fine) in pairs.items():
        yield name, [float(a) - float(b) for a, b in zip(coarse, fine, strict=True)]


@checked(
    "tables.stability",
    "numerical",
    "Ten more rows, angular degree 80 for 60, or four more nodes change no tabulated quantity by "
    "as much as 10⁻⁹.",
    unlabelled=(7, "the stability of the tables"),
    scope=EVERY_TABLE,
    stated={"limit": 1e-9},
    wrong={"limit": 1e-10},
)
def stability(work: Working, limit: float) -> None:
    for dimension, table in TABLES.items():
        for name, changes in _refinements(dimension, table):
            largest = max(map(abs, changes))
            work.within(f"d = {dimension}, {name}: the largest change", largest, limit)


@checked(
    "tables.fourth-powers",
    "symbolic",
    "The fourth powers of the unchanged eigenvalues have a closed sum.",
    formulas=[
        r"\sum_{\ell \geq 3}\sum_k h_{d,\ell}\Lambda_{\ell,k}^4"
        r" = c^4\left[(1-q^4)^{-d} - \frac{1 + dq^4 + h_{d,2}\,q^8}{1-\rho^4}\right]"
    ],
    unlabelled=(7, "the fourth cumulant"),
    assumes=[BINOMIAL_SERIES],
    uses=["multiplicities.total"],
    stated={"total": FOURTH_POWERS},
    wrong={"total": FOURTH_POWERS.subs(1 - rho**4, 1 - rho**2)},
)
def fourth_powers(work: Working, total: sp.Expr) -> None:
    work.equal("the sum", unchanged_power_sum(4), total)


@checked(
    "tables.conventions",
    "symbolic",
    "The weight exp(−γ|t|²) with γ = 1/(2β²) is (2πβ²)^(d/2) times μ_β, which scales κ_r by the "
    "r-th power of that. At β = 1, u = r²/2 has the Gauss–Laguerre weight.",
    formulas=[
        r"e^{-\gamma\|t\|^2} = (2\pi\beta^2)^{d/2}\varphi_\beta(t), \quad"
        r" u \sim u^{d/2-1} e^{-u}/\Gamma(d/2)"
    ],
    unlabelled=(7, "the conventions"),
    assumes=["the sphere has area 2π^(d/2)/Γ(d/2)"],
    stated={
        "gamma": 1 / (2 * beta**2),
        "factor": (2 * sp.pi * beta**2) ** (d / 2),
        "exponent": d / 2 - 1,
    },
    wrong={"factor": (2 * sp.pi * beta) ** (d / 2), "exponent": d / 2},
)
def conventions(work: Working, gamma: sp.Expr, factor: sp.Expr, exponent: sp.Expr) -> None:
    tt, u = square("t"), sp.Symbol("u", positive=True)
    work.equal("the unnormalized weight", sp.exp(-gamma * tt), factor * density(beta**2, tt))
    r = sp.sqrt(2 * u)
    radial = sphere_area * r ** (d - 1) * density(1, r**2) * r.diff(u)
    work.equal("the density of u", radial, u**exponent * sp.exp(-u) / sp.gamma(d / 2))


@checked(
    "figures.multiplicities",
    "certified",
    "At d = 2 the four largest levels, whose eigenfunctions the last figure shows, have the "
    "multiplicities 2, 1, 2, 2.",
    unlabelled=(7, "the figures"),
    scope="d = 2 and β = 1; the pictures themselves are not checked",
    assumes=["Theorem 3.1, on which the engine's enclosures rest"],
    stated={"multiplicities": [2, 1, 2, 2]},
    wrong={"multiplicities": [2, 2, 1, 2]},
)
def figures(work: Working, multiplicities: list[int]) -> None:
    work.same("multiplicities", [found.multiplicity for found in _levels(2)][:4], multiplicities)


SOURCES = argument(
    "tables.other-articles",
    "The first three reference cumulants are Henze and Wagner's closed forms, and rescaled they "
    "match the tables of Ebner, Jiménez-Gamero and Milošević.",
    gap="the audit does not read those articles",
    unlabelled=(7, "the sources of the cumulants"),
    consequences=["own.variance", "own.cumulants", "tables.conventions"],
)
