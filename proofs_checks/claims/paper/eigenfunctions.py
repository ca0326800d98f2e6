"""Proposition 4.8: the eigenfunctions, from the roots."""

from collections.abc import Sequence

import sympy as sp
from flint import arb, arb_poly

from certify.spectral.parameters.family import Family
from certify.spectral.spectrum.eigenvalues import eigenvalue_ball
from proofs_checks.claims.claim import argument, checked
from proofs_checks.claims.notation import (
    c,
    d,
    ell,
    k,
    laguerre_normalizer,
    level,
    m,
    omega,
    q,
    rho,
    weight,
    y,
)
from proofs_checks.claims.points import EXCEPTIONAL, ORDINARY, Point, listed
from proofs_checks.claims.tools.balls import Values
from proofs_checks.claims.tools.kernel_block import KERNEL_EXPANSION
from proofs_checks.claims.working import Working

PROPOSITION = "prop:eigenfunction.reconstruction"
TERMS = 32
RESIDUAL = f"the first {TERMS} terms f have ‖Af − λf‖ < 10⁻¹⁵ λ‖f‖"

eigenvalue = sp.Symbol("λ", positive=True)
gamma0, gamma1 = sp.symbols("γ0 γ1", real=True)
b = sp.sqrt(level(ell) * weight(ell))

RECONSTRUCTION = argument(
    "eigenfunctions.reconstruction",
    "The stated series converge in L²(μ_β) and are the eigenfunctions, in every sector and on a "
    "pole too. In degrees 3 and up the ψ themselves are.",
    gap="square-summability of the coefficients, for all indices and parameters",
    labels=[PROPOSITION],
    consequences=[
        "eigenfunctions.algebra",
        "eigenfunctions.rank-one",
        "eigenfunctions.radial",
        "eigenfunctions.pole",
    ],
)

d_k, b0, b1, ym, scale = sp.symbols("d_k b0 b1 y_m s", positive=True)
S00, S01 = sp.symbols("S00 S01", real=True)
b_m, w = scale * sp.Matrix([1, ym]), sp.Matrix([ym, -1])
# The general symmetric matrix with wᵀSw = 0, which is the pole criterion.
S = sp.Matrix([[S00, S01], [S01, 2 * ym * S01 - ym**2 * S00]])


@checked(
    "eigenfunctions.algebra",
    "symbolic",
    "The stated coordinates solve each row of (D − WW*)a = λa, given W*a = γ. On a pole, the "
    "stated a_m supplies what the other coordinates leave of W*a = w.",
    formulas=[r"a_k = \frac{b_k^\top\gamma}{d_k-\lambda}, \qquad S_m w_m = b_m a_m"],
    labels=["eq:proofs.radial.pole.vector.equation", "eq:proofs.radial.nonpole.coordinates"],
    scope="every value of the entries",
    stated={
        "coordinate": (b0 * gamma0 + b1 * gamma1) / (d_k - eigenvalue),
        "on_pole": b_m.dot(S * w) / b_m.dot(b_m),
    },
    wrong={"on_pole": b_m.dot(S * w) / scale**2},
)
def algebra(work: Working, coordinate: sp.Expr, on_pole: sp.Expr) -> None:
    row = d_k * coordinate - (b0 * gamma0 + b1 * gamma1)
    work.equal("row k of Da − Wγ", row, eigenvalue * coordinate)
    work.equal("wᵀSw", w.dot(S * w), 0)
    work.equal("Sw against b_m a_m", S * w, b_m * on_pole)


def _terms(point: Point, expression: sp.Expr, values: Values) -> list[arb]:
    return [point.ball(expression, {**values, k: index}) for index in range(TERMS)]


def _test(work: Working, point: Point, family: Family, value: arb, series: Sequence[arb]) -> None:
    """Apply the kernel to Σ series[k]·ψ_{ℓ,k}, with the ψ of (30)."""
    degree = int(family.sector)
    alpha, u = point.ball(degree + d / 2 - 1), arb_poly([0, point.ball(omega)])
    normalizers = _terms(point, laguerre_normalizer(degree), {})
    total, previous, laguerre = arb_poly(), arb_poly(), arb_poly([1])
    for n, (coefficient, normalizer) in enumerate(zip(series, normalizers, strict=True)):
        total += laguerre * (coefficient * normalizer)
        following = (2 * n + 1 + alpha - u) * laguerre - (n + alpha) * previous
        previous, laguerre = laguerre, following * (arb(1) / (n + 1))
    residual = point.block(degree).residual(total, point.ball(1 - q), value)
    work.small(f"{point}, family {family}: the residual", residual, "1e-15")


