import dataclasses
import decimal
import pickle
import random
from fractions import Fraction

import mpmath
import pytest
from flint import arb, ctx

from certify.rigor.balls import ball, fraction, plus_minus, sign
from certify.rigor.enclosure import enclose, enclose_near_zero
from certify.rigor.errors import Imprecise, Undecided
from certify.rigor.precision import refine, working_precision


def endpoints(number):
    middle, radius = number.mid().fmpq(), number.rad().fmpq()
    return fraction(middle - radius), fraction(middle + radius)


def rounded(number, digits):
    """Half-even rounding by `round` on fractions, which shares nothing with `decimal`."""
    exponent = len(str(abs(number.numerator))) - len(str(number.denominator)) + 1
    while Fraction(10) ** exponent > abs(number):
        exponent -= 1
    return round(number, digits - 1 - exponent)


@pytest.mark.parametrize("seed", range(5))
def test_every_promise_of_an_enclosure(seed):
    rng = random.Random(seed)
    for _ in range(200):
        digits = rng.randint(1, 60)
        # Half of the numbers lie a hair from a tie or from a power of ten.
        near = rng.choice([10**digits, 10 * rng.randint(10 ** (digits - 1), 10**digits) + 5])
        hair = Fraction(rng.choice([-1, 1]), 3 * 10 ** rng.randint(0, 90))
        number = rng.choice([near + hair, Fraction(rng.getrandbits(99) + 1, 3**70)])
        number *= rng.choice([-1, 1]) * Fraction(10) ** rng.randint(-500, 500)
        from_ball = refine(lambda _, n=number, d=digits: enclose(ball(n), d), rng.randint(2, 99))
        for found in (from_ball, enclose(number, digits)):
            assert found.lower <= number <= found.upper
            assert found.upper - found.lower <= abs(number) / 10**digits
            assert found.value == rounded(number, digits)
            assert len(found.value.as_tuple().digits) == digits


@pytest.mark.parametrize(
    ("number", "digits", "text"),
    [("1/32", 3, "3.12e-2"), ("3/32", 3, "9.38e-2"), ("1/32", 6, "3.12500e-2"), ("5/2", 1, "2"),
     ("999/10", 2, "1.0e+2"), ("0", 5, "0")],
)  # fmt: skip
def test_rationals_round_half_to_even(number, digits, text):
    assert str(enclose(Fraction(number), digits)) == text
    if Fraction(number).denominator != 10:
        assert str(enclose(ball(Fraction(number)), digits)) == text


def test_no_ball_decides_a_tie():
    with pytest.raises(Undecided, match="rounding"):
        refine(lambda _: enclose(ball(Fraction(15, 100)), 1), 64, max_bits=1000)


@pytest.mark.parametrize("wide", [arb(1, 0.001), arb(0, 1), arb.nan(), arb.pos_inf()])
def test_a_wide_ball_is_no_enclosure(wide):
    for convert in (enclose, enclose_near_zero):
        with pytest.raises(Imprecise):
            convert(wide, 5)


def test_near_zero_the_width_is_absolute():
    number = arb(1e-32, 1e-30)
    found = enclose_near_zero(number, 20)
    low, high = endpoints(number)
    assert found.value is None
    assert found.lower <= low < high <= found.upper <= found.lower + Fraction(1, 10**20)
    assert str(found) == "0 ± 2e-30"


@pytest.mark.parametrize("zero", [Fraction(0), arb(0)])
def test_a_proved_zero_has_a_value(zero):
    assert enclose(zero, 5).to_json() == {"value": "0", "lower": "0", "upper": "0"}


def test_an_end_too_long_for_a_fraction_is_refused_at_once():
    tiny = enclose(arb(3) ** -(10**12), 5)
    assert tiny.to_arb().contains(arb(3) ** -(10**12))
    with pytest.raises(OverflowError, match="to_arb"):
        _ = tiny.lower


def test_conversions_keep_every_digit_and_change_no_setting():
    third = enclose(Fraction(1, 3), 5000)
    before = ctx.prec, mpmath.mp.prec
    as_ball, as_mpf = third.to_arb(), third.to_mpf()
    assert (ctx.prec, mpmath.mp.prec) == before
    low, high = endpoints(as_ball)
    assert low <= third.lower < third.upper <= high < low + Fraction(1, 10**5000)
    assert float(third) == mpmath.mpf(third) == 1 / 3
    with mpmath.workdps(5100):
        assert abs(3 * as_mpf - 1) < mpmath.mpf(10) ** -5000
    assert mpmath.iv.mpf(third).a < mpmath.iv.mpf(third).b


def test_immutable_picklable_and_printable():
    found = enclose(Fraction(1, 30), 4)
    assert pickle.loads(pickle.dumps(found)) == found
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.value = None
    assert repr(found) == "<Enclosure 3.333e-2>"
    assert f"{found:.3f}" == "0.033"
    assert found._repr_latex_() == r"$3.333 \times 10^{-2}$"


def test_a_format_shows_only_proved_digits():
    found = enclose(Fraction(366146, 100000) + Fraction(1, 3 * 10**7), 5)
    assert (f"{found:>8}", f"{found:f}", f"{found:.3f}") == ("  3.6615", "3.6615", "3.661")
    assert f"{found:%}" == "366.15%"
    with pytest.raises(ValueError, match="more digits"):
        format(found, ".12f")


def test_the_callers_decimal_context_is_ignored():
    with decimal.localcontext(prec=2, rounding=decimal.ROUND_UP, traps=[decimal.Inexact]):
        assert str(enclose(arb(1) / 3, 6)) == str(enclose(Fraction(1, 3), 6)) == "3.33333e-1"


def test_the_loop_doubles_up_to_its_budget_and_restores_the_precision():
    tried = []

    def never(bits):
        tried.append((bits, ctx.prec))
        raise Imprecise("nothing is known", partial="so far")

    with working_precision(77):
        with pytest.raises(Undecided, match="nothing is known within a budget of 300") as caught:
            refine(never, 64, max_bits=300)
        assert ctx.prec == 77
    assert tried == [(64, 64), (128, 128), (256, 256), (300, 300)]
    assert caught.value.partial == "so far"


@pytest.mark.parametrize("unknown", [arb(0), arb(1, 2), arb.nan()])
def test_a_sign_is_proved_or_refused(unknown):
    with pytest.raises(Imprecise, match="the sign of y"):
        sign(unknown, "y")


def test_an_error_bound_covers_its_whole_ball():
    assert plus_minus(arb(-3, 1)).contains(arb(0, 3.99))
    assert not plus_minus(arb.nan()).is_finite()
