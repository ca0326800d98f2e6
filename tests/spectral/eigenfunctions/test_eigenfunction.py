import pickle
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from certify import Undecided, exceptional_beta, roots
from certify.rigor.precision import working_precision
from certify.spectral.eigenfunctions.eigenfunction import eigenfunction
from certify.spectral.parameters.family import harmonic_dimension
from certify.spectral.parameters.harmonics import harmonic


def paper_value(d, beta, sector, index, point, terms):
    """The paper's reconstruction formulas, term by term in mpmath, up to the sign."""
    mp = mpmath.mp
    if beta.startswith("exceptional"):
        width = exceptional_beta(d, index + 1, 90).to_mpf()
    else:
        width = mp.mpf(beta)
    big = mp.sqrt(1 + 4 * width**2)
    q, omega, a = (big - 1) / (big + 1), big / (2 * width**2), mp.mpf(d) / 2 + sector
    rho, ks = q * q, range(terms)
    levels = [(1 - q) ** d * q**sector * rho**k for k in ks]
    pi = [(1 - rho) ** a * mp.rf(a, k) / mp.factorial(k) * rho**k for k in ks]
    lam = roots(d, beta, sector, index + 1, 90)[index].eigenvalue.to_mpf()
    v = [mp.matrix([1, (d * q - 2 * (1 - rho) * k / q) / mp.sqrt(2 * d)]) for k in ks]
    b = [mp.sqrt(levels[k] * pi[k]) * v[k] for k in ks]
    if sector:
        coefficients = [b[k][0] / (levels[k] - lam) for k in ks]
    else:
        m = index + 1 if beta.startswith("exceptional") else None
        rest = mp.eye(2) - sum((b[k] * b[k].T / (levels[k] - lam) for k in ks if k != m), 0)
        gamma = mp.matrix([rest[0, 1], -rest[0, 0]] if m is None else [v[m][1], -1])
        coefficients = [
            (b[k].T * rest * gamma)[0] / mp.norm(b[k]) ** 2
            if k == m
            else (b[k].T * gamma)[0] / (levels[k] - lam)
            for k in ks
        ]
    r2, area = sum(mp.mpf(x) ** 2 for x in point), 2 * mp.pi ** (d / 2) / mp.gamma(d / 2)
    solid = mp.sqrt(d / area) * mp.mpf(point[0]) if sector else 1 / mp.sqrt(area)
    radial = sum(
        coefficients[k]
        * mp.sqrt(2 * omega**a * mp.factorial(k) / mp.gamma(k + a))
        * mp.laguerre(k, a - 1, omega * r2)
        for k in ks
    )
    envelope = (2 * mp.pi * width**2) ** (d / 4) * mp.exp(-(1 - q) * r2 / 2)
    return abs(envelope * solid * radial) / mp.norm(coefficients)


@pytest.mark.parametrize(
    ("d", "beta", "sector", "index"),
    [(1, "0.3", 0, 2), (4, "2", 1, 3), (3, "1", 0, 0), (5, "exceptional:2", 0, 1), (40, "1", 0, 1)],
)
def test_fifty_digits_of_the_papers_formulas(d, beta, sector, index):
    point = ["-1.3", "0.4", "2"][:d] + ["0.5"] * (d - 3)
    found = eigenfunction(d, beta, f"{sector}:{index}")(point)
    with mpmath.workdps(90):
        expected = paper_value(d, beta, sector, index, point, 200)
        low, high = sorted(abs(mpmath.mpf(found.to_json()[end])) for end in ("lower", "upper"))
        assert low < expected < high
        assert high - low < expected * mpmath.mpf(10) ** -50


def overlap(first, second):
    return first.lower <= second.upper and second.lower <= first.upper


@pytest.mark.parametrize("seed", range(40))
def test_any_budget_is_sound_and_doubles_agree(seed):
    rng = random.Random(seed)
    d = rng.choice([1, 2, 3, 7, 60])
    beta = rng.choice(["1e-9", "0.01", "2/3", "sqrt(2)", "6", "25", "exceptional:3"])
    family = rng.choice(["0:0", "0:2", "1:0", "1:17", "2:1", "unchanged:9"][: 4 if d == 1 else 6])
    operator = rng.choice(["hw", "hz"])
    copy = rng.randrange(eigenfunction(d, beta, family).multiplicity)
    function = eigenfunction(d, beta, family, operator=operator, copy=copy)
    spread = rng.choice([1e-3, 1, 3]) * (1e-9 if (beta, operator) == ("1e-9", "hw") else 1)
    point = [spread * rng.gauss(0, 1) for _ in range(d)]
    fine = function(point, digits=70)
    assert fine.value is not None
    assert overlap(fine, function(point, digits=6))
    assert function.uncertified([point]) == pytest.approx([float(fine)], rel=1e-9, abs=1e-9)
    try:
        rough = function(point, digits=2, max_bits=rng.randrange(2, 70))
    except Undecided:
        return
    assert overlap(fine, rough)


