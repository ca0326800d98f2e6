"""Theorem 3.1: every eigenvalue of A.

The symbolic claims reduce the blocks to the stated equations. The certified ones take their
eigenvalues from the kernel alone, so they do not depend on the theorem that they test.
"""

from itertools import product

import sympy as sp
from flint import arb

from certify.rigor.errors import Undecided
from proofs_checks.claims.claim import argument, checked
from proofs_checks.claims.notation import Q_term, c, d, ell, k, level, m, q, rho, v, weight, y
from proofs_checks.claims.points import EXCEPTIONAL, ORDINARY, Point, listed, pole_series
from proofs_checks.claims.tools.kernel_block import KERNEL_EXPANSION
from proofs_checks.claims.working import Working

THEOREM = "thm:complete.spectrum"
DEPTH = 4
Q0, Q1, Q2 = sp.symbols("Q0:3", real=True)

# Term k is compared at x = ξρ^k, which is any x, and leaves a rational function of ξ.
xi = sp.Symbol("ξ", positive=True)
x = xi * rho**k
TERMWISE = "Term k of each series is taken at x = ξρ^k, with λ = c q^ℓ x."

SPECTRUM = argument(
    "spectrum.complete",
    "The unchanged values, one root an interval in degrees 1 and 2, and the simple radial "
    "eigenvalues are the whole nonzero spectrum of A. Multiplicities add where values coincide, "
    "and zero is their limit but no eigenvalue.",
    gap="the spectral theorem, and the passage from the blocks to all indices and parameters",
    labels=[THEOREM],
    consequences=[
        "spectrum.unchanged",
        "spectrum.one-root-an-interval",
        "spectrum.radial-roots",
        "spectrum.interlacing",
        "exceptional.eigenvalues",
        "trace.sectors",
    ],
)


@checked(
    "spectrum.secular-equation",
    "symbolic",
    "In degrees 1 and 2 the eigenvalue condition of the block is Q = 0, and each term of Q "
    "increases with x between the poles.",
    formulas=[
        r"1 - \sum_k \frac{\Lambda_{\ell,k}\pi_{\ell,k}}{\Lambda_{\ell,k} - \lambda}"
        r" = -x\,(1-\rho)^{d/2+\ell}\, Q_{d/2+\ell,0}(x), \quad \lambda = c\,q^\ell x"
    ],
    labels=["eq:results.degree.1.equation", "eq:results.degree.2.equation", THEOREM],
    scope="every d ≥ 1, β > 0, ℓ and k",
    uses=["blocks.coefficients", "weights.sum"],
    stated={"a": d / 2 + ell, "scale": c * q**ell},
    wrong={"a": d / 2 + ell + 1, "scale": c * rho**ell},
)
def secular_equation(work: Working, a: sp.Expr, scale: sp.Expr) -> None:
    work.note(f"{TERMWISE} The 1 is spread over the terms as Σ π_k.")
    term = weight(ell) * (1 - level(ell) / (level(ell) - scale * x))
    stated = -x * (1 - rho) ** (d / 2 + ell) * Q_term(a, 0, x)
    # Reciprocals keep a wrong scale, which leaves a sum in the denominator, in the normal form.
    work.equal("the reciprocal of term k", sp.together(1 / sp.together(term)), 1 / stated)
    slope = Q_term(a, 0, x).diff(xi) / x.diff(xi)
    work.positive("(ρ^k − x)² times the slope of term k", slope * (rho**k - x) ** 2)


