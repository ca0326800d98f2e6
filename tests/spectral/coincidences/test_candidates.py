import pytest

from certify.rigor.precision import refine
from certify.spectral.coincidences.candidates import candidates, order_at, pairs_that_may_meet
from certify.spectral.parameters.model import Model
from certify.spectral.spectrum.levels import spectrum
from tests.spectral.coincidences import scan
from tests.spectral.coincidences.scan import names


@pytest.mark.parametrize("d", [1, 2, 30])
@pytest.mark.parametrize("beta", ["1e-9", "0.3", "30"])
def test_the_candidates_hold_one_level_more_than_is_asked(d, beta):
    leading = [level.families[0] for level in spectrum(d, beta, 21, digits=1)]
    for levels in range(1, 21):
        families = candidates(d, levels)
        assert set(leading[: levels + 1]) <= set(families)
        assert len(families) <= levels + 6


def test_six_pairs_may_meet_for_each_radial_root():
    pairs = list(map(names, pairs_that_may_meet(candidates(3, 20), 3)))
    assert sorted(pair for pair in pairs if pair[0][2:] == "1") == [
        ["0:1", "1:1"],
        ["0:1", "unchanged:3"],
        ["0:1", "unchanged:4"],
        ["0:1", "unchanged:5"],
        ["1:1", "unchanged:4"],
        ["2:1", "unchanged:5"],
    ]
    assert pairs_that_may_meet(candidates(1, 20), 1) == []


def test_the_order_has_every_candidate_once():
    families = candidates(4, 9)
    order = refine(lambda _: order_at(Model.checked(4, 2), families), 64)
    assert names(order) == [name for name in scan.order(4, 2, 20) if name in names(families)]
