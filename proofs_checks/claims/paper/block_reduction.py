"""Proposition 4.3: A is B less a correction of finite rank, which lives in three sectors."""

from collections.abc import Callable
from functools import cache

import sympy as sp

from proofs_checks.claims.claim import argument, checked, definition
from proofs_checks.claims.notation import (
    K,
    beta,
    d,
    ell,
    gaussian_kernel,
    in_q,
    k,
    laguerre_normalizer,
    level,
    omega,
    q,
    rho,
    sphere_area,
    v,
    weight,
    y,
)
from proofs_checks.claims.paper.spherical_mercer import ISOTROPIC, LAGUERRE_GENERATOR, z
from proofs_checks.claims.tools.gaussian import GAUSSIAN_INTEGRAL, dot, expect, square
from proofs_checks.claims.tools.normal_form import normal_form
from proofs_checks.claims.tools.series import (
    BINOMIAL_SERIES,
    GAMMA_INTEGRAL,
    binomial_sum,
    gamma_integral,
)
from proofs_checks.claims.working import Working

PROPOSITION = "prop:exact.block.reduction"
POLAR = "a Gaussian vector's direction is uniform and independent of its length"
a, excess, u = sp.symbols("a σ u", positive=True)  # α + 1 and s − 1

LAPLACE = sp.gamma(k + a) / sp.factorial(k) * excess**k / (1 + excess) ** (k + a)
HARMONIC_NORMALIZERS = [
    sp.sqrt(1 / sphere_area),
    sp.sqrt(d / sphere_area),
    sp.sqrt(d * (d + 2) / (2 * sphere_area)),
]

NAMES = definition(
    "blocks.definition",
    "g is the standard Gaussian bump, V_0 the closed span of the radial ψ, and U_0 the map from "
    "R² whose rows are √π_k (1, y_k).",
    formulas=[r"g(x) = e^{-\|x\|^2/2}, \quad (U_0 a)_k = \sqrt{\pi_{0,k}}\; v_k^\top a"],
    labels=["eq:def.g", "eq:def.V.0", "eq:def.U.0"],
)

REDUCTION = argument(
    "blocks.reduction",
    "A splits into one block for each angular copy. It is B in degrees 3 and up, a diagonal less "
    "rank one in degrees 1 and 2, and a diagonal less rank two in the radial sector.",
    gap="orthogonality of the sectors, and the passage from coefficients to operators",
    labels=[PROPOSITION],
    consequences=["blocks.finite-rank", "blocks.coefficients", "blocks.entries", "blocks.isometry"],
)


@checked(
    "blocks.finite-rank",
    "symbolic",
    "The correction is a sum of rank-one terms: a constant, d linear ones, a radial quadratic and "
    "the traceless quadratics, each times g.",
    formulas=[
        r"A = B - g \otimes g - \sum_i (x_i g) \otimes (x_i g)"
        r" - \frac{\|x\|^2 g \otimes \|x\|^2 g}{2d}"
        r" - \sum_j \frac{(x^\top E_j x) g \otimes (x^\top E_j x) g}{2}"
    ],
    labels=["eq:reduction.finite.rank.decomposition", "eq:traceless.sum.2nd.term", PROPOSITION],
    scope="every d ≥ 1",
    assumes=["Parseval's identity in the traceless symmetric matrices"],
    stated={"radial": 1 / sp.sqrt(2 * d), "traceless": 1 / sp.sqrt(2)},
    wrong={"radial": 1 / sp.sqrt(2 * d + 4), "traceless": sp.S.Half},
)
def finite_rank(work: Working, radial: sp.Expr, traceless: sp.Expr) -> None:
    ss, tt, st = square("s"), square("t"), dot("s", "t")
    work.note("The sum over E_j is tr[(ssᵀ − |s|²I/d)(ttᵀ − |t|²I/d)].")
    parseval = st**2 - 2 * ss * tt / d + ss * tt * d / d**2
    polynomial = 1 + st + radial**2 * ss * tt + traceless**2 * parseval
    removed = polynomial * sp.exp(-ss / 2) * sp.exp(-tt / 2)
    work.equal("the kernel of B − A", gaussian_kernel("s", "t") - K("s", "t"), removed)


def sphere_integral(polynomial: sp.Expr, degree: int) -> sp.Expr:
    """The integral over the unit sphere of a polynomial in θ, homogeneous of degree 2·`degree`."""
    return sphere_area * expect(polynomial, 1, "θ") / expect(square("θ") ** degree, 1, "θ")


