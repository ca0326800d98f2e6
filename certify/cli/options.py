"""The options and habits that the commands share.

Numbers reach the library as typed, so that it alone decides what they mean and what is refused.
"""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import click

from certify.api.results import Result
from certify.output.documents.document import FORMATS
from certify.output.files import check_writable, write_whole
from certify.rigor.errors import InputError
from certify.rigor.progress import Progress, silent

Command = TypeVar("Command", bound=Callable[..., Any])

_BAR_DELAY = 0.5  # Seconds. A bar for quicker work would only flicker.


class OutputPath(click.ParamType[Path]):
    """A file that can be written. It is tried at once, so that no computation is wasted."""

    name = "file"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Path:
        path = Path(value)
        check_writable(path)
        if ctx is not None and (path.is_file() or not path.exists()):
            taken = ctx.meta.setdefault("certify.outputs", set())
            if path.resolve() in taken:
                raise InputError(f"outputs must be different files, but two are {str(path)!r}")
            taken.add(path.resolve())
        return path


dimension = click.option(
    "-d", "--dimension", required=True, metavar="D", help="The dimension, from 1 to 10,000."
)
beta = click.option(
    "--beta",
    default="1",
    show_default=True,
    metavar="BETA",
    help="The smoothing parameter, exact as typed: 0.25, an expression such as 2/3 or pi/sqrt(2), "
    "hz:N (Henze and Zirkler's for N observations), bandwidth:H or exceptional:M.",
)
max_bits = click.option(
    "--max-bits",
    metavar="BITS",
    help="The precision at which to give up and answer 'undecided'.  [default: automatic]",
)
certificate = click.option(
    "--certificate",
    type=OutputPath(),
    help="Also write a certificate to FILE, for `certify verify`.",
)


def digits(default: int = 50) -> Callable[[Command], Command]:
    return click.option(
        "--digits", default=str(default), show_default=True, metavar="N", help="Significant digits."
    )


def output(command: Command) -> Command:
    """Adds the parameters `format` and `output`, which `emit` takes."""
    command = click.option(
        "-o", "--output", type=OutputPath(), help="Write the result to FILE, whole or not at all."
    )(command)
    return click.option("--format", type=click.Choice(FORMATS), default="table", show_default=True)(
        command
    )


def check_not_overwritten(source: Path, output: Path | None) -> None:
    if (
        output is not None
        and all(map(os.path.isfile, (source, output)))
        and output.samefile(source)
    ):
        raise InputError(f"the output would overwrite the input {str(source)!r}")


def emit(result: Result, format: str, output: Path | None) -> None:
    if output is None:
        click.echo(result.render(format), nl=False)
    else:
        write_whole(output, result.render(format))


@contextmanager
def progress_bar(description: str) -> Iterator[Progress]:
    """A bar on stderr, if that is a terminal. It appears only once the work has proved slow."""
    if not sys.stderr.isatty():
        yield silent
        return
    from tqdm import tqdm

    with tqdm(desc=description, delay=_BAR_DELAY, leave=False, unit="") as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield advance
