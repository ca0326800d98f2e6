from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from certify.rigor.exact import exact_number, whole_number
from certify.spectral.parameters.beta import checked_beta


@pytest.mark.parametrize(
    "tenth",
    ["0.1", ".1", " 1e-1 ", "+1/10", "0.2/2", "1E-0001", 0.1, Decimal("0.1"), Fraction(1, 10),
     np.float32(0.1), np.float64(0.1)],
)  # fmt: skip
def test_a_number_is_what_was_typed(tenth):
    assert exact_number(tenth, "x") == Fraction(1, 10)


def test_more_digits_than_int_accepts():
    assert exact_number("0." + "3" * 6000, "x") == Fraction(10**6000 // 3, 10**6000)


@pytest.mark.parametrize(
    "bad",
    ["", ".", "e5", "nan", "inf", "1/0", "1/2/3", "1e999999999", "1e-999999999", "0x10", "1_0",
     "1,5", "٣", "2**3", "__import__('os')", "1" * 200_000, float("nan"), True, None, [1], 1j,
     Decimal("1e999999999"), mpmath.mpf(1) / 3],
    ids=lambda bad: repr(bad)[:20],
)  # fmt: skip
def test_anything_else_is_refused_in_one_short_line(bad):
    with pytest.raises(ValueError, match=r"^x .{1,150}$"):
        exact_number(bad, "x")


@pytest.mark.parametrize("three", [3, "3", 3.0, np.int8(3), "6/2"])
def test_whole_numbers(three):
    assert whole_number(three, "d", 1, 5) == 3


@pytest.mark.parametrize("bad", [0, 6, 2.5, "x", pytest.param(10**5000, id="huge")])
def test_whole_numbers_state_their_range(bad):
    with pytest.raises(ValueError, match="d must be a whole number from 1 to 5"):
        whole_number(bad, "d", 1, 5)


@pytest.mark.parametrize(
    ("text", "square"),
    [("2/3", "4/9"), ("sqrt(2)", "2"), ("1/sqrt(2)", "1/2"), ("3*sqrt(2)/4", "9/8"),
     ("sqrt(2)/2", "1/2"), ("sqrt(2/3)", "2/3"), ("1/2/sqrt(2)", "1/8"), ("1e-9", "1e-18"),
     ("1000", "1e6")],
)  # fmt: skip
def test_beta_is_known_by_its_square(text, square):
    assert checked_beta(text).square == Fraction(square)


@pytest.mark.parametrize(
    "bad",
    ["0", "-1", "9e-10", "1000.1", "sqrt(-2)", "-1*sqrt(2)", "sqrt(0)", "sqrt(2)/0", "sqrt 2",
     "sqrt(sqrt(2))", "exceptional:0", "exceptional:", "exceptional:10001"],
)  # fmt: skip
def test_bad_beta(bad):
    with pytest.raises(ValueError, match=r"beta|exceptional"):
        checked_beta(bad)