@cache
def angular_product(degree: int) -> sp.Expr:
    """∫P_i P_j over the sphere, for P = 1, θ_i or θᵀE_iθ. The symbol δ stands for δ_ij."""
    delta, ab = sp.Symbol("δ", real=True), dot("a", "b")
    integral = sphere_integral((dot("a", "θ") * dot("b", "θ")) ** degree, degree)
    # It is bilinear in E = aaᵀ and F = bbᵀ, which have tr E = a·a and tr EF = (a·b)².
    traceless = integral.subs({square("a"): 0, square("b"): 0})
    return normal_form(traceless / ab**degree * delta ** min(degree, 1))


def angular_factor(degree: int) -> sp.Expr:
    """α_ℓ: the integral of Y against the angular part of the removed function."""
    removed = 1 / sp.sqrt(2) if degree == 2 else 1
    return removed * HARMONIC_NORMALIZERS[degree] * angular_product(degree)


@checked(
    "blocks.angular-factors",
    "symbolic",
    "The chosen harmonics of degree 0, 1 and 2 are orthonormal, and have these integrals against "
    "1, θ_i and θᵀE_iθ/√2. Here σ is the area of the sphere.",
    formulas=[
        r"Y_0 = \sigma^{-1/2}, \quad Y_{1,i} = \sqrt{d/\sigma}\;\theta_i, \quad"
        r" Y_{2,j} = \sqrt{d(d+2)/2\sigma}\;\theta^\top E_j\theta",
        r"\alpha_0^2 = \sigma, \quad \alpha_1^2 = \frac{\sigma}{d}, \quad"
        r" \alpha_2^2 = \frac{\sigma}{d(d+2)}, \quad"
        r" \alpha_\ell^2 = \frac{2^{1-\ell}\pi^{d/2}}{\Gamma(d/2+\ell)}",
    ],
    labels=["eq:reduction.aligned.harmonics", "eq:3.identities"],
    scope="every d ≥ 2",
    assumes=[GAUSSIAN_INTEGRAL, POLAR, "the sphere has area 2π^(d/2)/Γ(d/2)"],
    stated={
        "normalizers": HARMONIC_NORMALIZERS,
        "factors": [sp.sqrt(sphere_area / n) for n in (1, d, d * (d + 2))],
        "squared": 2 ** (1 - ell) * sp.pi ** (d / 2) / sp.gamma(d / 2 + ell),
    },
    wrong={
        "normalizers": [*HARMONIC_NORMALIZERS[:2], sp.sqrt(d * (d + 2) / sphere_area)],
        "factors": [sp.sqrt(sphere_area / n) for n in (1, d, d * (d + 1))],
    },
)
def angular_factors(
    work: Working, normalizers: list[sp.Expr], factors: list[sp.Expr], squared: sp.Expr
) -> None:
    for degree in range(3):
        delta = sp.Symbol("δ", real=True) if degree else sp.S.One
        inner = normalizers[degree] ** 2 * angular_product(degree)
        work.equal(f"ℓ = {degree}: <Y_i, Y_j>", inner, delta)
        work.equal(f"ℓ = {degree}: the integral", angular_factor(degree), delta * factors[degree])
        work.equal(f"α_{degree}²", (angular_factor(degree) / delta) ** 2, squared.subs(ell, degree))


@checked(
    "blocks.laplace",
    "symbolic",
    "The Laplace transform of a Laguerre polynomial times its power weight.",
    formulas=[
        r"\int_0^\infty u^\alpha e^{-su} L_k^{(\alpha)}(u)\,du"
        r" = \frac{\Gamma(k+\alpha+1)}{k!}\frac{(s-1)^k}{s^{k+\alpha+1}}"
    ],
    labels=["eq:proofs.Laguerre.Laplace.transform"],
    scope="every k ≥ 0, α > −1 and s > 1",
    assumes=[LAGUERRE_GENERATOR, GAMMA_INTEGRAL, BINOMIAL_SERIES],
    stated={"transform": LAPLACE},
    wrong={"transform": LAPLACE * (1 + excess)},
)
def laplace(work: Working, transform: sp.Expr) -> None:
    work.note("Both sides times z^k, summed over k, with a = α + 1 and σ = s − 1.")
    generator = (1 - z) ** -a * sp.exp(-u * z / (1 - z))
    integral = gamma_integral(u ** (a - 1) * sp.exp(-(1 + excess) * u) * generator, u)
    series = binomial_sum(transform * z**k, a, z * excess / (1 + excess))
    work.equal("the generating function", integral, series)


