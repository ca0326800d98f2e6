"""The `--plot` option. Matplotlib is loaded only by a command that goes on to draw."""

from pathlib import Path
from typing import Any

import click

from certify.cli.options import OutputPath
from certify.output.plots.pictures import picture_format


class PicturePath(OutputPath):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Path:
        picture_format(Path(value))
        return super().convert(value, param, ctx)


plot_option = click.option(
    "--plot", type=PicturePath(), help="Also draw a picture, to a .png, .svg or .pdf FILE."
)
