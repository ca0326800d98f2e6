"""certify verify"""

from pathlib import Path

import click

from certify.cli import options
from certify.cli.main import REFUTED
from certify.output.documents.document import Document
from certify.rigor.errors import InputError
from proofs_checks import checker


@click.command()
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@options.output
def command(file: Path, format: str, output: Path | None) -> None:
    """Check every statement in a certificate, with code that shares nothing with the engine.

    Exit status: 0 verified, 1 rejected, 2 malformed, of an unknown version, or too much work.
    """
    options.check_not_overwritten(file, output)
    try:
        verdict = checker.verify_file(file)
    except checker.Refused as cause:
        raise InputError(str(cause)) from None
    rows = [] if format == "table" else [verdict]
    options.emit(Document(verdict._asdict(), str(verdict), verdict._fields, rows), format, output)
    if not verdict.verified:
        raise click.exceptions.Exit(REFUTED)
