"""Rational functions as products of irreducible polynomials, by FLINT.

SymPy factors in several variables by a randomised method. On one polynomial of the audit it usually
takes a hundredth of a second, and for one draw in fifty hundreds of times as long.
"""

from functools import cache

import sympy as sp
from flint import fmpz_mpoly_ctx

Factors = tuple[sp.Expr, list[tuple[sp.Expr, int]]]


@cache
def factors_of(rational: sp.Expr) -> Factors:
    """A constant, and polynomials with their powers. Those of the denominator are negative."""
    numerator, denominator = sp.fraction(sp.cancel(rational))
    (top, above), (bottom, below) = _polynomial_factors(numerator), _polynomial_factors(denominator)
    return top / bottom, [*above, *((factor, -power) for factor, power in below)]


def factored(rational: sp.Expr) -> sp.Expr:
    constant, factors = factors_of(rational)
    product = sp.Mul(*(factor**power for factor, power in factors))
    if product.is_Add and constant != 1:  # SymPy would multiply the constant in.
        return sp.Mul(constant, product, evaluate=False)
    return constant * product


def _polynomial_factors(expression: sp.Expr) -> Factors:
    if expression.is_Rational or expression.has(sp.I):  # FLINT has no Gaussian integers.
        found: Factors = sp.factor_list(expression)
        return found
    divisor, polynomial = sp.Poly(expression, domain=sp.QQ).clear_denoms(convert=True)
    ring = fmpz_mpoly_ctx.get(("x", len(polynomial.gens)), "lex")
    content, factors = ring.from_dict({powers: int(c) for powers, c in polynomial.terms()}).factor()

    def written(terms: dict[tuple[int, ...], int]) -> sp.Expr:
        return sp.Poly.from_dict(terms, polynomial.gens).as_expr()

    return sp.Integer(int(content)) / divisor, [
        (written({tuple(map(int, powers)): int(c) for powers, c in factor.terms()}), int(power))
        for factor, power in factors
    ]
