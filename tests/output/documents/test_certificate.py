"""Every certificate that the engine writes verifies."""

import json
import random
from decimal import Decimal

import pytest

from certify.output.documents.certificate import (
    exceptional_certificate,
    roots_certificate,
    spectrum_certificate,
)
from certify.spectral.coincidences.exceptional import coincidence
from certify.spectral.spectrum.levels import spectrum
from certify.spectral.spectrum.roots import roots
from proofs_checks import checker

NEXT_TO_A_POLE = "1.2597047494899128639295974923"


def verified(text):
    verdict = checker.verify(text.encode())
    assert verdict.verified, verdict.reason
    return json.loads(text)


def random_inputs(rng):
    dimension = rng.choice([1, 2, 3, round(10 ** rng.uniform(0, 4))])
    u, v = rng.randint(1, 99), rng.randint(1, 99)
    beta = rng.choice(
        [
            f"{10 ** rng.uniform(-9, 3):.3e}",
            f"{10 ** rng.uniform(-1, 1):.4f}",
            f"{u}/{v}",
            f"sqrt({u * (u + v)})/{v}",  # q is the rational u/(u + v)
            f"exceptional:{rng.randint(1, 6)}",
        ]
    )
    return dimension, beta, rng.choice([1, 2, 3, 15, 50, 80])


@pytest.mark.parametrize("seed", range(60))
def test_random_spectra(seed):
    rng = random.Random(seed)
    dimension, beta, digits = random_inputs(rng)
    verified(spectrum_certificate(spectrum(dimension, beta, rng.randint(1, 25), digits)))


@pytest.mark.parametrize("seed", range(100, 160))
def test_random_roots(seed):
    rng = random.Random(seed)
    dimension, beta, digits = random_inputs(rng)
    sector, first = rng.choice([0, rng.randint(1, min(dimension, 2))]), rng.choice([0, 1, 2, 70])
    found = roots(dimension, beta, sector, rng.randint(1, 5), digits, first=first)
    verified(roots_certificate(found))


@pytest.mark.parametrize("seed", range(200, 220))
def test_random_coincidences(seed):
    rng = random.Random(seed)
    dimension, _, digits = random_inputs(rng)
    found = [coincidence(dimension, m, digits) for m in rng.sample(range(1, 40), 2)]
    verified(exceptional_certificate(dimension, found))


@pytest.mark.parametrize(
    ("dimension", "beta", "digits"),
    [
        (3, "1e-9", 50),
        (3, "1000", 50),
        (1000, "3", 50),
        (10_000, "1", 50),
        (10_000, "100", 50),
        (3, NEXT_TO_A_POLE, 50),
        (3, NEXT_TO_A_POLE, 3),
        (2, "sqrt(2)", 3),
        (2, "sqrt(2." + "0" * 200 + "1)", 3),
        (1000, "sqrt(90)", 5),  # roots hug poles that are short decimals
        (1, "exceptional:2", 50),
        (3, "exceptional:1", 50),
        (3, "exceptional:2", 50),
        (3, "1", 1000),
    ],
    ids=lambda value: str(value)[:16],
)
def test_hard_cases(dimension, beta, digits):
    verified(spectrum_certificate(spectrum(dimension, beta, 10, digits)))
    verified(roots_certificate(roots(dimension, beta, 0, 3, digits)))


@pytest.mark.parametrize("levels", range(1, 8))
def test_a_list_that_ends_between_levels_that_print_alike(levels):
    verified(spectrum_certificate(spectrum(1000, "3", levels)))


@pytest.mark.parametrize("sector", [0, 1])
def test_root_number_5000(sector):
    verified(roots_certificate(roots(3, "1", sector, 1, first=5000)))


def test_ten_thousand_digits():
    verified(roots_certificate(roots(2, "0.001", 1, 1, 10_000)))


def test_a_multiplicity_of_more_than_4300_digits():
    text = exceptional_certificate(10_000, [coincidence(10_000, 3000, 5)])
    assert len(verified(text)["coincidences"][0]["multiplicity"]) > 4300


@pytest.mark.parametrize(("end", "interval"), [("lower", 2), ("upper", 1)])
def test_the_side_of_a_pole_is_proved_where_the_enclosure_straddles_it(end, interval):
    beta = coincidence(3, 2, 100).beta.to_json()[end]
    certificate = verified(roots_certificate(roots(3, beta, 0, 1, 5, first=1)))
    assert certificate["roots"][0]["interval"] == interval
    certificate["roots"][0]["interval"] = 3 - interval
    assert "interval number" in checker.verify(json.dumps(certificate).encode()).reason
    verified(spectrum_certificate(spectrum(3, beta, 10, 5)))


def test_ends_far_tighter_than_the_claimed_digits_still_verify():
    certificate = json.loads(spectrum_certificate(spectrum(3, "1", 4, 400))) | {"digits": 5}
    for level in certificate["levels"]:
        level["eigenvalue"]["value"] = f"{Decimal(level['eigenvalue']['value']):.4e}"
    verified(json.dumps(certificate))


@pytest.mark.parametrize(
    ("typed", "written"),
    [("0.10", "0.10"), ("1e-3", "1/1000"), ("sqrt(4)", "2"), ("3*sqrt(2)/4", "sqrt(9/8)")],
)
def test_beta_is_written_exactly_in_a_form_that_the_format_allows(typed, written):
    assert verified(roots_certificate(roots(2, typed, 1, 1, 5)))["beta"] == written
