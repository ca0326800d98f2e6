"""Proposition 4.2: the same eigenspaces, in spherical harmonics and Laguerre polynomials."""

from itertools import product

import sympy as sp

from proofs_checks.claims.claim import argument, checked
from proofs_checks.claims.notation import (
    Omega,
    beta,
    c,
    d,
    density,
    ell,
    gaussian_kernel,
    in_q,
    k,
    laguerre_normalizer,
    omega,
    q,
    rho,
    sphere_area,
)
from proofs_checks.claims.tools.gaussian import GAUSSIAN_INTEGRAL, dot, expect, square
from proofs_checks.claims.tools.normal_form import UnitSymbol
from proofs_checks.claims.working import Working

PROPOSITION = "prop:spherical.Mercer.expansion"
LAGUERRE_GENERATOR = (
    "Σ L_k^(α)(u) z^k = (1 − z)^(−α−1) exp(−uz/(1 − z)), and it may be integrated termwise"
)
ISOTROPIC = "the powers (a·x)^ℓ with complex a and a·a = 0 span the harmonics of degree ℓ, if d ≥ 2"
z = UnitSymbol("z")

BASIS = argument(
    "laguerre.basis",
    "The functions ψ are an orthonormal basis of L²(μ_β).",
    gap="orthogonality of spherical harmonics, and a dimension count in each eigenspace of B",
    labels=[PROPOSITION],
    consequences=["laguerre.norm", "laguerre.eigenvalues", "multiplicities.total"],
)


@checked(
    "laguerre.norm",
    "symbolic",
    "The radial parts of the functions ψ in one sector are orthonormal.",
    formulas=[
        r"\psi_{\ell,k,j} = (2\pi\beta^2)^{d/4}"
        r" \sqrt{\frac{2\omega^{\ell+d/2} k!}{\Gamma(k+\ell+d/2)}}\,"
        r" r^\ell L_k^{(\ell+d/2-1)}(\omega r^2)\, e^{-(1-q) r^2/2}\, Y_{\ell,j}(\theta)"
    ],
    labels=["eq:reduction.spherical.Laguerre.functions", PROPOSITION],
    scope="every d ≥ 1, β > 0, ℓ and k",
    assumes=["the orthogonality and norms of the Laguerre polynomials"],
    uses=["polynomials.norms"],
    stated={"normalizer": laguerre_normalizer(ell), "decay": (1 - q) / 2},
    wrong={"normalizer": laguerre_normalizer(ell + 1), "decay": (1 + q) / 2},
)
def norm(work: Working, normalizer: sp.Expr, decay: sp.Expr) -> None:
    u = sp.Symbol("u", positive=True)
    r = sp.sqrt(u / omega)
    in_polar = density(beta**2, r**2) * r ** (d - 1) * r.diff(u)
    measure = (normalizer * r**ell * sp.exp(-decay * r**2)) ** 2 * in_polar
    a = ell + d / 2
    laguerre_weight = u ** (a - 1) * sp.exp(-u) * sp.factorial(k) / sp.gamma(k + a)
    work.note("With u = ωr², what multiplies L_k(u)² must be the normalized Laguerre weight.")
    work.equal("the weight", in_q(measure), laguerre_weight)


def generator(t: str, angular: sp.Expr, radial: sp.Expr) -> sp.Expr:
    """Σ (angular·a·t)^ℓ/ℓ! · radial^k L_k^(ℓ+d/2−1)(ω|t|²) exp(−(1 − q)|t|²/2), over ℓ and k."""
    exponent = (angular * dot("a", t) - omega * square(t) * radial) / (1 - radial)
    return in_q((1 - radial) ** (-d / 2) * sp.exp(exponent - (1 - q) * square(t) / 2))


@checked(
    "laguerre.eigenvalues",
    "symbolic",
    "Each ψ is an eigenfunction of B.",
    formulas=[r"B\psi_{\ell,k,j} = c\,q^{\ell+2k}\,\psi_{\ell,k,j}"],
    labels=["eq:reduction.spherical.Mercer.eigenvalues", PROPOSITION],
    scope="every d ≥ 2, β > 0, ℓ and k; for d = 1 see hermite.eigenvalues",
    assumes=[GAUSSIAN_INTEGRAL, LAGUERRE_GENERATOR, ISOTROPIC],
    stated={"top": c, "angular": q, "radial": rho},
    wrong={"radial": q},
)
def eigenvalues(work: Working, top: sp.Expr, angular: sp.Expr, radial: sp.Expr) -> None:
    work.note("In the generating function G(a, z), the factor q^(ℓ+2k) gives G(qa, q²z).")
    image = expect(gaussian_kernel("s", "t") * generator("t", sp.S.One, z), in_q(beta**2), "t")
    work.equal("B G(a, z)", image.subs(square("a"), 0), top * generator("s", angular, radial * z))


