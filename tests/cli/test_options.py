"""Where a result goes, and what is said about it."""

import json

import pytest

POLE = "pole", "-d3", "-m1"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_dash_is_standard_output(cli, tmp_path):
    assert cli(*POLE, "-o", "-") == cli(*POLE)
    swept = cli("sweep", "exceptional", "-d", "2..3", "-m1", "-j1", "-o", "-")
    assert (swept.status, swept.err) == (0, "")
    assert [json.loads(line)["dimension"] for line in swept.out.splitlines()] == [2, 3]
    assert cli("report", "-o", "-").status == 2
    assert not list(tmp_path.iterdir())
    cli(*POLE, "-o", "./-")
    assert (tmp_path / "-").read_text(encoding="utf-8") == cli(*POLE).out


@pytest.mark.parametrize(
    ("name", "format"), [("a.tex", "latex"), ("a.JSON", "json"), ("a.csv", "csv")]
)
def test_a_name_that_suggests_a_format_gets_the_table_and_a_warning(cli, tmp_path, name, format):
    outcome = cli(*POLE, "-o", name)
    assert (outcome.status, outcome.out) == (0, "")
    assert outcome.err.startswith("warning:")
    assert f"--format {format}" in outcome.err
    assert (tmp_path / name).read_text(encoding="utf-8") == cli(*POLE).out
    assert cli(*POLE, "-o", name, "--format", "table").err == cli(*POLE, "-o", "a.txt").err == ""


def test_a_misspelt_command_gets_a_suggestion(cli):
    assert "Did you mean 'spectrum'?" in cli("spectrun", "-d3").err
    assert cli("zzz") == (2, "", "error: No such command 'zzz'.\n")
