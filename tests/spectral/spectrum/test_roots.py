import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import pytest
from flint import arb, ctx

import certify
from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.parameters.model import Model
from certify.spectral.secular import finder, search_estimates
from certify.spectral.secular.plan_estimates import Planner
from certify.spectral.secular.proof import prove_root
from certify.spectral.secular.series import Tables
from tests.oracles import holds, matrix_roots, mp_count, mp_q, random_beta, real

NEAR_POLE = "1.2597047494899128639295974923"


def random_case(seed, low=-9, high=3, dimensions=(1, 2, 3, 4, 7, 30, 1000, 10_000)):
    rng = random.Random(seed)
    dimension = rng.choice(dimensions)
    return rng, dimension, random_beta(rng, low, high), rng.randint(0, min(dimension, 2))


def overlap(one, other):
    return one.lower <= other.upper and other.lower <= one.upper


@pytest.mark.parametrize("seed", range(60))
def test_two_precisions_overlap_and_are_as_narrow_as_asked(seed):
    rng, dimension, beta, sector = random_case(seed)
    first, digits = rng.choice([0, 0, 0, 13, 400]), rng.randint(1, 60)
    coarse = certify.roots(dimension, beta, sector, 3, digits, first=first)
    fine = certify.roots(dimension, beta, sector, 2, digits + 30, first=first + 1)
    for one, other in zip(coarse[1:], fine, strict=True):
        assert (one.index, one.interval) == (other.index, other.interval)
        for wide, narrow in [(one.x, other.x), (one.eigenvalue, other.eigenvalue)]:
            assert overlap(wide, narrow)
            assert wide.upper - wide.lower <= narrow.lower / 10**digits


@pytest.mark.parametrize("seed", range(30))
def test_direct_counts_in_mpmath_confirm_each_root_and_its_interval(seed):
    rng, dimension, beta, sector = random_case(seed, -4, 0.7, (1, 2, 3, 5, 24))
    with mpmath.workdps(120):
        q = mp_q(beta)
        for root in certify.roots(dimension, beta, sector, 3, 40, first=rng.choice([0, 0, 25])):
            low, high = real(root.x.lower), real(root.x.upper)
            assert mp_count(dimension, beta, sector, low) == root.index + 1
            assert mp_count(dimension, beta, sector, high) == root.index
            assert q ** (2 * root.interval + 2) < low < high < q ** (2 * root.interval)
            assert root.index <= root.interval <= root.index + (sector == 0)
            assert holds(root.eigenvalue, (1 - q) ** dimension * q**sector * low, slack=1e-42)


@pytest.mark.parametrize("seed", range(15))
def test_truncated_matrices_have_the_same_eigenvalues(seed):
    _, dimension, beta, sector = random_case(seed, -0.3, 0.7, (1, 2, 3, 6, 15))
    found = [float(root.x) for root in certify.roots(dimension, beta, sector, 8, 17)]
    assert found == pytest.approx(matrix_roots(dimension, beta, sector)[:8], rel=0, abs=1e-13)


@pytest.mark.parametrize("seed", range(15))
def test_sector_2_is_sector_1_two_dimensions_up(seed):
    _, dimension, beta, _ = random_case(seed, dimensions=(2, 3, 8, 500))
    pairs = certify.roots(dimension, beta, 2, 3), certify.roots(dimension + 2, beta, 1, 3)
    for two, one in zip(*pairs, strict=True):
        assert two.eigenvalue.lower <= Fraction(beta) ** 2 * one.eigenvalue.upper
        assert two.eigenvalue.upper >= Fraction(beta) ** 2 * one.eigenvalue.lower


def test_a_starved_budget_is_undecided_and_never_wrong():
    decided = []
    for seed in range(150):
        rng, dimension, beta, sector = random_case(seed, high=2)
        digits = rng.randint(1, 40)
        try:
            found = certify.roots(dimension, beta, sector, 2, digits, max_bits=rng.randint(2, 120))
        except certify.Undecided:
            decided.append(False)
            continue
        decided.append(True)
        for root, truth in zip(
            found, certify.roots(dimension, beta, sector, 2, digits), strict=True
        ):
            assert (root.x.value, root.interval) == (truth.x.value, truth.interval)
            assert overlap(root.x, truth.x)
    assert 20 < sum(decided) < 130


