"""Lemma 4.7: compressing a diagonal operator by one direction interlaces its eigenvalues."""

from collections.abc import Callable
from itertools import pairwise

import sympy as sp

from proofs_checks.claims.claim import argument, checked
from proofs_checks.claims.working import Working

LEMMA = "lem:one.coordinate.compression"

COMPRESSION = argument(
    "compression",
    "If P projects out a unit vector with no zero coordinate, and D is diagonal with entries that "
    "decrease to 0, then D^(1/2)PD^(1/2) and PDP have the same nonzero eigenvalues. Each is "
    "simple, and one lies between any two neighboring entries of D.",
    gap="the infinite-dimensional case, with the spectral theorem for compact operators",
    labels=[LEMMA],
    consequences=[
        "compression.finite",
        "spectrum.secular-equation",
        "spectrum.one-root-an-interval",
    ],
)


@checked(
    "compression.finite",
    "instances",
    "The lemma holds for matrices, whose nonzero eigenvalues solve its secular equation.",
    formulas=[r"\sum_k \frac{u_k^2}{\delta_k - \lambda} = 0"],
    labels=[LEMMA],
    scope="sizes 2 to 6, with δ_k = 1/(k + 1)² and u_k proportional to (−1)^k (k + 2)",
    assumes=["Sturm's theorem"],
    stated={"mass": lambda u_k: u_k**2, "per_interval": 1},
    wrong={"mass": abs, "per_interval": 2},
)
def finite(work: Working, mass: Callable[[sp.Expr], sp.Expr], per_interval: int) -> None:
    x = sp.Symbol("λ", positive=True)
    for size in range(2, 7):
        roots = [sp.Rational(1, n + 1) for n in range(size)]
        delta = [root**2 for root in roots]
        u = sp.Matrix([(-1) ** n * (n + 2) for n in range(size)])
        P = sp.eye(size) - u * u.T / u.dot(u)
        outer, inner = (
            (x * sp.eye(size) - matrix).det(method="domain-ge")
            for matrix in (sp.diag(*roots) * P * sp.diag(*roots), P * sp.diag(*delta) * P)
        )
        secular = sum(mass(u_k) / (x - d_k) for u_k, d_k in zip(u, delta, strict=True)) / u.dot(u)
        with work.summary(f"size {size}: the characteristic polynomials and their roots"):
            work.equal("that of PDP", inner, outer)
            work.equal("the secular form", outer, x * secular * sp.Mul(*(x - d_k for d_k in delta)))
            polynomial = sp.Poly(outer, x)
            work.same("roots on the diagonal", sum(polynomial(d_k) == 0 for d_k in delta), 0)
            for upper, lower in pairwise(delta):
                count = polynomial.count_roots(lower, upper)
                work.same(f"roots in ({lower}, {upper})", count, per_interval)
