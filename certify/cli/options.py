"""The options and habits that the commands share.

Numbers reach the library as typed, so that it alone decides what they mean and what is refused.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import click

from certify.output.documents.document import FORMATS, Document
from certify.output.files import check_writable, write_whole
from certify.rigor.errors import InputError
from certify.rigor.exact import quoted, whole_number
from certify.rigor.progress import Progress, silent

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
Command = TypeVar("Command", bound=Callable[..., Any])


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
    help="The smoothing parameter, exact as typed: 0.25, 2/3, 1/sqrt(2) or exceptional:M.",
)
max_bits = click.option(
    "--max-bits",
    metavar="BITS",
    help="The precision at which to give up and answer 'undecided'.  [default: automatic]",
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
    if output is not None and output.is_file() and source.is_file() and output.samefile(source):
        raise InputError(f"the output would overwrite the input {str(source)!r}")


def emit(document: Document, format: str, output: Path | None) -> None:
    text = document.render(format)
    if output is not None:
        write_whole(output, text)
        return
    try:
        click.echo(text, nl=False)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write the result: {error.strerror}") from None


def whole_numbers(text: str, name: str, least: int, most: int) -> list[int]:
    """Read a list such as 3, 1..10 or 1,2,5..8. A number that is repeated counts once."""
    found: dict[int, None] = {}
    for part in text.split(","):
        first, dots, last = part.partition("..")
        start = whole_number(first, name, least, most)
        stop = whole_number(last, name, least, most) if dots else start
        if stop < start:
            raise InputError(f"the range {quoted(part)} of {name} is empty")
        found |= dict.fromkeys(range(start, stop + 1))
    return list(found)


@contextmanager
def progress_bar(description: str) -> Iterator[Progress]:
    """A bar on stderr, if that is a terminal. It appears only once the work has proved slow."""
    if not sys.stderr.isatty():
        yield silent
        return
    from tqdm import tqdm

    with tqdm(desc=description, delay=0.5, leave=False, unit="") as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield advance


def map_with_progress(
    description: str, step: Callable[[Item], Outcome], items: Sequence[Item]
) -> list[Outcome]:
    outcomes = []
    with progress_bar(description) as advance:
        for item in items:
            outcomes.append(step(item))
            advance(len(outcomes), len(items))
    return outcomes
