import mpmath
import pytest

from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.parameters.model import Model
from certify.spectral.secular.finder import RootFinder
from certify.spectral.secular.search_estimates import Search
from tests.oracles import mp_count


def x_of(model, location):
    with working_precision(400):
        return model.rho() ** location.anchor * (1 + location.offset)


def is_root(model, sector, index, location, accuracy):
    """By direct counts in mpmath at the two ends of the ball."""
    x = x_of(model, location)
    with working_precision(400), mpmath.workprec(400):
        ends = [mpmath.ldexp(*map(int, end.man_exp())) for end in (x.lower(), x.upper())]
        counts = [mp_count(model.dimension, model.beta.text, sector, end) for end in ends]
    return counts == [index + 1, index] and x.rel_accuracy_bits() > accuracy


@pytest.mark.parametrize("sector", [0, 1])
def test_roots_in_any_order_and_at_any_precision(sector):
    model = Model.checked(3, "0.5")
    finder = RootFinder(model, sector)
    for index, bits in [(0, 64), (30, 64), (0, 200)]:
        with working_precision(bits):
            assert is_root(model, sector, index, finder.locate(index), bits - 10)


def lying(monkeypatch, change):
    honest = Search.estimate
    monkeypatch.setattr(Search, "estimate", lambda *arguments: change(honest, *arguments))


def test_an_estimate_of_another_root_is_caught(monkeypatch):
    lying(monkeypatch, lambda honest, search, tables, index, bits: honest(search, tables, 1, bits))
    with working_precision(64), pytest.raises(Imprecise, match="root 0 is not told from its"):
        RootFinder(Model.checked(3, 1), 1, stop=5).locate(0)


def test_a_poor_estimate_is_improved(monkeypatch):
    def poor(honest, *arguments):
        anchor, offset, slope = honest(*arguments)
        return anchor, (offset + 1e-6).mid(), slope

    lying(monkeypatch, poor)
    model = Model.checked(3, "0.5")
    with working_precision(100):
        assert is_root(model, 1, 0, RootFinder(model, 1).locate(0), 90)


@pytest.mark.parametrize(("sector", "index"), [(0, 0), (0, 1), (1, 1)])
def test_one_root_alone_is_on_the_pole_at_an_exceptional_beta(sector, index):
    with working_precision(64):
        found = RootFinder(Model.checked(3, "exceptional:2"), sector).locate(index)
    assert (found == (2, 0)) == found.offset.is_zero() == ((sector, index) == (0, 1))