@checked(
    "eigenfunctions.rank-one",
    "certified",
    "In degrees 1 and 2, the stated series is an eigenfunction of the kernel.",
    formulas=[
        r"\sum_k \frac{\sqrt{\Lambda_{\ell,k}\pi_{\ell,k}}}{\Lambda_{\ell,k}-\lambda_{\ell,m}}"
        r"\,\psi_{\ell,k,j}"
    ],
    labels=["eq:reduction.rank.one.eigenfunction", PROPOSITION],
    scope=f"{listed(*ORDINARY)}; m = 0, 1; {RESIDUAL}",
    assumes=[KERNEL_EXPANSION],
    stated={"coefficient": b / (level(ell) - eigenvalue)},
    wrong={"coefficient": sp.sqrt(weight(ell)) / (level(ell) - eigenvalue)},
)
def rank_one(work: Working, coefficient: sp.Expr) -> None:
    for point in ORDINARY:
        for family in (Family(degree, index) for degree in point.sectors[1:] for index in (0, 1)):
            value = eigenvalue_ball(point.model, family)
            series = _terms(point, coefficient, {ell: int(family.sector), eigenvalue: value})
            _test(work, point, family, value, series)


@checked(
    "eigenfunctions.radial",
    "certified",
    "Off the poles, the stated radial series is an eigenfunction of the kernel.",
    formulas=[
        r"\sum_k \frac{\sqrt{\Lambda_{0,k}\pi_{0,k}}\; v_k^\top\gamma}{\Lambda_{0,k}-\lambda}"
        r"\,\psi_{0,k,1}, \quad \sum_k \frac{\pi_{0,k}}{\rho^k-x} v_k v_k^\top\,\gamma = 0"
    ],
    labels=["eq:reduction.radial.nonpole.eigenfunction", PROPOSITION],
    scope=f"{listed(*ORDINARY)}; m = 0, 1; {RESIDUAL}",
    assumes=[KERNEL_EXPANSION],
    stated={
        "coefficient": b * (gamma0 + y() * gamma1) / (level(0) - eigenvalue),
        "entry": weight(0) / (rho**k - eigenvalue / c),
    },
    wrong={"coefficient": b * (gamma0 - y() * gamma1) / (level(0) - eigenvalue)},
)
def radial(work: Working, coefficient: sp.Expr, entry: sp.Expr) -> None:
    for point in ORDINARY:
        for family in (Family(0, 0), Family(0, 1)):
            value = eigenvalue_ball(point.model, family)
            row = [
                sum(_terms(point, entry * y() ** n, {eigenvalue: value}), arb(0)) for n in (0, 1)
            ]
            values = {ell: 0, eigenvalue: value, gamma0: -row[1], gamma1: row[0]}
            _test(work, point, family, value, _terms(point, coefficient, values))


@checked(
    "eigenfunctions.pole",
    "certified",
    "On a pole, the stated series with its separate coefficient a_m is an eigenfunction of the "
    "kernel.",
    formulas=[
        r"a_k = \frac{b_k^\top w_m}{d_k-d_m}, \quad a_m = \frac{b_m^\top S_m w_m}{\|b_m\|^2}, \quad"
        r" S_m = I_2 - \sum_{k \neq m}\frac{b_k b_k^\top}{d_k-d_m}, \quad w_m = (y_m, -1)^\top"
    ],
    labels=["eq:reduction.radial.pole.eigenfunction.coefficients", PROPOSITION],
    scope=f"{listed(*EXCEPTIONAL)}; {RESIDUAL}",
    assumes=[KERNEL_EXPANSION],
    stated={
        "coefficient": b * (y(m) - y()) / (level(0) - level(0, m)),
        "norm_squared": level(0, m) * weight(0, m) * (1 + y(m) ** 2),
    },
    wrong={"norm_squared": level(0, m) * weight(0, m)},
)
def pole(work: Working, coefficient: sp.Expr, norm_squared: sp.Expr) -> None:
    work.note("b_m·w = 0, so b_mᵀS_m w is minus the sum of (b_m·b_k) a_k over k ≠ m.")
    for point, index in EXCEPTIONAL.items():
        values = {ell: 0, m: index}
        series = _terms(point, coefficient, values)
        overlaps = _terms(point, b.subs(k, m) * b * (1 + y(m) * y()), values)
        others = sum((overlaps[n] * series[n] for n in range(TERMS) if n != index), arb(0))
        series[index] = -others / point.ball(norm_squared, values)
        _test(work, point, Family(0, index - 1), point.ball(level(0, index)), series)