@checked(
    "laguerre.oscillator",
    "instances",
    "Products of Hermite polynomials, and harmonics times Laguerre polynomials, are "
    "eigenfunctions of one differential operator, with twice their degree as eigenvalue.",
    formulas=[r"(-\Delta + 2 z^\top\nabla) \prod_i H_{\nu_i}(z_i) = 2|\nu| \prod_i H_{\nu_i}(z_i)"],
    labels=["eq:product.Hermite"],
    scope="d = 1, 2, 3 with every ν_i ≤ 2; d = 2, 3 with ℓ ≤ 3, k ≤ 2 and Y = (z₁ + iz₂)^ℓ",
    stated={"per_degree": sp.Integer(2)},
    wrong={"per_degree": sp.S.One},
)
def oscillator(work: Working, per_degree: sp.Expr) -> None:
    def compare(what: str, polynomial: sp.Expr, degree: int) -> None:
        p = sp.Poly(polynomial, *zs)
        image = sum(2 * p.diff(z_i) * z_i - p.diff((z_i, 2)) for z_i in zs)
        work.equal(what, (image - p * per_degree * degree).as_expr(), 0)

    for dimension in (1, 2, 3):
        zs = sp.symbols(f"z1:{dimension + 1}", real=True)
        with work.summary(f"d = {dimension}: the eigenvalue equations"):
            for nu in product(range(3), repeat=dimension):
                compare(f"ν = {nu}", sp.Mul(*map(sp.hermite, nu, zs)), sum(nu))
            for degree, index in product(range(4 if dimension > 1 else 0), range(3)):
                alpha = degree + sp.Rational(dimension, 2) - 1
                radial = sp.assoc_laguerre(index, alpha, sum(z_i**2 for z_i in zs))
                harmonic = (zs[0] + sp.I * zs[1]) ** degree
                compare(f"ℓ = {degree}, k = {index}", harmonic * radial, degree + 2 * index)


@checked(
    "laguerre.one-dimension",
    "symbolic",
    "At d = 1 the functions (−1)^k e_2k and (−1)^k e_(2k+1) are Laguerre functions. They are the "
    "general ψ with a sphere of two points, so the formulas for d ≥ 2 carry over.",
    formulas=[
        r"\psi_{0,k,1} = \frac{2^k k!\,\Omega^{1/4}}{\sqrt{(2k)!}}"
        r" L_k^{(-1/2)}(\omega x^2)\, e^{-x^2/(\Omega+1)}",
        r"\psi_{1,k,1} = \frac{2^{k+1/2} k!\,\Omega^{1/4}\sqrt{\omega}}{\sqrt{(2k+1)!}}\,"
        r" x L_k^{(1/2)}(\omega x^2)\, e^{-x^2/(\Omega+1)}",
    ],
    labels=[PROPOSITION, "rem:one.dimensional.case"],
    scope="d = 1, every β > 0 and k",
    assumes=["H_(2k+ℓ)(z) = (−1)^k 2^(2k+ℓ) k! z^ℓ L_k^(ℓ−1/2)(z²) for ℓ = 0, 1"],
    uses=["polynomials.norms"],
    stated={
        "even": 2**k * sp.factorial(k) * sp.root(Omega, 4) / sp.sqrt(sp.factorial(2 * k)),
        "odd": 2**k
        * sp.factorial(k)
        * sp.root(Omega, 4)
        * sp.sqrt(2 * omega / sp.factorial(2 * k + 1)),
    },
    wrong={"even": 2**k * sp.factorial(k) * sp.root(Omega, 4) / sp.sqrt(sp.factorial(2 * k + 1))},
)
def one_dimension(work: Working, even: sp.Expr, odd: sp.Expr) -> None:
    work.equal("the rate of decay", in_q(1 / (Omega + 1)), (1 - q) / 2)
    for parity, stated in enumerate((even, odd)):
        n = 2 * k + parity
        conversion = 2**n * sp.factorial(k) * sp.sqrt(omega) ** parity
        hermite = sp.root(Omega, 4) / sp.sqrt(2**n * sp.factorial(n)) * conversion
        spherical = (laguerre_normalizer(parity) / sp.sqrt(sphere_area)).subs(d, 1)
        work.equal(f"ℓ = {parity}: the constant from (27)", in_q(hermite), in_q(stated))
        work.equal(f"ℓ = {parity}: the constant from (30)", in_q(spherical), in_q(stated))
