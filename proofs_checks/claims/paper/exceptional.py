"""Corollary 4.6: radial eigenvalues do land on the poles."""

from itertools import product

import sympy as sp
from flint import arb

from certify.spectral.coincidences.exceptional import exceptional_beta
from proofs_checks.claims.claim import argument, checked
from proofs_checks.claims.notation import c, d, k, m, rho
from proofs_checks.claims.points import EXCEPTIONAL, ORDINARY, Point, listed, pole_series
from proofs_checks.claims.tools.kernel_block import KERNEL_EXPANSION
from proofs_checks.claims.tools.normal_form import UnitSymbol, normal_form
from proofs_checks.claims.working import Working

COROLLARY = "cor:exceptional.coincidences"
j = sp.Symbol("j", integer=True, positive=True)

EXISTENCE = argument(
    "exceptional.existence",
    "For every d and m ≥ 1 there is a β at which c·ρ^m is a radial eigenvalue. For m = 0 there is "
    "none.",
    gap="continuity of F_m, the divergence of its negative part and the intermediate value theorem",
    labels=[COROLLARY],
    consequences=["exceptional.limits", "exceptional.signs", "exceptional.eigenvalues"],
)


@checked(
    "exceptional.limits",
    "symbolic",
    "The terms of F_m before m are positive and those after it negative, so F_0 has no zero. As "
    "ρ → 0 only the first kind remains. As ρ → 1, (1 − ρ) times term k tends to (m − k) w_k.",
    formulas=[
        r"\lim_{\rho \to 1}\,(1-\rho)(k-m)^2\frac{\rho^k}{\rho^k-\rho^m} = m - k, \quad"
        r" \lim_{\rho \to 0} F_m = \sum_{k<m}(m-k)^2\frac{(d/2)_k}{k!}"
    ],
    labels=[COROLLARY],
    scope="every m and k ≠ m, term by term",
    assumes=["l'Hôpital's rule"],
    stated={"at_one": m - k, "at_zero": (m - k) ** 2},
    wrong={"at_one": k - m},
)
def limits(work: Working, at_one: sp.Expr, at_zero: sp.Expr) -> None:
    ratio, p = UnitSymbol("ρ"), UnitSymbol("p")
    work.note("With k = m ∓ j, a term over its weight w_k is a rational function of p = ρ^j.")
    for name, side, pole in (("k < m", -1, 1 / p), ("k > m", 1, p)):  # pole = ρ^k/ρ^m
        term = normal_form(j**2 * pole / (pole - 1))
        work.positive(f"{name}: {'the' if side < 0 else 'minus the'} term", -side * term)
        limit = at_zero.subs(k, m + side * j) if side < 0 else 0
        work.equal(f"{name}: its limit as ρ → 0", term.subs(p, 0), limit)
        slope = (1 / term).subs(p, ratio**j).diff(ratio).subs(ratio, 1)
        work.equal(
            f"{name}: that of (1 − ρ)·term as ρ → 1", -1 / slope, at_one.subs(k, m + side * j)
        )


def criterion(point: Point, index: int, factor: sp.Expr) -> arb:
    """F_m, summed term by term."""
    return pole_series(point, d / 2, factor.subs(m, index), point.ball(rho**index), omit=index)


@checked(
    "exceptional.signs",
    "certified",
    "F_m changes sign as β grows, so a coincidence occurs. It does at d = 1 too, where an earlier "
    "article had ruled it out. F_0 is negative.",
    formulas=[r"F_m(\rho) = \sum_{k \neq m}\frac{(k-m)^2 (d/2)_k}{k!}\frac{\rho^k}{\rho^k-\rho^m}"],
    labels=[COROLLARY],
    scope=f"d = 1, 2, 3, 5, 10 and m = 1, 2, 3, with β to 20 digits; F_0 at {listed(*ORDINARY)}",
    uses=["spectrum.pole-criterion"],
    stated={"factor": (k - m) ** 2},
    wrong={"factor": (k - m) ** 2 + 1},
)
def signs(work: Working, factor: sp.Expr) -> None:
    work.note("The engine only says where to look. The signs come from the paper's series.")
    for dimension, index in product((1, 2, 3, 5, 10), (1, 2, 3)):
        found = exceptional_beta(dimension, index, digits=20)
        ends = [Point(dimension, str(found.lower)), Point(dimension, str(found.upper))]
        values = (criterion(point, index, factor) for point in ends)
        work.changes_sign(f"d = {dimension}: at β = {found}, F_{index}", *values)
    for point in ORDINARY:
        work.less(f"{point}: F_0", criterion(point, 0, factor), arb(0))


@checked(
    "exceptional.eigenvalues",
    "certified",
    "Where F_m vanishes, the radial eigenvalue number m − 1 of the kernel is the pole c·ρ^m.",
    formulas=[r"F_m(\rho) = 0 \ \Rightarrow\ \lambda_{0,m-1} = c\,\rho^m"],
    labels=[COROLLARY, "eq:results.radial.pole.equation"],
    scope=f"{listed(*EXCEPTIONAL)}; to 15 digits",
    assumes=[KERNEL_EXPANSION],
    uses=["exceptional.signs"],
    stated={"pole": c * rho**m},
    wrong={"pole": c * rho ** (m - 1)},
)
def eigenvalues(work: Working, pole: sp.Expr) -> None:
    for point, index in EXCEPTIONAL.items():
        found = point.block(0).eigenvalue(index - 1)
        work.agree(str(point), found, point.ball(pole, {m: index}), digits=15)
