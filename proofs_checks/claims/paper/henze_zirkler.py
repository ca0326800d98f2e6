"""Theorem 3.3: the Henze–Zirkler operator Ã has the same positive eigenvalues as A."""

from collections.abc import Callable
from itertools import product
from typing import Any

import sympy as sp

from proofs_checks.claims.claim import argument, checked, definition
from proofs_checks.claims.notation import K, Phi, beta, d, h_star, hz_first_term, zeta
from proofs_checks.claims.paper.gram import monomial
from proofs_checks.claims.tools.gaussian import GAUSSIAN_INTEGRAL, dot, expect, square
from proofs_checks.claims.working import Working

THEOREM = "thm:Henze.Zirkler.spectrum"
eigenvalue = sp.Symbol("λ", positive=True)

FACTORIZATIONS = argument(
    "henze-zirkler.factorizations",
    "X is Hilbert–Schmidt, Ã is X*X, and A is XX*. So Ã is self-adjoint, nonnegative and of trace "
    "class.",
    gap="Fubini's theorem, which turns the identities of kernels into identities of operators",
    formulas=[r"\tilde{A} = X^* X = \Pi_{\geq 3}\tilde{B}\,\Pi_{\geq 3}, \quad A = X X^*"],
    labels=[
        "eq:results.HZ.factorizations",
        "eq:introduction.operator.factorizations",
        "eq:proofs.HZ.XstarX",
        "eq:proofs.HZ.XXstar",
        THEOREM,
    ],
    consequences=[
        "gram.henze-wagner",
        "gram.henze-zirkler",
        "gram.compression",
        "feature.square-integrable",
    ],
)

EQUIVALENCE = argument(
    "henze-zirkler.equivalence",
    "Ã vanishes exactly on the quadratics, and is unitarily equivalent to A on their complement. "
    "So the two have the same positive eigenvalues, multiplicities and Fredholm determinant, and "
    "these eigenvalues are the weights of Henze and Zirkler's theorem of 1990.",
    gap="Fourier uniqueness, the polar decomposition of X, and the comparison with that article",
    formulas=[r"\ker\tilde{A} = \mathcal{P}_{\leq 2}, \quad \det(I - z\tilde{A}) = \det(I - zA)"],
    labels=[THEOREM, "eq:results.HZ.Fredholm.determinant", "eq:proofs.HZ.strict.positivity"],
    consequences=[
        "henze-zirkler.null-space",
        "trace.henze-zirkler",
        "henze-zirkler.second-trace",
        "henze-zirkler.intertwining",
        "henze-zirkler.maps",
    ],
)

UNITARY = definition(
    "henze-zirkler.unitary",
    "U is the isometric factor in the polar decomposition of X. That it is unitary is part of "
    "henze-zirkler.equivalence.",
    formulas=[r"U(\tilde{A}^{1/2} f) = X f"],
    labels=["eq:proofs.HZ.unitary.definition"],
)


@checked(
    "henze-zirkler.null-space",
    "symbolic",
    "Ã sends every polynomial of degree at most two to zero, and these form a space of dimension "
    "(d + 1)(d + 2)/2. The converse rests on k_β being the Fourier transform of μ_β.",
    formulas=[
        r"\tilde{A}\,\mathcal{P}_{\leq 2} = 0, \quad \dim\mathcal{P}_{\leq 2} = (d+1)(d+2)/2"
    ],
    labels=["eq:results.HZ.null.space", THEOREM],
    scope="every d ≥ 1 and β > 0; that nothing else is sent to zero is not checked",
    assumes=[GAUSSIAN_INTEGRAL],
    stated={"degree": 2, "dimension": (d + 1) * (d + 2) / 2},
    wrong={"degree": 3, "dimension": d * (d + 3) / 2},
)
def null_space(work: Working, degree: int, dimension: sp.Expr) -> None:
    for n in range(degree + 1):
        image = expect(h_star("x", "y") * monomial(n, "y"), 1, "y")
        work.equal(f"Ã applied to {monomial(n, 'y')}", image, 0)
    count = sum(sp.binomial(d + n - 1, n) for n in range(degree + 1))
    work.equal("the number of monomials", count, dimension)
    wave = sp.exp(sp.I * (dot("t", "x") - dot("t", "y")))
    work.equal("the transform of μ_β", expect(wave, beta**2, "t"), hz_first_term("x", "y"))


