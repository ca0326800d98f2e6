"""The paper's definitions, transcribed once. Left sides are derived from these.

Nothing here is a result, and nothing comes from the engine. Vectors are names: see `dot`.
"""

from typing import Any

import sympy as sp

from proofs_checks.claims.tools.gaussian import d, dot, square, squared_distance
from proofs_checks.claims.tools.normal_form import UnitSymbol
from proofs_checks.claims.tools.series import k

__all__ = ["d", "k"]

beta = sp.Symbol("β", positive=True)
q = UnitSymbol("q")
ell, m = sp.symbols("ℓ m", integer=True, nonnegative=True)
x = sp.Symbol("x", positive=True)
half = sp.S.Half

# Parameters

Omega = sp.sqrt(1 + 4 * beta**2)
omega = Omega / (2 * beta**2)
q_of_beta = (Omega - 1) / (Omega + 1)
rho = q**2
c = (1 - q) ** d
tau1 = beta**2 / (1 + beta**2)
tau2 = beta**2 / (1 + 2 * beta**2)


def in_q(expression: Any) -> Any:
    """Write β as √q/(1 − q), which removes the square roots. See the claim `parameters`."""
    return sp.sympify(expression).subs(beta, sp.sqrt(q) / (1 - q))


def density(variance: Any, squared_length: sp.Expr) -> sp.Expr:
    """The density of N(0, variance·I)."""
    return (2 * sp.pi * variance) ** (-d / 2) * sp.exp(-squared_length / (2 * variance))


# Kernels


def gaussian_kernel(s: str, t: str) -> sp.Expr:
    return sp.exp(-squared_distance(s, t) / 2)


def correction_kernel(s: str, t: str) -> sp.Expr:
    return (1 + dot(s, t) + dot(s, t) ** 2 / 2) * sp.exp(-(square(s) + square(t)) / 2)


def K(s: str, t: str) -> sp.Expr:
    """The Henze–Wagner kernel (3)."""
    return gaussian_kernel(s, t) - correction_kernel(s, t)


def Phi(x: str, t: str) -> sp.Expr:
    return sp.cos(dot(t, x)) + sp.sin(dot(t, x))


def r(x: str, t: str) -> sp.Expr:
    """The polynomial factor (73)."""
    return 1 + dot(t, x) - (dot(t, x) ** 2 - square(t)) / 2


def zeta(x: str, t: str) -> sp.Expr:
    """The centered feature (7)."""
    return Phi(x, t) - sp.exp(-square(t) / 2) * r(x, t)


def hz_first_term(x: str, y: str) -> sp.Expr:
    return sp.exp(-(beta**2) * squared_distance(x, y) / 2)


def hz_cross_term(x: str, y: str) -> sp.Expr:
    gamma = tau1 / 2
    braces = tau1 * dot(x, y) ** 2 - tau1 * square(x) - square(y) + 2 * dot(x, y) + d
    return (1 + beta**2) ** (-d / 2) * sp.exp(-gamma * square(x)) * (1 + gamma * braces)


def hz_last_term(x: str, y: str) -> sp.Expr:
    xx, yy, xy = square(x), square(y), dot(x, y)
    linear = xx + yy - 2 * d - 2 * xy
    quadratic = (xx - d) * (yy - d) + 2 * (xy**2 - xx - yy + d)
    return (1 + 2 * beta**2) ** (-d / 2) * (1 - tau2 / 2 * linear + tau2**2 / 4 * quadratic)


def h_star(x: str, y: str) -> sp.Expr:
    """The Henze–Zirkler kernel (12)."""
    return hz_first_term(x, y) - hz_cross_term(x, y) - hz_cross_term(y, x) + hz_last_term(x, y)


# Sectors


def harmonic_dimension(dimension: Any, degree: Any) -> Any:
    """h_{d,ℓ}. A symbolic ℓ must be visibly at least 2."""
    if dimension == 1:
        return 1 if degree < 2 else 0
    count = sp.binomial(dimension + degree - 1, degree)
    return count - sp.binomial(dimension + degree - 3, degree - 2) if degree >= 2 else count


def level(degree: Any, index: Any = k) -> sp.Expr:
    """Λ_{ℓ,k} of (11)."""
    return c * q**degree * rho**index


def weight(degree: Any, index: Any = k) -> sp.Expr:
    """π_{ℓ,k} of (11)."""
    a = d / 2 + degree
    return (1 - rho) ** a * sp.rf(a, index) / sp.factorial(index) * rho**index


def y(index: Any = k) -> sp.Expr:
    """y_k of (14)."""
    return (d * q - 2 * (1 - rho) * index / q) / sp.sqrt(2 * d)


def v(index: Any = k) -> sp.Matrix:
    return sp.Matrix([1, y(index)])


def Q_term(a: Any, j: int, at: Any = x) -> sp.Expr:
    """Term k of Q_{a,j}."""
    return k**j * sp.rf(a, k) / sp.factorial(k) * rho**k / (rho**k - at)


# Basis functions


def hermite_function(n: int, t: sp.Expr) -> sp.Expr:
    """e_n(t) of (27), in one dimension."""
    scale = Omega ** sp.Rational(1, 4) / sp.sqrt(2**n * sp.factorial(n))
    return scale * sp.hermite(n, sp.sqrt(omega) * t) * sp.exp(-(t**2) / (Omega + 1))


def laguerre_normalizer(degree: Any, index: Any = k) -> sp.Expr:
    """The constant in front of ψ_{ℓ,k,j} in (30)."""
    a = degree + d / 2
    braces = 2 * omega**a * sp.factorial(index) / sp.gamma(index + a)
    return (2 * sp.pi * beta**2) ** (d / 4) * sp.sqrt(braces)


sphere_area = 2 * sp.pi ** (d / 2) / sp.gamma(d / 2)
