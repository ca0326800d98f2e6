import math
import random
from fractions import Fraction
from itertools import combinations, pairwise

import mpmath
import numpy as np
import pytest
from flint import acb, arb

from certify.rigor.balls import ball, plus_minus
from certify.rigor.errors import Imprecise, Undecided
from certify.rigor.precision import working_precision
from certify.spectral.determinant.complex_numbers import exact_complex
from certify.spectral.determinant.estimates import disc_estimate, summands_estimate
from certify.spectral.determinant.fredholm import determinant, determinant_ball
from certify.spectral.determinant.series import Disc, LogProduct, PoleSums
from certify.spectral.parameters.model import Model
from certify.spectral.spectrum.roots import roots
from tests.law.eigenvalue_sums import listed_spectrum, unlisted_trace


def as_ball(found):
    return acb(found.real.to_arb(), found.imag.to_arb())


def point(z):
    return acb(*map(ball, exact_complex(z)))


def entire_expansion(d, beta_squared, z, size=90):
    """The paper's expansion of D_0, which divides by nothing, cut after `size` levels."""
    omega = mpmath.sqrt(1 + 4 * mpmath.mpf(beta_squared.numerator) / beta_squared.denominator)
    q, a = (omega - 1) / (omega + 1), mpmath.mpf(d) / 2
    rho = q * q
    t = [z * (1 - q) ** d * rho**k for k in range(size)]
    pi = [(1 - rho) ** a * mpmath.rf(a, k) / mpmath.factorial(k) * rho**k for k in range(size // 2)]
    y = [(d * q - 2 * (1 - rho) * k / q) / mpmath.sqrt(2 * d) for k in range(size // 2)]

    def product(*omitted):
        return mpmath.fprod(1 - t[k] for k in range(size) if k not in omitted)

    single = sum(t[k] * pi[k] * (1 + y[k] ** 2) * product(k) for k in range(size // 2))
    double = sum(
        t[i] * t[j] * pi[i] * pi[j] * (y[i] - y[j]) ** 2 * product(i, j)
        for i, j in combinations(range(size // 2), 2)
        if i + j < size // 2
    )
    return product() + single + double


@pytest.mark.parametrize(
    ("d", "beta", "z"),
    [
        (1, "1", "7"),
        (3, "1", "-40+300i"),
        (10, "0.3", "1e5"),
        # q = 1/2 and q = 1/4 put the apparent poles on rational points.
        (2, "sqrt(2)", "4"),
        (2, "sqrt(2)", "64"),
        (2, "sqrt(2)", "64+1e-45i"),
        (3, "2/3", "1024/27"),
        (1, "sqrt(2)", "8." + "0" * 60 + "1"),
    ],
)
def test_the_radial_determinant_is_the_papers_entire_expansion(d, beta, z):
    found = determinant(d, beta, z, sector=0, digits=40)
    with mpmath.workdps(100):
        where = mpmath.mpc(*(mpmath.mpf(x.numerator) / x.denominator for x in exact_complex(z)))
        expected = entire_expansion(d, Model.checked(d, beta).beta.square, where)
        assert abs(found.real.to_mpf() - expected.real) <= 1e-40 * abs(expected.real)
        assert abs(found.imag.to_mpf() - expected.imag) <= 1e-40 * abs(expected.imag)


@pytest.mark.parametrize(
    ("d", "beta", "sector"),
    [
        (1, "1", 0),
        (1, "1", 1),
        (3, "exceptional:2", 0),
        (2, "sqrt(2)", 1),
        (4, "sqrt(2)", 2),
        (3, "1e-6", 0),
    ],
)
def test_a_sector_is_the_product_over_its_eigenvalues_and_changes_sign_at_each(d, beta, sector):
    eigenvalues = [root.eigenvalue for root in roots(d, beta, sector, count=110, digits=35)]
    with working_precision(200):
        for z in ("-3", "16", "32", "256", "1e4+2e3i"):
            expected = math.prod(1 - point(z) * each.to_arb() for each in eigenvalues)
            found = as_ball(determinant(d, beta, z, sector, digits=30))
            assert abs(found / expected - 1) < 1e-30
    for index, each in enumerate(eigenvalues[:6]):
        before, after = (
            determinant(d, beta, 1 / end, sector, 5) for end in (each.upper, each.lower)
        )
        assert before.real.value * (-1) ** index > 0 > after.real.value * (-1) ** index


@pytest.mark.parametrize(("d", "beta"), [(1, "1"), (2, "sqrt(2)"), (3, "1"), (7, "0.2")])
@pytest.mark.parametrize("z", ["1e-30i", "-20", "4", "8", "16", "100", "1000-50i"])
def test_the_whole_is_the_product_over_the_spectrum_and_over_the_sectors(d, beta, z):
    with working_precision(300):
        found = as_ball(determinant(d, beta, z, digits=25))
        spectrum, rest = listed_spectrum(d, beta, 130), unlisted_trace(d, beta, 130)
        expected = math.prod((1 - point(z) * value) ** copies for value, copies in spectrum)
        error = plus_minus(2 * abs(point(z)) * rest)
        assert found.overlaps(expected * (1 + acb(error, error)))
        assert abs(found / expected - 1) < 1e-22
        copies = {0: 1, 1: d} | ({2: (d - 1) * (d + 2) // 2, "unchanged": 1} if d > 1 else {})
        parts = [as_ball(determinant(d, beta, z, part, 25)) ** n for part, n in copies.items()]
        assert found.overlaps(math.prod(parts))


def test_at_an_exceptional_beta_the_pole_is_a_zero():
    with working_precision(300):
        for m, is_zero in ((1, False), (2, True), (3, False)):
            model = Model.checked(3, "exceptional:2")
            value = determinant_ball(model, acb(1 / (model.c() * model.rho() ** m)), 0)
            assert value.contains(0) == is_zero
            assert value.rad() < 1e-70


@pytest.mark.parametrize("sector", [None, "unchanged"])
def test_on_and_next_to_an_exact_zero(sector):
    for d, beta, z in ((2, "sqrt(2)", 32), (3, "2/3", Fraction(4**7, 27))):
        zero = determinant(d, beta, z, sector).real
        assert (zero.value, zero.lower, zero.upper) == (0, 0, 0)
    # The eigenvalue 1/32 is double, so the determinant is a parabola there.
    near = [determinant(2, "sqrt(2)", 32 + Fraction(1, 10**n), sector, 20) for n in (100, 400)]
    assert near[0].real.value == near[1].real.value.scaleb(600) != 0


def test_at_zero_and_on_the_real_axis_parts_are_exact():
    found = determinant(3, 1, 0)
    assert found.real.lower == found.real.upper == 1
    assert found.imag.value == determinant(3, 1, 100).imag.upper == 0


def test_a_part_that_no_precision_tells_from_zero_has_an_absolute_width():
    imag = determinant(3, 1, "50+1e-900i", digits=10, max_bits=200).imag
    assert imag.value is None
    assert imag.lower < determinant(3, 1, "50+1e-900i", digits=10).imag.lower < imag.upper < 1e-10


def test_beyond_the_range_of_exponents():
    assert determinant(100, 1, "1e22").real.value is None
    with pytest.raises(ValueError, match="beyond the range"):
        determinant(100, 1, "-1e22")
    with pytest.raises(Undecided, match="too much work"):
        determinant(1, 1000, "1e5000")


def test_any_budget_gives_the_right_answer_or_none():
    draw, outcomes = random.Random(3), set()
    for _ in range(150):
        arguments = (
            draw.randint(1, 5),
            draw.choice(["0.01", "1", "1000"]),
            draw.choice(["9", "-70+9i"]),
        )
        try:
            found = determinant(*arguments, digits=6, max_bits=draw.randint(2, 90))
        except Undecided:
            outcomes.add("undecided")
            continue
        outcomes.add("answered")
        assert as_ball(found).overlaps(as_ball(determinant(*arguments, digits=20)))
    assert outcomes == {"answered", "undecided"}


@pytest.mark.parametrize(("d", "beta"), [(1, "0.3"), (3, "1"), (40, "5")])
def test_the_bound_on_a_short_power_series_holds_and_is_tight(d, beta):
    model, draw = Model.checked(d, beta), random.Random(d)
    with working_precision(200):
        for head in (0, 1, 4, 9):
            radius = (0.5 / (model.c() * model.q() ** head)).mid()
            fine, used = disc_estimate(model, radius, 1), []
            for series, sector in (
                (LogProduct, None),
                (LogProduct, 1),
                (PoleSums, 0),
                (PoleSums, 1),
            ):
                short = series(
                    model, Disc(radius, head, draw.randint(2, 6), summands_estimate), sector
                )
                exact = series(model, fine, sector)
                for angle in (1e-3, 1, 3):
                    z = acb(0, angle).exp() * radius * 0.999
                    listed = (np.atleast_1d(each(z)) for each in (short, exact))
                    for rough, truth in zip(*listed, strict=True):
                        assert rough.contains(truth)
                        used.append(float(abs(rough.mid() - truth) / rough.real.rad()))
            assert max(used) > 0.45


def test_a_series_is_not_used_outside_its_disc_or_where_it_diverges():
    model = Model.checked(3, 1)
    with working_precision(64):
        with pytest.raises(Imprecise, match="disc"):
            PoleSums(model, Disc(arb(1), 0, 5, summands_estimate), 0)(acb(1, 1))
        with pytest.raises(Imprecise, match="converge"):
            LogProduct(model, Disc(arb(5), 0, 5, summands_estimate))


def test_more_precision_narrows_the_same_ball_deep_in_the_spectrum():
    balls = []
    for bits in (120, 240, 480):
        with working_precision(bits):
            balls.append(determinant_ball(Model.checked(2, 10), acb(10**9, 7)))
        assert balls[-1].rel_accuracy_bits() > bits - 60
    assert all(one.overlaps(other) for one, other in pairwise(balls))


@pytest.mark.parametrize(
    ("z", "real", "imag"),
    [
        ("-3", "-3", "0"),
        ("i", "0", "1"),
        ("-j", "0", "-1"),
        ("1e-5i", "0", "1e-5"),
        ("-1e+2-3E-2J", "-100", "-0.03"),
        ("2/3 + 1/7*i", "2/3", "1/7"),
        ("(1−2j)", "1", "-2"),
        (0.1 - 0.3j, "0.1", "-0.3"),
        (np.complex64(0.1 + 2j), "0.1", "2"),
    ],
)
def test_complex_numbers_are_exact_as_typed(z, real, imag):
    assert exact_complex(z) == (Fraction(real), Fraction(imag))


@pytest.mark.parametrize("z", ["", "1+", "2i+1", "1+-2i", "ii", "nan", "1+infj", "1,2", None])
def test_malformed_points(z):
    with pytest.raises(ValueError, match="z"):
        exact_complex(z)


def test_an_absolute_width_survives_the_cap_on_work(monkeypatch):
    monkeypatch.setattr("certify.spectral.determinant.estimates._MOST_SECONDS", 0.02)
    found = determinant(3, 1, "1+1e-9000i", digits=8)
    assert found.real.value == determinant(3, 1, 1, digits=8).real.value
    assert found.imag.value is None


def test_a_determinant_too_small_to_write_is_still_real_on_the_axis():
    found = determinant(100, 1, "1e22")
    assert (found.real.value, found.imag.value) == (None, 0)
