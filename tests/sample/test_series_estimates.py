import numpy as np
import pytest

from certify.sample.mehler import MAX_DEGREE, Basis
from certify.sample.series import far_rounding, sum_series
from certify.sample.series_estimates import cheapest_plan
from tests.sample.samples import KINDS, residuals_of


def planned(y, beta, tolerance):
    return cheapest_plan(y, Basis.for_residuals(y.shape[-1], beta), tolerance)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("tolerance", [1e-2, 1e-10])
def test_a_plan_meets_its_tolerance_with_little_to_spare(kind, tolerance):
    y = residuals_of(kind, 5000, 2)
    found = sum_series(y, Basis.for_residuals(2, 1), planned(y, 1, tolerance))
    assert tolerance / 1000 < found.truncation_bound <= tolerance


def test_a_far_cluster_is_paired_rather_than_reached_by_degree():
    plan = planned(residuals_of("far cluster", 20_000, 3), 1, 1e-9)
    assert plan.far >= 100
    assert plan.degree < 50


def test_at_small_beta_no_points_are_paired_whose_sum_would_cancel():
    y, tolerance = residuals_of("Cauchy", 5000, 2), 1e-19
    assert far_rounding(planned(y, 0.05, tolerance).far) <= tolerance * 5000


def test_no_degree_is_so_high_that_underflow_matters():
    y = residuals_of("normal", 100_000, 1)
    assert planned(y, 12, 1e-9).degree > MAX_DEGREE / 2
    assert planned(y, 100, 1e-9) is None


@pytest.mark.parametrize(
    ("n", "d", "beta", "tolerance"),
    [(50, 1, 1, 1), (2000, 6, 1, 1e-9), (3000, 40, 1000, 1e-9), (2000, 2, 1, np.nan)],
)
def test_there_is_no_plan_where_the_pairs_are_cheaper(n, d, beta, tolerance):
    assert planned(residuals_of("normal", n, d), beta, tolerance) is None
