import pytest

from certify.spectral.parameters.family import (
    Family,
    checked_family,
    checked_sector,
    harmonic_dimension,
    multiplicity,
)


@pytest.mark.parametrize("dimension", [1, 2, 3, 10, 10_000])
def test_unchanged_multiplicities_add_up_the_harmonics(dimension):
    for n in range(40):
        harmonics = sum(harmonic_dimension(dimension, degree) for degree in range(n, 2, -2))
        assert multiplicity(Family("unchanged", n), dimension) == harmonics


def test_a_family_reads_back():
    assert checked_family(" unchanged:3", 2) == Family("unchanged", 3)
    assert checked_family(Family(2, 7), 2) == Family(2, 7)


@pytest.mark.parametrize(
    ("text", "dimension"), [("1", 3), ("3:0", 3), ("2:0", 1), ("unchanged:2", 3)]
)
def test_a_family_that_does_not_exist_is_refused(text, dimension):
    with pytest.raises(ValueError, match="there is no family"):
        checked_family(text, dimension)


def test_one_dimension_has_two_sectors():
    assert checked_sector(1, 1) == 1
    with pytest.raises(ValueError, match="no sector 2"):
        checked_sector(2, 1)
