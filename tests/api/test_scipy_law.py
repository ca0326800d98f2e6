import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from certify import LimitLaw

FROZEN = LimitLaw(3).to_scipy()


@pytest.mark.parametrize(("d", "beta"), [(1, "1e-9"), (3, 1), (10, 3)])
def test_both_tails_are_within_1e_9_of_the_proved_values(d, beta):
    law = LimitLaw(d, beta, digits=11)
    frozen, tails = law.to_scipy(), [0.3, 1e-200]
    for inverse, name in ((frozen.ppf, "cdf"), (frozen.isf, "sf")):
        for p, x in zip(tails, inverse(tails), strict=True):
            assert float(getattr(law, name)(Fraction(x))) == pytest.approx(p, rel=1e-9, abs=0)
            for each in (name, "pdf", "logcdf", "logsf"):
                proved = float(getattr(law, each)(Fraction(x)))
                assert getattr(frozen, each)(x) == pytest.approx(proved, rel=1e-9, abs=0)


def test_it_serves_scipy():
    assert isinstance(FROZEN.dist, stats.rv_continuous)
    assert FROZEN.proved is False
    sample = FROZEN.rvs((50, 40), random_state=1).ravel()
    assert abs(sample.mean() - FROZEN.mean()) < 4 * FROZEN.std() / math.sqrt(len(sample))
    assert stats.kstest(sample, FROZEN.cdf).pvalue > 0.01
    assert stats.kstest(sample * 1.1, FROZEN.cdf).pvalue < 1e-9
    assert stats.probplot(sample, dist=FROZEN)[1][2] > 0.995


def test_its_moments():
    k2, k3, k4 = 1.5700688785991604e-2, 1.70050465998571e-3, 3.2310997665710506e-4
    assert FROZEN.stats("vsk") == pytest.approx((k2, k3 / k2**1.5, k4 / k2**2), rel=1e-13)


def test_the_edges_are_scipys():
    x = [-1, 0, 5e-324, 1e308, math.inf, math.nan]
    np.testing.assert_array_equal(FROZEN.cdf(x), [0, 0, 0, 1, 1, math.nan])
    np.testing.assert_array_equal(FROZEN.pdf(x), [0, 0, 0, 0, 0, math.nan])
    np.testing.assert_array_equal(FROZEN.ppf([0, 1, 2]), [0, math.inf, math.nan])
    for name, far in (("logsf", 1e20), ("logcdf", 1e-20)):
        proved = float(getattr(LimitLaw(3), name)(far))
        assert getattr(FROZEN, name)(far) == pytest.approx(proved, rel=1e-12)


def test_a_value_does_not_depend_on_what_was_asked_before():
    x = np.linspace(0.5, 0.6, 7)
    fresh = pickle.loads(pickle.dumps(FROZEN))
    assert [fresh.sf(each) for each in x[::-1]] == list(FROZEN.sf(x)[::-1])


def test_a_narrow_law_is_said_to_be():
    with pytest.warns(RuntimeWarning, match="coarsely"):
        LimitLaw(20, 3).to_scipy()
    with pytest.raises(ValueError, match="doubles cannot resolve"):
        LimitLaw(10_000, 30).to_scipy()
