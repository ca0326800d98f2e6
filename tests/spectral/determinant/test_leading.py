from fractions import Fraction
from math import comb

import pytest
from flint import arb, arb_poly

from certify.rigor.balls import ball
from certify.rigor.precision import working_precision
from certify.spectral.determinant.estimates import summands_estimate
from certify.spectral.determinant.leading import leading_polynomials, leading_sums
from tests.balls import encloses


@pytest.mark.parametrize("stop", [1, 2, 90])
@pytest.mark.parametrize(("summands", "error"), [(summands_estimate, 1e-15), (lambda *_: 2, 1e3)])
def test_any_cut_holds_the_sums(stop, summands, error):
    with working_precision(64):
        polynomials = leading_polynomials(3, stop, 3)
        found = [leading_sums(each, arb(1) / 3, 4, summands) for each in polynomials]
    with working_precision(300):
        for j, sums in enumerate(found):
            for n, total in enumerate(sums):
                y = Fraction(1, 3**n)
                exact = ball(sum(k**j * comb(k + 2, 2) * y ** (stop - 1 - k) for k in range(stop)))
                assert encloses(total, exact, error * exact)


def test_the_bound_on_the_rest_is_attained_if_all_the_weight_is_at_the_cut():
    _, found = leading_sums(arb_poly([0, 0, 0, 5]), arb(0.5), 1, lambda *_: 3)
    assert encloses(found, 5 / 8, 0.626)


def test_the_width_of_the_ratio_is_kept():
    for cut in (3, 4):
        _, found = leading_sums(arb_poly([0, 0, 0, 5]), arb(0.25, 0.25), 1, lambda *_, m=cut: m)
        assert encloses(found, 5 / 8, 0.7)
