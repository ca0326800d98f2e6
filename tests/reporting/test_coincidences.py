"""The report's coincidences, against its exceptional β and the reference values."""

import pytest

from certify.reporting.layout import DIMENSIONS
from tests.reference import REFERENCE
from tests.reporting.stored import data, read


@pytest.fixture(scope="module")
def tables():
    return data()["tables"]


@pytest.mark.parametrize("d", DIMENSIONS)
def test_each_dimension_has_a_complete_list_in_every_format(tables, d):
    table = tables[f"coincidences-d{d}"]
    assert (bool(table["coincidences"]), table["undecided"]) == (d > 1, [])
    exceptional = {c["m"]: c["beta"]["value"] for c in tables[f"exceptional-d{d}"]["coincidences"]}
    for each in table["coincidences"]:
        value = each["beta"]["value"]
        assert value == exceptional.get(each["exceptional"], value)
        assert value in read("report.md")
        assert value in read("report.html")
        assert value.partition("e")[0] in read(f"tables/coincidences-d{d}.tex")


def test_the_reference_crossings_are_listed(tables):
    known = [case for case in REFERENCE["crossings"] if case["dimension"] in DIMENSIONS]
    assert known
    for case in known:
        listed = tables[f"coincidences-d{case['dimension']}"]["coincidences"]
        betas = [float(each["beta"]["value"]) for each in listed]
        assert pytest.approx(float(case["beta"]), abs=1e-9) in betas
