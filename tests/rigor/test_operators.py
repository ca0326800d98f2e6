"""An enclosure among the numbers of other libraries."""

import math
import operator
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from flint import arb

from certify import roots, spectrum
from certify.rigor.enclosure import enclose

THIRD = enclose(Fraction(1, 3), 8)


@pytest.mark.parametrize("name", ["add", "sub", "mul", "truediv", "lt", "le", "gt", "ge"])
@pytest.mark.parametrize(
    ("number", "meant"),
    [(np.float32(0.1), "0.1"), (np.float64(0.1), "0.1"), (np.int8(3), "3"),
     (sympy.Rational(2, 7), "2/7"), (sympy.Float(0.75), "0.75")],
)  # fmt: skip
def test_a_foreign_number_on_either_side_keeps_the_radius(name, number, meant):
    operation = getattr(operator, name)
    assert operation(THIRD, number) == operation(THIRD, Fraction(meant))
    assert operation(number, THIRD) == operation(Fraction(meant), THIRD)


def test_an_mpf_on_the_right_is_exact():
    assert enclose(Fraction(3), 5) * mpmath.mpf(0.1) == 3 * Fraction(0.1)


@pytest.mark.parametrize("other", [arb(2, 1), sympy.sqrt(2)])
def test_no_radius_is_dropped_for_a_ball_or_an_expression(other):
    for pair in ((THIRD, other), (other, THIRD)):
        with pytest.raises(TypeError):
            operator.mul(*pair)


def test_arrays_and_columns():
    assert list(np.array([1, 2]) * THIRD) == list(THIRD * pd.Series([1, 2])) == [+THIRD, 2 * THIRD]
    assert list(np.array([0, 1]) > THIRD) == [False, True]
    assert "3.3333333e-1" in str(pd.DataFrame({"x": [THIRD]}))


def test_floor_and_ceiling():
    assert (math.floor(THIRD), math.ceil(THIRD), round(THIRD), round(2 * THIRD)) == (0, 1, 0, 1)


def test_no_spectrum_rests_on_the_arithmetic(monkeypatch):
    """The table of docs/trust.md says so, and its own test cannot see this late import."""
    monkeypatch.setattr("certify.rigor.operators._arithmetic", None)
    assert len(spectrum(3, digits=5)) == len(roots(3, digits=5)) == 10