@pytest.mark.parametrize(
    ("d", "beta", "family", "radius"),
    [
        (1000, "3", "0:1", "20"),  # within 1e-152 of a pole
        (1000, "3", "2:0", "20"),
        (10_000, "1000", "1:0", "1000"),
        (3, "1000", "0:4", "30"),
        (2, "1", "0:1000", "5"),
        (2, "1", "1:0", "1000000"),
        (1, "1e-9", "0:3", "1000"),
    ],
)
@pytest.mark.parametrize("operator", ["hw", "hz"])
def test_the_ends_of_the_range(d, beta, family, radius, operator):
    function, point = eigenfunction(d, beta, family, operator=operator), [radius] + [0] * (d - 1)
    rough, fine = function(point, digits=12), function(point, digits=40)
    assert rough.to_arb().overlaps(fine.to_arb())
    assert fine.to_arb().rel_accuracy_bits() > 130


@pytest.mark.parametrize("operator", ["hw", "hz"])
def test_a_root_next_to_its_pole_gives_nearly_the_pole_eigenfunction(operator):
    on = eigenfunction(3, "exceptional:2", "0:1", operator=operator)("1,2,0.5")
    beside = eigenfunction(3, str(exceptional_beta(3, 2, 80)), "0:1", operator=operator)("1,2,0.5")
    assert on.value == beside.value


def test_the_radial_series_cancels_to_fourth_order_at_the_origin():
    function = eigenfunction(3, 2, "0:1")
    ratio = function("2e-40,0,0").value / function("1e-40,0,0").value
    assert ratio == pytest.approx(16, rel=1e-14)


@pytest.mark.parametrize(
    ("beta", "family", "copy", "operator", "point"),
    [
        ("1", "0:0", 0, "hw", "0,0"),
        ("1", "1:0", 1, "hz", "0.3,0"),
        ("1", "2:0", 0, "hw", "0.3,-0.3"),
        ("1", "null", 3, "hz", "-1,5"),
        ("sqrt(15)/2", "unchanged:5", 2, "hz", "1,1"),  # a node of L_1^(3)(u) at u = 4
    ],
)
def test_a_zero_is_exact_or_has_no_value_and_an_absolute_width(beta, family, copy, operator, point):
    found = eigenfunction(2, beta, family, operator=operator, copy=copy)(point, digits=30)
    assert found.value == (0 if found.lower == found.upper else None)
    assert found.lower <= 0 <= found.upper <= found.lower + Fraction(1, 10**30)


def test_a_rational_tie_is_rounded_to_even():
    assert str(eigenfunction(1, 1, "null", operator="hz", copy=1)("0.25", digits=1)) == "2e-1"


@pytest.mark.parametrize(("d", "degree"), [(2, 7), (3, 4), (4, 3), (6, 2), (9, 5)])
def test_the_harmonics_satisfy_the_addition_theorem(d, degree):
    rng = random.Random(d)
    x, y = (tuple(Fraction(rng.randint(-9, 9), 7) for _ in range(d)) for _ in range(2))
    count = harmonic_dimension(d, degree)
    with working_precision(100):
        basis = [harmonic(d, degree, copy) for copy in range(count)]
        total = float(sum(each(x) * each(y) for each in basis))
    radii = np.linalg.norm(np.array([x, y], dtype=float), axis=1).prod()
    cosine = float(np.dot(x, y)) / radii
    zonal = mpmath.hyp2f1(-degree, degree + d - 2, (d - 1) / 2, (1 - cosine) / 2)
    expected = count * (radii / 2) ** degree * zonal / mpmath.rf(d / 2, degree)
    assert total == pytest.approx(float(expected), rel=1e-11)


def test_the_last_of_very_many_copies_is_reached_directly():
    last = eigenfunction(10_000, 1, "unchanged:3").multiplicity - 1
    function = eigenfunction(10_000, 1, "unchanged:3", copy=last)
    assert function([1] * 9_998 + [0.5, 0]).value == 0
    assert function([0] * 9_998 + [1, 2]).value != function([0] * 9_998 + [2, 1]).value


def test_array_shapes():
    line, plane = eigenfunction(1, 1, "1:0"), eigenfunction(2, 1, "1:0")
    assert line.uncertified(0.5).shape == ()
    assert line.uncertified([0.5]).shape == (1,)
    assert line.uncertified(np.ones((4, 1))).shape == (4,)
    assert plane.uncertified(np.ones((3, 4, 2))).shape == (3, 4)
    assert plane.uncertified(np.ones((0, 2))).shape == (0,)
    assert line(np.float64(0.5)) == line(np.array(0.5)) == line([0.5]) == line("1/2")
    for bad in [1, 2, 3], [[1, np.nan]], [[1j, 0]], [[1, 2], [3]], "text":
        with pytest.raises(ValueError, match=r"shape|coordinate|real numbers"):
            plane.uncertified(bad)


def test_far_points_in_an_array_fall_back_to_balls():
    function = eigenfunction(1, 3, "0:1", operator="hz")
    expected = [float(function(x)) for x in (1, 30, 1e5)]
    assert function.uncertified([1, 30, 1e5]) == pytest.approx(expected, rel=1e-10)


def test_an_eigenfunction_pickles_after_use():
    function = eigenfunction(3, "2/3", "2:1", copy=4)
    value = function("1,2,3")
    assert pickle.loads(pickle.dumps(function))("1,2,3") == value
