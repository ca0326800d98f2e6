"""A finite spectrum, held as one block of eigenvalues for each angular degree."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dgejsv

Array = NDArray[np.float64]

MAX_SIZE = 200
"""The largest cut-off, number of nodes and angular degree."""

# Eigenvalues are found in doubles but kept as decimals: at large d they leave a double's range.
WIDE = Context(prec=20, Emin=MIN_EMIN, Emax=MAX_EMAX)


@dataclass(frozen=True)
class Approximation:
    """`blocks[ℓ]` lists the eigenvalues of one angular copy of degree ℓ, largest first."""

    dimension: int
    blocks: tuple[tuple[Decimal, ...], ...]

    def eigenvalue(self, degree: int, index: int) -> Decimal | None:
        """Eigenvalue number `index` of a block, or None if the truncation does not reach it."""
        if degree < len(self.blocks) and index < len(self.blocks[degree]):
            return self.blocks[degree][index]
        return None

    def levels(self, count: int, tolerance: float = 1e-5) -> list[tuple[Decimal, int]]:
        """The largest (value, multiplicity) pairs; values within a relative tolerance merge."""
        levels: list[tuple[Decimal, int]] = []
        with localcontext(WIDE):
            for value, copies in sorted(self._with_multiplicities(), reverse=True):
                if levels and value >= levels[-1][0] * (1 - Decimal(tolerance)):
                    levels[-1] = (levels[-1][0], levels[-1][1] + copies)
                else:
                    levels.append((value, copies))
        return levels[:count]

    def cumulant(self, order: int) -> Decimal:
        """κ_r = 2^(r−1) (r−1)! Σ λ^r over the whole finite spectrum."""
        with localcontext(WIDE):
            terms = (copies * value**order for value, copies in self._with_multiplicities())
            return sum(terms, Decimal(0)) * (math.factorial(order - 1) << (order - 1))

    def _with_multiplicities(self) -> Iterator[tuple[Decimal, int]]:
        for degree, block in enumerate(self.blocks):
            copies = harmonic_count(self.dimension, degree)
            yield from ((value, copies) for value in block)


def harmonic_count(d: int, degree: int) -> int:
    """The dimension of the spherical harmonics of one degree."""
    lower = math.comb(d + degree - 3, degree - 2) if degree >= 2 else 0
    return math.comb(d + degree - 1, degree) - lower


def degrees(d: int, highest: int) -> range:
    """The angular degrees up to `highest`; on the line there are only even and odd."""
    return range((min(highest, 1) if d == 1 else highest) + 1)


def check_model(d: int, beta: float) -> None:
    check_size("the dimension", d, 1, 10_000)
    if not 1e-9 <= beta <= 1000:
        raise ValueError(f"beta must be from 1e-9 to 1000, not {beta}")


def check_size(name: str, value: int, least: int, most: int) -> None:
    if not isinstance(value, int) or not least <= value <= most:
        raise ValueError(f"{name} must be an integer from {least} to {most}, not {value}")


def gram_eigenvalues(factor: Array, scale: Decimal) -> tuple[Decimal, ...]:
    """The positive eigenvalues of scale · F Fᵀ, largest first.

    At small β they span hundreds of orders of magnitude. The grading is in the columns of F, and
    the one-sided Jacobi SVD keeps the relative accuracy that forming F Fᵀ would destroy.
    """
    tall = factor if factor.shape[0] >= factor.shape[1] else factor.T
    # Pivot both rows and columns (joba), ask for no vectors (jobu, jobv), perturb nothing (jobp).
    singular, _, _, work, _, info = dgejsv(tall, joba=2, jobu=3, jobv=3, jobp=0)
    if info != 0:
        raise ArithmeticError("the Jacobi SVD did not converge")
    with localcontext(WIDE):
        return tuple(scale * Decimal(s) ** 2 for s in singular * (work[0] / work[1]) if s > 0)