@checked(
    "spectrum.radial-equation",
    "symbolic",
    "Off the poles, the radial eigenvalue condition is a 2 × 2 matrix of Q's being singular.",
    formulas=[
        r"I_2 - \sum_k \frac{d_k\pi_{0,k}}{d_k-\lambda} v_k v_k^\top"
        r" = -x\sum_k \frac{\pi_{0,k}}{\rho^k-x} v_k v_k^\top",
        r"Q_{d/2,0}(x)\,Q_{d/2,2}(x) - Q_{d/2,1}(x)^2 = 0",
    ],
    labels=[
        "eq:results.radial.nonpole.equation",
        "eq:proofs.radial.nonpole.coordinates",
        "eq:proofs.radial.nonpole.matrix",
        THEOREM,
    ],
    scope="every d ≥ 1, β > 0 and k",
    uses=["blocks.isometry", "eigenfunctions.algebra"],
    stated={
        "intercept": d * q / sp.sqrt(2 * d),
        "slope": 2 * (1 - rho) / (q * sp.sqrt(2 * d)),
        "equation": Q0 * Q2 - Q1**2,
    },
    wrong={"equation": Q0 * Q2 + Q1**2, "slope": 2 * (1 - rho) / sp.sqrt(2 * d)},
)
def radial_equation(work: Working, intercept: sp.Expr, slope: sp.Expr, equation: sp.Expr) -> None:
    work.note(f"{TERMWISE} I₂ is spread over the terms as Σ π_k v_k v_kᵀ.")
    term = weight(0) * (1 - level(0) / (level(0) - c * x)) * v() * v().T
    work.equal("term k, against (63)", term, -x * weight(0) / (rho**k - x) * v() * v().T)
    upsilon = sp.Matrix([[1, 0], [intercept, -slope]])
    hankel = sp.Matrix(2, 2, lambda i, j: Q_term(d / 2, i + j, x))
    in_Q = -x * (1 - rho) ** (d / 2) * upsilon * hankel * upsilon.T
    work.equal("term k, against Υ[Q]Υᵀ", term, in_Q)
    total = upsilon * sp.Matrix([[Q0, Q1], [Q1, Q2]]) * upsilon.T
    work.equal("det Υ[Q]Υᵀ over b₀²", total.det(method="berkowitz") / slope**2, equation)


@checked(
    "spectrum.pole-criterion",
    "symbolic",
    "On the pole c·ρ^m, the radial eigenvalue condition is a nonzero multiple of the series F_m.",
    formulas=[
        r"w_m^\top S_m w_m = -\rho^m \sum_{k \neq m}\frac{\pi_{0,k}(y_m-y_k)^2}{\rho^k-\rho^m}",
        r"F_m(\rho) = \sum_{k \neq m}\frac{(k-m)^2 (d/2)_k}{k!}\frac{\rho^k}{\rho^k-\rho^m} = 0",
    ],
    labels=["eq:results.radial.pole.equation", "eq:proofs.radial.pole.scalar", THEOREM],
    scope="every d ≥ 1, β > 0, m and k ≠ m",
    uses=["blocks.isometry", "eigenfunctions.algebra"],
    stated={"factor": (k - m) ** 2, "difference": 2 * (1 - rho) * (k - m) / (q * sp.sqrt(2 * d))},
    wrong={"factor": k**2 - m**2},
)
def pole_criterion(work: Working, factor: sp.Expr, difference: sp.Expr) -> None:
    work.note(f"{TERMWISE} Here x is ρ^m, and |w|² is spread over the terms as Σ π_k (w·v_k)².")
    w = sp.Matrix([y(m), -1])
    work.equal("w·v_m", w.dot(v(m)), 0)
    work.equal("w·v_k", w.dot(v(k)), difference)
    term = weight(0) * w.dot(v(k)) ** 2 * (1 - level(0) / (level(0) - c * x))
    work.equal("term k, against (65)", term, -x * weight(0) * (y(m) - y(k)) ** 2 / (rho**k - x))
    constant = -x * (1 - rho) ** (d / 2) * (y(0) - y(1)) ** 2
    work.equal("term k over a constant", term / constant, factor * Q_term(d / 2, 0, x))


@checked(
    "spectrum.unchanged",
    "certified",
    "In the sectors of degree 3 and up the eigenvalues are geometric.",
    formulas=[r"\lambda_{\ell,k} = c\,q^{\ell+2k}, \quad \ell \geq 3"],
    labels=[THEOREM],
    scope=f"{listed(*ORDINARY[1:])}; ℓ = 3, 4 and k = 0 to 2; to 12 digits",
    assumes=[KERNEL_EXPANSION],
    stated={"value": c * q ** (ell + 2 * k)},
    wrong={"value": c * q ** (ell + k)},
)
def unchanged(work: Working, value: sp.Expr) -> None:
    for point, degree, index in product(ORDINARY[1:], (3, 4), range(3)):
        found, stated = (
            point.block(degree).eigenvalue(index),
            point.ball(value, {ell: degree, k: index}),
        )
        work.agree(f"{point}, ℓ = {degree}, k = {index}", found, stated, digits=12)


