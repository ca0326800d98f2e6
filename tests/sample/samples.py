"""Samples that are hard for the series, and the statistic by its definition."""

import mpmath
import numpy as np

from certify.sample.whitening import whiten

KINDS = ("normal", "Cauchy", "Student", "far cluster", "outlier", "ties", "lattice", "symmetric")


def residuals_of(kind, n, d):
    generator = np.random.default_rng(d)
    x = generator.standard_normal((n, d))
    if kind in ("Cauchy", "Student"):
        x = generator.standard_t(1 if kind == "Cauchy" else 3, (n, d))
    elif kind == "far cluster":
        x[: n // 200, 0] = 100 + x[: n // 200, 0] / 10
    elif kind == "outlier":
        x[0, 0] = n**0.5 / 2
    elif kind == "ties":
        x = np.round(2 * x)
    elif kind == "lattice":
        x = generator.integers(3, size=(n, d)).astype(float)
    elif kind == "symmetric":
        x[n // 2 :] = -x[: n // 2]
    return whiten(x)


def exact_statistic(sample, beta):
    """The paper's formula through the inverse covariance, sharing no code with the product."""
    n, d = sample.shape
    with mpmath.workdps(110):
        x, b2 = mpmath.matrix(sample.tolist()), mpmath.mpf(beta) ** 2
        centred = x - mpmath.ones(n, 1) * (mpmath.ones(1, n) * x) / n
        gram = centred * (centred.T * centred / n) ** -1 * centred.T
        pairs = sum(
            mpmath.exp(-b2 / 2 * (gram[j, j] + gram[k, k] - 2 * gram[j, k]))
            for j in range(n)
            for k in range(n)
        )
        singles = sum(mpmath.exp(-b2 * gram[j, j] / (2 + 2 * b2)) for j in range(n))
        return float(pairs / n - 2 * singles * (1 + b2) ** (-d / 2) + n * (1 + 2 * b2) ** (-d / 2))
