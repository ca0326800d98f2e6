"""Remark 6.2: as β → ∞ the law becomes normal; and the other order of the two limits."""

from functools import cache

import sympy as sp
from flint import arb

from certify.law.cumulants import cumulants
from certify.law.limit_law import LimitLaw
from proofs_checks.claims.claim import argument, checked
from proofs_checks.claims.notation import (
    K,
    beta,
    c,
    correction_kernel,
    d,
    gaussian_kernel,
    hz_first_term,
    in_q,
    q,
)
from proofs_checks.claims.paper.statistic import CONSTANT, SINGLE
from proofs_checks.claims.points import Point
from proofs_checks.claims.tools.gaussian import GAUSSIAN_INTEGRAL, dot, expect, square
from proofs_checks.claims.tools.normal_form import UnitSymbol, normal_form
from proofs_checks.claims.tools.series import leading_term
from proofs_checks.claims.working import Working

REMARK = "rem:large_beta"
FALL = 2  # The slowest errors are of order β^(−1/2), so a tenfold β divides them by about 3.
epsilon = sp.Symbol("ε", positive=True)

LIMIT = argument(
    "large-beta.law",
    "As β → ∞, no eigenvalue matters on its own, and the centered and scaled limit law tends to a "
    "normal one.",
    gap="the operator order 0 ≤ A ≤ B, and Lyapunov's theorem for an infinite series",
    formulas=[r"\beta^{d/2}(T_\beta(d) - 1) \to N(0, 2^{1-d})"],
    labels=[REMARK],
    consequences=[
        "large-beta.mean",
        "large-beta.variance",
        "large-beta.cumulants",
        "large-beta.distribution",
    ],
)


def asymptote(expression: sp.Expr) -> sp.Expr:
    """C·β^p, to which the expression is asymptotically equal as β → ∞."""
    constant, order = leading_term(expression.subs(beta, 1 / epsilon), epsilon)
    return constant * beta**-order


@checked(
    "large-beta.mean",
    "symbolic",
    "The mean tends to 1 at the rate β^(−d), and so does the largest eigenvalue of B to 0.",
    formulas=[
        r"m_\beta = 1 - 2^{-d/2-3}(d+2)(d+4)\beta^{-d} + o(\beta^{-d}), \quad c \sim \beta^{-d}"
    ],
    labels=[REMARK],
    scope="every d ≥ 1, as β → ∞",
    assumes=[GAUSSIAN_INTEGRAL],
    stated={"deficit": 2 ** (-d / 2 - 3) * (d + 2) * (d + 4) * beta**-d, "largest": beta**-d},
    wrong={"deficit": 2 ** (-d / 2 - 2) * (d + 2) * (d + 4) * beta**-d},
)
def mean(work: Working, deficit: sp.Expr, largest: sp.Expr) -> None:
    work.equal(
        "the asymptote of 1 − tr A", asymptote(1 - expect(K("t", "t"), beta**2, "t")), deficit
    )
    p = UnitSymbol("p")  # 1 − q
    constant, order = leading_term(in_q(c / largest).subs(q, 1 - p), p)
    work.equal("the limit of c over its asymptote", constant * p**order, 1)


@checked(
    "large-beta.variance",
    "symbolic",
    "In tr A², the Gaussian part G of K dominates, and the terms with the correction R are of "
    "order β^(−2d). So the variance is asymptotically 2^(1−d) β^(−d).",
    formulas=[
        r"\int\int G^2 = (1+4\beta^2)^{-d/2}, \quad \int\int |GR|,\ \int\int R^2 = O(\beta^{-2d}),"
        r" \quad 2\,\mathrm{tr}\,A^2 \sim 2^{1-d}\beta^{-d}"
    ],
    labels=[REMARK],
    scope="every d ≥ 1, as β → ∞",
    assumes=[GAUSSIAN_INTEGRAL],
    stated={
        "gaussian": (1 + 4 * beta**2) ** (-d / 2),
        "order": -2 * d,
        "variance": 2 ** (1 - d) * beta**-d,
    },
    wrong={"variance": 2**-d * beta**-d, "order": -2 * d - 1},
)
def variance(work: Working, gaussian: sp.Expr, order: sp.Expr, variance: sp.Expr) -> None:
    G, R = gaussian_kernel("s", "t"), correction_kernel("s", "t")
    work.equal("∬G²", expect(G**2, beta**2, "t", "s"), gaussian)
    work.note("1 + u + u²/2 has no real root, so GR is positive.")
    for name, integrand in (("∬GR", G * R), ("∬R²", R**2)):
        leading = asymptote(expect(integrand, beta**2, "t", "s"))
        work.equal(f"the power of β in {name}", beta * leading.diff(beta) / leading, order)
    squared = expect(K("s", "t") ** 2, beta**2, "t", "s")
    work.equal("the asymptote of 2∬K²", asymptote(2 * squared), variance)


