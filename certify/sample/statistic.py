"""The BHEP statistic of scaled residuals, in doubles, with memory linear in n.

Two formulas give it. The paper's closed form is fast, but at small β its terms, of size n, cancel
down to about β⁶. The expanded form removes that cancellation by algebra. Both estimate their
rounding error, which decides between them. The estimate is a heuristic, not a proved bound.

Every function takes residuals of shape (..., n, d), so that simulations run in batches.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from certify.rigor.progress import Progress, silent
from certify.sample.reading.table import Floats

_TILE = 128  # A tile of pairs stays in the cache, and is too small for BLAS to start threads.
_ROUNDING = 4 * float(np.finfo(float).eps)  # The error of a sum, relative to its absolute terms.
_WANTED_ERROR = 1e-8  # Relative: a digit beyond the seven that are printed.
_LARGEST_EXPANDED_BETA = 2  # The expanded form cures a cancellation that only small β has.
_NEGLIGIBLE_TERM = 1e-17  # Relative to a series' first term: a tenth of a double's rounding.
_STEEP = 1e4  # Past this value of β²|Y|², exponents made from inner products lose digits.


@dataclass(frozen=True)
class Statistic:
    """T = constant + varying, where the constant depends only on n, d and β.

    For large d or β the varying part vanishes beside the constant in a double, so samples are
    compared by the varying part alone.
    """

    constant: float
    varying: Floats
    error: Floats

    @property
    def value(self) -> Floats:
        return self.constant + self.varying


class Formula(Protocol):
    def __call__(self, y: Floats, beta: float, progress: Progress = silent) -> Statistic: ...


def best_formula(y: Floats, beta: float, progress: Progress = silent) -> tuple[Formula, Statistic]:
    """The statistic of one sample, and the formula that gave it."""
    closed = closed_form(y, beta, progress)
    if closed.error <= _WANTED_ERROR * closed.value or beta > _LARGEST_EXPANDED_BETA:
        return closed_form, closed
    expanded = expanded_form(y, beta, progress)
    return (expanded_form, expanded) if expanded.error < closed.error else (closed_form, closed)


def closed_form(y: Floats, beta: float, progress: Progress = silent) -> Statistic:
    """The paper's formula, with u_j = β²|Y_j|²/2:

    T = (1/n) Σ_jk exp(−β²|Y_j − Y_k|²/2) − 2(1+β²)^(−d/2) Σ_j exp(−u_j/(1+β²)) + n(1+2β²)^(−d/2).
    """
    n, d = y.shape[-2:]
    b2 = beta * beta
    u = b2 / 2 * np.square(y).sum(axis=-1)
    exponents = _exponents(beta * y, u)

    def kernel(rows: slice, columns: slice) -> Floats:
        tile = exponents(rows, columns)
        return np.exp(tile, out=tile)

    pairs = _sum_over_distinct_pairs(kernel, n, progress) / n
    singles = 2 * np.exp(-d / 2 * math.log1p(b2) - u / (1 + b2)).sum(axis=-1)
    constant = 1 + n * math.exp(-d / 2 * math.log1p(2 * b2))
    return Statistic(constant, pairs - singles, _ROUNDING * (constant + pairs + singles))


def expanded_form(y: Floats, beta: float, progress: Progress = silent) -> Statistic:
    """The same statistic, free of cancellation as β → 0.

    With g(x) = exp(−β²|x|²/2), the kernel is g(x) g(x') exp(β² x·x'). Expanding the last factor,

        T = n Σ_m β^(2m)/m! · |mean_j g(Y_j) Y_j^⊗m − E g(Z) Z^⊗m|²,    Z standard normal.

    The residuals have the moments of Z up to order 2, so for m ≤ 2 we may write g − 1 for g, which
    is the cancellation done exactly. The orders m ≥ 3 sum to the closed form with the first three
    Taylor terms taken out of exp(β² x·x').
    """
    n, d = y.shape[-2:]
    b2 = beta * beta
    u = b2 / 2 * np.square(y).sum(axis=-1)
    g, g_minus_1 = np.exp(-u), np.expm1(-u)
    log_mean_g = -d / 2 * math.log1p(b2)
    transposed = y.swapaxes(-1, -2)

    weighted = transposed * g_minus_1[..., None, :] / n
    order_0 = g_minus_1.mean(axis=-1) - math.expm1(log_mean_g)
    order_1 = weighted.sum(axis=-1)
    order_2 = weighted @ y - math.expm1(log_mean_g - math.log1p(b2)) * np.eye(d)
    low_orders = n * (
        np.square(order_0)
        + b2 * np.square(order_1).sum(axis=-1)
        + b2 * b2 / 2 * np.square(order_2).sum(axis=(-1, -2))
    )

    size = np.zeros(y.shape[:-2])  # Σ |terms|, up to the factor 2 for the tiles not visited

    def kernel(rows: slice, columns: slice) -> Floats:
        tile = _exp_remainder(b2 * y[..., rows, :] @ transposed[..., columns], 3)
        tile *= g[..., rows, None]
        tile *= g[..., None, columns]
        size[...] += np.abs(tile).sum(axis=(-1, -2))
        return tile

    r = b2 / (1 + b2)
    with np.errstate(over="ignore", invalid="ignore"):  # then the closed form is the better one
        diagonal = (g * g * _exp_remainder(2 * u, 3)).sum(axis=-1)
        pairs = (_sum_over_distinct_pairs(kernel, n, progress) + diagonal) / n
        singles = 2 * math.exp(log_mean_g) * (g * _exp_remainder(r * u, 2)).sum(axis=-1)
    constant = n * math.exp(2 * log_mean_g) * _binomial_remainder(r * r, d / 2)
    error = _ROUNDING * (low_orders + 2 * size / n + singles + constant)
    # The difference squared in order 0 has terms of size mean(u) = dβ²/2.
    slip = _ROUNDING * d * b2
    error += n * slip * (slip + 2 * np.abs(order_0))
    return Statistic(0.0, low_orders + (pairs - singles + constant), error)


def _exponents(z: Floats, u: Floats) -> Callable[[slice, slice], Floats]:
    """Tiles of −|z_j − z_k|²/2, given u_j = |z_j|²/2."""
    # Two points must both be far out to be close to each other there: one outlier does no harm.
    if 2 * np.partition(u, -2, axis=-1)[..., -2].max() > _STEEP:

        def from_differences(rows: slice, columns: slice) -> Floats:
            squares = (
                np.square(z[..., rows, None, i] - z[..., None, columns, i])
                for i in range(z.shape[-1])
            )
            return np.asarray(sum(squares) / -2)

        return from_differences

    # z_j·z_k − u_j − u_k is one inner product, of (z_j, −u_j, 1) with (z_k, 1, −u_k).
    ones = np.ones_like(u)
    left = np.concatenate([z, np.stack([-u, ones], axis=-1)], axis=-1)
    right = np.concatenate([z.swapaxes(-1, -2), np.stack([ones, -u], axis=-2)], axis=-2)
    right = np.ascontiguousarray(right)
    return lambda rows, columns: left[..., rows, :] @ right[..., columns]


def _sum_over_distinct_pairs(
    kernel: Callable[[slice, slice], Floats], n: int, progress: Progress
) -> Floats:
    """Σ_{j≠k} of a symmetric kernel, from the tiles on and above the diagonal."""
    spans = [slice(start, start + _TILE) for start in range(0, n, _TILE)]
    strips = []
    for i, rows in enumerate(spans):
        square = kernel(rows, rows)
        diagonal = np.arange(square.shape[-1])
        square[..., diagonal, diagonal] = 0
        sums = [square.sum(axis=(-1, -2))]
        sums += [2 * kernel(rows, columns).sum(axis=(-1, -2)) for columns in spans[i + 1 :]]
        # NumPy sums pairwise along the last axis, so the error does not grow with n.
        strips.append(np.stack(sums, axis=-1).sum(axis=-1))
        remaining = max(n - rows.stop, 0)
        progress(math.comb(n, 2) - math.comb(remaining, 2), math.comb(n, 2))
    return np.asarray(np.stack(strips, axis=-1).sum(axis=-1))


def _exp_remainder(t: Floats, order: int) -> Floats:
    """Σ_{m ≥ order} t^m/m!, to a few units in the last place."""
    largest = min(float(np.abs(t).max()), 1.0)
    last = order
    negligible = _NEGLIGIBLE_TERM / math.factorial(order)
    while largest ** (last + 1 - order) / math.factorial(last + 1) > negligible:
        last += 1
    result = np.full_like(t, 1 / math.factorial(last))
    for m in reversed(range(last)):
        result *= t
        if m >= order:
            result += 1 / math.factorial(m)
    if largest == 1:
        outside = np.abs(t) > 1
        large = t[outside]
        result[outside] = np.exp(large) - sum(large**m / math.factorial(m) for m in range(order))
    return result


def _binomial_remainder(x: float, a: float) -> float:
    """(1 − x)^(−a) − 1 − ax for 0 ≤ x < 1, as a sum of positive terms."""
    terms = [a * (a + 1) / 2 * x * x]
    while terms[-1] > _NEGLIGIBLE_TERM / 10 * terms[0] and math.isfinite(terms[-1]):
        k = len(terms) + 1
        terms.append(terms[-1] * x * (a + k) / (k + 1))
    return sum(terms)
