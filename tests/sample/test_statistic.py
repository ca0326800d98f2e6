"""The statistic against its definition in 110 digits, and the invariances it must keep."""

import tracemalloc

import mpmath
import numpy as np
import pytest

from certify.sample import statistic
from certify.sample.reading.arrays import table_of
from certify.sample.reading.files import example, read_table
from certify.sample.statistic import best_formula, closed_form, expanded_form
from certify.sample.whitening import SingularCovariance, residuals, whiten

IRIS = read_table(example()).values
NORMAL = np.random.default_rng(1).standard_normal((30, 12))
SAMPLES = {
    "iris": IRIS[:30],
    "one column": NORMAL[:, :1],
    "many columns": NORMAL[:20],
    "ties": np.round(2 * NORMAL[:, :2]),
    "outliers": np.vstack([NORMAL[:, :2], [[500, 1], [500, 1.01]]]),
}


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


def value(data, beta=1.0):
    y, _ = residuals(table_of(data, drop_missing=False))
    return float(best_formula(y, beta)[1].value)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("beta", [1e-9, 1e-4, 0.02, 0.3, 1, 5, 1000])
def test_the_digits_are_right_for_every_beta(name, beta):
    expected = exact_statistic(SAMPLES[name], beta)
    assert value(SAMPLES[name], beta) == pytest.approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize("formula", [closed_form, expanded_form])
@pytest.mark.parametrize("beta", [1e-9, 1e-5, 1e-2, 0.5])
def test_the_error_estimate_covers_the_worst_cancellation(formula, beta):
    symmetric = np.vstack([NORMAL[:12, :2], -NORMAL[:12, :2]])  # No skewness: T is about β⁸.
    found = formula(whiten(symmetric), beta)
    assert abs(found.value - exact_statistic(symmetric, beta)) <= found.error


@pytest.mark.parametrize(
    ("formula", "beta"), [(closed_form, 1), (closed_form, 100), (expanded_form, 0.5)]
)
def test_tiles_and_batches_change_nothing(formula, beta, monkeypatch):
    batch = whiten(np.random.default_rng(2).standard_normal((3, 45, 2)))
    whole = [float(formula(y, beta).varying) for y in batch]
    monkeypatch.setattr(statistic, "_TILE", 7)
    assert formula(batch, beta).varying == pytest.approx(whole, rel=1e-11, abs=0)


@pytest.mark.parametrize(
    ("data", "tolerance"),
    [
        (np.round(IRIS * 10).astype(np.int64), 1e-13),
        (np.round(IRIS * 10).astype(np.uint8), 1e-13),
        (np.round(IRIS * 10).astype(np.float16), 1e-13),
        (np.round(IRIS * 10) + 1e13, 1e-13),
        (IRIS.astype(np.float32), 1e-6),
        (IRIS + 1e7, 1e-8),
        (IRIS * [1, 1e8, 1, 1], 1e-13),
        (IRIS * [1e-300, 1e300, 1, -1], 1e-13),
        (IRIS @ NORMAL[:4, :4], 1e-12),
        (IRIS[::-1, ::-1].tolist(), 1e-13),
    ],
    ids=range(10),
)
def test_affine_maps_and_types_change_only_the_inputs_rounding(data, tolerance):
    assert value(data) == pytest.approx(value(IRIS), rel=tolerance, abs=0)


def with_total(sample):
    return np.column_stack([sample, sample[:, 0] + sample[:, 2]])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (IRIS[:4], "n = 4 is not more than d = 4"),
        (np.column_stack([IRIS, np.full(50, 0.1)]), "no variation beyond rounding in column 4"),
        (np.column_stack([np.zeros(50), IRIS]), "no variation beyond rounding in column 0"),
        (IRIS[:, [0, 1, 2, 1]], "columns 1, 3 are linearly dependent"),
        (IRIS[:, [0, 0, 1, 2, 2]], "columns 0, 1, 3, 4 are"),
        (with_total(IRIS), "columns 0, 2, 4 are"),
        (with_total(IRIS + 1e7), "columns 0, 2, 4 are"),
        (with_total(IRIS) * [1e8, 1, 1e-8, 1, 1], "columns 0, 2, 4 are"),
        (with_total(IRIS.astype(np.float32)), "columns 0, 2, 4 are"),
        (np.char.mod("%.15g", with_total(NORMAL[:, :3])).astype(float), "columns 0, 2, 3 are"),
    ],
    ids=range(10),
)
def test_a_singular_covariance_names_the_columns_at_fault(data, message):
    with pytest.raises(SingularCovariance, match=message):
        value(data)


def test_a_rounded_total_is_a_warning():
    _, warnings = residuals(table_of(with_total(NORMAL[:, :4]).round(6), drop_missing=False))
    assert "nearly singular in columns 0, 2, 4." in warnings[0]


def test_memory_is_linear_in_n():
    sample = np.random.default_rng(3).standard_normal((4000, 5))
    tracemalloc.start()
    try:
        value(sample)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 20 * sample.nbytes  # One n × n matrix is 800 times the sample.
