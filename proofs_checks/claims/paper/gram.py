"""The feature ζ as a projection, and the two Gram representations (8) with their proof."""

import sympy as sp

from proofs_checks.claims.claim import checked, definition
from proofs_checks.claims.notation import (
    K,
    Phi,
    beta,
    correction_kernel,
    d,
    gaussian_kernel,
    h_star,
    hz_cross_term,
    hz_first_term,
    hz_last_term,
    r,
    zeta,
)
from proofs_checks.claims.tools.gaussian import GAUSSIAN_INTEGRAL, dot, expect, square
from proofs_checks.claims.working import Working

GRAM = "eq:introduction.kernel.Gram.representations"
xy, tt, tx = dot("x", "y"), square("t"), dot("t", "x")
envelope = sp.exp(-tt / 2)

FEATURE = definition(
    "feature.definition",
    "The feature ζ is Φ = cos + sin less a Gaussian times a quadratic r. It is the kernel of the "
    "operator X from L²(μ_1) to L²(μ_β). The Henze–Zirkler operator Ã on L²(μ_1) has kernel h*.",
    formulas=[
        r"\zeta(x,t) = \cos(t^\top x) + \sin(t^\top x) - e^{-\|t\|^2/2}\, r(x,t), \quad"
        r" r(x,t) = 1 + t^\top x - \frac{(t^\top x)^2 - \|t\|^2}{2}"
    ],
    labels=["eq:definitions.centered.feature", "eq:proofs.HZ.polynomial.factor"],
)

QUADRATICS = definition(
    "quadratics.definition",
    "P is the space of polynomials of degree at most two in L²(μ_1), Π projects onto its "
    "complement, and B̃ is the operator on L²(μ_1) with kernel k_β.",
    formulas=[r"\mathcal{P}_{\leq 2} = \mathrm{span}\{1,\ x_i,\ x_i x_j - \delta_{ij}\}"],
    labels=["eq:P.leq.2"],
)


def monomial(degree: int, x: str) -> sp.Expr:
    """(a·x)(b·x)…, which for suitable a, b, … is any monomial of that degree."""
    return sp.Mul(*(dot(a, x) for a in "abce"[:degree]))


def projector(x: str, y: str) -> sp.Expr:
    """The stated kernel of the projection onto the quadratics."""
    return 1 + dot(x, y) + (dot(x, y) ** 2 - square(x) - square(y) + d) / 2


@checked(
    "gram.henze-wagner",
    "symbolic",
    "K is the Gram kernel of ζ under μ_1: that of Φ, less that of its projection.",
    formulas=[r"K(s,t) = \int \zeta(x,s)\zeta(x,t)\,d\mu_1(x)"],
    labels=[GRAM, "eq:proofs.HZ.BHEP.kernel.start"],
    assumes=[GAUSSIAN_INTEGRAL],
    stated={
        "kernel": K("s", "t"),
        "whole": gaussian_kernel("s", "t"),
        "projected": correction_kernel("s", "t"),
    },
    wrong={"kernel": K("s", "t") - dot("s", "t") ** 2 / 2 * sp.exp(-(square("s") + tt) / 2)},
)
def henze_wagner(work: Working, kernel: sp.Expr, whole: sp.Expr, projected: sp.Expr) -> None:
    work.equal("<Φ_s, Φ_t>", expect(Phi("x", "s") * Phi("x", "t"), 1, "x"), whole)
    removed = (Phi("x", "s") - zeta("x", "s")) * (Phi("x", "t") - zeta("x", "t"))
    work.equal("<Φ_s − ζ_s, Φ_t − ζ_t>", expect(removed, 1, "x"), projected)
    work.equal("<ζ_s, ζ_t>", expect(zeta("x", "s") * zeta("x", "t"), 1, "x"), kernel)


