"""The paper's integrals in closed form, by the claims' Gaussian and gamma integrals."""

from contextlib import suppress
from typing import Any

import sympy as sp

from certify.rigor.errors import Undecided
from proofs_checks.claims.notation import beta, d, density, in_q, q, sphere_area
from proofs_checks.claims.tools.gaussian import expect, square
from proofs_checks.claims.tools.series import gamma_integral
from proofs_checks.source.maths.limits import Unread
from proofs_checks.source.maths.vectors import at, depends_on, products, vector

_BOUND = "w"  # One name for every variable of integration, so that equal integrals are done once.
_u = sp.Dummy("u", positive=True)


def one_parameter(*expressions: Any) -> tuple[Any, ...]:
    """In β alone, or else in q alone. The normal form would take the two to be independent."""
    together = sp.Tuple(*expressions)
    is_mixed = together.has(beta) and (together.has(q) or together.has(1 + 4 * beta**2))
    return tuple(in_q(together) if is_mixed else together)


def gaussian(integrand: Any, name: str, variance: Any) -> Any:
    """The mean over the named vector, with law N(0, variance·I)."""
    if not isinstance(integrand, sp.Expr):
        raise Unread("only a number is integrated")
    if not depends_on(integrand, name):
        return integrand
    return at(expect(*one_parameter(at(integrand, {name: vector(_BOUND)}), variance), _BOUND), {})


def lebesgue(integrand: Any, name: str) -> Any:
    return gaussian(integrand / density(1, square(name)), name, 1)


def spherical(integrand: Any, name: str) -> Any:
    """A monomial of degree n has the Gaussian mean E|Z|^n times its mean on the unit sphere."""
    integrand = integrand.xreplace({square(name): 1})
    variables = [symbol for symbol, pair in products(integrand).items() if name in pair]
    if not integrand.is_polynomial(*variables) and variables:
        raise Unread("only a polynomial is integrated over the sphere")
    total = sp.S.Zero
    for powers, factor in sp.Poly(integrand, *variables, _u).terms():
        monomial, half = sp.prod(map(pow, variables, powers), sp.S.One), sum(powers) // 2
        total += factor * gaussian(monomial, name, 1) / (2**half * sp.rf(d / 2, half))
    return sphere_area * total


def half_line(integrand: Any, x: sp.Symbol) -> Any:
    """Over x > 0: a gamma integral in x, or else in x²."""
    [integrand] = one_parameter(integrand)
    with suppress(Undecided):
        return gamma_integral(integrand.xreplace({x: _u}), _u)
    return gamma_integral(integrand.xreplace({x: sp.sqrt(_u)}) / (2 * sp.sqrt(_u)), _u)


def line(integrand: Any, x: sp.Symbol) -> Any:
    return half_line(integrand, x) + half_line(integrand.xreplace({x: -x}), x)
