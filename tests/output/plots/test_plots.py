import math
import subprocess
import sys

import matplotlib
import numpy as np
import pytest

from certify import exceptional_beta, spectrum
from certify.output.plots.eigenfunctions import eigenfunction_figure
from certify.output.plots.levels import levels_figure, spectrum_figure
from certify.output.plots.pictures import power_label, save_figure
from certify.spectral.coincidences.crossings import crossings
from certify.spectral.coincidences.curve_estimates import level_curves
from certify.spectral.eigenfunctions.eigenfunction import eigenfunction, leading_eigenfunctions
from certify.spectral.eigenfunctions.sketch_estimates import sketches

SIGNATURES = {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}


def labelled(axes, label):
    return [line for line in axes.lines if line.get_label().startswith(label)]


@pytest.mark.parametrize("format", SIGNATURES)
def test_a_file_depends_on_the_figure_alone(tmp_path, monkeypatch, format):
    first, second = tmp_path / f"first.{format}", tmp_path / f"second.{format.upper()}"
    save_figure(spectrum_figure(spectrum(1, 1, 2)), first)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    with matplotlib.rc_context({"font.size": 30, "savefig.dpi": 20}):
        save_figure(spectrum_figure(spectrum(1, 1, 2)), second)
        assert matplotlib.rcParams["font.size"] == 30
    assert first.read_bytes().startswith(SIGNATURES[format])
    assert first.read_bytes() == second.read_bytes()


def test_the_papers_first_figure_draws_the_four_leading_functions():
    (axes,) = eigenfunction_figure(sketches(leading_eigenfunctions(1, 1))).axes
    for family in "1:0", "0:0", "1:1", "0:1":
        (line,) = labelled(axes, family)
        t, value = line.get_xydata()[123]
        assert value == pytest.approx(float(eigenfunction(1, 1, family)(t)))


def test_the_papers_second_figure_has_its_multiplicities():
    titles = [
        axes.get_title()
        for axes in eigenfunction_figure(sketches(leading_eigenfunctions(2, 1))).axes
    ]
    assert [title[-1] for title in titles if title] == ["2", "1", "2", "2"]


@pytest.mark.parametrize("copy", range(9))
def test_no_copy_is_drawn_along_a_line_on_which_it_vanishes(copy):
    (axes,) = eigenfunction_figure(sketches([eigenfunction(4, 1, "2:0", copy=copy)])).axes
    (line,) = labelled(axes, "2:0")
    assert "units" not in line.get_label()
    assert abs(line.get_ydata()).max() > 0.1


def test_values_beyond_a_double_are_drawn_in_units():
    (axes,) = eigenfunction_figure(sketches([eigenfunction(700, 100, "unchanged:3")])).axes
    (line,) = labelled(axes, "unchanged:3")
    assert "in units of" in line.get_label()
    assert 1 <= abs(line.get_ydata()).max() < 100


def test_the_spectrum_is_drawn_by_family():
    levels = spectrum(10_000, 1, 6)
    axes = spectrum_figure(levels).axes[0]
    drawn = sorted(tuple(point) for line in axes.lines for point in line.get_xydata())
    expected = [(level.rank, float(level.eigenvalue.value.log10())) for level in levels]
    assert np.array(drawn) == pytest.approx(np.array(expected))
    radial = [level.rank for level in levels if level.families[0].sector == 0]
    assert list(labelled(axes, "radial")[0].get_xdata()) == radial


def test_crossings_and_exceptional_values_lie_on_their_curves():
    _, lower = levels_figure(level_curves(5, "0:0", "1:0", ("0.5", "3"))).axes
    (crossing,) = crossings(5, "0:0", "1:0", ("0.5", "3")).crossings
    (star,) = (line.get_xydata()[0] for line in labelled(lower, "exceptional"))
    assert star == pytest.approx([float(exceptional_beta(5, 1)), 2])
    marks = [line.get_xydata()[0] for line in labelled(lower, "crossing")]
    ((beta, height),) = (mark for mark in marks if math.isclose(mark[0], float(crossing.beta)))
    for family in "0:0", "1:0":
        curve = labelled(lower, family)[0].get_data()
        assert np.interp(beta, *curve) == pytest.approx(height, abs=1e-3)


def test_a_label_carries_into_the_exponent():
    assert power_label(-3.0000001) == "$10^{-3}$"
    assert power_label(math.log10(2.5) - 5000) == r"$2.50 \times 10^{-5000}$"


@pytest.mark.parametrize(
    "arguments",
    [
        "eigenfunction -d 1",
        "eigenfunction -d 2 0:0 --beta exceptional:1 --operator hz",
        "spectrum -d 3 --levels 1",
        "crossings -d 1 0:0 1:0 --between 1 2",
    ],
)
def test_commands_draw(cli, tmp_path, arguments):
    outcome = cli(*arguments.split(), "--plot", tmp_path / "picture.svg")
    assert (outcome.status, outcome.err) == (0, "")
    assert "</svg>" in (tmp_path / "picture.svg").read_text()


def test_values_load_no_numpy_and_pictures_no_pyplot(tmp_path):
    script = """
import sys
from certify.cli.main import run
assert run(["eigenfunction", "-d", "1", "1:0", "--at", "1"]) == 0 and "numpy" not in sys.modules
assert run(["eigenfunction", "-d", "1", "1:0", "--plot", "f.png"]) == 0
assert "matplotlib.pyplot" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / "f.png").exists()
