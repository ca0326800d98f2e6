import pytest
from flint import arb

from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.eigenfunctions.series_estimates import Plan, nearest_pole


def test_the_nearest_pole_is_never_before_the_first():
    assert [nearest_pole(arb(0.25), arb(x)) for x in (50, 0.6, 0.4, 0.01)] == [0, 0, 1, 3]


@pytest.mark.parametrize(("rho", "x"), [(0.25, 0), (0, 0.5), (1, 0.5), (0.25, "nan")])
def test_balls_that_place_no_pole_ask_for_more_precision(rho, x):
    with pytest.raises(Imprecise):
        nearest_pole(arb(rho), arb(x))


def test_a_series_that_no_order_makes_short_is_not_begun():
    plan = Plan(1.5, 1 - arb(2) ** -40, arb(0.5), 0)
    with working_precision(64), pytest.raises(Imprecise, match="too long"):
        plan.order(arb(1), arb(1))
