import math
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import mpmath
import pytest

import certify
from certify.spectral.parameters.family import Family, harmonic_dimension, multiplicity
from proofs_checks.paper_tables import TABLES
from tests.oracles import holds, matrix_roots, mp_count, mp_q, random_beta, real
from tests.reference import REFERENCE


def names(levels):
    return [" ".join(map(str, level.families)) for level in levels]


def apart(levels):
    return all(upper.eigenvalue.lower > lower.eigenvalue.upper for upper, lower in pairwise(levels))


@pytest.mark.parametrize("dimension", TABLES)
def test_the_papers_tables(dimension):
    found = certify.spectrum(dimension, 1, digits=8)
    assert [(str(level.eigenvalue), level.multiplicity) for level in found] == [
        (row.reference, row.multiplicity) for row in TABLES[dimension].levels
    ]
    assert str(found.trace) == TABLES[dimension].cumulants[0].reference


@pytest.mark.parametrize("case", REFERENCE["spectrum"], ids=lambda case: case["beta"])
def test_reference_spectra_to_50_digits(case):
    found = certify.spectrum(case["dimension"], case["beta"], levels=6)
    assert [(str(level.eigenvalue), level.multiplicity, level.families) for level in found] == [
        (row["value"], row["multiplicity"], (Family(row["sector"], row["index"]),))
        for row in case["levels"]
    ]


@pytest.mark.parametrize("seed", range(10))
def test_the_list_is_the_merge_of_the_truncated_matrices(seed):
    rng = random.Random(seed)
    dimension, beta = rng.choice([1, 2, 3, 5]), random_beta(rng, 0, 0.7)
    q = float(mp_q(beta))
    merged = [(q**n, f"unchanged:{n}") for n in range(3, 40) if dimension > 1]
    for sector in range(min(dimension, 2) + 1):
        xs = matrix_roots(dimension, beta, sector)[:20]
        merged += [(q**sector * x, f"{sector}:{index}") for index, x in enumerate(xs)]
    expected = [name for _, name in sorted(merged, reverse=True)[:16]]
    assert names(certify.spectrum(dimension, beta, 16, 5)) == expected


@pytest.mark.parametrize("seed", range(40))
def test_levels_and_remainder_sum_to_the_closed_form_trace(seed):
    rng = random.Random(seed)
    d, beta = rng.choice([1, 2, 3, 9, 100, 10_000]), random_beta(rng, -9, 2.5)
    count, digits = rng.choice([1, 7, 40]), rng.randint(1, 40)
    short, long = (certify.spectrum(d, beta, n, digits) for n in (count, count + 5))
    assert apart(long)
    assert names(short) == names(long[:count])
    with mpmath.workdps(200):
        b = real(beta) ** 2
        tau = b / (1 + 2 * b)
        exact = 1 - (1 + 2 * b) ** (-d / 2) * (1 + d * tau + d * (d + 2) * tau**2 / 2)
        assert holds(short.trace, exact, slack=1e-100)
    for whole, levels, rest in [
        (short.trace, short, short.remaining_trace),
        (short.remaining_trace, long[count:], long.remaining_trace),
    ]:
        assert sum(x.multiplicity * x.eigenvalue.lower for x in levels) + rest.lower <= whole.upper
        assert sum(x.multiplicity * x.eigenvalue.upper for x in levels) + rest.upper >= whole.lower
        assert 0 < rest.upper - rest.lower <= rest.lower / 10**digits


def test_a_directly_summed_remainder_equals_the_subtracted_one():
    exact = certify.spectrum(3, "0.01", 20, 150)
    subtracted = exact.trace.lower - sum(x.multiplicity * x.eigenvalue.upper for x in exact)
    summed = certify.spectrum(3, "0.01", 20, 10).remaining_trace
    assert summed.lower <= subtracted <= summed.upper


@pytest.mark.parametrize("dimension", [1, 2, 3, 10, 10_000])
def test_unchanged_multiplicities_add_up_the_harmonics(dimension):
    for n in range(40):
        harmonics = sum(harmonic_dimension(dimension, degree) for degree in range(n, 2, -2))
        assert multiplicity(Family("unchanged", n), dimension) == harmonics


def test_tiny_beta_has_the_papers_limit():
    first, second = certify.spectrum(3, "1e-9", 2, 15)
    assert (first.eigenvalue.value, first.multiplicity) == (Decimal("3.5e-54"), 3)
    assert (second.eigenvalue.value, second.multiplicity) == (Decimal("1e-54"), 7)


