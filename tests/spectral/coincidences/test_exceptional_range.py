import re

import pytest
from flint import arb

import certify
from certify.spectral.coincidences import exceptional_range
from certify.spectral.coincidences.cells import checked_range
from certify.spectral.coincidences.exceptional_range import poles_between


@pytest.fixture(autouse=True)
def _a_small_limit(monkeypatch):
    monkeypatch.setattr(exceptional_range, "MAX_COUNT", 30)


def poles(d, *between, max_bits=None):
    return list(poles_between(checked_range(d, between), max_bits))


@pytest.mark.parametrize(
    ("d", "low", "high"), [(1, 3, 20), (3, 1, 5), (3, 1e-9, 1), (3, 1.3, 2), (10_000, 0.02, 0.05)]
)
def test_the_poles_are_those_found_one_by_one(d, low, high):
    betas = {m: float(certify.exceptional_beta(d, m, 10)) for m in range(1, 31)}
    assert poles(d, low, high) == [m for m, beta in betas.items() if low <= beta <= high]


def test_exceptional_ends_belong_to_the_range():
    assert poles(3, "exceptional:2", "exceptional:4") == [2, 3, 4]
    assert poles(3, 1, "exceptional:1") == [1]
    assert poles(3, "exceptional:29", "exceptional:30") == [29, 30]


def test_an_end_within_1e_minus_60_is_placed_or_undecided():
    near = certify.exceptional_beta(3, 2, 60)
    assert (poles(3, 2, near.lower), poles(3, 2, near.upper)) == ([], [2])
    assert (poles(3, near.lower, "2.5"), poles(3, near.upper, "2.5")) == ([2], [])
    with pytest.raises(certify.Undecided, match="exceptional:2"):
        poles(3, 2, near.upper, max_bits=100)


def test_a_range_past_the_limit_is_refused_with_an_end_that_fits():
    with pytest.raises(ValueError, match="limit of 30") as refusal:
        poles(3, 20, 100)
    assert poles(3, 20, re.search(r"β = (\S+)", str(refusal.value))[1])[-1] in (29, 30)
    assert poles(3, 20, certify.exceptional_beta(3, 31).lower)[-1] == 30
    for past in ("exceptional:31", certify.exceptional_beta(3, 31).upper):
        with pytest.raises(ValueError, match="limit of 30"):
            poles(3, 20, past)


def test_a_criterion_that_holds_zero_decides_nothing(monkeypatch):
    monkeypatch.setattr(exceptional_range, "criterion", lambda *_: arb(1, 2))
    with pytest.raises(certify.Undecided):
        poles(3, 1, 2, max_bits=64)
