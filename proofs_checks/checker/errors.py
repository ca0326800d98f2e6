"""The ways in which a certificate fails."""

from collections.abc import Iterator
from contextlib import contextmanager


class Refused(ValueError):
    """The file is malformed, of an unknown version, or asks for too much work."""


class Rejected(Exception):
    """The file is not verified. Its statements may still be true, unless this is `Disproved`."""

    conclusion = "the certificate could not be decided"


class Disproved(Rejected):
    conclusion = "the certificate is proved false"


class TooClose(Rejected):
    """The precision leaves a sign open."""


def require(necessary: bool, otherwise: str) -> None:
    """For a condition that every true certificate meets."""
    if not necessary:
        raise Disproved(otherwise)


def confirm(proved: bool, otherwise: str) -> None:
    """For a condition that the proof needs, and that true numbers can fail."""
    if not proved:
        raise Rejected(otherwise)


@contextmanager
def about(subject: str) -> Iterator[None]:
    """Name the part of the file in any rejection from the block."""
    try:
        yield
    except Rejected as fault:
        raise type(fault)(f"{subject}: {fault}") from None
