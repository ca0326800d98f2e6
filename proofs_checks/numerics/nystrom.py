"""Gauss–Laguerre Nyström: each radial kernel sampled at the nodes of one quadrature rule.

Expanding exp(sᵀt) in spherical harmonics gives the kernel of degree ℓ as a sum of positive terms,

    K_ℓ(r, s) = Σ_j φ_j(r) φ_j(s),    φ_j(r)² = (r²/2)^(ℓ+2j) exp(−r²) / (j! (d/2)_(ℓ+j)),

over ℓ + 2j ≥ 3: the lower powers are exactly what K subtracts, so nothing cancels.
"""

from decimal import Decimal

import numpy as np
from scipy.linalg import eigh, eigvalsh_tridiagonal
from scipy.special import gammaln, logsumexp

from proofs_checks.numerics.approximation import (
    MAX_SIZE,
    WIDE,
    Approximation,
    Array,
    check_model,
    check_size,
    degrees,
    gram_eigenvalues,
)

# Past this many terms the matrix is assembled entry by entry instead of as a product.
_MAX_COLUMNS = 1500


def nystrom(d: int, beta: float, nodes: int, max_degree: int = 80) -> Approximation:
    """The Nyström eigenvalues with `nodes` radial nodes in each degree up to `max_degree`."""
    check_model(d, beta)
    check_size("the number of nodes", nodes, 1, MAX_SIZE)
    check_size("the largest angular degree", max_degree, 0, MAX_SIZE)
    u, log_weights = gamma_rule(d / 2, nodes)
    radii = beta * np.sqrt(2 * u)
    blocks = (_block(d, ell, radii, log_weights) for ell in degrees(d, max_degree))
    return Approximation(d, tuple(blocks))


def gamma_rule(shape: float, nodes: int) -> tuple[Array, Array]:
    """Gauss nodes and log-weights for the density u^(shape−1) e^(−u) / Γ(shape).

    SciPy's `roots_genlaguerre` multiplies its weights by Γ(shape), which overflows past d = 342.
    """
    k = np.arange(nodes)
    diagonal, beside = 2 * k + shape, np.sqrt(k * (k + shape - 1))
    u = eigvalsh_tridiagonal(diagonal, beside[1:])
    previous, current, norm = np.zeros(nodes), np.ones(nodes), np.ones(nodes)
    for i in range(nodes - 1):  # a weight is 1/Σ p_k(u)² over the orthonormal polynomials
        following = ((u - diagonal[i]) * current - beside[i] * previous) / beside[i + 1]
        previous, current, norm = current, following, np.hypot(norm, following)
    return u, -2 * np.log(norm)


def _block(d: int, ell: int, radii: Array, log_weights: Array) -> tuple[Decimal, ...]:
    peak = _peak(d, ell, radii[-1] ** 2)
    columns = peak + 8 * np.sqrt(peak) + len(radii) + 20
    if columns > _MAX_COLUMNS:
        return _assembled_block(d, ell, radii, log_weights)
    squares = radii[:, None] ** 2
    j = _first_term(ell) + np.arange(int(columns), dtype=float)
    logs = log_weights[:, None] - squares + _log_term(d, ell, j, squares)
    return gram_eigenvalues(np.exp((logs - logs.max()) / 2), Decimal(logs.max()).exp(WIDE))


def _assembled_block(d: int, ell: int, radii: Array, log_weights: Array) -> tuple[Decimal, ...]:
    """For large radii, where the series is long and the eigenvalues fall slowly."""
    rows, columns = np.tril_indices(len(radii))
    logs = np.full((len(radii), len(radii)), -np.inf)
    logs[rows, columns] = _log_series(d, ell, radii[rows] * radii[columns])
    halves = logs.diagonal() / 2
    # Factor the matrix scaled to a unit diagonal, so that the scales cost no accuracy.
    values, vectors = eigh(np.exp(logs - halves[:, None] - halves), lower=True)
    scales = log_weights - radii**2 + logs.diagonal()
    factor = np.exp((scales - scales.max()) / 2)[:, None] * vectors * np.sqrt(values.clip(0))
    return gram_eigenvalues(factor, Decimal(scales.max()).exp(WIDE))


def _log_series(d: int, ell: int, z: Array) -> Array:
    """The logarithm of the sum of the terms at z = rs, from 80 terms around the largest.

    The terms form a smooth bell of width at most √peak. A sum over every h-th term, times h, is a
    trapezoid rule for the same bell, and is as accurate as a double while h ≤ √peak / 2.
    """
    peak = _peak(d, ell, z)
    stride = np.maximum(1, np.floor(np.sqrt(peak) / 2))
    start = np.maximum(_first_term(ell), np.floor(peak) - 36 * stride)
    j = start[:, None] + stride[:, None] * np.arange(80)
    total: Array = logsumexp(_log_term(d, ell, j, z[:, None]), axis=1) + np.log(stride)
    return total


def _log_term(d: int, ell: int, j: Array, z: Array) -> Array:
    """log of (z/2)^(ℓ+2j) / (j! (d/2)_(ℓ+j))."""
    denominator = gammaln(j + 1) + gammaln(d / 2 + ell + j) - gammaln(d / 2)
    logs: Array = (ell + 2 * j) * np.log(z / 2) - denominator
    return logs


def _peak(d: int, ell: int, z: Array) -> Array:
    """Where the terms are largest: the j with j (j + d/2 + ℓ) = z²/4."""
    a = d / 2 + ell
    peak: Array = (np.hypot(a, z) - a) / 2
    return peak


def _first_term(ell: int) -> int:
    """The least j with ℓ + 2j ≥ 3."""
    return max(0, (4 - ell) // 2)
