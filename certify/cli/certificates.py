"""The `--certificate` option of the commands that have one."""

from pathlib import Path

import click

from certify.cli.options import OutputPath
from certify.output.files import write_whole
from certify.rigor.errors import InputError

option = click.option(
    "--certificate",
    type=OutputPath(),
    help="Also write a certificate to FILE, for `certify verify`.",
)


def save(path: Path, certificate: str) -> None:
    """Write the certificate, unless the checker would refuse to take it on."""
    from proofs_checks import checker

    try:
        checker.admit(certificate.encode())
    except checker.Refused as cause:
        raise InputError(
            f"no certificate was written, because the checker would refuse it: {cause}"
        ) from None
    write_whole(path, certificate)
