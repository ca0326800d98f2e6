from dataclasses import astuple

import pytest
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.parameters.weights import weight
from certify.spectral.secular.far import FarPoles, poles_above, poles_below
from certify.spectral.secular.plan_estimates import Plan
from tests.balls import encloses
from tests.spectral.direct_sums import LONG_BITS, long_terms


def starved(a, rho, edge, margin, accuracy, bits=400):
    """A generous precision and a lax error leave nothing but the truncation bounds."""
    size = float(weight(a, edge).log_base(2))
    return Plan(range(0), bits, margin, -float(rho.log_base(2)), size - accuracy)


def sides(a, rho, edge):
    """For each side, the builder, its poles as (k, w_k, ratio to the first) and the first power."""
    terms = long_terms(a, rho, edge)
    return [
        (poles_below, [(k, w, rho ** (k - edge)) for k, w, _ in terms[edge:]], 1),
        (poles_above, [(k, w, rho ** (edge - 1 - k)) for k, w, _ in terms[:edge]], 0),
    ]


@pytest.mark.parametrize(
    ("a", "rho", "edge", "accuracy", "bits"),
    [(2.5, 0.75, 3, 12, 400), (0.5, 0.25, 30, 6, 400), (1, 0.5, 9, 4, 400), (20, 0.125, 12, 20, 20),
     (2.5, 0.25, 2, -30, 400), (0.5, 0.5, 60, 30, 400)],
)  # fmt: skip
def test_each_coefficient_holds_its_sum_and_meets_the_plan(a, rho, edge, accuracy, bits):
    rho = arb(rho)
    plan = starved(a, rho, edge, 1, accuracy, bits)
    with working_precision(LONG_BITS):
        for build, poles, first in sides(a, rho, edge):
            rows = build(a, 3, edge, rho, plan).rows
            assert len(rows) >= 2
            assert not plan.matters(len(rows) - 1, rows[-1][0])
            for n, row in list(enumerate(rows))[first:]:
                allowed = 2**plan.log2_error / rho**n * 64
                for j, found in enumerate(row):
                    truth = sum(k**j * w * r**n for k, w, r in poles) * arb(1, 1e-150)
                    assert encloses(
                        found, truth, allowed * (8 * edge) ** j + truth * 2.0 ** (12 - bits)
                    )


def test_the_last_coefficient_stands_for_a_series_that_does_not_fall():
    """Σ ξ^n is the worst case, and at N = 1 it attains the bound on the derivative."""
    with working_precision(200):
        [polynomial] = FarPoles([[arb(1)], [arb(1)]], arb(0.5, 0.25)).polynomials()
        assert encloses(polynomial(arb(0.75)), 4, 200)
        assert encloses(polynomial.derivative()(arb(0.75)), 16, 200)
        [polynomial] = FarPoles([[arb(1)], [arb(1)]], arb(0.75)).polynomials()
        assert encloses(polynomial.derivative()(arb(0.75)), 16, 16.001)


@pytest.mark.parametrize("xi", [arb(1), arb(4), arb(0.75, 0.5)])
def test_poles_that_are_not_far_are_refused(xi):
    with pytest.raises(Imprecise, match="not proved to be far"):
        FarPoles([[arb(1)], [arb(1)]], xi).polynomials()


@settings(max_examples=25)
@given(
    a=st.sampled_from([0.5, 1, 2.5, 20]),
    rho=st.floats(0.05, 0.8).map(arb),
    edge=st.sampled_from([1, 3, 12, 60]),
    margin=st.integers(1, 4),
    accuracy=st.floats(0, 40),
    nearness=st.floats(0.01, 0.999999) | st.just(0.999999),
    share=st.sampled_from([1, 0.5, 0.01]),
)
def test_far_poles_hold_under_any_plan(a, rho, edge, margin, accuracy, nearness, share):
    with working_precision(LONG_BITS):
        plan, xi = starved(a, rho, edge, margin, accuracy), (rho**margin * nearness).mid()
        for build, poles, first in sides(a, rho, edge):
            for j, polynomial in enumerate(build(a, 3, edge, rho, plan).polynomials(share)):
                value = sum(k**j * w * (r * xi) ** first / (1 - r * xi) for k, w, r in poles)
                slope = sum(k**j * w * r / (1 - r * xi) ** 2 for k, w, r in poles)
                allowed = 1e4 * (value + slope + 1)
                assert encloses(polynomial(xi), value, allowed)
                assert encloses(polynomial.derivative()(xi), slope, allowed)


class Erratic(Plan):
    """It has too few weights at hand, and asks for more of them as n grows."""

    def weights_below(self, a, edge):
        return edge, edge + 4

    def length_below(self, a, edge, n):
        return 2 + n

    def length_above(self, edge, mass, n):
        return 1 + n


def test_a_plan_that_contradicts_itself_gives_wide_balls():
    rho = arb(0.5)
    plan = Erratic(*astuple(starved(1, rho, 9, 1, 6)))
    with working_precision(LONG_BITS):
        for build, poles, _ in sides(1, rho, 9):
            for n, [found] in list(enumerate(build(1, 1, 9, rho, plan).rows))[1:]:
                assert encloses(found, sum(w * r**n for _, w, r in poles), 3)


def test_a_closed_form_keeps_the_radius_of_rho():
    rho = arb(0.75, 2**-20)
    with working_precision(100):
        [found] = poles_below(1, 1, 2, rho, starved(1, rho, 2, 1, 12)).rows[1]
        assert encloses(found, 1 / (1 - rho.upper()), 1e-3)


def test_a_closed_form_is_not_used_where_it_would_cancel():
    rho = arb(0.875)
    with working_precision(64):
        rows = poles_below(1, 1, 8, rho, starved(1, rho, 8, 1, 40, bits=64)).rows
        assert encloses(rows[100][0], 1 / (1 - rho**100), 1e-4)
