import numpy as np
import pandas as pd
import pytest
from scipy import stats

import certify
from certify.sample.evidence import Evidence, distances_of, simulated_law
from certify.sample.montecarlo import null_residuals
from certify.sample.statistic import closed_form
from certify.sample.whitening import whiten


def evidence_of(data):
    y = whiten(data)
    return Evidence.of(y, range(2, len(y) + 2), None)


def test_the_distances_are_mahalanobis_with_divisor_n():
    data = np.random.default_rng(1).normal(size=(40, 3)) @ np.triu(np.ones((3, 3))) + 7
    centred = data - data.mean(axis=0)
    squares = np.einsum("ij,jk,ik->i", centred, np.linalg.inv(np.cov(data.T, ddof=0)), centred)
    found = evidence_of(data)
    assert found.distances == pytest.approx(np.sort(squares))
    assert found.farthest == (np.argsort(squares)[-8:] + 2).tolist()
    points = distances_of(found, list("abcdefgh"), 40, 3)
    assert points.chi_square == pytest.approx(stats.chi2.ppf((np.arange(40) + 0.5) / 40, 3))


def test_a_large_sample_is_thinned_but_not_in_its_far_tail():
    found = evidence_of(np.random.default_rng(2).normal(size=(100_000, 2)))
    assert len(found.ranks) < 2_000
    assert found.ranks[0] == 0
    assert found.ranks[-500:].tolist() == list(range(99_500, 100_000))


@pytest.mark.parametrize(("n", "d"), [(30, 2), (30, 20)])
def test_one_normal_sample_in_ten_has_an_outlying_row(n, d):
    samples = np.concatenate(list(null_residuals(n, d, 3_000, seed=3)))
    limit = distances_of(evidence_of(samples[0]), "abc", n, d).limit
    assert 0.08 < np.mean(np.square(samples).sum(axis=-1).max(axis=-1) > limit) < 0.12


def test_the_histogram_is_of_the_tests_own_draws():
    data = np.random.default_rng(4).normal(size=(25, 2))
    result = certify.bhep_test(data, draws=399, seed=9)
    law = simulated_law(closed_form(whiten(data), 1), 25, 2, 1, 399, 9)
    draws = np.concatenate([closed_form(y, 1).value for y in null_residuals(25, 2, 399, 9)])
    assert (1 + np.sum(draws >= law.statistic)) / 400 == result.pvalue
    assert law.density * np.diff(law.x) * 399 == pytest.approx(np.histogram(draws, law.x)[0])


def test_rows_keep_their_numbers_and_labels_past_dropped_ones():
    frame = pd.DataFrame(np.random.default_rng(5).normal(size=(60, 2)), columns=["a", "b"])
    frame.loc[3, "a"], frame.loc[41, "b"] = np.nan, 30
    frame["kind"] = ["x", "y"] * 30

    def farthest():
        return certify.bhep_test(frame, nan_policy="omit", method="limit")._names[-1]

    assert farthest() == "row 41"
    frame["town"] = [f"town {chr(65 + k)}{chr(97 + k % 7)}" for k in range(60)]
    assert farthest() == f"row 41: {frame.town[41]}"
