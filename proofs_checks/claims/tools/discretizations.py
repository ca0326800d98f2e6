"""The matrices of the paper's two numerical methods at β = 1, with every entry enclosed.

Each method has one symmetric block for each angular degree ℓ, and a = d/2 + ℓ.
docs/proofs/numerics.md derives the entries. `proofs_checks.numerics` computes the same in doubles.
"""

from collections.abc import Iterator
from math import factorial
from typing import Any

from flint import arb, arb_mat, arb_poly, fmpq, fmpq_poly

from certify.rigor.errors import Undecided
from proofs_checks.claims.tools.matrices import diagonal


def rayleigh_ritz_block(dimension: int, degree: int, cutoff: int) -> arb_mat:
    """T Tᵀ − Σ b bᵀ, on the polynomials of total degree at most `cutoff`."""
    a, size = arb(dimension) / 2 + degree, (cutoff - degree) // 2 + 1
    # With τ = 1/3 and n_k = √(k! (a)_k), T_kj is 3^(−a/2−k) n_k/(n_j (k − j)!).
    norms = [(factorial(k) * a.rising(k)).sqrt() for k in range(size)]
    inverses = [1 / arb(factorial(k)) for k in range(size)]
    toeplitz = [inverses[k::-1] + [arb(0)] * (size - k - 1) for k in range(size)]
    left = diagonal([norm * arb(3) ** (-a / 2 - k) for k, norm in enumerate(norms)])
    factor = left * arb_mat(toeplitz) * diagonal([1 / norm for norm in norms])
    block = factor * factor.transpose()
    if degree > 2:
        return block
    first = [arb(2) ** (-a - k) * norms[k] * inverses[k] for k in range(size)]
    second = [b * ((a + k) / 2 - k) / a.sqrt() for k, b in enumerate(first)]
    removed = arb_mat([first] if degree else [first, second])
    return block - removed.transpose() * removed


def nystrom_blocks(dimension: int, nodes: int, max_degree: int) -> list[arb_mat]:
    """√w_i K_ℓ(r_i, r_j) √w_j for ℓ = 0 to `max_degree`, at the nodes u = r²/2.

    With p = u_i u_j, the Gaussian kernel is exp(−u_i − u_j) p^(ℓ/2) ₀F₁(a; p)/(d/2)_ℓ. K lacks
    the terms of the series with ℓ + 2j ≤ 2.
    """
    half_d = arb(dimension) / 2
    u, weights = gauss_laguerre(fmpq(dimension, 2), nodes)
    pairs = [(i, j) for i in range(nodes) for j in range(i + 1)]
    products = [u[i] * u[j] for i, j in pairs]
    places = [pairs.index((max(i, j), min(i, j))) for i in range(nodes) for j in range(nodes)]
    blocks = []
    for degree, series in _hypergeometric(half_d, max_degree, products):
        if degree <= 2:
            lacking = arb_poly([1, 0 if degree else 1 / half_d])
            series = [value - lacking(p) for value, p in zip(series, products, strict=True)]
        rising = half_d.rising(degree)
        scales = [
            (w * x**degree / rising).sqrt() * (-x).exp() for x, w in zip(u, weights, strict=True)
        ]
        side = diagonal(scales)
        blocks.append(side * arb_mat(nodes, nodes, [series[place] for place in places]) * side)
    return blocks[::-1]


def _hypergeometric(
    half_d: arb, highest: int, points: list[arb]
) -> Iterator[tuple[int, list[arb]]]:
    """₀F₁(d/2 + ℓ; p) for falling ℓ. F(a) = F(a + 1) + p·F(a + 2)/(a(a + 1)) cancels nothing."""
    near, far = ([p.hypgeom_0f1(half_d + highest + n) for p in points] for n in (1, 2))
    for degree in range(highest, -1, -1):
        factor = 1 / (half_d + degree).rising(2)
        near, far = [f + p * factor * g for f, g, p in zip(near, far, points, strict=True)], near
        yield degree, near


def gauss_laguerre(shape: fmpq, nodes: int) -> tuple[list[arb], list[arb]]:
    """The nodes and weights of the Gauss rule for the density u^(shape−1) e^(−u)/Γ(shape)."""
    previous, laguerre = fmpq_poly(), fmpq_poly([1])
    for n in range(nodes):
        following = fmpq_poly([2 * n + shape, -1]) * laguerre - (n + shape - 1) * previous
        previous, laguerre = laguerre, following / (n + 1)
    roots: list[Any] = laguerre.complex_roots()  # Each with its multiplicity.
    u = [root.real for root, _ in roots if root.imag.is_zero()]
    if len(u) != nodes:
        raise Undecided("the nodes are not all real and simple")
    slope, norm = arb_poly(laguerre.derivative()), arb(shape).rising(nodes) / factorial(nodes)
    return u, [norm / (x * slope(x) * slope(x)) for x in u]