@checked(
    "henze-zirkler.second-trace",
    "symbolic",
    "The squares of the two operators have the same trace. With the traces themselves, the "
    "Fredholm determinants agree through order z².",
    formulas=[r"\int\int h^*(x,y)^2\,d\mu_1\,d\mu_1 = \int\int K(s,t)^2\,d\mu_\beta\,d\mu_\beta"],
    labels=["eq:results.HZ.Fredholm.determinant", THEOREM],
    assumes=[GAUSSIAN_INTEGRAL],
    stated={"kernel": K("s", "t")},
    wrong={"kernel": K("s", "t").subs(dot("s", "t") ** 2, 0)},
)
def second_trace(work: Working, kernel: sp.Expr) -> None:
    derived = expect(h_star("x", "y") ** 2, 1, "y", "x")
    work.equal("tr Ã²", derived, expect(kernel**2, beta**2, "t", "s"))


@checked(
    "henze-zirkler.intertwining",
    "symbolic",
    "AX and XÃ have the same kernel. So X takes an eigenfunction of Ã to one of A with the same "
    "eigenvalue, or to zero, and X* does the reverse.",
    formulas=[r"\int K(s,t)\zeta(x,t)\,d\mu_\beta(t) = \int \zeta(y,s)\,h^*(y,x)\,d\mu_1(y)"],
    labels=["eq:results.HZ.eigenfunction.forward", "eq:results.HZ.eigenfunction.backward", THEOREM],
    assumes=[GAUSSIAN_INTEGRAL, "Fubini's theorem"],
    stated={"feature": zeta},
    wrong={"feature": Phi},
)
def intertwining(work: Working, feature: Callable[[str, str], sp.Expr]) -> None:
    derived = expect(K("s", "t") * feature("x", "t"), beta**2, "t")
    work.equal("the kernel of AX", derived, expect(feature("y", "s") * h_star("y", "x"), 1, "y"))


@checked(
    "henze-zirkler.maps",
    "numerical",
    "X/√λ takes a normalized eigenfunction of Ã to one of A with the same eigenvalue, and X*/√λ "
    "takes it back.",
    formulas=[r"g = \lambda^{-1/2} X f, \quad f = \lambda^{-1/2} X^* g"],
    labels=["eq:results.HZ.eigenfunction.forward", "eq:results.HZ.eigenfunction.backward", THEOREM],
    scope="(d, β) = (1, 0.8) and (2, 0.4); six eigenfunctions each, by Gauss–Hermite quadrature",
    stated={"normalizer": 1 / sp.sqrt(eigenvalue)},
    wrong={"normalizer": 1 / eigenvalue},
)
def maps(work: Working, normalizer: sp.Expr) -> None:
    import numpy as np

    factor = sp.lambdify(eigenvalue, normalizer)
    for dimension, width, nodes in ((1, 0.8, 80), (2, 0.4, 20)):
        matrix = _quadrature(dimension, width, nodes)
        A, X = matrix(K("s", "t"), "s", "t"), matrix(zeta("x", "t"), "t", "x")
        values, vectors = np.linalg.eigh(matrix(h_star("x", "y"), "x", "y"))
        values, f = values[-6:], vectors[:, -6:]
        g = X @ f * factor(values)
        where = f"d = {dimension}, β = {width}"
        work.within(f"{where}: Ag/λ − g", abs(A @ g / values - g).max(), 1e-9)
        work.within(f"{where}: <g_i, g_j> − δ_ij", abs(g.T @ g - np.eye(6)).max(), 1e-9)
        work.within(f"{where}: the way back", abs(X.T @ g * factor(values) - f).max(), 1e-9)


def _quadrature(dimension: int, width: float, nodes: int) -> Callable[[sp.Expr, str, str], Any]:
    """A kernel's symmetrically weighted matrix. s and t follow μ_β, and x and y follow μ_1."""
    import numpy as np

    line, weights = np.polynomial.hermite_e.hermegauss(nodes)
    grid = np.array(list(product(line, repeat=dimension)))
    roots = np.sqrt(np.prod(list(product(weights / weights.sum(), repeat=dimension)), axis=1))

    def matrix(kernel: sp.Expr, row: str, column: str) -> Any:
        a, b = (grid * (width if name in "st" else 1) for name in (row, column))
        variables = d, beta, square(row), square(column), dot(row, column)
        function = sp.lambdify(variables, kernel, "numpy")
        values = function(dimension, width, (a * a).sum(1)[:, None], (b * b).sum(1), a @ b.T)
        return roots[:, None] * values * roots

    return matrix
