"""The spectrum by other means. Nothing here imports the engine."""

from fractions import Fraction

import mpmath
import numpy as np
from scipy.linalg import null_space
from scipy.stats import nbinom


def real(number):
    number = Fraction(number)
    return mpmath.mpf(number.numerator) / number.denominator


def holds(enclosure, number, slack=0):
    """Whether an enclosure holds an mpmath number that is itself good to a relative `slack`."""
    margin = abs(number) * slack
    return real(enclosure.lower) - margin <= number <= real(enclosure.upper) + margin


def mp_q(beta):
    omega = mpmath.sqrt(1 + 4 * real(beta) ** 2)
    return (omega - 1) / (omega + 1)


def mp_terms(a, rho, x):
    """w_k ρ^k/(ρ^k − x) for k = 0, 1, ..., until the rest is far below mpmath's precision."""
    k, weight, pole, largest = 0, mpmath.mpf(1), mpmath.mpf(1), 0
    while True:
        term = weight * pole / (pole - x) if pole != x else 0
        yield k, weight, pole, term
        largest = max(largest, abs(term))
        if pole < x and abs(term) * k**2 < largest * mpmath.eps / 1e10:
            return
        k, weight, pole = k + 1, weight * (a + k) / (k + 1), rho ** (k + 1)


def mp_count(dimension, beta, sector, x):
    """How many roots lie above x, from the inertia of the directly summed Q-matrix."""
    terms = list(mp_terms(dimension / 2 + sector, mp_q(beta) ** 2, x))
    poles_above = sum(pole > x for _, _, pole, _ in terms)
    q0, q1, q2 = (mpmath.fsum(k**j * term for k, _, _, term in terms) for j in range(3))
    if sector:
        return poles_above - (q0 > 0)
    return poles_above - (1 if q0 * q2 < q1**2 else 2 * (q0 > 0))


def matrix_roots(dimension, beta, sector, size=400):
    """The roots x in doubles: diag(ρ^k), compressed away from the paper's one or two vectors."""
    rho, k = float(mp_q(beta)) ** 2, np.arange(size)
    root_weights = np.sqrt(nbinom.pmf(k, dimension / 2 + sector, 1 - rho))
    basis = null_space(np.array([root_weights] if sector else [root_weights, k * root_weights]))
    return np.linalg.eigvalsh(basis.T @ (rho**k * basis.T).T)[::-1]


def random_beta(rng, low, high):
    """Log-uniform between 10^low and 10^high, as short decimal text."""
    return f"{10 ** rng.uniform(low, high):.4g}"