@checked(
    "spectrum.one-root-an-interval",
    "certified",
    "In degrees 1 and 2, eigenvalue number m lies between the poles m + 1 and m, and is the root "
    "of Q there.",
    formulas=[r"Q_{d/2+\ell,0}(x_{\ell,m}) = 0, \quad \rho^{m+1} < x_{\ell,m} < \rho^m"],
    labels=["eq:results.degree.1.equation", "eq:results.degree.2.equation", THEOREM],
    scope=f"{listed(*ORDINARY)}; m = 0 to {DEPTH - 1}; the root to 12 digits",
    assumes=[KERNEL_EXPANSION],
    uses=["spectrum.secular-equation"],
    stated={"a": d / 2 + ell, "lower": rho ** (m + 1), "upper": rho**m},
    wrong={"a": d / 2 + ell - 1, "upper": rho**m * q},
)
def one_root_an_interval(work: Working, a: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> None:
    work.note("Q increases between its poles, so a change of sign there is its only root.")
    for point in ORDINARY:
        for degree, index in product(point.sectors[1:], range(DEPTH)):
            where = f"{point}, ℓ = {degree}, m = {index}"
            root = point.block(degree).eigenvalue(index) / point.ball(c * q**degree)
            work.less(where, point.ball(lower, {m: index}), root, point.ball(upper, {m: index}))
            ends = (pole_series(point, a.subs(ell, degree), 1, end) for end in _around(point, root))
            work.changes_sign(f"{where}: Q", *ends)


@checked(
    "spectrum.radial-roots",
    "certified",
    "Each radial eigenvalue that is not on a pole solves the stated equation.",
    formulas=[r"Q_{d/2,0}(x)\,Q_{d/2,2}(x) - Q_{d/2,1}(x)^2 = 0, \quad \lambda = c\,x"],
    labels=["eq:results.radial.nonpole.equation", THEOREM],
    scope=f"{listed(*ORDINARY)}; m = 0 to {DEPTH - 1}; the root to 12 digits",
    assumes=[KERNEL_EXPANSION],
    stated={"equation": Q0 * Q2 - Q1**2, "scale": c},
    wrong={"equation": Q0 * Q2 - 2 * Q1**2},
)
def radial_roots(work: Working, equation: sp.Expr, scale: sp.Expr) -> None:
    for point in ORDINARY:
        for index in range(DEPTH):
            root = point.block(0).eigenvalue(index) / point.ball(scale)
            ends = []
            for end in _around(point, root):
                series = {
                    Q: pole_series(point, d / 2, k**j, end) for j, Q in enumerate((Q0, Q1, Q2))
                }
                ends.append(point.ball(equation, series))
            work.changes_sign(f"{point}, m = {index}: the left side", *ends)


@checked(
    "spectrum.interlacing",
    "certified",
    "Radial eigenvalue number m lies strictly between the poles m + 2 and m, and is simple.",
    formulas=[r"c\,\rho^m > \lambda_{0,m} > c\,\rho^{m+2}"],
    labels=["eq:results.radial.interlacing", THEOREM],
    scope=f"{listed(*ORDINARY, *EXCEPTIONAL)}; m = 0 to {DEPTH - 1}",
    assumes=[KERNEL_EXPANSION],
    stated={"lower": c * rho ** (m + 2), "upper": c * rho**m},
    wrong={"lower": c * rho ** (m + 1), "upper": c * rho ** (m + 1)},
)
def interlacing(work: Working, lower: sp.Expr, upper: sp.Expr) -> None:
    for point in (*ORDINARY, *EXCEPTIONAL):
        eigenvalues = [point.block(0).eigenvalue(index) for index in range(DEPTH + 1)]
        for index in range(DEPTH):
            bounds = point.ball(lower, {m: index}), point.ball(upper, {m: index})
            work.less(f"{point}, m = {index}", bounds[0], eigenvalues[index], bounds[1])
        work.less(f"{point}: they are distinct", *reversed(eigenvalues))


def _around(point: Point, x: arb) -> tuple[arb, arb]:
    """The points x(1 ± 10⁻¹²). No pole lies between them, so a change of sign is a root."""
    lower, upper = (x * (1 + arb(side) / 10**12) for side in (-1, 1))
    if (lower.union(upper).log() / point.ball(rho).log()).contains_integer():
        raise Undecided("an eigenvalue is not told from a pole")
    return lower, upper
