"""The radial part of an eigenfunction, as a series in the eigenfunctions of the Gaussian kernel.

With S a unit harmonic of degree ℓ, a = d/2 + ℓ and u = ω‖t‖², the paper's basis is

    ψ_k(t) = Ω^(d/4) S(√(2ω) t) exp(−(1 − q)‖t‖²/2) L_k^(a−1)(u) / √w_k,

and the eigenfunction of λ = c q^ℓ x is Σ a_k ψ_k. Its Henze–Zirkler partner is
(−1)^⌊ℓ/2⌋ √x Σ (−1/q)^k a_k ψ_k(β ·). docs/proofs/eigenfunctions.md proves both forms.
"""

from dataclasses import dataclass
from itertools import islice

from flint import arb, arb_poly

from certify.rigor.errors import Imprecise
from certify.rigor.estimates import log2_estimate
from certify.spectral.eigenfunctions.laguerre import Resolvent, laguerre_values
from certify.spectral.parameters.model import Model
from certify.spectral.parameters.weights import weight


@dataclass(frozen=True, slots=True)
class Expansion:
    """a_k = g_k √w_k / `norm`, where g_k = p(k) ρ^k/(ρ^k − x) away from the nearest pole.

    The coefficient at that pole is `at_pole`. An unchanged eigenfunction has no other: p = 0.
    """

    resolvent: Resolvent
    numerator: arb_poly
    at_pole: arb
    norm: arb

    @property
    def is_one_term(self) -> bool:
        return self.numerator.length() == 0

    def g(self, k: int) -> arb:
        if k == self.resolvent.pole:
            return self.at_pole
        if self.is_one_term:
            return arb(0)
        power = self.resolvent.rho**k
        value: arb = self.numerator(k) * power / (power - self.resolvent.x)
        return value

    def sum(self, u: arb, sigma: arb) -> arb:
        """Σ σ^k a_k L_k(u)/√w_k."""
        a, pole = self.resolvent.a, self.resolvent.pole
        total = self.at_pole * sigma**pole * next(islice(laguerre_values(a, u), pole, None))
        if not self.is_one_term:
            total += self.resolvent.sum(self.numerator, u, sigma)
        return total / self.norm


def unchanged_expansion(model: Model, degree: int, k: int) -> Expansion:
    a, rho = model.a(degree), model.rho()
    return Expansion(Resolvent(a, rho, rho**k, k), arb_poly(), arb(1), weight(a, k).sqrt())


def root_expansion(model: Model, sector: int, x: arb) -> Expansion:
    """The eigenfunction of the root x, by one formula on, next to and away from a pole.

    An eigenvector has Σ w_k g_k = 0, and in the radial sector also Σ (n − k) w_k g_k = 0. The
    second fixes p(k) = n − k + ε without term n, and the first then gives g_n, so nothing is
    divided by ρ^n − x. The divisor of ε is a sum of positive terms when n is the nearest pole.
    """
    a, rho = model.a(sector), model.rho()
    if not (x > 0 and 0 < rho < 1):
        raise Imprecise("the eigenvalue is not told from the poles around it")
    n = max(0, round(log2_estimate(x) / log2_estimate(rho)))
    resolvent = Resolvent(a, rho, x, n)

    def moment(polynomial: arb_poly, power: int = 1) -> arb:
        return resolvent.sum(polynomial, arb(0), arb(1), power)

    numerator = arb_poly([1])
    if sector == 0:
        distance = arb_poly([n, -1])
        numerator = distance - moment(distance * distance) / moment(distance)
    at_pole = -moment(numerator) / weight(a, n)
    norm = (weight(a, n) * at_pole * at_pole + moment(numerator * numerator, 2)).sqrt()
    if not norm > 0:
        raise Imprecise("the norm of the eigenfunction is not told from zero")
    return Expansion(resolvent, numerator, at_pole, norm)


@dataclass(frozen=True, slots=True)
class Frame:
    """f(y) = constant · S(y) · exp(−damping ‖y‖²) · Σ sigma^k a_k L_k(stretch ‖y‖²)/√w_k."""

    constant: arb
    damping: arb
    stretch: arb
    sigma: arb


def frame(model: Model, degree: int, x: arb, operator: str) -> Frame:
    q = model.q()
    dilation = arb(1) if operator == "hw" else model.beta_squared()
    stretch = dilation * (1 - q * q) / (2 * q)
    constant = ((1 + q) / (1 - q)).root(4) ** model.dimension * (2 * stretch).sqrt() ** degree
    damping = dilation * (1 - q) / 2
    if operator == "hw":
        return Frame(constant, damping, stretch, arb(1))
    return Frame(constant * x.sqrt() * (-1 if degree % 4 > 1 else 1), damping, stretch, -1 / q)
