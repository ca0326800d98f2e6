from fractions import Fraction

import pytest
from flint import arb

from certify.rigor.balls import ball, fraction, plus_minus, sign
from certify.rigor.errors import Imprecise


@pytest.mark.parametrize("unknown", [arb(0), arb(1, 2), arb(-1, 2), arb.nan()])
def test_a_sign_is_proved_or_refused(unknown):
    with pytest.raises(Imprecise, match="the sign of y"):
        sign(unknown, "y")


def test_an_error_bound_covers_its_whole_ball():
    assert plus_minus(arb(-3, 1)).contains(arb(0, 3.99))
    assert not plus_minus(arb.nan()).is_finite()


def test_a_ball_holds_its_rational():
    third = ball(Fraction(1, 3))
    assert 0 < abs(fraction(third.mid().fmpq()) - Fraction(1, 3)) <= fraction(third.rad().fmpq())
    assert third.rad() < 1e-15
