"""For maintainers: take a .tex as the known paper. `python -m proofs_checks.source FILE.tex`"""

from pathlib import Path

import click

from certify.rigor.errors import InputError
from proofs_checks.source.fingerprints import STORE, fingerprints, store
from proofs_checks.source.statements import read_manuscript


@click.command()
@click.argument("paper", type=click.Path(path_type=Path))
@click.option("--list", "only_list", is_flag=True, help="Print each line and identity instead.")
@click.option("--out", type=click.Path(path_type=Path), default=STORE, help="Store them here.")
def main(paper: Path, only_list: bool, out: Path) -> None:
    """Store the fingerprints of PAPER, once the claims have been read against it."""
    try:
        statements = read_manuscript(paper).statements
        found = fingerprints(statements)
    except InputError as error:
        raise click.UsageError(str(error)) from None
    if not only_list:
        store(found, out)
        click.echo(f"Stored {len(found)} fingerprints in {out}")
        return
    for statement, fingerprint in zip(statements, found, strict=True):
        click.echo(f"{statement.file}:{statement.line}\t{fingerprint.identity}")


if __name__ == "__main__":
    main()