@checked(
    "gram.henze-zirkler",
    "symbolic",
    "The four-term kernel h* of Henze and Zirkler is the Gram kernel of ζ under μ_β.",
    formulas=[r"h^*(x,y) = \int \zeta(x,t)\zeta(y,t)\,d\mu_\beta(t)"],
    labels=[GRAM, "eq:definitions.HZ.kernel", "eq:proofs.HZ.kernel.feature.identity"],
    assumes=[GAUSSIAN_INTEGRAL],
    stated={"kernel": h_star("x", "y")},
    wrong={"kernel": h_star("x", "y") + hz_cross_term("y", "x") - hz_cross_term("x", "y")},
)
def henze_zirkler(work: Working, kernel: sp.Expr) -> None:
    work.equal("∫ζ(x,t)ζ(y,t)", expect(zeta("x", "t") * zeta("y", "t"), beta**2, "t"), kernel)


@checked(
    "gram.four-terms",
    "symbolic",
    "Each of the four terms of h* is one product of the two parts of ζ, averaged over G ~ μ_β.",
    formulas=[
        r"h^* = J_{00} - J_{01} - J_{10} + J_{11}, \quad J_{00} = e^{-\beta^2\|x-y\|^2/2}, \quad"
        r" \tau_j = \frac{\beta^2}{1+j\beta^2}",
        r"J_{01} = (1+\beta^2)^{-d/2} e^{-\tau_1\|x\|^2/2} \left[1 + \frac{\tau_1}{2}\left("
        r"\tau_1 (x^\top y)^2 - \tau_1\|x\|^2 - \|y\|^2 + 2x^\top y + d\right)\right]",
        r"J_{11} = (1+2\beta^2)^{-d/2}\left[1 - \frac{\tau_2}{2}(\|x-y\|^2 - 2d)"
        r" + \frac{\tau_2^2}{4} W\right]",
        r"W = (\|x\|^2-d)(\|y\|^2-d) + 2\left((x^\top y)^2 - \|x\|^2 - \|y\|^2 + d\right)",
    ],
    labels=[
        "eq:proofs.HZ.first.cross.term",
        "eq:proofs.HZ.last.term",
        "eq:proofs.HZ.unprojected.feature.product",
        "eq:definitions.HZ.kernel",
    ],
    assumes=[GAUSSIAN_INTEGRAL],
    stated={
        "J00": hz_first_term("x", "y"),
        "J01": hz_cross_term("x", "y"),
        "J10": hz_cross_term("y", "x"),
        "J11": hz_last_term("x", "y"),
    },
    wrong={"J01": hz_cross_term("y", "x"), "J11": hz_last_term("x", "y").subs(xy, -xy)},
)
def four_terms(work: Working, **stated: sp.Expr) -> None:
    for i, left in enumerate([Phi("x", "t"), envelope * r("x", "t")]):
        for j, right in enumerate([Phi("y", "t"), envelope * r("y", "t")]):
            work.equal(f"J{i}{j}", expect(left * right, beta**2, "t"), stated[f"J{i}{j}"])


@checked(
    "feature.coefficients",
    "symbolic",
    "The normal characteristic function, and the inner products of Φ_t with 1, x_i and "
    "x_i x_j − δ_ij.",
    formulas=[
        r"E e^{i t^\top X} = \langle\Phi_t, 1\rangle = g(t), \quad"
        r" \langle\Phi_t, x_i\rangle = t_i g(t), \quad"
        r" \langle\Phi_t, x_i x_j - \delta_{ij}\rangle = -t_i t_j g(t)"
    ],
    labels=[
        "eq:proofs.HZ.standard.Gaussian.Fourier",
        "eq:proofs.HZ.projection.constant",
        "eq:proofs.HZ.projection.linear",
        "eq:proofs.HZ.projection.quadratic",
    ],
    scope="every d ≥ 1, i and j",
    assumes=[GAUSSIAN_INTEGRAL],
    stated={
        "constant": envelope,
        "linear": dot("a", "t") * envelope,
        "quadratic": -dot("a", "t") * dot("b", "t") * envelope,
    },
    wrong={"quadratic": dot("a", "t") * dot("b", "t") * envelope},
)
def coefficients(work: Working, constant: sp.Expr, linear: sp.Expr, quadratic: sp.Expr) -> None:
    work.note("a and b are any vectors, such as the unit vectors i and j.")
    work.equal("E exp(i t·X)", expect(sp.exp(sp.I * tx), 1, "x"), constant)
    work.equal("<Φ, 1>", expect(Phi("x", "t"), 1, "x"), constant)
    work.equal("<Φ, a·x>", expect(Phi("x", "t") * monomial(1, "x"), 1, "x"), linear)
    centered = monomial(2, "x") - dot("a", "b")
    work.equal("<Φ, (a·x)(b·x) − a·b>", expect(Phi("x", "t") * centered, 1, "x"), quadratic)


