"""The parameters at which the certified claims are checked, and the paper's series there."""

from collections.abc import Sequence
from functools import cache
from itertools import count
from typing import Any, NamedTuple

import sympy as sp
from flint import arb

from certify.rigor.balls import plus_minus
from certify.rigor.errors import Undecided
from certify.spectral.parameters.model import Model
from certify.spectral.parameters.weight_estimates import peak_estimate
from certify.spectral.parameters.weights import tail_bound
from proofs_checks.claims.notation import beta, d, k, q, q_of_beta, rho
from proofs_checks.claims.tools.balls import Values, ball
from proofs_checks.claims.tools.kernel_block import KernelBlock


class Point(NamedTuple):
    dimension: int
    beta: str

    def __str__(self) -> str:
        return f"d = {self.dimension}, β = {self.beta}"

    @property
    def model(self) -> Model:
        return Model.checked(self.dimension, self.beta)

    @property
    def sectors(self) -> range:
        return range(2 if self.dimension == 1 else 3)

    def ball(self, expression: Any, values: Values | None = None) -> arb:
        """An expression of `notation`, here."""
        return ball(expression, {**_values(self), **(values or {})})

    def block(self, degree: int) -> KernelBlock:
        return _block(self, degree)


ORDINARY = (Point(1, "1"), Point(2, "1/2"), Point(3, "1"), Point(10, "2/3"))
EXCEPTIONAL = {Point(3, "exceptional:1"): 1, Point(10, "exceptional:2"): 2}
"""With the m for which c·ρ^m is a radial eigenvalue."""


def listed(*points: Point) -> str:
    return "(d, β) = " + ", ".join(f"({point.dimension}, {point.beta})" for point in points)


@cache
def _values(point: Point) -> Values:
    values = {d: point.dimension, beta: point.model.beta_ball()}
    return values | {q: ball(q_of_beta, values)}


@cache
def _block(point: Point, degree: int) -> KernelBlock:
    return KernelBlock(point.dimension, point.model.beta_squared(), degree)


def pole_series(point: Point, a: Any, factor: Any, x: arb, omit: int | None = None) -> arb:
    """Σ factor(k)·w_k ρ^k/(ρ^k − x) over k ≠ omit, with w_k = (a)_k/k! and x > 0, term by term.

    `factor` is a polynomial in k. Once ρ^k ≤ x/2, a term is at most 2/x · C k^n w_k ρ^k, where n
    is the degree and C the sum of the coefficients' sizes, and `tail_bound` sums that. The bound
    holds for any upper estimate of a.
    """
    coefficients: Sequence[arb] = [point.ball(c) for c in sp.Poly(factor, k).all_coeffs()]
    size, degree = sum(map(abs, coefficients), arb(0)), len(coefficients) - 1
    shape, ratio = point.ball(a), point.ball(rho)
    if not (x > 0 and shape > 0):
        raise Undecided("the series needs x > 0 and a > 0")
    ceiling = float(shape.upper().ceil())
    peak = peak_estimate(ceiling, float(ratio.log_base(2)))
    total, pole, term = arb(0), arb(1), arb(1)
    for index in count():
        if index > max(peak, omit or 0) and 2 * pole < x and term < x * 1e-50:
            break
        if index != omit:
            value = sum((c * index**n for n, c in enumerate(reversed(coefficients))), arb(0))
            total += value * term / (pole - x)
        pole, term = pole * ratio, term * ratio * (shape + index) / (index + 1)
    tail = tail_bound(ceiling, index, term * index**degree, ratio, degree)
    return total + plus_minus(2 * size * tail / x)
