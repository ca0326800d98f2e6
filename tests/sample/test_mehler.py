"""The expansion against Hermite's polynomials in mpmath, and its tail bounds against the tails."""

import math

import mpmath
import numpy as np
import pytest

from certify.sample.mehler import MAX_DEGREE, Basis
from tests.sample.samples import residuals_of


def exact_function(basis, k, x):
    with mpmath.workdps(40):
        q, b2, x = mpmath.mpf(basis.q), mpmath.mpf(basis.beta) ** 2, mpmath.mpf(x)
        hermite = mpmath.hermite(k, x * mpmath.sqrt(b2 * (1 - q * q) / (2 * q)))
        scale = (1 - q * q) ** 0.25 * mpmath.sqrt((q / 2) ** k / mpmath.factorial(k))
        return scale * hermite * mpmath.exp(-b2 * (1 - q) * x * x / 2)


def tails(factors):
    """For each degree, the norm of the products of higher degree. No term is negative."""
    squares = [1.0]
    for factor in factors:
        squares = np.convolve(squares, factor**2)
    return np.sqrt(np.cumsum(squares[::-1])[::-1][1:])


@pytest.mark.parametrize("beta", [1e-3, 1, 12])
def test_the_functions_are_hermites(beta):
    basis, points = Basis.for_residuals(1, beta), [0.3, -2.5, 7]
    found = basis.functions(np.array(points), MAX_DEGREE)
    for k in (0, 1, 2, 7, 100, MAX_DEGREE):
        expected = [float(exact_function(basis, k, x)) for x in points]
        assert found[k] == pytest.approx(expected, rel=1e-12, abs=1e-30)


@pytest.mark.parametrize("q", [0, 0.3, 0.7])
def test_they_sum_to_the_kernel_and_its_mean(q):
    basis, x = Basis(1, 1.5, q), np.linspace(-3, 3, 7)
    values, means = basis.functions(x, 200), basis.means(200)
    assert values.T @ values == pytest.approx(np.exp(-1.125 * (x - x[:, None]) ** 2), abs=1e-14)
    assert means @ values == pytest.approx(np.exp(-1.125 * x * x / 3.25) / 3.25**0.5, abs=1e-14)


@pytest.mark.parametrize("beta", [1, 12, 1000])
def test_underflow_loses_nothing_up_to_the_largest_degree(beta):
    basis = Basis.for_residuals(1, beta)
    x = math.sqrt(2 * 700 / basis.a)  # φ_0 is about to lose digits.
    assert abs(exact_function(basis, MAX_DEGREE, x)) < 1e-27


@pytest.mark.parametrize("d", [1, 2, 5])
@pytest.mark.parametrize("beta", [0.1, 1, 3])
@pytest.mark.parametrize("radius", [0, 1, 4, 9])
def test_the_tail_of_a_point_is_bounded_closely(d, beta, radius):
    basis, degrees = Basis.for_residuals(d, beta), np.arange(1, 50, 2)
    bound = basis.point_tail_bound(degrees, np.float64(radius**2))
    # The tail of one point dips at the zeros of φ_k, so take the largest over many radii.
    points = np.outer(np.linspace(0.7, 1, 16), np.full(d, radius / math.sqrt(d)))
    tail = np.max([tails(x)[degrees] for x in basis.functions(points, 400).transpose(1, 2, 0)], 0)
    assert np.all(tail <= bound * (1 + 1e-13))
    assert np.all(bound <= np.minimum(30 * tail, 1))


def test_the_bound_counts_the_many_functions_of_a_high_degree():
    basis = Basis.for_residuals(10, 3)
    tail = tails(basis.functions(np.zeros(10), 400).T)[199]
    assert tail <= basis.point_tail_bound(np.array(199), np.float64(0)) <= 10 * tail


@pytest.mark.parametrize("d", [1, 2, 5])
@pytest.mark.parametrize("beta", [0.1, 1, 10])
def test_the_tail_of_the_mean_is_bounded_closely(d, beta):
    basis, degrees = Basis.for_residuals(d, beta), np.arange(50)
    tail, bound = tails([basis.means(400)] * d)[degrees], basis.mean_tail_bound(degrees)
    assert np.all(tail <= bound)
    assert np.all(bound <= 15 * tail)


@pytest.mark.parametrize("q", [0, 0.4])
def test_the_low_degrees_are_those_of_the_functions(q):
    basis, y = Basis(2, 0.9, q), residuals_of("Student", 50, 2)
    values, means = basis.functions(y, 2), basis.means(2)
    gaps = values[..., 0] @ values[..., 1].T / 50 - np.outer(means, means)
    expected = 50 * sum(gaps[i, k] ** 2 for i in range(3) for k in range(3 - i))
    found, error = basis.low_degrees(y)
    assert abs(found - expected) <= error <= 1e-12 * expected
