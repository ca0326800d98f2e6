"""Attempts to break the branch of the logarithm and each bound of the contour integral."""

import random
from fractions import Fraction
from itertools import islice, pairwise

import pytest
from flint import acb, arb

from certify.law.contour import Contour
from certify.law.inversion import LOG_SMALLEST, chernoff_bounds
from certify.law.limit_law import LimitLaw
from certify.law.saddle import saddle_estimate, tilt_estimate
from certify.law.transform import Transform
from certify.rigor.balls import ball, plus_minus
from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.parameters.model import Model
from tests.law.eigenvalue_sums import listed_spectrum, unlisted_trace

CASES = [
    (d, beta, p)
    for d, beta in [(1, "0.01"), (1, "1"), (3, "3"), (30, "1")]
    for p in ["1e-40", "0.2", "0.9", "0.999999"]
]


@pytest.fixture(autouse=True)
def _precision():
    with working_precision(250):
        yield


def placed(d, beta, p):
    """The law, a point near its p-quantile, the transform, and the saddle there."""
    law = LimitLaw(d, beta, digits=25)
    x = Fraction(law.ppf(p, digits=9).value)
    transform = Transform(Model.checked(d, beta), 60)
    untilted = tilt_estimate(transform, arb(0), 2 / law.var().to_arb().sqrt())
    return law, x, transform, saddle_estimate(transform, untilted, ball(x), LOG_SMALLEST)


def holds(values, law, x):
    names = ("cdf", "sf", "pdf")
    return all(getattr(values, name).overlaps(getattr(law, name)(x).to_arb()) for name in names)


@pytest.mark.parametrize(("d", "beta"), [(1, "1"), (2, "0.3"), (5, "1")])
def test_the_branch_is_the_sum_of_principal_logarithms_over_the_eigenvalues(d, beta):
    transform, draw = Transform(Model.checked(d, beta), 60), random.Random(d)
    spectrum, rest = listed_spectrum(d, beta, 100), unlisted_trace(d, beta, 100)
    for _ in range(40):
        # Some points pass just above many zeros and poles, where the argument turns fastest.
        angle = draw.choice([1e-9, draw.uniform(0, 3.14)])
        z = (acb(draw.uniform(-2, 16), angle)).exp()
        error = plus_minus(2 * abs(z) * rest)
        expected = sum(copies * (1 - z * value).log() for value, copies in spectrum)
        found = transform.above_axis(z)
        assert found.overlaps(expected + acb(error, error))
        assert found.rad() + error.rad() < 1e-15


def test_points_off_the_domain_are_not_evaluated():
    transform = Transform(Model.checked(3, 1), 60)
    largest = max(value.mid() for value, _ in listed_spectrum(3, "1", 4))
    assert transform.on_axis(0.999999 / largest).is_finite()
    with pytest.raises(Imprecise, match="left of"):
        transform.on_axis(1.000001 / largest)
    with pytest.raises(Imprecise, match="above"):
        transform.above_axis(acb(1, -1))


@pytest.mark.parametrize(("d", "beta", "p"), CASES)
def test_a_coarse_contour_is_sound_and_meets_its_accuracy(d, beta, p):
    law, x, transform, saddle = placed(d, beta, p)
    for accuracy in (-3, 0, 4, 12, 30):
        values = Contour(transform, saddle, ball(x), accuracy).values(ball(x))
        assert holds(values, law, x)
    assert min(each.rel_accuracy_bits() for each in (values.cdf, values.sf, values.pdf)) >= 24


@pytest.mark.parametrize(("d", "beta", "p"), CASES)
def test_the_discretisation_bound_holds_alone_and_is_not_wasteful(d, beta, p):
    law, x, transform, saddle = placed(d, beta, p)
    truth, used = law.pdf(x).to_arb(), []
    for step in (2, 0.7, 0.3, 0.2, 0.1):
        contour = Contour(transform, saddle, ball(x), 70)  # So the truncation is negligible.
        contour._step = arb(step)
        values = contour.values(ball(x))
        assert holds(values, law, x)
        used.append(float(abs(values.pdf.mid() - truth) / values.pdf.rad()))
    assert max(used) > 1e-5


@pytest.mark.parametrize(("d", "beta", "p"), CASES)
def test_the_truncation_bound_holds_alone_and_is_not_wasteful(d, beta, p):
    law, x, transform, saddle = placed(d, beta, p)
    truth, used = law.pdf(x).to_arb(), []
    contour = Contour(transform, saddle, ball(x), 50)  # So the discretisation is negligible.
    for bits in (-40, 0, 5, 15):
        contour._tolerance = saddle.width * arb(2) ** -bits
        values = contour.values(ball(x))
        assert holds(values, law, x)
        used.append(float(abs(values.pdf.mid() - truth) / values.pdf.rad()))
    assert max(used) > 1e-3


@pytest.mark.parametrize(("d", "beta", "p"), CASES)
def test_the_damped_integrand_falls_along_every_hyperbola_of_the_strip(d, beta, p):
    _, x, transform, saddle = placed(d, beta, p)
    contour = Contour(transform, saddle, ball(x), 10)
    for angle in (1 / 32, 13 / 32, 25 / 32):
        points = [contour._origin + contour._scale * acb(angle, n / 8).sin() for n in range(1, 30)]
        # Twice the logarithm of |f|·exp(slack·Re z/2).
        logs = [-(transform.above_axis(z) + z * contour._mean_bound).real for z in points]
        assert all(later < earlier for earlier, later in pairwise(logs))
        assert all(abs(z) > contour._clearance for z in points)


def test_a_contour_is_sound_far_from_its_point_or_says_that_it_is_not_proved():
    law, x, transform, saddle = placed(3, "1", "0.9")
    contour = Contour(transform, saddle, ball(x), 20)
    for other in (x * Fraction(9, 10), 2 * x, 10 * x):
        assert holds(contour.values(ball(other)), law, other)
    with pytest.raises(Imprecise, match="left of the saddle"):
        contour.values(ball(x / 10))


@pytest.mark.parametrize(("d", "beta", "p"), list(islice(CASES, 0, None, 3)))
def test_the_bounds_from_one_real_point_hold(d, beta, p):
    law, x, transform, saddle = placed(d, beta, p)
    assert holds(chernoff_bounds(transform.model, saddle, ball(x)), law, x)