@cache
def radial_integral(degree: sp.Expr, extra: int = 0) -> sp.Expr:
    """∫ r^(2ℓ+d−1+2·extra) L_k(ωr²) times the exponentials of g, of ψ and of μ_β, by (53)."""
    s = (1 + (1 - q) + 1 / beta**2) / (2 * omega)
    in_u = (-1) ** extra * LAPLACE.diff(excess, extra).subs(a, degree + d / 2)
    return normal_form(in_q(in_u.subs(excess, s - 1) / (2 * omega ** (degree + d / 2 + extra))))


def coefficient(degree: int, extra: int = 0) -> sp.Expr:
    """The inner product of ψ_{ℓ,k,j} with |x|^(2·extra) times a removed function."""
    constants = in_q((2 * sp.pi * beta**2) ** (-d / 2) * laguerre_normalizer(degree))
    return constants * angular_factor(degree) * radial_integral(degree, extra)


RADIAL_INTEGRAL = (
    sp.gamma(k + ell + d / 2)
    / (2 * omega ** (ell + d / 2) * sp.factorial(k))
    * (1 - rho) ** (ell + d / 2)
    * rho**k
)


@checked(
    "blocks.radial-integral",
    "symbolic",
    "The radial integral that all the projection coefficients share.",
    formulas=[
        r"R_{\ell,k} = \int_0^\infty r^{2\ell+d-1} e^{-r^2/2q} L_k^{(\ell+d/2-1)}(\omega r^2)\,dr"
        r" = \frac{\Gamma(k+\ell+d/2)}{2\omega^{\ell+d/2} k!}(1-\rho)^{\ell+d/2}\rho^k"
    ],
    labels=["eq:proofs.matching.radial.integral"],
    scope="every d ≥ 1, β > 0, ℓ and k",
    uses=["blocks.laplace"],
    stated={"rate": 1 / (2 * q), "value": RADIAL_INTEGRAL},
    wrong={"value": RADIAL_INTEGRAL / q**k},
)
def radial(work: Working, rate: sp.Expr, value: sp.Expr) -> None:
    work.equal("the rate of decay", in_q((1 + (1 - q) + 1 / beta**2) / 2), rate)
    work.equal("R_{ℓ,k}", radial_integral(ell), in_q(value))


@checked(
    "blocks.coefficients",
    "symbolic",
    "In its own sector, each of g, x_i g and xᵀE_i x g/√2 has the coefficients +√(Λπ).",
    formulas=[
        r"b_{\ell,k} = (2\pi\beta^2)^{-d/4}\sqrt{\frac{2\omega^{\ell+d/2} k!}{\Gamma(k+\ell+d/2)}}"
        r"\;\alpha_\ell R_{\ell,k} = \sqrt{\Lambda_{\ell,k}\,\pi_{\ell,k}}"
    ],
    labels=[
        "eq:reduction.coefficient.radial.first",
        "eq:reduction.coefficient.linear",
        "eq:reduction.coefficient.quadratic",
        "eq:proofs.matching.projection.coefficient",
        "eq:calc",
        PROPOSITION,
    ],
    scope="every d ≥ 1, β > 0 and k for ℓ = 0, 1, and every d ≥ 2 for ℓ = 2",
    assumes=["integration in polar coordinates"],
    uses=["blocks.angular-factors", "blocks.radial-integral", "laguerre.one-dimension"],
    stated={
        "value": sp.sqrt(level(ell) * weight(ell)),
        "unsimplified": sp.rf(d / 2 + ell, k)
        / sp.factorial(k)
        * (1 - rho) ** (d + 2 * ell)
        * rho ** (2 * k)
        / (2**ell * (2 * beta**2) ** (d / 2) * omega ** (d / 2 + ell)),
    },
    wrong={"value": sp.sqrt(level(0) * weight(ell))},
)
def coefficients(work: Working, value: sp.Expr, unsimplified: sp.Expr) -> None:
    for degree in range(3):
        delta = sp.Symbol("δ", real=True) if degree else sp.S.One
        work.equal(f"b_{{{degree},k}}", coefficient(degree), delta * value.subs(ell, degree))
        middle = in_q(unsimplified.subs(ell, degree))
        work.equal(
            "its square, against the left of (57)", (coefficient(degree) / delta) ** 2, middle
        )


