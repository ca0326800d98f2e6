"""The null space of the Henze–Zirkler operator: the polynomials of degree at most 2.

Its orthonormal basis in L²(μ_1) is 1; then x_1, …, x_d; then the products x_i x_j for i ≤ j in the
order 11, 12, 22, 13, 23, 33, …, where the square x_i x_i stands for (x_i² − 1)/√2.
"""

import math
from fractions import Fraction

from flint import arb

from certify.rigor.balls import ball
from certify.spectral.eigenfunctions.points import Point


def size(dimension: int) -> int:
    return (dimension + 1) * (dimension + 2) // 2


def axes(dimension: int, copy: int) -> tuple[int, ...]:
    """The coordinates, numbered from 0, whose product is basis function number `copy`."""
    if copy <= dimension:
        return () if copy == 0 else (copy - 1,)
    pair = copy - dimension - 1
    j = (math.isqrt(8 * pair + 1) - 1) // 2
    return pair - j * (j + 1) // 2, j


def value(point: Point, copy: int) -> arb | Fraction:
    chosen = axes(len(point), copy)
    product = math.prod((point[axis] for axis in chosen), start=Fraction(1))
    return product if len(set(chosen)) == len(chosen) else ball(product - 1) / arb(2).sqrt()
