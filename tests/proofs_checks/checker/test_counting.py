"""The checker's series and counts, against plain sums and matrices that share no code with it."""

import random
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from proofs_checks.checker.counting import Model
from proofs_checks.checker.errors import Rejected
from proofs_checks.checker.interval import Interval


def model_for(dimension, square, length=10):
    return Model(dimension, Fraction(square), Fraction(square), length, length)


def plain_sums(dimension, square, sector, x, n):
    """Σ (k − n)^j w_k ρ^k/(ρ^k − x) for j = 0, 1, 2, term by term."""
    omega = mpmath.sqrt(1 + 4 * mpmath.mpf(square.numerator) / square.denominator)
    rho, a = ((omega - 1) / (omega + 1)) ** 2, mpmath.mpf(dimension) / 2 + sector
    sums, weight, pole, k = [0, 0, 0], mpmath.mpf(1), mpmath.mpf(1), 0
    while k <= n + 2 or weight * pole > x * mpmath.eps:
        term = weight * pole / (pole - x)
        sums = [total + (k - n) ** j * term for j, total in enumerate(sums)]
        weight, pole, k = weight * (a + k) / (k + 1), pole * rho, k + 1
    return sums


def sums_and_truth(model, square, sector, x):
    point = model.number(x)
    n = model.nearest_pole(point)
    residue, sums = model.sums(sector, point, n)
    sums[0] += residue / (model.rho**n - point)
    truth = plain_sums(model.dimension, square, sector, mpmath.mpf(str(x)), n)
    return [
        (mpmath.mpf(str(found.lower)), true, mpmath.mpf(str(found.upper)))
        for found, true in zip(sums, truth, strict=False)
    ]


def random_case(rng):
    dimension = rng.choice([1, 2, 3, 7, 40, 301])
    square = Fraction(rng.randint(1, 999), 100) * Fraction(10) ** rng.choice([-12, -2, 0, 0])
    model = model_for(dimension, square)
    x = Decimal(f"{10 ** (-model.plan.decay * rng.uniform(-1, 12)):.9e}")
    return model, square, rng.randrange(3), x


@pytest.mark.parametrize("seed", range(30))
def test_the_sums_hold_the_series_and_are_narrow(seed):
    with mpmath.workdps(200):
        for lower, true, upper in sums_and_truth(*random_case(random.Random(seed))):
            assert lower <= true <= upper
            assert upper - lower < abs(true) * 1e-35


@pytest.mark.parametrize("seed", range(30))
def test_the_tail_bound_holds_when_the_sums_stop_as_early_as_they_may(seed, monkeypatch):
    """Normally the tail is below the rounding errors, which would hide a wrong bound."""
    monkeypatch.setattr(Interval, "width", lambda self: Decimal("Infinity"))
    model, square, sector, x = random_case(random.Random(seed))
    model.plan.order = lambda pole: seed % 3
    with mpmath.workdps(200):
        for lower, true, upper in sums_and_truth(model, square, sector, x):
            assert lower <= true <= upper


def matrix_roots(dimension, rho, sector, size=150):
    """The eigenvalues of the diagonal ρ^k, compressed to the complement of one or two vectors."""
    k = np.arange(size)
    weights = np.cumprod(np.r_[1, rho * (dimension / 2 + sector + k[:-1]) / k[1:]])
    removed = np.sqrt(weights)[:, None] * np.vander(k, 1 if sector else 2)
    complement = np.linalg.qr(removed, mode="complete")[0][:, removed.shape[1] :]
    return np.linalg.eigvalsh(complement.T @ (complement * (rho**k)[:, None]))


@pytest.mark.parametrize("sector", [0, 1, 2])
@pytest.mark.parametrize(("dimension", "square"), [(1, 9), (2, 2), (3, 1), (3, 6), (10, 2)])
def test_counts_agree_with_a_truncated_matrix_off_and_on_the_poles(dimension, square, sector):
    model, rng = model_for(dimension, square), random.Random(3)
    roots = matrix_roots(dimension, float(model.rho.lower), sector)
    points = [model.rho**n for n in range(6)]
    points += [model.number(Decimal(f"{10 ** rng.uniform(-5, 1):.9e}")) for _ in range(20)]
    for x in points:
        assert model.count(sector, x) == np.sum(roots > float(x.lower))


def test_no_count_is_given_for_an_interval_around_a_root():
    model = model_for(3, 1)
    root = Decimal(matrix_roots(3, float(model.rho.lower), 1)[-1])
    with pytest.raises(Rejected, match="too close"):
        model.count(1, model.number(root - Decimal("1e-9"), root + Decimal("1e-9")))


@pytest.mark.parametrize("n", [1, 5])
def test_a_wrong_guess_of_the_nearest_pole_proves_nothing(n):
    model = model_for(3, 1)
    with pytest.raises(Rejected, match="nearest pole"):
        model.sums(1, model.rho**3 * 11 / 10, n)


def test_a_model_over_a_range_of_beta_holds_the_constants_of_both_ends():
    model = Model(2, Fraction(4, 9), Fraction(2), 10, 10)  # q runs from 1/4 to 1/2
    assert (model.q.lower, model.q.upper) == (Decimal("0.25"), Decimal("0.5"))
    assert (model.c.lower, model.c.upper) == (Decimal("0.25"), Decimal("0.5625"))
