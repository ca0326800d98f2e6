"""What reading one statement as mathematics can find."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    holds: bool | None
    """True if all of it was read and holds, False if a part is false, and otherwise None."""
    reason: str
    claims: Sequence[str] = ()
    """The ids of the claims that were used."""
    line: int | None = None
    """Of the part that is false."""
    entries: int = 0
    """How many values of a table hold, not counting multiplicities."""
