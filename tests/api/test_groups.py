"""`by=` and `--by`: each group is tested as it would be alone."""

import csv

import numpy as np
import pandas as pd
import pytest

from certify import BHEPGroups, bhep_test

QUICK = {"method": "montecarlo", "draws": 19}
FRAME = pd.DataFrame(np.random.default_rng(0).normal(size=(42, 2)), columns=["x", "y"]).assign(
    id=range(42), dose=[2.5, 1] * 20 + [7, 7], diet=["None"] * 20 + ["@fish"] * 22
)


def test_a_small_group_does_not_stop_the_others():
    results = bhep_test(FRAME, by="dose", **QUICK)
    assert isinstance(results, BHEPGroups)
    assert list(results) == ["2.5", "1"]
    for dose in 2.5, 1:
        assert tuple(results[dose]) == tuple(
            bhep_test(FRAME[FRAME.dose == dose][["x", "y"]], **QUICK)
        )
    assert "n = 2 is not more than d = 2" in results.untested["7"]
    assert "Warning: Group 7 was not tested" in str(results)


def test_several_keys_and_an_index():
    results = bhep_test(FRAME.set_index("diet"), by=["diet", "dose"], **QUICK)
    assert {group: result.n for group, result in results.items()} == {
        f"{diet}, {dose}": 10 for diet in ("None", "@fish") for dose in (2.5, 1)
    }


def test_a_row_without_a_group_is_dropped_only_on_request():
    frame = FRAME.assign(dose=FRAME.dose.mask(FRAME.dose == 7))
    with pytest.raises(ValueError, match="row 40, column dose: the group is missing"):
        bhep_test(frame, by="dose")
    results = bhep_test(frame, by="dose", nan_policy="omit", **QUICK)
    assert results.left_out[-1] == "rows 40-41 (no group)"


def test_the_command(cli, tmp_path):
    path = tmp_path / "data.csv"
    FRAME.to_csv(path, index=False)
    command = "test", path, "--method", "montecarlo", "--draws", 19
    outcome = cli(*command, "--by", "dose", "--format", "json")
    assert outcome.status == 0
    assert "warning: Group 7 was not tested" in outcome.err
    first, _, small = outcome.json["groups"]
    alone = cli(
        *command,
        "--columns",
        "x..y",
        "--rows",
        ",".join(map(str, range(2, 42, 2))),
        "--format",
        "json",
    ).json
    assert first.keys() == small.keys() >= alone.keys() - {"made_by"}
    assert (first["group"], first["statistic"], first["rows"]) == (
        "2.5",
        alone["statistic"],
        alone["rows"],
    )
    assert (small["n"], small["pvalue"], small["rows"]) == (2, None, [[42, 43]])

    text = cli(
        *command, "--by", "diet", "--exclude", "dose", "--exclude", "id", "--format", "csv"
    ).out
    assert [row[:3] for row in csv.reader(text.splitlines())][1:] == [
        ["None", "20", "2"],
        ["'@fish", "22", "2"],
    ]
    hopeless = cli(*command, "--by", "id")
    assert (hopeless.status, "no group can be tested" in hopeless.err) == (2, True)


def test_habits_from_pandas_get_the_way_to_do_it():
    with pytest.raises(ValueError, match="by="):
        bhep_test(FRAME.groupby("dose"))
    with pytest.raises(ValueError, match=r"data\[mask\]"):
        bhep_test(FRAME, rows=FRAME.dose == 1)
