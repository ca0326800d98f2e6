"""The tools that the checks trust, against independent computations."""

import random
from itertools import product

import mpmath
import numpy as np
import pytest
import sympy as sp
from flint import acb, arb

from certify.rigor.errors import Undecided
from certify.rigor.precision import working_precision
from proofs_checks.claims.points import Point, pole_series
from proofs_checks.claims.tools import kernel_block
from proofs_checks.claims.tools.balls import BITS, evaluate
from proofs_checks.claims.tools.gaussian import d, dot, expect, square
from proofs_checks.claims.tools.normal_form import UnitSymbol, is_positive, normal_form
from proofs_checks.claims.tools.series import binomial_sum, gamma_integral, k, leading_term
from tests.reference import REFERENCE

q, x, t = UnitSymbol("q"), sp.Symbol("x", positive=True), sp.Symbol("t", real=True)


@pytest.fixture(autouse=True)
def precision():
    with working_precision(BITS):
        yield


@pytest.mark.parametrize(
    "zero",
    [
        (1 - q**2) ** (d / 2) - (1 - q) ** (d / 2) * (1 + q) ** (d / 2),
        sp.sqrt(1 + 4 * q / (1 - q) ** 2) - (1 + q) / (1 - q),
        sp.sqrt((q - 1) ** 2) - (1 - q),
        sp.rf(x, k + 1) - sp.rf(x, k) * (x + k),
        sp.factorial(2 * k) - 4**k * sp.factorial(k) * sp.rf(sp.S.Half, k),
        sp.cos(t) ** 2 + sp.sin(t) ** 2 - 1,
        12**d - 4**d * 3**d,
    ],
)
def test_the_normal_form_of_an_identity_is_zero(zero):
    assert normal_form(zero) == 0


@pytest.mark.parametrize(
    "expression",
    [sp.sqrt(t**2), sp.sqrt((x - 1) ** 2), (q - 1) ** (d / 2), sp.log(x), 1 / (1 + sp.exp(x))],
)
def test_the_normal_form_refuses_what_it_cannot_justify(expression):
    with pytest.raises(Undecided):
        normal_form(expression)


def test_the_normal_form_keeps_the_value():
    generator = random.Random(1)
    bases = [
        q,
        1 - q,
        1 - q**4,
        (1 - q) ** 2 / (3 * x),
        x + 2,
        6,
        sp.pi,
        sp.exp(t),
        sp.gamma(x + 2),
    ]
    bases += [sp.factorial(2 * k + 1), sp.rf(d / 2, k), sp.binomial(d + k - 1, k)]
    exponents = [1, -1, 2, sp.S.Half, -d / 2 - 1, k + sp.Rational(3, 2), 2 * k - d]
    point = {q: sp.Rational(2, 7), x: sp.Rational(3, 5), t: -2, k: 3, d: 5}

    def term():
        powers = (sp.S(generator.choice(bases)) ** generator.choice(exponents) for _ in range(3))
        return sp.Mul(*powers) * generator.choice([1, -q, sp.sin(t)])

    for _ in range(40):
        expression = term() + term() * (term() - 1)
        expected = complex(expression.subs(point).evalf(30))
        assert complex(evaluate(normal_form(expression), point)) == pytest.approx(expected, 1e-12)


def test_only_what_is_positive_is_called_so():
    assert all(map(is_positive, [1 - q**4, x + sp.exp(t), (1 - q) ** -d]))
    others = [q - 1, 1 - 2 * q, 1 - x, k, t**2, sp.S.Zero, sp.exp(sp.I * t), (-1) ** k]
    assert not any(map(is_positive, others))


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_gaussian_means_match_quadrature_in_coordinates(dimension):
    a, b = np.array([0.3, -0.8, 0.5])[:dimension], np.array([0.9, 0.2, -0.4])[:dimension]
    line, weights = np.polynomial.hermite_e.hermegauss(40)
    z = np.array(list(product(line, repeat=dimension))) * np.sqrt(2 / 3)
    mass = np.prod(list(product(weights / weights.sum(), repeat=dimension)), axis=1)
    az, bz, zz = dot("a", "z"), dot("b", "z"), square("z")
    integrand = (az**3 * zz + bz**2 * zz**2) * (sp.sin(bz) + sp.cos(az)) * sp.exp(az - zz / 4)
    expected = mass @ sp.lambdify((az, bz, zz), integrand)(z @ a, z @ b, (z * z).sum(1))
    values = {d: dimension, square("a"): a @ a, square("b"): b @ b, dot("a", "b"): a @ b}
    found = expect(integrand, sp.Rational(2, 3), "z").subs(values)
    assert complex(found) == pytest.approx(expected, 1e-10)


