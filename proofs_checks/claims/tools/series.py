"""Exact sums and expansions: the binomial series, the gamma integral and leading terms."""

from collections import defaultdict
from typing import Any

import sympy as sp

from certify.rigor.errors import Undecided
from proofs_checks.claims.tools.normal_form import is_positive, normal_form, terms

BINOMIAL_SERIES = "Σ (a)_k z^k/k! = (1 − z)^(−a) for |z| < 1, and it may be differentiated termwise"
GAMMA_INTEGRAL = "∫₀^∞ u^(a−1) exp(−su) du = Γ(a)/s^a for a, s > 0"

k = sp.Symbol("k", integer=True, nonnegative=True)


def binomial_sum(summand: sp.Expr, a: Any, z: Any) -> sp.Expr:
    """Σ over k ≥ 0 of a summand that is a polynomial in k times (a)_k z^k/k!, for 0 < z < 1."""
    if not (is_positive(z) and is_positive(1 - z)):
        raise Undecided(f"{z} is not known to lie in (0, 1)")
    quotient = normal_form(summand * sp.factorial(k) / (sp.rf(a, k) * z**k))
    if not quotient.is_polynomial(k):
        raise Undecided(f"{quotient} is not a polynomial in k")
    total, derivative, order = sp.S.Zero, quotient, 0
    while derivative != 0:
        # Newton's series in k, and Σ C(k, j) (a)_k z^k/k! = (a)_j/j! z^j (1 − z)^(−a−j).
        weight = sp.rf(a, order) / sp.factorial(order) * z**order * (1 - z) ** (-a - order)
        total += derivative.subs(k, 0) * weight
        derivative, order = normal_form(derivative.subs(k, k + 1) - derivative), order + 1
    return normal_form(total)


def gamma_integral(integrand: sp.Expr, u: sp.Symbol) -> sp.Expr:
    """∫₀^∞ du of a sum of terms u^(a−1) exp(−su)."""
    total = sp.S.Zero
    for powers, coefficient in terms(integrand):
        exponent, degree = powers.pop(sp.E, sp.S.Zero), powers.pop(u, sp.S.Zero)
        s = normal_form(-exponent.diff(u))
        outside = sp.Mul(*(base**power for base, power in powers.items()))
        for part in sp.Add.make_args(sp.expand(coefficient, deep=True, power_exp=False)):
            factor, whole = sp.factor(part).as_coeff_exponent(u)
            a = degree + whole + 1
            if sp.Tuple(s, outside, factor).has(u) or not (is_positive(a) and is_positive(s)):
                raise Undecided(f"{integrand} is not a convergent gamma integral")
            total += factor * outside * sp.exp(exponent.subs(u, 0)) * sp.gamma(a) / s**a
    return normal_form(total)


def taylor(expression: sp.Expr, x: sp.Symbol, count: int) -> list[sp.Expr]:
    """The first Taylor coefficients at x = 0 of an expression that is analytic there."""
    coefficients = []
    for n in range(count):
        coefficients.append(normal_form(expression.subs(x, 0) / sp.factorial(n)))
        expression = expression.diff(x)
    return coefficients


def leading_term(expression: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """(C, p) such that the expression is C·x^p·(1 + o(1)) as x ↓ 0."""
    leading: dict[sp.Expr, sp.Expr] = defaultdict(int)
    for powers, coefficient in terms(expression):
        order = powers.pop(x, sp.S.Zero)
        # Every other base is irreducible, so it does not vanish at x = 0.
        value = sp.Mul(*(base**power for base, power in powers.items())).subs(x, 0)
        for part, side in zip(sp.fraction(sp.cancel(coefficient)), (1, -1), strict=True):
            (degree,), lowest = sp.Poly(part, x).terms()[-1]
            order, value = order + side * degree, value * lowest**side
        leading[sp.expand(order)] += normal_form(value)
    for order, value in leading.items():
        smallest = all(is_positive(other - order) for other in leading if other != order)
        if smallest and normal_form(value) != 0:
            return normal_form(value), order
    raise Undecided(f"the leading terms of {expression} cancel, or cannot be ordered")
