"""The tools that the checks trust, against independent computations."""

from itertools import product

import mpmath
import numpy as np
import pytest
import sympy as sp
from flint import acb, arb, arb_poly

from certify.rigor.errors import Undecided
from certify.rigor.precision import working_precision
from proofs_checks.claims.points import Point, pole_series
from proofs_checks.claims.tools import kernel_block
from proofs_checks.claims.tools.balls import BITS, evaluate
from proofs_checks.claims.tools.gaussian import d, dot, euler, expect, laplacian, line_mean, square
from proofs_checks.claims.tools.normal_form import UnitSymbol
from proofs_checks.claims.tools.polynomials import (
    hermite_coefficient,
    hermite_generator,
    laguerre_coefficient,
    laguerre_generator,
)
from proofs_checks.claims.tools.series import (
    binomial_sum,
    gamma_integral,
    k,
    leading_term,
    taylor_coefficient,
)
from tests.reference import REFERENCE

q, x, t = UnitSymbol("q"), sp.Symbol("x", positive=True), sp.Symbol("t", real=True)


@pytest.fixture(autouse=True)
def precision():
    with working_precision(BITS):
        yield


@pytest.mark.parametrize(
    "expression",
    [
        *(sp.rf(-2, k), sp.rf(t, k), sp.binomial(k - 3, k), sp.binomial(t, k), sp.binomial(1, k)),
        *(t**k, t**x, (t + 2) ** k, sp.sqrt(sp.exp(4 * sp.I * t)), sp.Abs(t + sp.I)),
    ],
    ids=str,
)
def test_balls_take_the_values_that_sympy_does_at_negative_integers_and_on_cuts(expression):
    point = {k: 2, t: -2, x: sp.Rational(1, 3)}
    found = acb(evaluate(expression, point))
    assert found.rad() < 1e-100
    assert complex(found) == pytest.approx(complex(expression.subs(point)))


@pytest.mark.parametrize("expression", [1 / k, 1 / sp.gamma(k), sp.exp(-1 / k), sp.cos(1 / k) ** k])
def test_a_pole_has_no_finite_ball(expression):
    assert not evaluate(expression, {k: 0}).is_finite()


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
        lambda: binomial_sum(sp.rf(k + 1, k) / sp.factorial(k) * q**k, k + 1, q),
        lambda: gamma_integral(x**x * sp.exp(-x), x),
        lambda: gamma_integral(sp.sqrt((1 - q) ** 2) * sp.exp(-q), q),
        lambda: expect(square("z"), -1, "z"),
        lambda: leading_term((k + x) / (k + 2 * x), x),
        lambda: leading_term(sp.sqrt(k + x), x),
        lambda: leading_term(sp.exp(x / (k + x)), x),
        lambda: leading_term(x**x, x),
        lambda: taylor_coefficient(sp.exp(x**2), x),
        lambda: taylor_coefficient(sp.exp(x) / (1 + x), x),
        lambda: leading_term(sp.exp(x) - 1, x),
        lambda: leading_term(sp.exp(-1 / x), x),
    ],
)
def test_divergence_and_cancellation_are_refused(attempt):
    with pytest.raises(Undecided):
        attempt()


@pytest.mark.parametrize("function", [3 * sp.exp(x * q), (2 - q) ** (-d / 2)])
def test_a_general_taylor_coefficient_has_the_first_ones_for_values(function):
    general = taylor_coefficient(function, q)
    for n in range(4):
        derivative = function.diff(q, n).subs(q, 0) / sp.factorial(n)
        assert sp.simplify(general.subs(k, n) - derivative) == 0


@pytest.mark.parametrize("n", range(6))
def test_the_generators_and_coefficients_give_the_classical_polynomials(n):
    order = sp.Rational(1, 3)
    hermite, laguerre = sp.hermite(n, t), sp.assoc_laguerre(n, order, t)
    differences = [
        hermite - hermite_generator(t, q).diff(q, n).subs(q, 0),
        laguerre - laguerre_generator(order, t, q).diff(q, n).subs(q, 0) / sp.factorial(n),
        hermite - sum(hermite_coefficient(j, (n - j) // 2) * t**j for j in range(n % 2, n + 1, 2)),
        laguerre - sum(laguerre_coefficient(order, j, n - j) * t**j for j in range(n + 1)),
    ]
    assert [sp.expand(difference) for difference in differences] == [0] * 4


def test_derivatives_in_inner_products_match_those_in_coordinates():
    vectors = {"a": sp.Matrix([1, 2, -1]), "b": sp.Matrix([3, 0, 1]), "x": sp.Matrix([q, t, x])}
    values = {dot(u, v): vectors[u].dot(vectors[v]) for u in "abx" for v in "abx"} | {d: 3}
    function = dot("a", "x") ** 2 * dot("b", "x") * square("x") ** 2 + square("x")
    plain = function.subs(values)
    assert sp.expand(laplacian(function, "x").subs(values)) == sp.expand(
        sum(plain.diff(each, 2) for each in (q, t, x))
    )
    assert sp.expand(euler(function, "x").subs(values)) == sp.expand(
        sum(each * plain.diff(each) for each in (q, t, x))
    )


def test_a_mean_on_the_line_matches_quadrature():
    integrand = (t**3 + 1) * sp.exp(-((t - 1) ** 2))
    weighted = sp.lambdify(t, integrand * sp.exp(-(t**2) / 6) / sp.sqrt(6 * sp.pi), "mpmath")
    assert float(line_mean(integrand, 3, t)) == pytest.approx(mpmath.quad(weighted, [-20, 0, 20]))


def test_leading_term():
    assert leading_term(x**d * (3 + x) ** 2 / (x + x**2) + x ** (2 * d), x) == (9, d - 1)


@pytest.mark.parametrize("deficit", [1e-3, 1e-9, 1e-22])
@pytest.mark.parametrize("dimension", [1, 3])
def test_a_kernel_block_encloses_the_truth_however_it_is_cut(monkeypatch, dimension, deficit):
    exact = Point(dimension, "1").block(0).determinant(acb(20, 5))
    monkeypatch.setattr(kernel_block, "_RELATIVE_DEFICIT", deficit)
    blocks = [kernel_block.KernelBlock(dimension, arb(1), degree) for degree in range(2)]
    rough = blocks[0].determinant(acb(20, 5))
    assert rough.overlaps(exact)
    assert exact.rad() < 1e-19
    assert rough.rad() < 100 * deficit
    [case] = [c for c in REFERENCE["spectrum"] if (c["dimension"], c["beta"]) == (dimension, "1")]
    levels = [level for level in case["levels"] if level["sector"] in (0, 1)]
    assert len(levels) >= 3
    for level in levels:
        found = blocks[level["sector"]].eigenvalue(level["index"])
        assert found.contains(arb(level["value"]))
        assert found.rad() < max(deficit, 1e-17)


@pytest.mark.parametrize("deficit", [1e-2, 1e-6])
def test_the_quadratic_form_of_a_kernel_block_holds_however_it_is_cut(monkeypatch, deficit):
    function = arb_poly([1, -2, 1]), arb(1) / 2
    exact = Point(3, "1").block(1).rayleigh_quotient(*function)
    monkeypatch.setattr(kernel_block, "_RELATIVE_DEFICIT", deficit)
    rough = kernel_block.KernelBlock(3, arb(1), 1).rayleigh_quotient(*function)
    assert rough.contains(exact)
    assert exact.rad() < 1e-20
    assert rough.rad() < deficit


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
