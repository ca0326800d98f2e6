"""The ways in which a certificate fails."""


class Refused(ValueError):
    """The file is malformed, of an unknown version, or asks for too much work."""


class Rejected(Exception):
    """A statement in the file is false, or the file does not prove it."""


class TooClose(Rejected):
    """The precision leaves a sign open."""


def require(proved: bool, otherwise: str) -> None:
    if not proved:
        raise Rejected(otherwise)