@pytest.mark.parametrize("sector", [0, 1])
def test_the_proof_is_sound_from_any_starting_point(sector):
    rng, model, proved = random.Random(sector), Model.checked(3, 2), 0
    truth = certify.roots(3, 2, sector, 8)
    with working_precision(100):
        tables, rho = (
            Tables(model, sector, Planner(model, sector, 0).plan_for(range(7), 100)),
            model.rho(),
        )
        for _ in range(600):
            anchor, near = rng.randrange(7), float(rng.choice(truth).x)
            centre = near / float(rho) ** anchor - 1 + rng.gauss(0, 10 ** rng.uniform(-4, 0))
            try:
                index, offset = prove_root(tables, anchor, arb(centre), arb(rng.uniform(-9, 9)))
            except Imprecise:
                continue
            proved += 1
            assert truth[index].x.to_arb().overlaps(rho**anchor * (1 + offset))
    assert proved > 15


@pytest.mark.parametrize(("anchor", "centre"), [(11, arb(-0.125)), (1, arb(-0.125, 1e-9))])
def test_the_proof_refuses_what_its_bounds_do_not_cover(anchor, centre):
    with working_precision(64), pytest.raises(Imprecise, match="outside the range"):
        prove_root(
            Tables(m := Model.checked(3, 10), 1, Planner(m, 1, 0).plan_for(range(3), 64)),
            anchor,
            centre,
            arb(1e9),
        )


def test_a_root_that_hugs_a_rounding_tie():
    # q = 0.95, and the root is below the pole 0.9025 by about 2^−16,800.
    assert str(certify.roots(10_000, "sqrt(380)", 1, 2, digits=3)[1].x) == "9.02e-1"


def test_a_search_that_finds_the_wrong_root_is_caught(monkeypatch):
    search = search_estimates.search
    monkeypatch.setattr(
        search_estimates, "search", lambda s, mid, index, *_: search(s, mid, 1, 1, s.rho * 0)
    )
    with pytest.raises(certify.Undecided, match="root 0 is not told from its neighbour"):
        certify.roots(3, 1, 1, 2, max_bits=400)


def test_root_5000_needs_no_earlier_one(monkeypatch):
    proofs = []
    monkeypatch.setattr(finder, "prove_root", lambda *a: proofs.append(a) or prove_root(*a))
    (root,) = certify.roots(3, 1, 0, 1, 30, first=5000)
    assert len(proofs) <= 2
    with mpmath.workdps(60):
        counts = [mp_count(3, 1, 0, real(end)) for end in (root.x.lower, root.x.upper)]
    assert counts == [5001, 5000]


@pytest.mark.parametrize(
    ("beta", "intervals", "empty"),
    [
        (1, [1, 2, 3], (0,)),
        (NEAR_POLE, [1, 2, 3], (0,)),
        ("1.2597047494899128639295974924", [0, 2, 3], (1,)),
        ("exceptional:1", [None, 2, 3], (0, 1)),
        ("exceptional:2", [0, None, 3], (1, 2)),
        (10, [0, 1, 2], ()),
    ],
)
@pytest.mark.parametrize("digits", [3, 50])
def test_empty_radial_intervals(beta, intervals, empty, digits):
    found = certify.roots(3, beta, 0, 3, digits)
    assert [root.interval for root in found] == intervals
    assert found.empty_intervals == empty


def test_a_root_next_to_a_pole():
    (root,) = certify.roots(3, NEAR_POLE, 0, 1)
    with mpmath.workdps(120):
        assert 0 < mp_q(NEAR_POLE) ** 2 - real(root.x.upper) < 1e-28
        ends = root.x.lower, root.x.upper
        assert [mp_count(3, NEAR_POLE, 0, real(end)) for end in ends] == [1, 0]


def test_threads_at_different_precisions_agree_with_one_thread():
    requests = [(3, "1.5", sector, 4, digits) for digits in (5, 300, 40) for sector in range(3)] * 3
    before = ctx.prec
    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(lambda request: certify.roots(*request), requests))
    assert together == [certify.roots(*request) for request in requests]
    assert ctx.prec == before
