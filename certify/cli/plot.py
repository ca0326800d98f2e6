"""The `--plot` option. Matplotlib is loaded only by a command that goes on to draw."""

from pathlib import Path
from typing import Any

import click

from certify.api.results import Plottable
from certify.cli.options import OutputPath, progress_bar
from certify.output.plots.pictures import picture_format, save_figure


class PicturePath(OutputPath):
    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> Path | None:
        picture_format(Path(value))
        return super().convert(value, param, ctx)


plot_option = click.option(
    "--plot", type=PicturePath(), help="Also draw a picture, to a .png, .svg or .pdf FILE."
)


def write_picture(result: Plottable, path: Path | None) -> None:
    if path is not None:
        with progress_bar("picture"):
            save_figure(result.draw(), path)
