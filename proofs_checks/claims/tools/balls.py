"""Evaluate a SymPy expression in ball arithmetic, so that one transcription serves every method."""

from collections.abc import Mapping
from functools import reduce
from operator import add, mul
from typing import Any, TypeAlias

import sympy as sp
from flint import acb, arb

from certify.rigor.errors import Undecided

BITS = 1500
"""Every check runs at this precision, so its working is the same on every run."""

Values: TypeAlias = Mapping[sp.Symbol, Any]  # integers, SymPy numbers or balls


def ball(expression: Any, values: Values | None = None) -> arb:
    """An enclosure of a real expression."""
    value = evaluate(expression, values or {})
    if not isinstance(value, arb):
        raise Undecided(f"{expression} is not known to be real")
    return value


def evaluate(expression: Any, values: Values) -> Any:
    """An `arb`, or an `acb` if the expression or a value is complex."""
    if isinstance(expression, arb | acb):
        return expression
    e = sp.sympify(expression, strict=True)
    if e.is_Rational:
        return arb(int(e.p)) / int(e.q)
    if e.is_Symbol:
        return evaluate(values[e], values)
    if e.is_Pow and e.exp.is_Integer:
        return _integer_power(evaluate(e.base, values), int(e.exp))
    if type(e) not in _OPERATIONS:
        raise Undecided(f"{e} has no evaluation in balls")
    return _OPERATIONS[type(e)](*(evaluate(part, values) for part in e.args))


def _integer_power(base: Any, n: int) -> Any:
    # `base ** n` is NaN for a ball around zero.
    product = reduce(mul, [base] * abs(n), arb(1))
    return product if n >= 0 else 1 / product


_OPERATIONS: dict[type, Any] = {
    sp.Add: lambda *parts: reduce(add, parts),
    sp.Mul: lambda *parts: reduce(mul, parts),
    sp.Pow: pow,
    sp.Abs: abs,
    sp.exp: lambda z: z.exp(),
    sp.log: lambda z: z.log(),
    sp.cos: lambda z: z.cos(),
    sp.sin: lambda z: z.sin(),
    sp.gamma: lambda z: z.gamma(),
    sp.factorial: lambda n: (n + 1).gamma(),
    sp.RisingFactorial: lambda a, k: (a + k).gamma() / a.gamma(),
    sp.binomial: lambda n, k: (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma(),
    type(sp.pi): arb.pi,
    type(sp.E): arb.const_e,
    type(sp.I): lambda: acb(0, 1),
}
