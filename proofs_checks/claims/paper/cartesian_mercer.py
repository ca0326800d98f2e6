"""Proposition 4.1: the Hermite functions diagonalize the Gaussian operator B."""

import sympy as sp

from proofs_checks.claims.claim import argument, checked
from proofs_checks.claims.notation import (
    Omega,
    beta,
    c,
    d,
    gaussian_kernel,
    hermite_function,
    in_q,
    k,
    omega,
    q,
)
from proofs_checks.claims.tools.gaussian import GAUSSIAN_INTEGRAL, dot, expect, square
from proofs_checks.claims.tools.series import BINOMIAL_SERIES, binomial_sum, taylor
from proofs_checks.claims.working import Working

PROPOSITION = "prop:Cartesian.Mercer.expansion"
HERMITE_GENERATOR = "Σ H_n(u) z^n/n! = exp(2uz − z²), and it may be integrated termwise"
u, v, s, t = sp.symbols("u v s t", real=True)
MEHLER = sp.exp((2 * q * u * v - q**2 * (u**2 + v**2)) / (1 - q**2)) / sp.sqrt(1 - q**2)

EXPANSION = argument(
    "hermite.basis",
    "The Hermite functions are complete in L²(μ_β), and their series for the Gaussian kernel "
    "converges locally uniformly.",
    gap="completeness of the Hermite polynomials, Dini's theorem and tensor products",
    formulas=[r"e^{-\|s-t\|^2/2} = \sum_\nu c\,q^{|\nu|} e_\nu(s) e_\nu(t)"],
    labels=[PROPOSITION, "eq:reduction.Cartesian.Mercer.kernel"],
    consequences=["hermite.orthonormal", "hermite.eigenvalues", "hermite.mehler", "hermite.trace"],
)


def generator(z: str, t: str, scale: sp.Expr = sp.S.One) -> sp.Expr:
    """Σ (2^|ν|/ν!)^(1/2) (scale·z)^ν e_ν(t)/Ω^(d/4), from (27)."""
    hermite = 2 * scale * sp.sqrt(omega) * dot(z, t) - scale**2 * square(z)
    return in_q(sp.exp(hermite - square(t) / (Omega + 1)))


@checked(
    "hermite.orthonormal",
    "symbolic",
    "The Hermite functions are orthonormal in L²(μ_β).",
    formulas=[
        r"e_\nu(x) = \frac{\Omega^{d/4}}{\sqrt{2^{|\nu|}\nu!}}\, e^{-\|x\|^2/(\Omega+1)}"
        r" \prod_j H_{\nu_j}(\sqrt{\omega}\, x_j)"
    ],
    labels=["eq:cartesian.eigenfunctions", PROPOSITION],
    scope="every d ≥ 1, β > 0 and pair of multi-indices",
    assumes=[GAUSSIAN_INTEGRAL, HERMITE_GENERATOR],
    stated={"normalizer": Omega ** (d / 4)},
    wrong={"normalizer": Omega ** (d / 2)},
)
def orthonormal(work: Working, normalizer: sp.Expr) -> None:
    work.note("Orthonormal means that two generating functions have the product exp(2 z·w).")
    inner = expect(generator("z", "t") * generator("w", "t"), in_q(beta**2), "t")
    work.equal("<G_z, G_w>", in_q(normalizer**2) * inner, sp.exp(2 * dot("z", "w")))


@checked(
    "hermite.eigenvalues",
    "symbolic",
    "Each Hermite function is an eigenfunction of B, with a geometric eigenvalue.",
    formulas=[r"B e_\nu = c\,q^{|\nu|} e_\nu"],
    labels=["eq:reduction.Cartesian.Mercer.eigenvalues", PROPOSITION],
    scope="every d ≥ 1, β > 0 and multi-index",
    assumes=[GAUSSIAN_INTEGRAL, HERMITE_GENERATOR],
    stated={"top": c, "ratio": q},
    wrong={"ratio": q**2, "top": (1 - q) ** (d / 2)},
)
def eigenvalues(work: Working, top: sp.Expr, ratio: sp.Expr) -> None:
    work.note("In the generating function G_z, the factor q^|ν| turns z into qz.")
    image = expect(gaussian_kernel("s", "t") * generator("z", "t"), in_q(beta**2), "t")
    work.equal("B G_z", image, top * generator("z", "s", ratio))


@checked(
    "hermite.mehler",
    "symbolic",
    "By Mehler's formula the series in one dimension has prefactor 1 and exponent −(s − t)²/2.",
    formulas=[r"\sum_n (1-q) q^n e_n(s) e_n(t) = e^{-(s-t)^2/2}"],
    labels=["eq:proofs.Mehlers.formula", "eq:1d.expansion"],
    scope="every β > 0",
    assumes=["Mehler's formula"],
    uses=["hermite.mehler-terms"],
    stated={
        "prefactor": (1 - q) * sp.sqrt(Omega) / sp.sqrt(1 - q**2),
        "exponent": -(s**2 + t**2) / (Omega + 1)
        + (2 * q * omega * s * t - q**2 * omega * (s**2 + t**2)) / (1 - q**2),
        "kernel": sp.exp(-((s - t) ** 2) / 2),
    },
    wrong={"prefactor": (1 - q) * Omega / sp.sqrt(1 - q**2), "kernel": sp.exp(-((s + t) ** 2) / 2)},
)
def mehler(work: Working, prefactor: sp.Expr, exponent: sp.Expr, kernel: sp.Expr) -> None:
    hermite_part = MEHLER.subs({u: sp.sqrt(omega) * s, v: sp.sqrt(omega) * t})
    series = in_q((1 - q) * hermite_function(0, s) * hermite_function(0, t) * hermite_part)
    work.equal("the prefactor", series.subs({s: 0, t: 0}), in_q(prefactor))
    work.equal("the series, against (49)", series, in_q(prefactor * sp.exp(exponent)))
    work.equal("the series, against (50)", series, kernel)


@checked(
    "hermite.mehler-terms",
    "instances",
    "Mehler's formula is quoted correctly.",
    formulas=[
        r"\sum_n \frac{q^n}{2^n n!} H_n(u) H_n(v) = \frac{1}{\sqrt{1-q^2}}"
        r" \exp\frac{2quv - q^2(u^2+v^2)}{1-q^2}"
    ],
    labels=["eq:proofs.Mehlers.formula"],
    scope="the coefficients of q⁰ to q⁴",
    stated={"closed_form": MEHLER},
    wrong={"closed_form": MEHLER.subs(u, -u)},
)
def mehler_terms(work: Working, closed_form: sp.Expr) -> None:
    for n, stated in enumerate(taylor(closed_form, q, 5)):
        term = sp.hermite(n, u) * sp.hermite(n, v) / (2**n * sp.factorial(n))
        work.equal(f"the coefficient of q^{n}", term, stated)


@checked(
    "hermite.trace",
    "symbolic",
    "The eigenvalues of B add up to one, as the diagonal of its kernel does.",
    formulas=[r"\mathrm{tr}\,B = \sum_\nu c\,q^{|\nu|} = 1"],
    labels=[PROPOSITION],
    assumes=[BINOMIAL_SERIES],
    stated={"eigenvalue": c * q**k},
    wrong={"eigenvalue": (1 - q) * q**k},
)
def trace(work: Working, eigenvalue: sp.Expr) -> None:
    total = binomial_sum(sp.binomial(k + d - 1, k) * eigenvalue, d, q)
    work.equal("tr B", total, gaussian_kernel("t", "t"))
