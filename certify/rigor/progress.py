"""How a long computation tells its caller how far it is."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[int, int], None]
"""Called with the number of steps done and the number of steps in all."""


def silent(done: int, total: int) -> None:
    """The `Progress` of a caller who does not watch."""
