"""Section 2: the parameters, the weights and the classical polynomials."""

from itertools import combinations_with_replacement

import sympy as sp

from proofs_checks.claims.claim import argument, checked
from proofs_checks.claims.notation import (
    Omega,
    beta,
    d,
    ell,
    half,
    in_q,
    k,
    omega,
    q,
    q_of_beta,
    rho,
    weight,
)
from proofs_checks.claims.tools.gaussian import GAUSSIAN_INTEGRAL, dot, expect, square
from proofs_checks.claims.tools.series import (
    BINOMIAL_SERIES,
    GAMMA_INTEGRAL,
    binomial_sum,
    gamma_integral,
)
from proofs_checks.claims.working import Working


@checked(
    "parameters",
    "symbolic",
    "q lies in (0, 1), and β², Ω and ω are rational functions of it. So q can stand in for β.",
    formulas=[
        r"\Omega = \sqrt{1+4\beta^2}, \quad q = \frac{\Omega-1}{\Omega+1}, \quad \rho = q^2,"
        r" \quad c = (1-q)^d",
        r"\beta^2 = \frac{q}{(1-q)^2}, \quad \Omega = \frac{1+q}{1-q},"
        r" \quad \omega = \frac{\Omega}{2\beta^2} = \frac{1-q^2}{2q}",
    ],
    labels=["eq:definitions.parameter.identities"],
    scope="every β > 0",
    stated={
        "beta_squared": q / (1 - q) ** 2,
        "big_omega": (1 + q) / (1 - q),
        "small_omega": (1 - q**2) / (2 * q),
    },
    wrong={"beta_squared": q / (1 - q**2), "small_omega": (1 + q**2) / (2 * q)},
)
def identities(
    work: Working, beta_squared: sp.Expr, big_omega: sp.Expr, small_omega: sp.Expr
) -> None:
    u = sp.Symbol("u", positive=True)
    work.note("Every β > 0 is √(u(1 + u)) for one u > 0.")

    def in_u(expression: sp.Expr) -> sp.Expr:
        return expression.subs(q, q_of_beta).subs(beta, sp.sqrt(u * (1 + u)))

    work.positive("q", in_u(q))
    work.positive("1 − q", in_u(1 - q))
    work.equal("β²", in_u(beta**2), in_u(beta_squared))
    work.equal("Ω", in_u(Omega), in_u(big_omega))
    work.equal("ω", in_u(omega), in_u(small_omega))
    work.equal("q(β) at β = √q/(1 − q)", in_q(q_of_beta), q)


@checked(
    "weights.sum",
    "symbolic",
    "In each sector the weights π add up to one.",
    formulas=[
        r"\Lambda_{\ell,k} = c\,q^\ell \rho^k, \quad"
        r" \pi_{\ell,k} = (1-\rho)^{d/2+\ell}\frac{(d/2+\ell)_k}{k!}\rho^k, \quad"
        r" \sum_k \pi_{\ell,k} = 1"
    ],
    labels=["eq:definitions.Gaussian.levels.and.weights"],
    scope="every d ≥ 1, β > 0 and ℓ ≥ 0",
    assumes=[BINOMIAL_SERIES],
    stated={"pi": weight(ell)},
    wrong={"pi": weight(ell) / (1 - rho) ** ell},
)
def weights_sum(work: Working, pi: sp.Expr) -> None:
    work.equal("Σ π_{ℓ,k}", binomial_sum(pi, d / 2 + ell, rho), 1)


SERIES_DOMAIN = argument(
    "series.convergence",
    "The series Q converges locally uniformly away from its poles and from 0, and diverges at 0. "
    "The product for a Fredholm determinant converges locally uniformly.",
    gap="comparison with the binomial series, and the criterion for infinite products",
    formulas=[r"Q_{a,j}(x) = \sum_k \frac{k^j (a)_k}{k!}\frac{\rho^k}{\rho^k-x}"],
    unlabelled=(2, "after (11)"),
    consequences=["spectrum.one-root-an-interval", "determinant.two-forms"],
)

a = sp.Symbol("a", positive=True)  # α + 1


@checked(
    "polynomials.norms",
    "instances",
    "The Hermite and Laguerre polynomials of the Rodrigues formulas are orthogonal with the usual "
    "norms, and Hermite polynomials are Laguerre polynomials in the square.",
    formulas=[
        r"\int H_m H_n e^{-x^2} dx = \sqrt{\pi}\,2^n n!\,\delta_{mn}, \quad"
        r" \int_0^\infty L_j^{(\alpha)} L_k^{(\alpha)} u^\alpha e^{-u} du"
        r" = \frac{\Gamma(k+\alpha+1)}{k!}\delta_{jk}",
        r"H_{2k+\ell}(z) = (-1)^k 2^{2k+\ell} k!\, z^\ell L_k^{(\ell-1/2)}(z^2), \quad \ell = 0, 1",
    ],
    unlabelled=(2, "before (10)"),
    scope="indices 0 to 3, and every α > −1",
    assumes=[GAUSSIAN_INTEGRAL, GAMMA_INTEGRAL],
    stated={
        "hermite_norm": sp.sqrt(sp.pi) * 2**k * sp.factorial(k),
        "laguerre_norm": sp.gamma(k + a) / sp.factorial(k),
        "conversion": (-1) ** k * 2 ** (2 * k + ell) * sp.factorial(k),
    },
    wrong={"laguerre_norm": sp.gamma(k + a + 1) / sp.factorial(k)},
)
def norms(
    work: Working, hermite_norm: sp.Expr, laguerre_norm: sp.Expr, conversion: sp.Expr
) -> None:
    u, z = sp.Symbol("u", positive=True), dot("e", "Z")  # e is a unit vector
    hermite = [sp.expand((-1) ** n * sp.exp(z**2) * sp.exp(-(z**2)).diff(z, n)) for n in range(8)]
    density = u ** (a - 1) * sp.exp(-u)
    laguerre = [(u**n * density).diff(u, n) / density / sp.factorial(n) for n in range(4)]
    with work.summary("orthogonality and norms"):
        for i, j in combinations_with_replacement(range(4), 2):
            mean = expect(hermite[i] * hermite[j], half, "Z").subs(square("e"), 1)
            work.equal(
                f"<H_{i}, H_{j}>", sp.sqrt(sp.pi) * mean, int(i == j) * hermite_norm.subs(k, j)
            )
            integral = gamma_integral(laguerre[i] * laguerre[j] * density, u)
            work.equal(f"<L_{i}, L_{j}>", integral, int(i == j) * laguerre_norm.subs(k, j))
    with work.summary("Hermite polynomials as Laguerre polynomials"):
        for n, polynomial in enumerate(hermite):
            index, parity = divmod(n, 2)
            factor = conversion.subs({k: index, ell: parity}) * sp.sqrt(u) ** parity
            converted = factor * laguerre[index].subs(a, parity + half)
            work.equal(f"H_{n}(√u)", polynomial.subs(z, sp.sqrt(u)), converted)
