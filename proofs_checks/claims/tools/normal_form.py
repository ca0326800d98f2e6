"""A normal form for the expressions of the paper, which decides that one is zero.

An expression becomes a sum of distinct monomials with rational functions for coefficients. A
monomial is a product of powers of primes, irreducible polynomials, π, e, −1 and Γ(·). Every
rewriting is an identity: a power is split over a product only when each factor is proved
positive, and Γ is moved by its recurrence and its duplication formula. So an empty sum proves
that the expression is zero wherever it is defined. A sum that is not empty proves nothing,
which is why a refutation also needs a counterexample. What the rules do not cover raises.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, reduce
from typing import Any, TypeAlias

import sympy as sp
from sympy.polys.fields import FracElement, FracField

from certify.rigor.errors import Undecided

Monomial: TypeAlias = frozenset[tuple[sp.Expr, sp.Expr]]  # pairs of base and exponent
Form: TypeAlias = dict[Monomial, FracElement]


class UnitSymbol(sp.Symbol):  # type: ignore[misc]
    """A symbol that ranges over the open interval (0, 1)."""

    def __new__(cls, name: str, **assumptions: Any) -> Any:
        return super().__new__(cls, name, **{**assumptions, "positive": True})


def normal_form(expression: Any) -> sp.Expr:
    """The normal form, as an expression again."""
    return sp.Add(*(coefficient * _product(powers) for powers, coefficient in terms(expression)))


def terms(expression: Any) -> list[tuple[dict[sp.Expr, sp.Expr], sp.Expr]]:
    """The terms of the normal form: each monomial as {base: exponent}, with its coefficient."""
    form = _form(sp.sympify(expression, strict=True))
    return [(dict(monomial), coefficient.as_expr()) for monomial, coefficient in form.items()]


def readable(expression: sp.Expr) -> sp.Expr:
    """The normal form with its coefficients factored."""
    return sp.Add(*(sp.factor(c) * _product(powers) for powers, c in terms(expression)))


def is_positive(expression: sp.Expr) -> bool:
    """True only if every term of the normal form is a product of factors proved positive."""
    found = terms(expression)
    return bool(found) and all(
        _sign(coefficient) == 1 and all(_is_positive_power(*power) for power in powers.items())
        for powers, coefficient in found
    )


def _product(powers: dict[sp.Expr, sp.Expr]) -> sp.Expr:
    return sp.Mul(*(base**exponent for base, exponent in powers.items()))


def _is_positive_power(base: sp.Expr, exponent: sp.Expr) -> bool:
    if base == -1 or exponent.has(sp.I):
        return False
    return not isinstance(base, sp.gamma) or _sign(base.args[0]) == 1


@cache
def _sign(rational: sp.Expr) -> int | None:
    """The constant strict sign of a rational function, if each of its factors shows one.

    A symbol in (0, 1) is written u/(1 + u) with u > 0. A polynomial in positive and nonnegative
    symbols then has the sign of its coefficients, if they agree and some term cannot vanish.
    """
    unit = {symbol: symbol / (1 + symbol) for symbol in rational.atoms(UnitSymbol)}
    sign = 1
    for part in sp.fraction(sp.cancel(rational.xreplace(unit))):
        constant, factors = sp.factor_list(part)
        sign *= int(sp.sign(constant))
        for factor, power in factors:
            if factor.is_negative:
                sign *= (-1) ** int(power)
            elif not factor.is_positive:
                return None
    return sign or None


@cache
def _form(expression: sp.Expr) -> Form:
    if expression.atoms(sp.Float):
        raise Undecided("a float has no place in an exact proof")
    symbols = sorted(expression.free_symbols, key=str) or [sp.Dummy()]
    return _Normalizer(FracField(symbols, sp.ZZ)).form(expression)


class _Normalizer:
    def __init__(self, field: FracField) -> None:
        self.field = field
        self.known: dict[sp.Expr, Form] = {}

    def form(self, expression: sp.Expr) -> Form:
        if expression not in self.known:
            self.known[expression] = self._rewrite(expression)
        return self.known[expression]

    def _rewrite(self, e: sp.Expr) -> Form:
        if e.is_Rational or e.is_Symbol:
            return {frozenset(): self.field.from_expr(e)} if e != 0 else {}
        if e.is_Add:
            return self._sum(term for part in e.args for term in self.form(part).items())
        if e.is_Mul:
            return reduce(self._times, map(self.form, e.args))
        if e.is_Pow:
            return self._power(e.base, e.exp)
        if e in (sp.pi, sp.E, sp.I) or isinstance(e, sp.exp):
            return self._monomial([e.as_base_exp()])
        if isinstance(e, sp.Abs) and not e.has(sp.I):
            return self._power(e.args[0] ** 2, sp.S.Half)
        if isinstance(e, sp.gamma):
            return self._gamma(sp.expand(e.args[0]))
        if isinstance(e, sp.cos | sp.sin):
            return self.form(e.rewrite(sp.exp, deep=False))
        if isinstance(e, sp.factorial):
            return self.form(sp.gamma(e.args[0] + 1))
        if isinstance(e, sp.RisingFactorial):
            a, k = e.args
            return self.form(sp.gamma(a + k) / sp.gamma(a))
        if isinstance(e, sp.binomial):
            n, k = e.args
            return self.form(sp.gamma(n + 1) / sp.gamma(k + 1) / sp.gamma(n - k + 1))
        raise Undecided(f"the normal form does not cover {e}")

    def _sum(self, summands: Iterable[tuple[Monomial, FracElement]]) -> Form:
        # Adding numerators over equal denominators first saves nearly every gcd.
        numerators: dict[tuple[Monomial, Any], Any] = defaultdict(int)
        for monomial, coefficient in summands:
            numerators[monomial, coefficient.denom] += coefficient.numer
        total: Form = defaultdict(lambda: self.field.zero)
        for (monomial, denominator), numerator in numerators.items():
            total[monomial] += self.field.new(numerator, denominator)
        return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}

    def _times(self, left: Form, right: Form) -> Form:
        return self._sum(
            (monomial, a * b * carried)
            for first, a in left.items()
            for second, b in right.items()
            for monomial, carried in self._merge(first, second).items()
        )

    def _merge(self, first: Monomial, second: Monomial) -> Form:
        if first and second:
            return self._monomial([*first, *second])
        return {first or second: self.field.one}

    def _monomial(self, powers: Iterable[tuple[sp.Expr, sp.Expr]]) -> Form:
        """Collect equal bases, and move whole powers of rational bases into the coefficient."""
        exponents: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
        for base, exponent in powers:
            exponents[base] += exponent
        coefficient, kept = self.field.one, []
        for base, exponent in exponents.items():
            exponent = normal_form(exponent) if not exponent.is_Rational else exponent
            if base not in (sp.pi, sp.E) and not isinstance(base, sp.gamma):
                exponent = sp.expand(exponent)
                whole = int(sp.floor(exponent.as_coeff_Add()[0]))
                coefficient *= self.field.from_expr(base**whole)
                exponent -= whole
            if exponent != 0:
                kept.append((base, exponent))
        return {frozenset(kept): coefficient}

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Form:
        if base == -1:
            return self._monomial([(base, exponent)])
        form = self.form(base)
        if exponent.is_Integer and exponent > 0:
            return reduce(self._times, [form] * int(exponent))
        if len(form) != 1:
            raise Undecided(f"the normal form does not cover ({base})^({exponent})")
        [(monomial, coefficient)] = form.items()
        raised = [(factor, power * exponent) for factor, power in monomial]
        if exponent.is_Integer:
            inverse = self.field.new(coefficient.denom, coefficient.numer)
            return self._times({frozenset(): inverse ** -int(exponent)}, self._monomial(raised))
        if not all(_is_positive_power(*power) for power in monomial):
            raise Undecided(f"{base} is not known to be positive")
        factors = _positive_factors(coefficient.as_expr())
        return self._monomial(raised + [(factor, power * exponent) for factor, power in factors])

    def _gamma(self, z: sp.Expr) -> Form:
        """Duplicate Γ(2z), then shift the argument until its constant term lies in (0, 1]."""
        constant, rest = z.as_coeff_Add()
        if rest != 0 and all(c % 2 == 0 for c in rest.as_coefficients_dict().values()):
            halves = sp.gamma(z / 2) * sp.gamma(z / 2 + sp.S.Half)
            return self.form(2 ** (z - 1) * halves / sp.sqrt(sp.pi))
        shift = int(sp.ceiling(constant)) - 1
        power = self._monomial([(sp.gamma(z - shift, evaluate=False), sp.S.One)])
        return self._times(self.form(sp.rf(z - shift, shift)), power)


@cache
def _positive_factors(rational: sp.Expr) -> tuple[tuple[sp.Expr, int], ...]:
    """A positive rational function as powers of primes and positive irreducible polynomials."""
    numerator, denominator = sp.fraction(sp.cancel(rational))
    constant, found = sp.S.One, []
    for part, side in ((numerator, 1), (denominator, -1)):
        content, factors = sp.factor_list(part)
        constant *= content**side
        for factor, power in factors:
            sign = _sign(factor)
            if sign is None:
                raise Undecided(f"the sign of {factor} is not known")
            constant *= sp.Integer(sign) ** power
            found.append((sp.expand(sign * factor), side * power))
    if not constant > 0:
        raise Undecided(f"{rational} is not positive")
    return (*found, *((sp.Integer(p), power) for p, power in sp.factorrat(constant).items()))
