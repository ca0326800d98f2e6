"""Section 1: the statistic, and its other forms."""

from collections.abc import Callable

import sympy as sp

from proofs_checks.claims.claim import argument, checked, definition
from proofs_checks.claims.notation import beta, d, density, hz_first_term
from proofs_checks.claims.tools.gaussian import (
    GAUSSIAN_INTEGRAL,
    dot,
    expect,
    square,
    squared_distance,
)
from proofs_checks.claims.working import Working

STATISTIC = definition(
    "statistic.definition",
    "The statistic is n times a weighted distance between the empirical characteristic function "
    "of the standardized residuals Y_j and the normal one. It is 4n if S_n is singular. Henze and "
    "Zirkler's choice β_n grows with n, and lies outside the theory for fixed β.",
    formulas=[
        r"\Psi_n(t) = \frac{1}{n}\sum_{j} e^{i t^\top Y_j},"
        r" \quad Y_j = S_n^{-1/2}(X_j - \bar{X}_n)",
        r"T_{n,\beta} = n \int |\Psi_n(t) - e^{-\|t\|^2/2}|^2 \, d\mu_\beta(t)",
        r"\beta_n = 2^{-1/2} ((2d+1) n/4)^{1/(d+4)}",
    ],
    labels=[
        "eq:introduction.empirical.characteristic.function",
        "eq:introduction.BHEP.statistic",
    ],
)

LITERATURE = argument(
    "statistic.literature",
    "S_n is almost surely invertible once n > d, if hyperplanes have probability zero, and the "
    "test is consistent. Earlier work is as the introduction describes it.",
    gap="these are cited from other articles, which the audit does not read",
    unlabelled=(1, "before (1)"),
)

PAIR = sp.exp(-(beta**2) * squared_distance("x", "y") / 2)
SINGLE = (1 + beta**2) ** (-d / 2) * sp.exp(-(beta**2) * square("x") / (2 * (1 + beta**2)))
CONSTANT = (1 + 2 * beta**2) ** (-d / 2)


@checked(
    "statistic.closed-form",
    "symbolic",
    "The statistic is a double sum, a single sum and a constant, with no integral left.",
    formulas=[
        r"T_{n,\beta} = \frac{1}{n}\sum_{j,k} e^{-\beta^2\|Y_j-Y_k\|^2/2}"
        r" - 2(1+\beta^2)^{-d/2}\sum_j e^{-\beta^2\|Y_j\|^2/(2+2\beta^2)} + n(1+2\beta^2)^{-d/2}"
    ],
    unlabelled=(1, "after (2)"),
    scope="every d ≥ 1, β > 0, n and sample with S_n invertible",
    assumes=[GAUSSIAN_INTEGRAL],
    stated={"pair": PAIR, "single": SINGLE, "constant": CONSTANT},
    wrong={"constant": (1 + beta**2) ** (-d / 2)},
)
def closed_form(work: Working, pair: sp.Expr, single: sp.Expr, constant: sp.Expr) -> None:
    work.note("T is (1/n) Σ_{j,k} H(Y_j, Y_k), on expanding the square in (2).")
    normal = sp.exp(-square("t") / 2)
    product = (sp.exp(sp.I * dot("t", "x")) - normal) * (sp.exp(-sp.I * dot("t", "y")) - normal)
    stated = pair - single - single.subs(square("x"), square("y")) + constant
    work.equal("H(x, y)", expect(product, beta**2, "t"), stated)


@checked(
    "statistic.discrepancy",
    "symbolic",
    "T/n is the squared maximum mean discrepancy between the residuals and N(0, I), for the "
    "Gaussian kernel k_β.",
    formulas=[r"k_\beta(x,y) = e^{-\beta^2\|x-y\|^2/2}"],
    unlabelled=(1, "after (2)"),
    assumes=[GAUSSIAN_INTEGRAL],
    uses=["statistic.closed-form"],
    stated={"kernel": PAIR},
    wrong={"kernel": PAIR**2},
)
def discrepancy(work: Working, kernel: sp.Expr) -> None:
    work.note("The means of the kernel under N(0, I) must be the terms of the closed form.")
    work.equal("E k(x, Y)", expect(kernel, 1, "y"), SINGLE)
    work.equal("E k(X, Y)", expect(kernel, 1, "y", "x"), CONSTANT)


@checked(
    "statistic.bandwidth",
    "symbolic",
    "The same distance arises between Gaussian kernel density estimates of bandwidth 1/(β√2).",
    formulas=[
        r"\int \varphi_h(u-x)\varphi_h(u-y)\,du = (\beta^2/2\pi)^{d/2} k_\beta(x,y),"
        r" \quad h = 1/(\beta\sqrt{2})"
    ],
    unlabelled=(1, "before (3)"),
    assumes=[GAUSSIAN_INTEGRAL],
    stated={"h": 1 / (beta * sp.sqrt(2))},
    wrong={"h": sp.sqrt(2) / beta},
)
def bandwidth(work: Working, h: sp.Expr) -> None:
    # With u = x + Z, the first bump is the density of Z and the second is taken at Z + x − y.
    shifted = square("Z") + 2 * (dot("Z", "x") - dot("Z", "y")) + squared_distance("x", "y")
    bump = density(h**2, shifted)
    kernel = (beta**2 / (2 * sp.pi)) ** (d / 2) * hz_first_term("x", "y")
    work.equal("the inner product of two bumps", expect(bump, h**2, "Z"), kernel)


@checked(
    "statistic.affine-invariance",
    "instances",
    "An invertible affine map of the data leaves the inner products of the residuals, and so the "
    "statistic, as they were.",
    formulas=[r"Y_j^\top Y_k = (X_j - \bar{X}_n)^\top S_n^{-1} (X_k - \bar{X}_n)"],
    unlabelled=(1, "after (2)"),
    scope="one sample of n = 4 for each of d = 1, 2, and every invertible affine map",
    uses=["statistic.closed-form"],
    stated={"mean": lambda rows: sp.ones(rows.rows, rows.rows) * rows / rows.rows},
    wrong={"mean": lambda rows: sp.ones(rows.rows, rows.rows) * rows / (rows.rows - 1)},
)
def affine_invariance(work: Working, mean: Callable[[sp.Matrix], sp.Matrix]) -> None:
    def inner_products(rows: sp.Matrix) -> sp.Matrix:
        centered = (rows - mean(rows)).expand()
        covariance = (centered.T * centered / rows.rows).expand()
        return centered * covariance.adjugate() * centered.T / covariance.det()

    for dimension in (1, 2):
        rows = sp.Matrix([[0, 1], [2, -1], [3, 4], [7, 2]])[:, :dimension]
        linear = sp.Matrix(dimension, dimension, lambda i, j: sp.Symbol(f"A{i}{j}", real=True))
        shift = sp.Matrix(4, dimension, lambda _, j: sp.Symbol(f"b{j}", real=True))
        moved = inner_products(rows * linear + shift)
        work.equal(f"d = {dimension}: Y_j·Y_k after the map", moved, inner_products(rows))
