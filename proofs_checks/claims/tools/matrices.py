"""Enclosures of the eigenvalues and power sums of a symmetric matrix of balls."""

from flint import arb, arb_mat

from certify.rigor.balls import plus_minus
from certify.rigor.errors import Undecided


def eigenvalues(matrix: arb_mat) -> list[arb]:
    """All of them, largest first, each to about 10⁻¹⁵ times the largest."""
    import numpy as np

    values, vectors = np.linalg.eigh(np.array(matrix.mid().tolist(), dtype=float))
    return enclosed_eigenvalues(matrix, values.tolist(), arb_mat(vectors.tolist()))


def enclosed_eigenvalues(matrix: arb_mat, values: list[float], vectors: arb_mat) -> list[arb]:
    """Sound for any guess at the eigenvalues μ, and at the eigenvectors in the columns of Q.

    If ‖QᵀQ − I‖ ≤ η < 1, the ordered eigenvalues of Q diag(μ) Qᵀ are the ordered μ times factors in
    [1 − η, 1 + η], by Ostrowski's theorem. By Weyl's inequality, those of the matrix differ from
    them by at most the norm of the difference.
    """
    skew = _norm(vectors.transpose() * vectors - diagonal([arb(1)] * len(values)))
    if not skew < 1:
        raise Undecided("the approximate eigenvectors are far from orthonormal")
    residual = _norm(matrix - vectors * diagonal(list(map(arb, values))) * vectors.transpose())
    ordered = sorted(values, reverse=True)
    return [value * (1 + plus_minus(skew)) + plus_minus(residual) for value in ordered]


def power_sums(matrix: arb_mat) -> list[arb]:
    """The traces of the first four powers."""
    square = matrix * matrix
    return [matrix.trace(), square.trace(), (square * matrix).trace(), (square * square).trace()]


def diagonal(entries: list[arb]) -> arb_mat:
    matrix = arb_mat(len(entries), len(entries))
    for i, entry in enumerate(entries):
        matrix[i, i] = entry
    return matrix


def _norm(matrix: arb_mat) -> arb:
    """An upper bound on the Frobenius norm, and so on the spectral one."""
    return (matrix * matrix.transpose()).trace().abs_upper().sqrt()
