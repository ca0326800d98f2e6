from fractions import Fraction

import pytest
from hypothesis import given, settings

from certify.spectral.parameters.beta import checked_beta
from tests.rigor.garbled import outcome, texts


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


@settings(max_examples=400)
@given(texts)
def test_beta_is_in_its_range_or_refused_and_its_echo_reads_back(text):
    if beta := outcome(checked_beta, text):
        assert beta.exceptional or Fraction(1, 10**18) <= beta.square <= 10**6
        assert checked_beta(beta.text) == beta


@pytest.mark.parametrize("piece", ["1", "0", " ", ".", "e", "/", "(", "sqrt(", "1*", "1e1/"])
@pytest.mark.parametrize("length", [9_000, 100_000, 1_000_000])
def test_long_repetitive_text_is_refused(piece, length):
    for ending in "x", "sqrt(x":
        assert outcome(checked_beta, piece * (length // len(piece)) + ending) is None