@checked(
    "feature.projection",
    "symbolic",
    "ζ is what remains of Φ_t after orthogonal projection onto the quadratics.",
    formulas=[
        r"p(x,y) = 1 + x^\top y + \frac{(x^\top y)^2 - \|x\|^2 - \|y\|^2 + d}{2}",
        r"\Pi_{\leq 2}\Phi_t = e^{-\|t\|^2/2}\, r(\cdot,t),"
        r" \quad \zeta(\cdot,t) = \Pi_{\geq 3}\Phi_t",
    ],
    labels=["eq:proofs.HZ.projected.feature", "eq:proofs.HZ.feature.is.projection"],
    scope="every d ≥ 1",
    assumes=[GAUSSIAN_INTEGRAL],
    stated={
        "kernel": projector("x", "y"),
        "projected": envelope * (1 + tx - (tx**2 - tt) / 2),
        "remainder": zeta("x", "t"),
    },
    wrong={
        "kernel": projector("x", "y") - d / 2,
        "projected": envelope * (1 + tx - (tx**2 + tt) / 2),
    },
)
def projection(work: Working, kernel: sp.Expr, projected: sp.Expr, remainder: sp.Expr) -> None:
    work.note("p is symmetric and quadratic, so it is the projection if it reproduces quadratics.")
    for degree in range(3):
        image = expect(kernel * monomial(degree, "y"), 1, "y")
        work.equal(f"p applied to {monomial(degree, 'y')}", image, monomial(degree, "x"))
    image = expect(kernel * Phi("y", "t"), 1, "y")
    work.equal("p applied to Φ_t", image, projected)
    work.equal("Φ_t less its projection", Phi("x", "t") - image, remainder)


@checked(
    "feature.square-integrable",
    "symbolic",
    "Φ_t has norm one, and the square of ζ integrates to at most one.",
    formulas=[r"\|\Phi_t\|_1 = 1, \quad \int\int \zeta(x,t)^2\,d\mu_1(x)\,d\mu_\beta(t) \leq 1"],
    labels=["eq:proofs.HZ.feature.square.integrability"],
    assumes=[GAUSSIAN_INTEGRAL],
    stated={"bound": sp.S.One},
    wrong={"bound": sp.S.Half},
)
def square_integrable(work: Working, bound: sp.Expr) -> None:
    work.equal("‖Φ_t‖²", expect(Phi("x", "t") ** 2, 1, "x"), bound)
    integral = expect(expect(zeta("x", "t") ** 2, 1, "x"), beta**2, "t")
    work.positive("the bound less ∬ζ²", bound - integral)


@checked(
    "gram.compression",
    "symbolic",
    "h* is the kernel k_β with the quadratics projected out on both sides.",
    formulas=[r"\tilde{A} = \Pi_{\geq 3}\tilde{B}\,\Pi_{\geq 3}"],
    labels=["eq:proofs.HZ.compression", "eq:results.HZ.factorizations"],
    assumes=[GAUSSIAN_INTEGRAL, "Fubini's theorem"],
    uses=["feature.projection"],
    stated={"kernel": h_star("x", "y")},
    wrong={"kernel": h_star("x", "y") - 2 * hz_last_term("x", "y")},
)
def compression(work: Working, kernel: sp.Expr) -> None:
    def left_projected(y: str) -> sp.Expr:
        return hz_first_term("x", y) - expect(projector("x", "u") * hz_first_term("u", y), 1, "u")

    both = left_projected("y") - expect(left_projected("w") * projector("w", "y"), 1, "w")
    work.equal("the kernel of ΠB̃Π", both, kernel)
