"""The kind of sweep whose only axis is the dimension."""

import json

import pytest

from certify import Undecided, sweep

SETTINGS = ("--levels", 1, "--digits", 5)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "grid.jsonl"


@pytest.fixture
def run(cli, path):
    return lambda *more: cli("sweep", "coincidences", "-j", 1, "-o", path, *SETTINGS, *more)


def test_a_line_is_the_document_of_the_single_command(cli, run, path):
    assert run("-d", "1,3", "--between", 1, 3).status == 0
    for line in map(json.loads, path.read_text().splitlines()):
        settings = {"kind": "coincidences", "digits": 5, "levels": 1, "between": ["1", "3"]}
        assert line.pop("sweep") == {"version": 1, "settings": settings, "status": "proved"}
        single = ("coincidences", "-d", line["dimension"], *SETTINGS, "--between", 1, 3)
        document = cli(*single, "--format", "json").json
        del document["made_by"]  # The lines of version 1 do not have it.
        assert line == document


def test_the_range_is_a_setting_and_is_compared_by_value(run):
    run("-d", 1, "--between", "0.5", 3)
    assert "1 computed, 1 already" in run("-d", "1..2", "--between", "1/2", "sqrt(9)").err
    refused = run("-d", 1)
    assert (refused.status, "0.5 ≤ β ≤ 3" in refused.err) == (2, True)


@pytest.mark.parametrize(
    "damage", [{"orders": []}, {"orders": [[]]}, {"undecided": [["1", "2"]]}, {"coincidences": 1}]
)
def test_a_proved_line_of_the_wrong_shape_is_refused(run, path, damage):
    run("-d", 1)
    path.write_text(json.dumps(json.loads(path.read_text()) | damage) + "\n")
    refused = run("-d", 1)
    assert (refused.status, "line 1" in refused.err) == (2, True)


def test_an_undecided_point_keeps_its_parts_and_is_tried_again(path):
    with pytest.raises(Undecided, match="d = 3: ") as failure:
        sweep("coincidences", 3, levels=1, max_bits=64, output=path)
    (line,) = failure.value.partial
    assert (line["sweep"]["status"], len(line["undecided"])) == ("undecided", 1)
    (line,) = sweep("coincidences", 3, levels=1, output=path)
    assert (line["sweep"]["status"], len(line["coincidences"])) == ("proved", 1)


@pytest.mark.parametrize(
    ("kind", "arguments", "cause"),
    [
        ("coincidences", {"beta": 1}, "takes no beta"),
        ("spectrum", {"between": (1, 2)}, "takes no between"),
        ("coincidences", {"levels": 1001}, "1,000"),
        ("coincidences", {"between": ("exceptional:1", "1.5")}, "at d = 1: .*empty"),
    ],
)
def test_bad_input_is_refused_before_any_work(path, kind, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        sweep(kind, [3, 1], output=path, **arguments)
    assert not path.exists()
