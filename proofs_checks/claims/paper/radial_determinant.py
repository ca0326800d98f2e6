"""Proposition 4.5: the radial Fredholm determinant, in its two forms."""

from collections.abc import Callable, Sequence
from itertools import combinations
from math import prod
from typing import Any, TypeAlias

import sympy as sp
from flint import acb, arb
from sympy.polys.matrices import DomainMatrix

from certify.rigor.balls import plus_minus
from proofs_checks.claims.claim import argument, checked
from proofs_checks.claims.notation import c, k, level, rho, weight, y
from proofs_checks.claims.points import EXCEPTIONAL, ORDINARY, Point, listed
from proofs_checks.claims.tools.kernel_block import KERNEL_EXPANSION
from proofs_checks.claims.working import Working

PROPOSITION = "prop:radial.Fredholm.determinant"
TERMS = 36

# A form takes z and the first terms of d_k, π_k and y_k, as symbols or as balls.
Form: TypeAlias = Callable[[Any, Sequence[Any], Sequence[Any], Sequence[Any]], Any]


def product_form(z: Any, d: Sequence[Any], pi: Sequence[Any], y: Sequence[Any]) -> Any:
    """(15)."""
    terms = [z * d_k * pi_k / (1 - z * d_k) for d_k, pi_k in zip(d, pi, strict=True)]
    s = [sum(term * prod([y_k] * n) for term, y_k in zip(terms, y, strict=True)) for n in range(3)]
    return prod(1 - z * d_k for d_k in d) * ((1 + s[0]) * (1 + s[2]) - s[1] * s[1])


def entire_form(z: Any, d: Sequence[Any], pi: Sequence[Any], y: Sequence[Any]) -> Any:
    """(44)."""
    indices, p = range(len(d)), [1 - z * d_k for d_k in d]

    def P(*omitted: int) -> Any:
        return prod(p[r] for r in indices if r not in omitted)

    single = sum(d[i] * pi[i] * (1 + y[i] * y[i]) * P(i) for i in indices)
    double = sum(
        d[i] * d[j] * pi[i] * pi[j] * (y[i] - y[j]) * (y[i] - y[j]) * P(i, j)
        for i, j in combinations(indices, 2)
    )
    return P() + z * single + z * z * double


FORMS = {"product": product_form, "entire": entire_form}
WRONG_FORMS: dict[str, Form] = {
    "product": lambda z, d, pi, y: product_form(z, d, [-pi_k for pi_k in pi], y),
    "entire": lambda z, d, pi, y: entire_form(z, d, pi, [2 * y_k for y_k in y]),
}

ENTIRE = argument(
    "determinant.entire",
    "D_0 is entire, its apparent poles are removable, and it is the Fredholm determinant of the "
    "radial block. So its zeros are the reciprocals of the radial eigenvalues.",
    gap="locally uniform convergence of the expansion, and the identity theorem",
    formulas=[r"\mathcal{D}_0(z) = \det(I - zA^{(0)})"],
    labels=[PROPOSITION, "eq:reduction.radial.Fredholm.identity"],
    consequences=["determinant.finite-sections", "determinant.two-forms"],
)


@checked(
    "determinant.finite-sections",
    "instances",
    "Cut to N terms, both forms of D_0 are the determinant of the N × N radial matrix.",
    formulas=[
        r"\mathcal{D}_0(z) = P(z)\det\left[I_2 + z\sum_k \frac{d_k\pi_{0,k}}{1-z d_k}"
        r" v_k v_k^\top\right], \quad P(z) = \prod_k (1 - z d_k)",
        r"\mathcal{D}_0(z) = P + z\sum_k d_k\pi_{0,k}(1+y_k^2) P_k"
        r" + z^2\sum_{i<j} d_i d_j\pi_{0,i}\pi_{0,j}(y_i-y_j)^2 P_{i,j}",
    ],
    labels=["eq:results.radial.Fredholm.determinant", "eq:reduction.radial.entire.expansion"],
    scope="N = 1, 2, 3, with z and every d_k, π_k and y_k symbolic",
    stated=FORMS,
    wrong=WRONG_FORMS,
)
def finite_sections(work: Working, **forms: Form) -> None:
    z = sp.Symbol("z", real=True)
    for size in (1, 2, 3):
        d, pi, y = (sp.symbols(f"{name}:{size}", positive=True) for name in "dπy")
        rows = sp.Matrix([[1, y_k] for y_k in y])
        # This is similar to D^(1/2)(I − UUᵀ)D^(1/2), and has no square roots.
        block = sp.diag(*d) * (sp.eye(size) - sp.diag(*pi) * rows * rows.T)
        matrix = DomainMatrix.from_Matrix(sp.eye(size) - z * block)
        determinant = matrix.domain.to_sympy(matrix.det())
        with work.summary(f"N = {size}: det(I − zA) against both forms"):
            for name, form in forms.items():
                work.equal(f"the {name} form", determinant, form(z, d, pi, y))


@checked(
    "determinant.two-forms",
    "certified",
    "Both forms of D_0 equal the determinant computed from the kernel: at a negative point, at a "
    "complex one and next to an apparent pole. The entire form does so on the pole too.",
    formulas=[r"\mathcal{D}_0(z) = \det(I - zA^{(0)})"],
    labels=["eq:reduction.radial.Fredholm.identity", "eq:reduction.radial.entire.expansion"],
    scope=f"{listed(*ORDINARY, *EXCEPTIONAL)}; c·z = −3, 5 + 4i, 1 + 10⁻⁹ and 1; to 15 digits",
    assumes=[KERNEL_EXPANSION, "the two forms cut to N terms are equal, by Cauchy–Binet"],
    uses=["blocks.isometry", "determinant.finite-sections"],
    stated=FORMS,
    wrong=WRONG_FORMS,
)
def two_forms(work: Working, **forms: Form) -> None:
    places = {"−3": acb(-3), "5 + 4i": acb(5, 4), "1 + 1e-9": 1 + acb("1e-9"), "1": acb(1)}
    for point in (*ORDINARY, *EXCEPTIONAL):
        d, pi, ys = (
            [point.ball(e, {k: i}) for i in range(TERMS)] for e in (level(0), weight(0), y())
        )
        for text, scaled in places.items():
            z = scaled / point.ball(c)
            error = plus_minus(_truncation_bound(point, abs(z), d))
            for name, form in forms.items():
                if (name, text) != ("product", "1"):
                    stated = form(z, d, pi, ys) + acb(error, error)
                    found = point.block(0).determinant(z)
                    work.agree(f"{point}, cz = {text}, {name} form", found, stated, digits=15)


def _truncation_bound(point: Point, t: arb, d: Sequence[arb]) -> arb:
    """How far (44) moves, for |z| = t, when it is cut to N = len(d) terms.

    Put e_k = d_k π_k (1 + y_k²). The isometry gives Σ e_k ≤ 2c, and at most 2d_N from N on. Also
    (y_i − y_j)² ≤ (1 + y_i²)(1 + y_j²). With δ = Σ_{k≥N} d_k, every product of factors 1 − zd_k
    is at most B = exp(tδ) Π_{k<N}(1 + t d_k), and loses at most B·tδ by the cut. So the three
    parts move by at most B·t(δ + 2d_N)(1 + 2tc)² together.
    """
    first_dropped = point.ball(level(0, len(d)))
    delta = first_dropped / point.ball(1 - rho)
    products = (t * delta).exp() * prod((1 + t * d_k for d_k in d), start=arb(1))
    return products * t * (delta + 2 * first_dropped) * (1 + 2 * t * d[0]) ** 2
