"""What all pictures share: one style, and files that depend on nothing but the figure."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from certify.output.files import write_whole
from certify.rigor.errors import InputError
from certify.rigor.exact import quoted
from certify.spectral.parameters.family import UNCHANGED, Sector

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Canvas: TypeAlias = "Figure | Axes | None"
"""Where to draw: on an empty figure, on a user's axes, or on a new figure that is not pyplot's."""

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7")
SECTOR_COLOURS: dict[Sector, str] = dict(zip((0, 1, 2, UNCHANGED), COLOURS, strict=True))
"""A family has the colour of its sector in every picture, and dashes tell it from its kin."""
DASHES = ("-", "--", "-.", ":")

# The metadata that would otherwise hold the date or a version number.
_METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}
_STYLE = {
    "axes.spines.right": False,
    "axes.spines.top": False,
    "figure.constrained_layout.use": True,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "savefig.dpi": 150,
    "svg.hashsalt": "bhep-certify",
}


@contextmanager
def house_style() -> Iterator[None]:
    """Our settings in place of the user's, for the length of a block or a decorated function."""
    import matplotlib.style

    with matplotlib.style.context(["default", _STYLE]):
        yield


def figure_of(canvas: Canvas, width: float, height: float) -> Figure:
    """The figure to draw on. That of a user's axes keeps its size and its layout."""
    from matplotlib.figure import Figure

    if canvas is None:
        return Figure(figsize=(width, height))
    if isinstance(canvas, Figure):
        canvas.set_size_inches(width, height)
        canvas.set_layout_engine("constrained")
        return canvas
    return canvas.figure.figure


def picture_format(path: Path) -> str:
    format = path.suffix.lower().removeprefix(".")
    if format not in _METADATA:
        raise InputError(f"a picture's name must end in .png, .svg or .pdf: {quoted(path.name)}")
    return format


def picture_bytes(figure: Figure, format: str) -> bytes:
    """The figure as "png", "svg" or "pdf". A figure built the same way gives the same bytes."""
    content = io.BytesIO()
    with house_style():
        figure.savefig(content, format=format, metadata=_METADATA[format])
    return content.getvalue()


def save_figure(figure: Figure, path: Path) -> None:
    write_whole(path, picture_bytes(figure, picture_format(path)))


def power_label(logarithm: float, digits: int = 3) -> str:
    """10^logarithm as mathematical text."""
    whole = math.floor(logarithm)
    mantissa, _, carry = f"{10 ** (logarithm - whole):.{digits - 1}e}".partition("e")
    factor = "" if float(mantissa) == 1 else rf"{mantissa} \times "
    return f"${factor}10^{{{whole + int(carry)}}}$"


def shortened(text: str, most: int = 70) -> str:
    """A β or a copy may be typed with thousands of digits."""
    return text if len(text) <= most else text[: most - 1] + "…"
