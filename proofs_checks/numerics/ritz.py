"""Rayleigh–Ritz: the operator projected onto the polynomials of bounded total degree.

In degree ℓ, with a = d/2 + ℓ and u = r²/(2β²), the basis is r^ℓ L_k^(a−1)(u), normalised, for
ℓ + 2k ≤ cutoff. Every Galerkin integral has a closed form: see docs/proofs/numerics.md.
"""

from decimal import Decimal, localcontext

import numpy as np
from numpy.typing import NDArray

from proofs_checks.numerics.approximation import (
    MAX_SIZE,
    WIDE,
    Approximation,
    check_model,
    check_size,
    degrees,
    gram_eigenvalues,
)

Decimals = NDArray[np.object_]


def rayleigh_ritz(d: int, beta: float, cutoff: int) -> Approximation:
    """The Ritz values on the polynomials of total degree at most `cutoff`."""
    check_model(d, beta)
    check_size("the cut-off", cutoff, 0, MAX_SIZE)
    blocks = (_block(d, beta, ell, (cutoff - ell) // 2 + 1) for ell in degrees(d, cutoff))
    return Approximation(d, tuple(blocks))


def _block(d: int, beta: float, ell: int, size: int) -> tuple[Decimal, ...]:
    with localcontext(WIDE):
        if ell > 2:
            factor = _gaussian_factor(d, Decimal(beta) ** 2, ell, size)
        else:
            factor = _corrected_factor(d, beta, ell, size)
        largest = abs(factor).max()
        return gram_eigenvalues((factor / largest).astype(float), largest**2)


def _corrected_factor(d: int, beta: float, ell: int, size: int) -> Decimals:
    """The Cholesky factor of a block of degree ℓ ≤ 2.

    At small β each pivot cancels all but β⁴ of what the last one left, so the precision is
    doubled until the pivots stop changing.
    """
    digits, pivots = 40, np.full(size, Decimal(0))
    while True:
        with localcontext(WIDE, prec=digits):
            beta_squared = Decimal(beta) ** 2
            gaussian = _gaussian_factor(d, beta_squared, ell, size)
            removed = _removed_terms(d, beta_squared, ell, size)
            factor = _downdate(gaussian, removed)
            if factor is not None:
                if abs(pivots / factor.diagonal() - 1).max() < 1e-6:
                    return factor
                pivots = factor.diagonal()
        digits *= 2


def _gaussian_factor(d: int, beta_squared: Decimal, ell: int, size: int) -> Decimals:
    """The triangular T for which T Tᵀ is the Galerkin matrix of exp(−‖s − t‖²/2)."""
    a, tau = Decimal(d) / 2 + ell, beta_squared / (1 + 2 * beta_squared)
    steps = [tau * (k * (a + k - 1)).sqrt() for k in range(size)]
    factor = np.full((size, size), Decimal(0))
    corner = (tau**ell / (1 + 2 * beta_squared).sqrt() ** d).sqrt()
    for j in range(size):
        factor[j, j] = corner * tau**j
        for k in range(j + 1, size):
            factor[k, j] = factor[k - 1, j] * steps[k] / (k - j)
    return factor


def _removed_terms(d: int, beta_squared: Decimal, ell: int, size: int) -> list[Decimals]:
    """The coordinates b of each rank-one term that K removes from degree ℓ ≤ 2."""
    a, tau = Decimal(d) / 2 + ell, beta_squared / (1 + beta_squared)
    first = [beta_squared.sqrt() ** ell / (1 + beta_squared).sqrt() ** (d + 2 * ell)]
    for k in range(1, size):
        first.append(first[-1] * tau * ((a + k - 1) / k).sqrt())
    if ell > 0:
        return [np.array(first)]
    second = [entry * ((a + k) * tau - k) / a.sqrt() for k, entry in enumerate(first)]
    return [np.array(first), np.array(second)]


def _downdate(factor: Decimals, removed: list[Decimals]) -> Decimals | None:
    """The Cholesky factor of T Tᵀ − Σ b bᵀ, or None if rounding has made a pivot negative."""
    lower = factor.copy()
    for vector in removed:
        for k in range(len(lower)):  # a hyperbolic rotation moves entry k of b into column k
            sine = vector[k] / lower[k, k]
            if abs(sine) >= 1:
                return None
            cosine = (1 - sine * sine).sqrt()
            lower[k:, k] = (lower[k:, k] - sine * vector[k:]) * (1 / cosine)
            vector[k:] = cosine * vector[k:] - sine * lower[k:, k]
    return lower
