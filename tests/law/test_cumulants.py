import math
import random
from decimal import Decimal
from fractions import Fraction

import pytest
from flint import arb, ctx

from certify.law.cumulants import cumulants
from certify.law.power_sums import power_sums, rational_power_sum
from certify.rigor.balls import ball
from certify.rigor.errors import Undecided
from certify.rigor.precision import working_precision
from certify.spectral.parameters.model import Model
from tests.law.eigenvalue_sums import listed_spectrum, unlisted_trace
from tests.reference import REFERENCE


@pytest.mark.parametrize("case", REFERENCE["cumulants"])
def test_reference_values(case):
    found = cumulants(case["dimension"], case["beta"], order=6, digits=12)
    assert [each.value for each in found] == [Decimal(text) for text in case["values"]]


@pytest.mark.parametrize(
    ("d", "beta", "degree"),
    [
        (1, "1", 140),
        (2, "0.3", 60),
        (3, "1", 150),
        (10, "1/sqrt(2)", 130),
        (3, "exceptional:1", 190),
        (1, "1e-6", 10),
        (4, "1e-6", 10),
        (100, "1e-9", 10),
    ],
)
def test_twenty_orders_are_power_sums_of_the_eigenvalues_to_fifty_digits(d, beta, degree):
    spectrum = listed_spectrum(d, beta, degree, digits=56)
    with working_precision(900):
        rest = unlisted_trace(d, beta, degree)
        for r, cumulant in enumerate(cumulants(d, beta, order=20), start=1):
            total = sum(copies * value**r for value, copies in spectrum)
            total += arb(0).union(rest.upper() ** r)
            expected = total * 2 ** (r - 1) * math.factorial(r - 1)
            assert expected.rel_accuracy_bits() > 170
            assert cumulant.to_arb().overlaps(expected)
            assert cumulant.upper - cumulant.lower <= cumulant.lower / 10**50


@pytest.mark.parametrize(
    ("d", "beta", "digits", "rounded"),
    [
        (2, "sqrt(1/2)", 2, "0.12"),
        (1, "sqrt(3/2)", 6, "0.207031"),
        (1, "sqrt(3/2)", 7, "0.2070312"),
    ],
)
def test_a_mean_on_a_rounding_tie_goes_to_even(d, beta, digits, rounded):
    assert cumulants(d, beta, order=1, digits=digits)[0].value == Decimal(rounded)


def test_a_tie_that_no_ball_holds_exactly():
    assert rational_power_sum(Model.checked(2, "sqrt(19/2)"), 1) == Fraction("0.857375")
    assert cumulants(2, "sqrt(19/2)", order=1, digits=5)[0].value == Decimal("0.85738")


@pytest.mark.parametrize(("d", "beta"), [(2, "1"), (4, "2/3"), (6, "sqrt(3)")])
def test_the_rational_closed_form_lies_in_the_balls(d, beta):
    model = Model.checked(d, beta)
    with working_precision(300):
        for order, found in enumerate(power_sums(model, 7), start=1):
            assert found.overlaps(ball(rational_power_sum(model, order)))
            assert found.rel_accuracy_bits() > 200


@pytest.mark.parametrize(("d", "beta"), [(3, "1"), (2, "exceptional:1")])
def test_an_irrational_power_sum_is_not_called_rational(d, beta):
    assert rational_power_sum(Model.checked(d, beta), 2) is None


def test_any_budget_gives_the_right_answer_or_none():
    draw, outcomes = random.Random(1), set()
    for _ in range(60):
        d, beta = draw.randint(1, 6), draw.choice(["0.01", "1", "1000"])
        try:
            found = cumulants(d, beta, order=5, digits=8, max_bits=2 ** draw.randint(1, 9))
        except Undecided:
            outcomes.add("undecided")
            continue
        outcomes.add("answered")
        assert [str(each) for each in found] == list(map(str, cumulants(d, beta, 5, 8)))
    assert outcomes == {"answered", "undecided"}


def test_the_callers_series_length_neither_matters_nor_changes(monkeypatch):
    expected = cumulants(3, order=12)
    monkeypatch.setattr(ctx, "cap", 2)
    assert cumulants(3, order=12) == expected
    assert ctx.cap == 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"order": 0}, "order"),
        ({"order": 2.5}, "order"),
        ({"order": 10**4, "digits": 10**5}, "memory"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(ValueError, match=cause):
        cumulants(3, **options)
