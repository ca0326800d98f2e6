"""A result carries all that its command prints, also through a pickle."""

import pickle

import pytest

import certify
from certify.api import comparison, determinants, eigenfunctions, exceptional, law
from certify.output.documents.document import FORMATS

CALLS = {
    "spectrum -d3 --levels 2": lambda: certify.spectrum(3, levels=2),
    "roots -d3 --count 2": lambda: certify.roots(3, count=2),
    "cumulants -d3": lambda: certify.cumulants(3),
    "crossings -d5 0:0 1:0 --between 1 3": lambda: certify.crossings(5, "0:0", "1:0", iter([1, 3])),
    "pole -d3 -m2": lambda: exceptional.pole(3, 1, 2),
    "exceptional -d3 -m2": lambda: exceptional.exceptional(3, "2"),
    "determinant -d3 2+3j": lambda: determinants.determinant(3, 1, "2+3j"),
    "eigenfunction -d1 1:0 --at 2": lambda: eigenfunctions.values(1, 1, "1:0", ["2"]),
    "pvalue -d3 1 --digits 3": lambda: law.tails(3, 1, ["1"], 3),
    "quantile -d3 0 --digits 3": lambda: law.quantiles(3, 1, ["0"], 3),
    "compare -d1": lambda: comparison.compare(1),
}


@pytest.mark.parametrize("command", CALLS)
def test_a_pickled_result_prints_as_its_command(cli, command):
    result = CALLS[command]()
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert [copy.render(each) for each in FORMATS] == [result.render(each) for each in FORMATS]
    assert copy.render("table") == cli(*command.split()).out


def test_cumulants_are_a_tuple():
    found = certify.cumulants(3)
    assert (found, repr(found), hash(found)) == (found[:], repr(found[:]), hash(found[:]))


def test_a_law_and_an_eigenfunction_pickle_after_use():
    for used in certify.LimitLaw(3, 1, 5).sf, certify.eigenfunction(1, 1, "0:0"):
        value = used(1)
        assert pickle.loads(pickle.dumps(used))(1) == value
