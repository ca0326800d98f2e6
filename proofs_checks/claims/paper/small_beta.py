"""Remark 6.1: as β → 0, two eigenvalues of order β⁶ carry the whole law."""

from fractions import Fraction
from functools import cache
from itertools import product

import sympy as sp
from flint import arb

from certify.law.limit_law import LimitLaw
from proofs_checks.claims.claim import argument, checked
from proofs_checks.claims.notation import K, Q_term, beta, c, d, harmonic_dimension, in_q, k, q, rho
from proofs_checks.claims.points import Point
from proofs_checks.claims.tools.gaussian import GAUSSIAN_INTEGRAL, expect
from proofs_checks.claims.tools.kernel_block import KERNEL_EXPANSION
from proofs_checks.claims.tools.series import leading_term, taylor
from proofs_checks.claims.working import Working

REMARK = "rem:extreme.smoothing.limit"

LIMIT = argument(
    "small-beta.law",
    "As β → 0, T/β⁶ tends in law to a weighted sum of two independent χ² variables. Henze found "
    "the same law in 1997 with the limits in the other order.",
    gap="a uniform bound on the rest of Q, Slutsky's theorem, and the comparison with that article",
    formulas=[r"T_\beta(d)/\beta^6 \to \frac{d+4}{2}\chi^2_d + \chi^2_{d(d-1)(d+4)/6}"],
    labels=[REMARK],
    consequences=[
        "small-beta.expansions",
        "small-beta.trace",
        "small-beta.eigenvalues",
        "small-beta.distribution",
    ],
)

y = sp.Symbol("y", positive=True)


@checked(
    "small-beta.expansions",
    "symbolic",
    "The limits of q/β², of c and of the top unchanged value. Termwise, the equation of degree 1 "
    "tends to one with the root (d + 4)/2.",
    formulas=[
        r"q/\beta^2 \to 1, \quad c \to 1, \quad c\,q^3/\beta^6 \to 1",
        r"Q_{d/2+1,0}(\rho y) = 1 + \frac{d/2+1}{1-y} + O(\rho), \quad"
        r" \lambda_{1,0}/\beta^6 \to \frac{d+4}{2}",
    ],
    labels=[REMARK],
    scope="every d ≥ 1, as β → 0",
    assumes=["the limit may be taken term by term in Q, and its root converges with it"],
    stated={
        "unchanged": sp.S.One,
        "equation": 1 + (d / 2 + 1) / (1 - y),
        "root": (d + 4) / 2,
    },
    wrong={"root": (d + 2) / 2, "equation": 1 + (d / 2) / (1 - y)},
)
def expansions(work: Working, unchanged: sp.Expr, equation: sp.Expr, root: sp.Expr) -> None:
    def limit(what: str, expression: sp.Expr, stated: sp.Expr) -> None:
        constant, order = leading_term(in_q(expression), q)
        work.equal(f"the limit of {what}", constant * q**order, stated)

    limit("q/β²", q / beta**2, unchanged)
    limit("c", c, unchanged)
    limit("c q³/β⁶", c * q**3 / beta**6, unchanged)
    term = Q_term(d / 2 + 1, 0, rho * y)
    first_two = term.subs(k, 0) + term.subs(k, 1)
    limit("the first two terms of Q(ρy)", first_two.subs(y, 1 + y), equation.subs(y, 1 + y))
    work.equal("the order in q of the next", leading_term(term.subs(k, 2), q)[1], 2)
    [solution] = sp.solve(leading_term(first_two.subs(y, 1 + y), q)[0], y)
    limit("c q·ρy/β⁶ at the root y", c * q * rho * (1 + solution) / beta**6, root)


@checked(
    "small-beta.trace",
    "symbolic",
    "The trace is of order β⁶, and those two eigenvalues with their multiplicities exhaust it.",
    formulas=[r"\mathrm{tr}\,A = \frac{d(d+2)(d+4)}{6}\beta^6 + O(\beta^8)"],
    labels=[REMARK],
    scope="every d ≥ 1, as β → 0",
    assumes=[GAUSSIAN_INTEGRAL],
    stated={"constant": d * (d + 2) * (d + 4) / 6, "top": (d + 4) / 2},
    wrong={"constant": d * (d + 2) * (d + 4) / 3, "top": (d + 2) / 2},
)
def trace(work: Working, constant: sp.Expr, top: sp.Expr) -> None:
    B = sp.Symbol("B", positive=True)
    series = taylor(expect(K("t", "t"), B, "t"), B, 4)
    for n, stated in enumerate((0, 0, 0, constant)):
        work.equal(f"the coefficient of β^{2 * n}", series[n], stated)
    kept = harmonic_dimension(d, 1) * top + harmonic_dimension(d, 3)
    work.equal("what the two leave of it", series[3] - kept, 0)


BETAS = ("1/10", "1/100", "1/1000")
FALL = 50  # The errors are of order β², so a step divides them by about 100.
STEPS = f"β = 0.1, 0.01, 0.001, where each step divides the errors by more than {FALL}"


@checked(
    "small-beta.eigenvalues",
    "certified",
    "Over β⁶, the top eigenvalues of degrees 1 and 3 approach (d + 4)/2 and 1, and what remains of "
    "the trace approaches 0.",
    labels=[REMARK],
    scope=f"d = 1, 3, 10; {STEPS}",
    assumes=[KERNEL_EXPANSION],
    stated={"first": (d + 4) / 2, "third": sp.S.One},
    wrong={"first": (d + 3) / 2},
)
def eigenvalues(work: Working, first: sp.Expr, third: sp.Expr) -> None:
    for dimension in (1, 3, 10):
        points = [Point(dimension, text) for text in BETAS]
        rests = [point.ball(expect(K("t", "t"), beta**2, "t") / beta**6) for point in points]
        for degree, limit in ((1, first), (3, third)):
            if copies := int(harmonic_dimension(dimension, degree)):
                tops = [point.block(degree).eigenvalue(0) / point.ball(beta**6) for point in points]
                errors = [top - points[0].ball(limit) for top in tops]
                work.converges(f"d = {dimension}, ℓ = {degree}: the errors", errors, FALL)
                rests = [rest - copies * top for rest, top in zip(rests, tops, strict=True)]
        work.converges(f"d = {dimension}: the rests of the trace", rests, FALL)


@cache
def _cdf(dimension: int, text: str, x: int) -> arb:
    """P(T/β⁶ ≤ x)."""
    return LimitLaw(dimension, text, digits=12).cdf(x * Fraction(text) ** 6).to_arb()


@checked(
    "small-beta.distribution",
    "certified",
    "The distribution function of T/β⁶ approaches that of the stated sum of χ² variables.",
    labels=[REMARK],
    scope=f"d = 1, 2 and x = 2, 10; {STEPS}",
    assumes=["Theorem 3.1, on which the engine's enclosures rest"],
    stated={"weight": (d + 4) / 2},
    wrong={"weight": (d + 5) / 2},
)
def distribution(work: Working, weight: sp.Expr) -> None:
    work.note("The limit is wχ²₁ at d = 1, and wχ²₂ + χ²₂, a sum of two exponentials, at d = 2.")
    for dimension, x in product((1, 2), (2, 10)):
        w, u = Point(dimension, "1").ball(weight), arb(x) / 2
        if dimension == 1:
            limit = (u / w).sqrt().erf()
        else:
            limit = 1 - (w * (-u / w).exp() - (-u).exp()) / (w - 1)
        errors = [_cdf(dimension, text, x) - limit for text in BETAS]
        work.converges(f"d = {dimension}, x = {x}: the errors", errors, FALL)
