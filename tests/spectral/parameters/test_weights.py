from fractions import Fraction

import pytest
from flint import arb
from hypothesis import example, given
from hypothesis import strategies as st

from certify.rigor.balls import ball
from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.parameters.weights import (
    tail_bound,
    weight,
    weight_sum,
    weights,
    with_moments,
)
from tests.balls import encloses
from tests.spectral.direct_sums import LONG_BITS, long_terms


def test_tail_bound_refuses_terms_that_still_grow():
    with pytest.raises(Imprecise):
        tail_bound(500, 10, arb(1e-300), arb(0.5))


def test_weights_are_the_binomial_series():
    with working_precision(300):
        assert weights(2.5, 0, 3) == [1, 2.5, 4.375]
        assert weights(2.5, 0, 900)[-1].overlaps(weight(2.5, 899))
        direct = sum(w * arb(0.25) ** k for k, w in enumerate(weights(2.5, 0, 200)))
        assert abs(direct - weight_sum(2.5, arb(0.25))) < 1e-80


@given(
    st.sampled_from([0.5, 1, 1.5, 7, 60]),
    st.floats(0.01, 0.9),
    st.integers(0, 2),
    st.integers(1, 40),
)
@example(0.5, 0.9, 0, 1)
def test_tail_bound_holds_and_is_tight(a, z, power, past_peak):
    k = int(2 * (a + 2) * z / (1 - z)) + past_peak
    with working_precision(LONG_BITS):
        terms = [i**power * w * pole for i, w, pole in long_terms(a, arb(z), k)]
        assert sum(terms[k:]) < tail_bound(a, k, terms[k], arb(z), power) < 2 * sum(terms[k:])


def test_tail_bound_covers_every_ratio_in_a_ball():
    assert tail_bound(1, 5, arb(1), arb(0.5, 0.25)).upper() >= 4
    with pytest.raises(Imprecise):
        tail_bound(1, 5, arb(1), arb(0.75, 0.5))


def test_weights_at_a_low_precision_hold_the_exact_ones():
    exact = Fraction(1)
    for k in range(40):
        exact *= Fraction(5 + 2 * k, 2 * k + 2)
    with working_precision(16):
        found = weight(2.5, 40), weights(2.5, 0, 41)[40], weight_sum(1.5, arb(0.25)) ** 2
        root = weight_sum(1.5, arb(0.25))
    with working_precision(200):
        assert all(encloses(each, ball(exact), 1) for each in found[:2])
        assert encloses(root, (arb(64) / 27).sqrt(), 0.01)


@pytest.mark.parametrize("moments", [1, 3])
def test_moments_follow_from_the_sum(moments):
    with working_precision(LONG_BITS):
        terms = [(k, w * pole) for k, w, pole in long_terms(2.5, arb(0.375), 4)[4:]]
        sums = [sum(k**j * term for k, term in terms) for j in range(moments)]
        rough = sums[0] + arb(1e-4, 2e-4)
        found = with_moments(2.5, moments, 4, terms[0][1], arb(0.375), rough)
        assert all(encloses(*pair, 0.01) for pair in zip(found, sums, strict=True))
