"""certify verify"""

from pathlib import Path

import click

from certify.api.certificates import verify
from certify.cli import options
from certify.cli.main import REFUTED


@click.command()
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@options.output
def command(file: Path, format: str, output: Path | None) -> None:
    """Check every statement in a certificate, with code that shares nothing with the engine.

    Exit status: 0 verified, 1 rejected, 2 malformed, of an unknown version, or too much work.
    """
    options.check_not_overwritten(file, output)
    with options.progress_bar("verify"):
        result = verify(file)
    options.emit(result, format, output)
    if not result:
        raise click.exceptions.Exit(REFUTED)