@checked(
    "large-beta.fixed-sample",
    "symbolic",
    "For a fixed sample of distinct points, the scaled statistic tends to a function of the "
    "Mahalanobis distances alone.",
    formulas=[r"\beta^d (T_{n,\beta} - 1) \to n\,2^{-d/2} - 2\sum_j e^{-\|Y_j\|^2/2}"],
    labels=[REMARK],
    scope="every d ≥ 1, n and sample of distinct points, as β → ∞",
    assumes=["β^d exp(−β²δ) → 0 for δ > 0, which removes the pairs of different points"],
    uses=["statistic.closed-form"],
    stated={"summand": 2 ** (-d / 2) - 2 * sp.exp(-square("x") / 2)},
    wrong={"summand": 2 ** (-d / 2) - sp.exp(-square("x") / 2)},
)
def fixed_sample(work: Working, summand: sp.Expr) -> None:
    work.equal("the pair of a point with itself", hz_first_term("x", "x"), 1)
    work.equal(
        "the limit of a point's share", asymptote(beta**d * (CONSTANT - 2 * SINGLE)), summand
    )


OTHER_ORDER = argument(
    "large-beta.other-order",
    "With β → ∞ first, the statistic is a mean over the residuals that is asymptotically normal "
    "as n → ∞. The two orders of the limits need different scales, β^d and β^(d/2).",
    gap="the central limit theorem with estimated parameters, cited from Henze's article of 1997",
    formulas=[
        r"\sqrt{n}\left(\frac{1}{n}\sum_j e^{-\|Y_j\|^2/2} - 2^{-d/2}\right) \to N(0, \sigma_d^2)"
    ],
    labels=[REMARK],
    consequences=["large-beta.fixed-sample", "large-beta.sigma"],
)


@checked(
    "large-beta.sigma",
    "symbolic",
    "The mean of exp(−|Y_j|²/2) over the residuals has center 2^(−d/2) and asymptotic variance "
    "σ_d²/n, which allows for the estimated mean and covariance.",
    formulas=[r"\sigma_d^2 = 3^{-d/2} - 2^{-d} - d\,2^{-(d+3)}"],
    labels=[REMARK],
    scope="every d ≥ 1; the center and the variance, not the convergence in law",
    assumes=[GAUSSIAN_INTEGRAL, "the delta method for a mean with estimated parameters"],
    stated={"center": 2 ** (-d / 2), "sigma_squared": 3 ** (-d / 2) - 2**-d - d * 2 ** (-d - 3)},
    wrong={"sigma_squared": 3 ** (-d / 2) - 2**-d - d * 2 ** (-d - 2)},
)
def sigma(work: Working, center: sp.Expr, sigma_squared: sp.Expr) -> None:
    xx = square("x")
    f = sp.exp(-xx / 2)
    work.equal("E f(X)", expect(f, 1, "x"), center)
    work.note(
        "An observation a moves the mean by a and the covariance by aaᵀ − I. To first order, "
        "|Y|² then changes by −2a·X − (a·X)² + |X|²."
    )
    change = -2 * dot("a", "x") - dot("a", "x") ** 2 + xx
    correction = expect(f.diff(xx) * change, 1, "x")
    influence = normal_form(f.subs(xx, square("a")) - expect(f, 1, "x") + correction)
    work.equal("the mean of the influence function", expect(influence, 1, "a"), 0)
    work.equal("its variance", expect(influence**2, 1, "a"), sigma_squared)


@checked(
    "large-beta.cumulants",
    "certified",
    "The first four cumulants of β^(d/2)(T − 1) approach those of the stated normal law.",
    labels=[REMARK],
    scope="d = 1, 2, 3 and β = 10, 100, 1000: each step more than halves the errors",
    uses=["own.cumulants", "own.engine-cumulants"],
    stated={"variance": 2 ** (1 - d)},
    wrong={"variance": 2**-d},
)
def scaled_cumulants(work: Working, variance: sp.Expr) -> None:
    for dimension in (1, 2, 3):
        rows = []
        for point in (Point(dimension, text) for text in ("10", "100", "1000")):
            kappa = [value.to_arb() for value in cumulants(*point, order=4, digits=30)]
            kappa[0] -= 1
            rows.append([v * point.ball(beta ** (d * r / 2)) for r, v in enumerate(kappa, start=1)])
            rows[-1][1] -= point.ball(variance)
        for order, errors in enumerate(zip(*rows, strict=True), start=1):
            work.converges(f"d = {dimension}: the errors of κ_{order}", errors, FALL)


@cache
def _cdf(width: int, x: int) -> arb:
    """P(β(T − 1) ≤ x) at d = 2."""
    return LimitLaw(2, width, digits=6).cdf(f"{width + x}/{width}").to_arb()


@checked(
    "large-beta.distribution",
    "certified",
    "The distribution function of β^(d/2)(T − 1) approaches the stated normal one.",
    labels=[REMARK],
    scope="d = 2 at x = −1, 0, 1 and β = 10, 100, 1000: each step more than halves the errors",
    assumes=["Theorem 3.1, on which the engine's enclosures rest"],
    stated={"variance": 2 ** (1 - d)},
    wrong={"variance": 2**-d},
)
def distribution(work: Working, variance: sp.Expr) -> None:
    spread = Point(2, "1").ball(sp.sqrt(2 * variance))
    for x in (-1, 0, 1):
        errors = [_cdf(width, x) - (1 + (x / spread).erf()) / 2 for width in (10, 100, 1000)]
        work.converges(f"x = {x}: the errors", errors, FALL)