@pytest.mark.parametrize(
    ("dimension", "beta", "digits", "working"),
    [(3, "1e-9", 50, 160), (3, "1000", 6, 16), (10_000, "1", 50, 400), (3, "1", 1000, 1020)],
)
def test_hard_cases_by_direct_counts(dimension, beta, digits, working):
    level = certify.spectrum(dimension, beta, 3, digits)[2]
    (family,) = level.families
    with mpmath.workdps(working):
        q = mp_q(beta)
        unit = (1 - q) ** dimension * q**family.sector
        counts = [
            mp_count(dimension, beta, family.sector, real(end) / unit)
            for end in (level.eigenvalue.lower, level.eigenvalue.upper)
        ]
    assert counts == [family.index + 1, family.index]


@pytest.mark.parametrize(("dimension", "beta"), [(1000, 3), (10_000, 1), (10_000, 1000)])
def test_levels_that_print_alike_are_ordered(dimension, beta):
    found = certify.spectrum(dimension, beta, 6)
    assert names(found) == ["0:0", "1:0", "2:0", "0:1", "unchanged:3", "1:1"]
    assert found[2].eigenvalue.value == found[3].eigenvalue.value
    assert apart(found)


def test_how_closely_roots_hug_their_pole():
    found = certify.spectrum(1000, 3, 4, digits=170)
    with mpmath.workdps(200):
        q = mp_q(3)
        below = [1 - x.eigenvalue.to_mpf() / ((1 - q) ** 1000 * q**2) for x in found[2:]]
    assert [round(math.log10(gap), 1) for gap in below] == [-157.8, -152.3]


def test_exact_ties_round_half_to_even():
    tie = certify.spectrum(2, "sqrt(2)", digits=3)[3].eigenvalue
    assert (str(tie), tie.lower, tie.upper) == ("3.12e-2", Fraction(1, 32), Fraction(1, 32))
    # At q = 3/20, c·q³ = 0.0024384375 is a tie that no binary ball can hold exactly.
    levels = certify.spectrum(2, "sqrt(60)/17", digits=7)
    assert str(levels[names(levels).index("unchanged:3")].eigenvalue) == "2.438438e-3"
    assert str(certify.spectrum(2, "1/sqrt(2)", digits=2).trace) == "1.2e-1"


def test_ten_thousand_digits():
    (level,) = certify.spectrum(3, 1, 1, 10_000)
    (root,) = certify.roots(3, 1, 1, 1, 10_050)
    assert level.eigenvalue.lower < root.eigenvalue.lower < root.eigenvalue.upper
    assert root.eigenvalue.upper < level.eigenvalue.upper
    assert len(level.eigenvalue.value.as_tuple().digits) == 10_000


def test_levels_too_close_for_the_budget_are_undecided_not_guessed():
    beta = certify.exceptional_beta(3, 2, 70).value
    with pytest.raises(certify.Undecided, match="at rank 6") as caught:
        certify.spectrum(3, beta, digits=10, max_bits=100)
    partial, decided = caught.value.partial, certify.spectrum(3, beta, digits=10)
    assert sorted(map(str, partial.undecided)) == ["0:1", "unchanged:4"]
    assert names(partial) == names(decided[:5])
    assert sorted(names(decided[5:7])) == ["0:1", "unchanged:4"]
    assert apart(decided)


def test_any_budget_gives_the_true_list_or_none():
    decided = 0
    for seed in range(60):
        rng = random.Random(seed)
        request = rng.choice([1, 3, 300]), random_beta(rng, -5, 1.5), 6, rng.randint(1, 25)
        truth = certify.spectrum(*request)
        try:
            found = certify.spectrum(*request, max_bits=rng.randint(2, 120))
            decided += 1
        except certify.Undecided as failure:
            found = failure.partial or []
        for level, true in zip(found, truth, strict=False):
            assert (level.families, level.eigenvalue.value) == (
                true.families,
                true.eigenvalue.value,
            )
    assert 10 < decided < 55


def test_a_tiny_budget_does_not_start_a_direct_sum_of_millions_of_levels():
    assert str(certify.spectrum(10_000, 1000, 1, 1, max_bits=17).remaining_trace) == "1"


def test_the_default_budget_for_ordering_grows_with_the_digits():
    beta = certify.exceptional_beta(3, 2, 5200).value
    assert apart(certify.spectrum(3, beta, 7, 5200))


def test_a_spectrum_pickles():
    found = certify.spectrum(2, "2/3", 3)
    assert pickle.loads(pickle.dumps(found)) == found
