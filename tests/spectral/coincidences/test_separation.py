from fractions import Fraction

import pytest
from flint import ctx

from certify.rigor.errors import Imprecise
from certify.spectral.coincidences import separation
from certify.spectral.coincidences.cells import Cell, checked_range, model_at
from certify.spectral.coincidences.separation import Meeting, separated
from certify.spectral.parameters.family import UNCHANGED, Family

WHOLE = checked_range(3, (1, 9))


def cell(low, high):
    return Cell(model_at(3, Fraction(low)), model_at(3, Fraction(high)))


@pytest.fixture
def crossing_at(monkeypatch):
    """Makes a meeting with a made-up crossing, which narrowing finds to half the precision."""
    truths = []

    def narrowed(first, second, wide):
        truth, radius = truths[first.index], Fraction(1, 2 ** (ctx.prec // 2))
        if truth is None:
            raise Imprecise("not located")
        low, high = cell(truth - radius, truth + radius)
        return Cell(
            low if low.beta.square > wide.low.beta.square else wide.low,
            high if high.beta.square < wide.high.beta.square else wide.high,
        )

    def meeting(truth, low=1, high=9, doubt=None):
        truths.append(truth)
        return Meeting((Family(1, len(truths) - 1), Family(0, 0)), cell(low, high), doubt)

    monkeypatch.setattr(separation, "narrowed", narrowed)
    return meeting


def summary(meetings):
    return [None if each.doubt else each.pair[0].index for each in meetings]


def test_crossings_that_share_a_thousand_digits_are_put_in_order(crossing_at):
    tiny = Fraction(1, 10**1000)
    found = separated([crossing_at(b) for b in (2 + tiny, 5, 2, 2 - tiny)], WHOLE, None)
    assert summary(found) == [3, 2, 0, 1]
    ends = [end.beta.square for each in found for end in each.cell]
    assert [1, *ends, 81] == sorted({1, *ends, 81})
    assert ends[-1] - ends[-2] > Fraction(1, 2**40)  # Only those that needed it were narrowed on.


def test_crossings_at_one_beta_are_one_undecided_cell(crossing_at):
    first, second = separated([crossing_at(b) for b in (2, 5, 2)], WHOLE, 200)
    assert summary([first, second]) == [None, 1]
    assert first.cell.low.beta.square < 4 < first.cell.high.beta.square
    assert "not told from another" in first.doubt


def test_cells_that_only_touch_are_parted(crossing_at):
    first, second = separated([crossing_at(3, 2, 4), crossing_at(5, 4, 6)], WHOLE, None)
    assert first.cell.high.beta.square < second.cell.low.beta.square


@pytest.mark.parametrize(("low", "high"), [(1, 3), (3, 9)])
def test_a_cell_that_cannot_leave_an_end_of_the_range_is_undecided(crossing_at, low, high):
    assert summary(separated([crossing_at(None, low, high)], WHOLE, 64)) == [None]


def test_a_doubt_takes_in_the_crossings_inside_it_and_no_others(crossing_at):
    doubt = crossing_at(None, 2, 6, "why")
    found = separated([crossing_at(3), doubt, crossing_at(5), crossing_at(7)], WHOLE, None)
    assert [(each.cell, each.doubt) for each in found[:1]] == [(cell(2, 6), "why")]
    assert summary(found) == [None, 3]


def test_only_a_decided_crossing_is_pinned_to_its_exceptional_end():
    whole = checked_range(3, (1, "exceptional:2"))
    pair, point = (Family(0, 1), Family(UNCHANGED, 4)), Cell(whole.high, whole.high)
    assert separated([Meeting(pair, whole)], whole, None) == [Meeting(pair, point)]
    assert separated([Meeting(pair, whole, "why")], whole, None) == [Meeting(pair, whole, "why")]


def test_a_crossing_whose_cell_only_overlaps_a_doubt_is_freed_from_it(crossing_at):
    meetings = [crossing_at(None, 3, 6, "why"), crossing_at(2, 1, 4), crossing_at(7, 5, 8)]
    assert summary(separated(meetings, WHOLE, None)) == [1, None, 2]