@pytest.mark.parametrize(
    "integrand",
    [sp.exp(square("z")), sp.exp(dot("a", "z") ** 2), 1 / square("z"), sp.sqrt(square("z"))],
)
def test_other_integrands_are_refused(integrand):
    with pytest.raises(Undecided):
        expect(integrand, 1, "z")


def test_sums_and_integrals_match_mpmath():
    summand = (k**3 - 2 * k + 5) * sp.rf(x, k) / sp.factorial(k) * q**k
    expected = mpmath.nsum(sp.lambdify(k, summand.subs({x: 1.5, q: 0.25}), "mpmath"), [0, 80])
    assert float(binomial_sum(summand, x, q).subs({x: 1.5, q: 0.25})) == pytest.approx(expected)
    integrand = (x**2 - 3) * sp.sqrt(x) * sp.exp(1 - 2 * x)
    expected = mpmath.quad(sp.lambdify(x, integrand, "mpmath"), [0, mpmath.inf])
    assert float(gamma_integral(integrand, x)) == pytest.approx(expected)


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: binomial_sum(x**k, 1, x),
        lambda: binomial_sum(q ** (2 * k), 1, q),
        lambda: gamma_integral(sp.exp(-x) / x, x),
        lambda: gamma_integral(sp.exp(x), x),
        lambda: gamma_integral(sp.exp(-(x**2)), x),
        lambda: leading_term(sp.exp(x) - 1, x),
        lambda: leading_term(sp.exp(-1 / x), x),
    ],
)
def test_divergence_and_cancellation_are_refused(attempt):
    with pytest.raises(Undecided):
        attempt()


def test_leading_term():
    assert leading_term(x**d * (3 + x) ** 2 / (x + x**2) + x ** (2 * d), x) == (9, d - 1)


@pytest.mark.parametrize("deficit", [1e-3, 1e-9, 1e-22])
@pytest.mark.parametrize("dimension", [1, 3])
def test_a_kernel_block_encloses_the_truth_however_it_is_cut(monkeypatch, dimension, deficit):
    exact = Point(dimension, "1").block(0).determinant(acb(20, 5))
    monkeypatch.setattr(kernel_block, "_RELATIVE_DEFICIT", deficit)
    blocks = [kernel_block.KernelBlock(dimension, arb(1), degree) for degree in range(2)]
    assert blocks[0].determinant(acb(20, 5)).overlaps(exact)
    [case] = [c for c in REFERENCE["spectrum"] if (c["dimension"], c["beta"]) == (dimension, "1")]
    levels = [level for level in case["levels"] if level["sector"] in (0, 1)]
    assert len(levels) >= 3
    for level in levels:
        found = blocks[level["sector"]].eigenvalue(level["index"])
        assert found.contains(arb(level["value"]))
        assert found.rad() < max(deficit, 1e-17)


def test_the_pole_series_encloses_a_long_sum_tightly():
    point, at = Point(10, "3"), arb(1) / 1000
    ratio = point.ball(UnitSymbol("q") ** 2)
    terms = (
        (n - 2) ** 2 * arb(5).rising(n) / arb.fac_ui(n) * ratio**n / (ratio**n - at)
        for n in range(1000)
    )
    found = pole_series(point, 5, (k - 2) ** 2, at)
    assert found.contains(sum(terms, arb(0)))
    assert found.rad() < 1e-40
