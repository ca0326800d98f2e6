"""Hermite and Laguerre polynomials of every index: generating functions and coefficients."""

from typing import Any

import sympy as sp

HERMITE_GENERATOR = "Σ H_n(u) z^n/n! = exp(2uz − z²), and it may be integrated termwise"
LAGUERRE_GENERATOR = (
    "Σ L_k^(α)(u) z^k = (1 − z)^(−α−1) exp(−uz/(1 − z)), and it may be integrated termwise"
)


def hermite_generator(u: Any, z: Any) -> sp.Expr:
    """Σ H_n(u) z^n/n!."""
    return sp.exp(2 * u * z - z**2)


def laguerre_generator(order: Any, u: Any, z: Any) -> sp.Expr:
    """Σ L_k^(order)(u) z^k."""
    return (1 - z) ** (-order - 1) * sp.exp(-u * z / (1 - z))


def hermite_coefficient(power: Any, rest: Any) -> sp.Expr:
    """That of u^power in H_n with n = power + 2·rest, from exp(2uz)·exp(−z²)."""
    terms = 2**power / sp.factorial(power) * (-1) ** rest / sp.factorial(rest)
    return sp.factorial(power + 2 * rest) * terms


def laguerre_coefficient(order: Any, power: Any, rest: Any) -> sp.Expr:
    """That of u^power in L_k with k = power + rest, from Σ (−uz)^j/j! · (1 − z)^(−order−1−j)."""
    return (-1) ** power / sp.factorial(power) * sp.rf(order + 1 + power, rest) / sp.factorial(rest)
