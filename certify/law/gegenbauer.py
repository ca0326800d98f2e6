"""Gegenbauer polynomials G_j, scaled to G_j(1) = 1, at one point and to any degree.

With x = cos φ, put S_j = (G_(j−1) − x G_j)/sin φ. In m dimensions the recurrence then says

    G_(j+1) + i S_(j+1) = (G_j + i θ_j S_j) · e^(iφ),    θ_j = j/(j + m − 2) ≤ 1.

No step lengthens a vector. So a rounding error never grows, though a ball around it would, and
the length at one degree bounds every later polynomial.
"""

from fractions import Fraction
from typing import NamedTuple

from flint import acb, arb

from certify.rigor.balls import ball, plus_minus


class EvenValues(NamedTuple):
    values: list[arb]
    """G_2, G_4, …."""
    later: arb
    """A ball that holds G_j at every higher degree."""


def even_values(m: int, x_squared: Fraction, count: int) -> EvenValues:
    """The first `count` polynomials of even degree on the sphere of R^m, for m ≥ 2 and x² ≤ 1."""
    turn = acb(ball(x_squared).sqrt(), ball(1 - x_squared).sqrt())
    point, error, values = acb(1), arb(0), []
    for k in range(count):
        for j in (2 * k + 1, 2 * k + 2):
            point *= turn
            point = acb(point.real, point.imag * j / (j + m - 2))  # G_j + i θ_j S_j
        point, error = point.mid(), error + point.rad()
        values.append(point.real + plus_minus(error))
    return EvenValues(values, plus_minus(abs(point) + error))
