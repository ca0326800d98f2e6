"""The report's pictures, with their captions."""

from matplotlib.figure import Figure

from certify.output.plots.eigenfunctions import eigenfunction_figure
from certify.output.plots.levels import levels_figure, spectrum_figure
from certify.output.plots.pictures import picture_bytes
from certify.reporting.lognormal import Levels, lognormal_figure
from certify.reporting.parts import Picture
from certify.spectral.coincidences.curve_estimates import level_curves
from certify.spectral.eigenfunctions.eigenfunction import leading_eigenfunctions
from certify.spectral.eigenfunctions.sketch_estimates import sketches
from certify.spectral.spectrum.levels import spectrum


def operator_pictures() -> list[Picture]:
    return [
        Picture(
            "eigenfunctions-d1",
            "Eigenfunctions at d = 1",
            r"The four largest levels at $\beta = 1$, as in the paper. Each function has norm 1 in "
            r"$L^2(\mu_\beta)$. Its sign is a convention, and may differ from the paper's.",
            _png(eigenfunction_figure(sketches(leading_eigenfunctions(1, 1)))),
        ),
        Picture(
            "eigenfunctions-d2",
            "Eigenfunctions at d = 2",
            r"One angular copy of each of the four largest levels at $\beta = 1$, as in the paper.",
            _png(eigenfunction_figure(sketches(leading_eigenfunctions(2, 1)))),
        ),
        Picture(
            "spectrum-d3",
            "The spectrum by family",
            r"The twenty largest levels at $d = 3$ and $\beta = 1$, with their multiplicities.",
            _png(spectrum_figure(spectrum(3, 1, levels=20, digits=8))),
        ),
        Picture(
            "levels-d3",
            "The levels against β",
            r"The leading families at $d = 3$. Circles mark crossings, and stars exceptional "
            r"$\beta$. The lower panel writes each level as $c\,q^N$ and shows $N$, which pulls "
            r"close levels apart.",
            _png(levels_figure(level_curves(3, "0:0", "1:0", ("0.3", "10")))),
        ),
    ]


def lognormal_picture(levels: Levels) -> Picture:
    caption = (
        "Above 1, a test with the lognormal's critical value rejects more often than it says; "
        "below 1, less often. Each mark is a proved tail of the limit law."
    )
    return Picture("lognormal", "The lognormal's error", caption, _png(lognormal_figure(levels)))


def _png(figure: Figure) -> bytes:
    return picture_bytes(figure, "png")
