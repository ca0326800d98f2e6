"""Each truncation against a much longer sum: the bound must hold, and must not be wildly loose."""

import random

import pytest
from flint import arb

from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.parameters.criterion import criterion
from certify.spectral.parameters.model import Model
from certify.spectral.parameters.weights import tail_bound, weight, weight_sum, weights
from certify.spectral.secular.double_estimates import SeriesEstimate
from certify.spectral.secular.far import poles_above, poles_below
from certify.spectral.secular.plan_estimates import Plan, Planner
from certify.spectral.secular.series import Tables
from tests.oracles import random_beta

LONG_BITS = 700


def long_terms(a, rho, past):
    """(k, w_k, ρ^k), until w_k ρ^k is below 2^−600 of its value at `past`."""
    found, w, pole = [], arb(1), arb(1)
    for k in range(10**6):
        found.append((k, w, pole))
        if k > past and w * pole < found[past][1] * found[past][2] * arb(2) ** -600:
            return found
        w, pole = w * (a + k) / (k + 1), pole * rho
    raise RuntimeError("the series is too slow for a test")


@pytest.mark.parametrize("seed", range(40))
def test_tail_bound_holds_and_is_tight(seed):
    rng = random.Random(seed)
    a, z, power = rng.choice([0.5, 1, 1.5, 7, 60]), rng.uniform(0.01, 0.9), rng.randint(0, 2)
    k = int(2 * (a + 2) * z / (1 - z)) + rng.randint(1, 40)
    with working_precision(LONG_BITS):
        terms = [i**power * w * pole for i, w, pole in long_terms(a, arb(z), k)]
        bound = tail_bound(a, k, terms[k], arb(z), power)
        assert not bound < sum(terms[k:])
        assert bound < 2 * sum(terms[k:])


def test_tail_bound_refuses_terms_that_still_grow():
    with pytest.raises(Imprecise):
        tail_bound(500, 10, arb(1e-300), arb(0.5))


def test_weights_are_the_binomial_series():
    with working_precision(300):
        assert weights(2.5, 0, 3) == [1, 2.5, 4.375]
        assert weights(2.5, 0, 900)[-1].overlaps(weight(2.5, 899))
        direct = sum(w * arb(0.25) ** k for k, w in enumerate(weights(2.5, 0, 200)))
        assert abs(direct - weight_sum(2.5, arb(0.25))) < 1e-80


@pytest.mark.parametrize("seed", range(60))
def test_far_poles_hold_under_any_plan(seed):
    """A starved plan and a generous precision leave nothing but the truncation bounds."""
    rng = random.Random(seed)
    a, rho = rng.choice([0.5, 1, 2.5, 20]), arb(rng.uniform(0.05, 0.85))
    edge, margin = rng.choice([1, 3, 12, 60]), rng.randint(1, 4)
    with working_precision(LONG_BITS):
        size = float(weight(a, edge).log_base(2))
        plan = Plan(range(0), 400, margin, -float(rho.log_base(2)), size - rng.uniform(0, 40))
        xi = (rho**margin * rng.choice([0.999999, rng.random()])).mid()
        terms = long_terms(a, rho, edge)
        sides = [
            (poles_below, [(k, w, rho ** (k - edge)) for k, w, _ in terms[edge:]], 1),
            (poles_above, [(k, w, rho ** (edge - 1 - k)) for k, w, _ in terms[:edge]], 0),
        ]
        for build, poles, first in sides:
            polynomials = build(a, 3, edge, rho, plan).polynomials(rng.choice([1, 1, 0.5, 0.01]))
            for j, polynomial in enumerate(polynomials):
                value = sum(k**j * w * (r * xi) ** first / (1 - r * xi) for k, w, r in poles)
                slope = sum(k**j * w * r / (1 - r * xi) ** 2 for k, w, r in poles)
                assert polynomial(xi).is_finite()
                assert polynomial(xi).overlaps(value)
                assert polynomial.derivative()(xi).overlaps(slope)


@pytest.mark.parametrize("seed", range(40))
def test_series_agrees_with_direct_summation(seed):
    rng = random.Random(seed)
    model = Model.checked(rng.choice([1, 2, 3, 10, 200]), random_beta(rng, -2, 0.8))
    sector, first, bits = rng.randint(0, 1), rng.choice([0, 0, 7, 150]), rng.randint(64, 400)
    anchor = first + rng.randrange(5)
    with working_precision(LONG_BITS):
        rho = model.rho()
        offset = (rho ** rng.choice([0, rng.uniform(-0.6, 0.6)]) - 1).mid()
        x, terms = rho**anchor * (1 + offset), long_terms(model.a(sector), rho, anchor + 1)
        terms = [(k - anchor, w * p / (p - x), p - x) for k, w, p in terms if k != anchor]
    with working_precision(bits):
        series = Tables(
            model, sector, Planner(model, sector, 0).plan_for(range(first, first + 5), bits)
        ).series(bits)
        values, slopes = series.values(anchor, offset), series.slopes(anchor, offset)
    assert len(values) == (1 if sector else 3)
    with working_precision(LONG_BITS):
        scale = sum(abs(term) for _, term, _ in terms) + series.weight(anchor)
        for j, (value, slope) in enumerate(zip(values, slopes, strict=True)):
            assert value.overlaps(sum(k**j * term for k, term, _ in terms))
            assert slope.overlaps(sum(k**j * term / gap for k, term, gap in terms) * rho**anchor)
            assert value.rad() < scale * arb(2) ** (20 + 10 * j - bits)


@pytest.mark.parametrize("sector", [0, 1])
@pytest.mark.parametrize("first", [0, 60])
def test_doubles_follow_the_balls(sector, first):
    """Wrong doubles would only make the search fall back to balls, and no result would show it."""
    with working_precision(200):
        model = Model.checked(3, 2)
        tables = Tables(
            model, sector, Planner(model, sector, 0).plan_for(range(first, first + 5), 200)
        )
        proved = [
            f(first + 2, arb(0.25)) for f in (tables.series(200).values, tables.series(200).slopes)
        ]
    estimated = SeriesEstimate(tables).expansion(first + 2, 0.25)
    for floats, balls in zip(estimated, proved, strict=True):
        assert floats == pytest.approx(list(map(float, balls)), rel=1e-10)


@pytest.mark.parametrize("seed", range(40))
def test_pole_criterion_agrees_with_direct_summation(seed):
    rng = random.Random(seed)
    a, m, bits = rng.choice([0.5, 1, 1.5, 50]), rng.choice([0, 1, 2, 30]), rng.randint(10, 400)
    centre = arb(rng.choice([1e-20, rng.uniform(0.01, 0.9)]))
    radius = centre * rng.choice([0, 2.0**-bits, 0.01])
    with working_precision(bits):
        found = criterion(a, m, arb(centre, radius))
    with working_precision(LONG_BITS):
        rho = centre + radius * rng.choice([-1, 0, 1])
        terms = [
            (k - m) ** 2 * w * pole / (pole - rho**m)
            for k, w, pole in long_terms(a, rho, m + 1)
            if k != m
        ]
        assert found.is_finite()
        assert found.overlaps(sum(terms))
        if radius == 0:
            assert found.rad() < sum(map(abs, terms)) * arb(2) ** -bits
