import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy

from certify import LimitLaw

LAW = LimitLaw(2, digits=4)


@pytest.mark.parametrize("name", ["cdf", "sf", "logcdf", "logsf", "pdf", "ppf", "isf"])
def test_an_array_keeps_its_shape(name):
    function = getattr(LAW, name)
    assert function([[0, "1/2"]]).tolist() == [[function(0), function(0.5)]]
    assert function(np.empty((0, 3))).shape == (0, 3)


def test_each_number_of_an_array_stays_as_it_is():
    expected = LAW.sf("0.1", digits=12)
    for given in (np.float32([0.1]), [np.float32(0.1), 0.0], pd.Series([0.1]), np.array(0.1)):
        assert np.ravel(LAW.sf(given, digits=12))[0] == expected


def test_intervals_come_as_two_arrays():
    assert list(zip(*LAW.interval([0.5, 1]), strict=True)) == [LAW.interval(0.5), LAW.interval(1)]


@pytest.mark.parametrize("bad", [[1, "x"], [[1], [1, 2]], np.ma.array([1, 2], mask=[0, 1]), {1}])
def test_a_bad_array_is_refused_before_any_work(bad):
    with pytest.raises(ValueError, match="x must be"):
        LimitLaw(2, max_bits=2).sf(bad)


def test_numbers_of_mpmath_and_sympy():
    law = LimitLaw(sympy.Integer(2), sympy.sqrt(sympy.E), mpmath.mpf(4))
    assert law.sf(sympy.Float(0.5)) == LimitLaw(2, "sqrt(e)", 4).sf(0.5)
