"""Proposition 4.4: A is nonnegative, injective and of trace class, and its trace three ways."""

from itertools import product
from math import prod

import sympy as sp

from proofs_checks.claims.claim import argument, checked
from proofs_checks.claims.notation import (
    K,
    beta,
    d,
    h_star,
    harmonic_dimension,
    in_q,
    k,
    level,
    rho,
    weight,
    y,
)
from proofs_checks.claims.paper.baseline_multiplicities import unchanged_power_sum
from proofs_checks.claims.tools.gaussian import GAUSSIAN_INTEGRAL, dot, expect, square
from proofs_checks.claims.tools.series import BINOMIAL_SERIES, binomial_sum, taylor
from proofs_checks.claims.working import Working

PROPOSITION = "prop:positivity.trace.injectivity"
tt = square("t")

MOMENTS = [
    (1 + 2 * beta**2) ** (-d / 2),
    d * beta**2 * (1 + 2 * beta**2) ** (-d / 2 - 1),
    d * (d + 2) * beta**4 * (1 + 2 * beta**2) ** (-d / 2 - 2),
]
TRACE = 1 - MOMENTS[0] - MOMENTS[1] - MOMENTS[2] / 2
WRONG_TRACE = 1 - MOMENTS[0] - MOMENTS[1] - MOMENTS[2] / 2 * (d + 1) / (d + 2)
FORMULA = (
    r"= 1 - (1+2\beta^2)^{-d/2} - d\beta^2(1+2\beta^2)^{-d/2-1}"
    r" - \frac{d(d+2)}{2}\beta^4(1+2\beta^2)^{-d/2-2}"
)

POSITIVITY = argument(
    "positivity",
    "A is self-adjoint, nonnegative and of trace class. It is injective, because a function in "
    "its null space has a polynomial for a Fourier transform.",
    gap="convergence in trace norm, the Riemann–Lebesgue lemma and Fourier uniqueness",
    formulas=[
        r"Af = 0 \ \Rightarrow\ \int f(t)\, t^\nu e^{-\|t\|^2/2}\,d\mu_\beta(t) = 0"
        r" \quad (|\nu| \geq 3)"
    ],
    labels=[PROPOSITION, "eq:proofs.high.moments.zero"],
    consequences=["positivity.features", "gram.henze-wagner", "trace.henze-wagner"],
)


@checked(
    "trace.henze-wagner",
    "symbolic",
    "The diagonal of K integrates to the trace formula, which is the mean of the limit law.",
    formulas=[r"\int K(t,t)\,d\mu_\beta(t) " + FORMULA],
    labels=["eq:reduction.trace.formula", "eq:trace.norm.finite", PROPOSITION],
    assumes=[GAUSSIAN_INTEGRAL, "a continuous nonnegative kernel has its diagonal's mean as trace"],
    stated={"diagonal": 1 - (1 + tt + tt**2 / 2) * sp.exp(-tt), "moments": MOMENTS, "trace": TRACE},
    wrong={"trace": WRONG_TRACE, "moments": [*MOMENTS[:2], MOMENTS[2] / 2]},
)
def from_henze_wagner(
    work: Working, diagonal: sp.Expr, moments: list[sp.Expr], trace: sp.Expr
) -> None:
    work.equal("K(t, t)", K("t", "t"), diagonal)
    for j, moment in enumerate(moments):
        work.equal(f"E |t|^{2 * j} exp(−|t|²)", expect(tt**j * sp.exp(-tt), beta**2, "t"), moment)
    work.equal("∫K(t, t)", expect(K("t", "t"), beta**2, "t"), trace)


@checked(
    "trace.henze-zirkler",
    "symbolic",
    "The diagonal of h* integrates to the same trace.",
    formulas=[r"\int h^*(x,x)\,d\mu_1(x) " + FORMULA],
    labels=["eq:results.HZ.trace", "thm:Henze.Zirkler.spectrum"],
    assumes=[GAUSSIAN_INTEGRAL, "a continuous nonnegative kernel has its diagonal's mean as trace"],
    stated={"trace": TRACE},
    wrong={"trace": WRONG_TRACE},
)
def from_henze_zirkler(work: Working, trace: sp.Expr) -> None:
    work.equal("∫h*(x, x)", expect(h_star("x", "x"), 1, "x"), trace)


@checked(
    "trace.sectors",
    "symbolic",
    "The eigenvalues of all sectors, with their multiplicities, add up to the same trace.",
    formulas=[r"\sum_j \lambda_j " + FORMULA],
    labels=["eq:limiting.distribution.mean"],
    assumes=[BINOMIAL_SERIES, "a block's eigenvalues add up to the sum of its diagonal"],
    uses=["blocks.coefficients", "blocks.second-radial-coefficient", "multiplicities.total"],
    stated={"trace": TRACE},
    wrong={"trace": WRONG_TRACE},
)
def from_sectors(work: Working, trace: sp.Expr) -> None:
    work.note("The diagonal of a block is Λ_k(1 − π_k), with π_k(1 + y_k²) in the radial one.")
    total = unchanged_power_sum(1)
    for degree in range(3):
        removed = level(degree) * weight(degree) * (1 if degree else 1 + y(k) ** 2)
        block = binomial_sum(level(degree), 1, rho) - binomial_sum(removed, d / 2 + degree, rho**2)
        total += harmonic_dimension(d, degree) * block
    work.equal("the sum over the sectors", total, in_q(trace))


@checked(
    "positivity.features",
    "instances",
    "K is a sum of products of features, one for each monomial of degree three or more.",
    formulas=[
        r"K(s,t) = \sum_{|\nu| \geq 3} \phi_\nu(s)\phi_\nu(t), \quad"
        r" \phi_\nu(x) = x^\nu e^{-\|x\|^2/2}/\sqrt{\nu!}"
    ],
    labels=["eq:proofs.positive.feature.expansion"],
    scope="d = 1, 2, 3 and degrees 0 to 6",
    stated={"lowest": 3},
    wrong={"lowest": 2},
)
def features(work: Working, lowest: int) -> None:
    st = dot("s", "t")
    series = taylor(K("s", "t") * sp.exp((square("s") + tt) / 2).expand(), st, 7)
    for dimension in (1, 2, 3):
        p = sp.symbols(f"p:{dimension}", real=True)  # the products s_i t_i
        with work.summary(f"d = {dimension}: the Taylor terms of K/(g(s)g(t))"):
            for degree, coefficient in enumerate(series):
                indices = product(range(degree + 1), repeat=dimension)
                stated = sum(
                    prod(p_i**n / sp.factorial(n) for p_i, n in zip(p, nu, strict=True))
                    for nu in indices
                    if sum(nu) == degree >= lowest
                )
                work.equal(f"degree {degree}", coefficient * sum(p) ** degree, stated)