@checked(
    "blocks.second-radial-coefficient",
    "symbolic",
    "The coefficients of |x|²g/√(2d) are those of g times y_k, which is affine in k.",
    formulas=[
        r"\langle \|x\|^2 g/\sqrt{2d},\, \psi_{0,k,1}\rangle = y_k \sqrt{\Lambda_{0,k}\pi_{0,k}},"
        r" \quad y_k = \frac{dq - 2(1-\rho)k/q}{\sqrt{2d}}"
    ],
    labels=["eq:reduction.coefficient.radial.second", "eq:results.radial.y", PROPOSITION],
    scope="every d ≥ 1, β > 0 and k",
    assumes=["a Laplace transform may be differentiated under the integral sign"],
    uses=["blocks.laplace", "laguerre.one-dimension"],
    stated={"ratio": y(k)},
    wrong={"ratio": y(-k)},
)
def second_radial(work: Working, ratio: sp.Expr) -> None:
    derived = coefficient(0, extra=1) / sp.sqrt(2 * d)
    work.equal("the coefficient over √(Λπ)", derived / sp.sqrt(level(0) * weight(0)), ratio)


@checked(
    "blocks.isometry",
    "symbolic",
    "Under the radial weights y_k has mean 0 and variance 1, so U_0 is an isometry.",
    formulas=[
        r"\sum_k \pi_{0,k} = 1, \quad \sum_k \pi_{0,k}\, y_k = 0,"
        r" \quad \sum_k \pi_{0,k}\, y_k^2 = 1"
    ],
    labels=["eq:proofs.radial.isometry.moments", PROPOSITION],
    assumes=[BINOMIAL_SERIES],
    stated={
        "standardized": y(k),
        "mean": d / 2 * rho / (1 - rho),
        "variance": d / 2 * rho / (1 - rho) ** 2,
    },
    wrong={"standardized": y(k + 1)},
)
def isometry(work: Working, standardized: sp.Expr, mean: sp.Expr, variance: sp.Expr) -> None:
    def average(value: sp.Expr) -> sp.Expr:
        return binomial_sum(weight(0) * value, d / 2, rho)

    work.equal("the mean of k", average(k), mean)
    work.equal("the variance of k", average(k**2) - average(k) ** 2, variance)
    for power, moment in enumerate((1, 0, 1)):
        work.equal(f"Σ π y^{power}", average(standardized**power), moment)


@cache
def kernel_entry(degree: int, i: int, j: int) -> sp.Expr:
    """<ψ_i, Aψ_j> in sector ℓ, as a double integral of K. The harmonics are (a·s)^ℓ and (b·t)^ℓ."""

    def psi(index: int, direction: str, t: str) -> sp.Expr:
        laguerre = sp.assoc_laguerre(index, degree + d / 2 - 1, in_q(omega) * square(t))
        return dot(direction, t) ** degree * laguerre * sp.exp(-(1 - q) * square(t) / 2)

    image = expect(K("s", "t") * psi(j, "b", "t"), in_q(beta**2), "t").subs(square("b"), 0)
    inner = expect(psi(i, "a", "s") * image, in_q(beta**2), "s")
    angular = sphere_integral((dot("a", "θ") * dot("b", "θ")) ** degree, degree)
    isotropic = {square("a"): 0, square("b"): 0}
    normalizers = in_q(laguerre_normalizer(degree, i) * laguerre_normalizer(degree, j))
    return normal_form(normalizers * inner.subs(isotropic) / angular.subs(isotropic))


@checked(
    "blocks.entries",
    "instances",
    "Integrating K against two basis functions gives the entries of the stated matrices.",
    formulas=[
        r"D_\ell^{1/2}(I - u_\ell \otimes u_\ell) D_\ell^{1/2} \quad (\ell = 1, 2), \qquad"
        r" D_0^{1/2}(I - U_0 U_0^*) D_0^{1/2}"
    ],
    labels=["eq:reduction.rank.one.matrix", "eq:reduction.radial.matrix", PROPOSITION],
    scope="every d ≥ 2 and β > 0, for ℓ = 0 to 3 and the entries (0, 0), (0, 1) and (1, 1)",
    assumes=[GAUSSIAN_INTEGRAL, POLAR, ISOTROPIC],
    stated={"row": lambda degree, i: v(i) if degree == 0 else sp.Matrix([int(degree < 3)])},
    wrong={"row": lambda degree, i: sp.Matrix([int(degree < 3)])},
)
def entries(work: Working, row: Callable[[int, int], sp.Matrix]) -> None:
    for degree in range(4):
        with work.summary(f"ℓ = {degree}: the entries"):
            for i, j in ((0, 0), (0, 1), (1, 1)):
                removed = sp.sqrt(weight(degree, i) * weight(degree, j))
                removed *= row(degree, i).dot(row(degree, j))
                stated = sp.sqrt(level(degree, i) * level(degree, j)) * (int(i == j) - removed)
                work.equal(f"entry ({i}, {j})", kernel_entry(degree, i, j), stated)
