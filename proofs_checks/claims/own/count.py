"""The count of eigenvalues above a point, on which every enclosure of the engine rests."""

from collections.abc import Callable
from itertools import product

import sympy as sp
from flint import arb

from certify.rigor.balls import sign
from certify.spectral.parameters.family import Family
from certify.spectral.parameters.model import Model
from certify.spectral.spectrum.eigenvalues import eigenvalue_ball
from proofs_checks.claims.claim import argument, checked
from proofs_checks.claims.notation import Q_term, beta, c, d, in_q, k, q, rho
from proofs_checks.claims.points import EXCEPTIONAL, ORDINARY, Point, listed, pole_series
from proofs_checks.claims.tools.kernel_block import KERNEL_EXPANSION
from proofs_checks.claims.working import Working

POINTS = (*ORDINARY, *EXCEPTIONAL)
poles, positive = sp.symbols("P n", integer=True)

INERTIA = argument(
    "own.inertia",
    "The count holds at every x that is neither a pole nor a root. The two Schur complements of "
    "the bordered matrix [[D − λ, W], [W*, I]] are A − λ and a negative multiple of the matrix of "
    "Q's, up to congruence, and either gives its inertia.",
    gap="Sylvester's law of inertia for a compact operator",
    consequences=["spectrum.secular-equation", "spectrum.radial-equation", "own.count"],
)


@checked(
    "own.count",
    "certified",
    "One angular copy has P − n eigenvalues above c·q^ℓ·x. P counts the poles above x, and n the "
    "positive eigenvalues of [Q_0] in degrees 1 and 2, or of [[Q_0, Q_1], [Q_1, Q_2]].",
    formulas=[r"\#\{\lambda > c\,q^\ell x\} = \#\{k : \rho^k > x\} - n_+[Q_{i+j}(x)]"],
    scope=f"{listed(*POINTS)}; every sector; x = ρ^t for t = −1/8, 1/8, 3/8, …, 23/8",
    assumes=[KERNEL_EXPANSION],
    stated={"count": poles - positive},
    wrong={"count": poles - sp.Min(positive, 1)},
)
def counting(work: Working, count: sp.Expr) -> None:
    for point in POINTS:
        with work.summary(f"{point}: the count against the eigenvalues of the kernel"):
            for degree, eighths in product(point.sectors, range(-1, 24, 2)):
                x = point.ball(rho ** sp.Rational(eighths, 8))
                threshold, block = point.ball(c * q**degree) * x, point.block(degree)
                found = 0
                while sign(block.eigenvalue(found) - threshold, "a gap to an eigenvalue") > 0:
                    found += 1
                values = {poles: eighths // 8 + 1, positive: _positive_count(point, degree, x)}
                work.same(f"ℓ = {degree}, t = {eighths}/8", found, count.subs(values))


def _positive_count(point: Point, degree: int, x: arb) -> int:
    Q = [pole_series(point, d / 2 + degree, k**j, x) for j in range(1 if degree else 3)]
    # The signs of the pivots are those of the eigenvalues.
    pivots = Q if degree else [Q[0], Q[2] - Q[1] * Q[1] / Q[0]]
    return sum(sign(pivot, "a pivot") > 0 for pivot in pivots)


@checked(
    "own.engine",
    "certified",
    "The engine's eigenvalues, which come from the paper's equations, are those of the kernel.",
    scope=f"{listed(*POINTS)}; the three largest of each sector; to 12 digits",
    assumes=[KERNEL_EXPANSION],
    stated={"engine": eigenvalue_ball},
    wrong={"engine": lambda model, family: eigenvalue_ball(model, family) * (1 + 1e-11)},
)
def engine_agrees(work: Working, engine: Callable[[Model, Family], arb]) -> None:
    for point in POINTS:
        with work.summary(f"{point}: the enclosures agree"):
            for degree, index in product(point.sectors, range(3)):
                found, family = point.block(degree).eigenvalue(index), Family(degree, index)
                work.agree(f"family {family}", found, engine(point.model, family), digits=12)


@checked(
    "own.dimension-shift",
    "symbolic",
    "The eigenvalues of degree 2 are β² times those of degree 1, two dimensions higher.",
    formulas=[r"\lambda_{2,m}(d,\beta) = \beta^2\,\lambda_{1,m}(d+2,\beta)"],
    scope="every d ≥ 2, β > 0 and m",
    uses=["spectrum.secular-equation"],
    stated={"factor": beta**2, "higher": d + 2},
    wrong={"higher": d + 1, "factor": q},
)
def dimension_shift(work: Working, factor: sp.Expr, higher: sp.Expr) -> None:
    x = sp.Symbol("ξ", positive=True) * rho**k
    work.equal("term k of the equation", Q_term(d / 2 + 2, 0, x), Q_term(higher / 2 + 1, 0, x))
    work.equal("the scale of its roots", c * q**2, in_q(factor) * (c * q).subs(d, higher))
