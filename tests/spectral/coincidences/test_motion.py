import random
from fractions import Fraction

import pytest
from flint import arb

from certify.rigor.precision import working_precision
from certify.spectral.coincidences import estimates, motion
from certify.spectral.coincidences.motion import exponent, exponent_limits, rate_between
from certify.spectral.parameters.family import Family
from certify.spectral.parameters.model import Model
from certify.spectral.parameters.weights import weights

STEP = Fraction(1, 10**15)


def random_case(seed):
    rng = random.Random(seed)
    d = rng.choice([2, 3, 4, 7, 20, 150])
    beta = Fraction(round(10 ** rng.uniform(2.5, 4.5)), 10**4)
    return d, beta, Family(rng.randrange(3), rng.randrange(8))


def difference_quotient(low, high, family):
    """By the mean value theorem, this is the rate at some β between the two."""
    with working_precision(200):
        log_low, log_high = low.q().log(), high.q().log()
        rise = exponent(high, family) * log_high - exponent(low, family) * log_low
        return rise / (log_high - log_low)


@pytest.mark.parametrize("seed", range(20))
def test_exponents_fall_and_keep_their_limits(seed):
    d, beta, family = random_case(seed)
    least, most = exponent_limits(family)
    with working_precision(2000):
        before, after = (exponent(Model.checked(d, b), family) for b in (beta, beta + STEP))
    assert most > before > after > least


@pytest.mark.parametrize("seed", range(20))
def test_sectors_0_and_2_alternate(seed):
    d, beta, family = random_case(seed)
    model, m = Model.checked(d, beta), family.index
    with working_precision(2000):
        n = [exponent(model, each) for each in (Family(0, m), Family(2, m), Family(0, m + 1))]
    assert n[0] < n[1] < n[2]


@pytest.mark.parametrize("seed", range(30))
def test_a_rate_holds_the_rates_inside_its_range_and_is_tight(seed):
    d, beta, family = random_case(seed)
    for width, tightness in ((Fraction(1, 10**4), 1), (Fraction(1, 10**12), 1e-8)):
        ends = beta, beta * (1 + width)
        with working_precision(64):
            rate = rate_between(*(Model.checked(d, end) for end in ends), family)
        assert rate.rad() < tightness
        for start in (ends[0], ends[1] - STEP):
            low, high = Model.checked(d, start), Model.checked(d, start + STEP)
            assert difference_quotient(low, high, family) in rate


def test_the_rate_of_a_radial_root_is_bounded_across_a_pole():
    low, high, family = Model.checked(3, "1.259704"), Model.checked(3, "1.259705"), Family(0, 0)
    with working_precision(64):
        assert exponent(low, family) > 2 > exponent(high, family)
        rate = rate_between(low, high, family)
    assert rate.rad() < 1e-3
    assert difference_quotient(low, high, family) in rate


def test_a_range_that_is_too_wide_gives_no_rate():
    with working_precision(64):
        rate = rate_between(Model.checked(3, "0.01"), Model.checked(3, 100), Family(0, 0))
    assert not rate.is_finite()


@pytest.mark.parametrize(("a", "pole", "rho"), [(0.5, 0, 0.9), (2.5, 3, 0.3), (40.0, 1, 0.6)])
@pytest.mark.parametrize("bits", [0, 64])
def test_the_cut_sums_hold_much_longer_sums(monkeypatch, a, pole, rho, bits):
    monkeypatch.setattr(estimates, "_RATE_BITS", bits)
    with working_precision(300):
        rho = arb(rho)
        u = rho.sqrt()
        _, q_sums, s_sums = motion.sums_off_pole(
            a, pole, rho, u, estimates.rate_cut_estimate(a, pole, rho)
        )
        terms = [
            (j, w, rho**j / (rho**j - u)) for j, w in enumerate(weights(a, 0, 2500), -pole) if j
        ]
        longer = [sum(j**i * w * g for j, w, g in terms) for i in range(3)]
        longer += [sum(j**i * w * g * (g - 1) for j, w, g in terms) for i in range(4)]
        for total, expected in zip(q_sums + s_sums, longer, strict=True):
            assert expected in total
        assert s_sums[3].rad() < 1000 * abs(s_sums[3].mid() - longer[-1])
