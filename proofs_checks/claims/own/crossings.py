"""Two lemmas on which `certify crossings` rests. docs/proofs/crossings.md has their proofs."""

from itertools import product

import sympy as sp

from proofs_checks.claims.claim import argument, checked
from proofs_checks.claims.notation import Q_term, c, d, k, m, q, rho
from proofs_checks.claims.points import EXCEPTIONAL, ORDINARY, Point, listed
from proofs_checks.claims.tools.kernel_block import KERNEL_EXPANSION
from proofs_checks.claims.working import Working

POINTS = (*ORDINARY[1:], *EXCEPTIONAL)
BETAS = ("1/4", "1/2", "1")

LEMMAS = argument(
    "own.crossing-lemmas",
    "For every d ≥ 2 and β, the radial eigenvalues alternate with those of degree 2. Written as "
    "c·q^n, each root has an exponent n that falls as β grows.",
    gap="the sign arguments of docs/crossings.md, which apply the count to the matrix of Q's",
    consequences=["own.alternation-weights", "own.alternation", "own.exponents", "own.uniqueness"],
)


@checked(
    "own.alternation-weights",
    "symbolic",
    "The equation of degree 2 is a combination of the radial series. Here a = d/2.",
    formulas=[r"a(a+1)\,Q_{a+2,0}(x/\rho) = Q_{a,2}(x) + a\,Q_{a,1}(x)"],
    scope="every d ≥ 2 and β > 0, term by term",
    stated={"factor": d / 2 * (d / 2 + 1), "mixture": d / 2},
    wrong={"mixture": d / 2 + 1},
)
def alternation_weights(work: Working, factor: sp.Expr, mixture: sp.Expr) -> None:
    x = sp.Symbol("ξ", positive=True) * rho**k
    radial = Q_term(d / 2, 2, x) + mixture * Q_term(d / 2, 1, x)
    work.equal("term 0 on the right", radial.subs(k, 0), 0)
    shifted = factor * Q_term(d / 2 + 2, 0, x)
    work.equal("term k on the left, against term k + 1", shifted, radial.subs(k, k + 1))


@checked(
    "own.alternation",
    "certified",
    "The eigenvalues of degree 2 separate the radial ones.",
    formulas=[r"\lambda_{0,m} > \lambda_{2,m} > \lambda_{0,m+1}"],
    scope=f"{listed(*POINTS)}; m = 0 to 2",
    assumes=[KERNEL_EXPANSION],
    stated={"above": m},
    wrong={"above": m + 1},
)
def alternation(work: Working, above: sp.Expr) -> None:
    for point, index in product(POINTS, range(3)):
        radial, upper = point.block(0).eigenvalue, int(above.subs(m, index))
        middle = point.block(2).eigenvalue(index)
        work.less(f"{point}, m = {index}", radial(upper + 1), middle, radial(upper))


@checked(
    "own.exponents",
    "certified",
    "The exponent n of a root λ = c·q^n falls as β grows.",
    scope="d = 3 and β = 1/4, 1/2, 1; the two largest roots of each sector",
    assumes=[KERNEL_EXPANSION],
    stated={"by_rising_exponent": BETAS[::-1]},
    wrong={"by_rising_exponent": BETAS},
)
def exponents(work: Working, by_rising_exponent: tuple[str, ...]) -> None:
    for degree, index in product(range(3), range(2)):
        found = [
            (point.block(degree).eigenvalue(index) / point.ball(c)).log() / point.ball(q).log()
            for point in (Point(3, text) for text in by_rising_exponent)
        ]
        work.less(f"family {degree}:{index} at β = {', '.join(by_rising_exponent)}", *found)
