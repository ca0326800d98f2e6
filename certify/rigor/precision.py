"""The working precision, and the one loop that raises it."""

import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TypeVar

from flint import ctx

from certify.rigor.errors import Imprecise, Undecided
from certify.rigor.estimates import default_budget
from certify.rigor.exact import Number, whole_number

T = TypeVar("T")

MAX_BITS = 1 << 24

# python-flint keeps one precision for the whole process, so threads take turns with it.
_CONTEXT_LOCK = threading.RLock()


class working_precision:
    """A block that runs at `bits` of precision and then puts the caller's precision back."""

    __slots__ = ("_bits", "_outer_bits")

    def __init__(self, bits: int) -> None:
        self._bits = bits if bits > 2 else 2

    def __enter__(self) -> None:
        _CONTEXT_LOCK.acquire()
        self._outer_bits = ctx.prec
        ctx.prec = self._bits

    def __exit__(self, *exception: object) -> None:
        ctx.prec = self._outer_bits
        _CONTEXT_LOCK.release()


def checked_budget(max_bits: Number | None) -> int | None:
    return None if max_bits is None else whole_number(max_bits, "max-bits", 2, MAX_BITS)


def refine(attempt: Callable[[int], T], bits: int, max_bits: int | None = None) -> T:
    """Return `attempt(bits)`, run at that precision, doubling `bits` while it raises `Imprecise`.

    Raises `Undecided` when it fails at `max_bits` too. An attempt must be sound at every
    precision: the budget decides whether there is an answer, never what the answer is.
    """
    budget = max_bits or default_budget(bits)
    while True:
        bits = min(bits, budget)
        try:
            with working_precision(bits):
                return attempt(bits)
        except Imprecise as failure:
            if bits == budget:
                reason = f"{failure} within a budget of {budget:,} bits"
                raise Undecided(reason, failure.partial) from None
        bits *= 2


def refine_together(
    attempt: Callable[[range], list[T]], indices: range, bits: int, max_bits: int | None = None
) -> Iterator[T]:
    """The results of one attempt at all the indices or, if that fails, of `refine` on each."""

    def alone(index: int) -> T:
        return refine(lambda _: attempt(range(index, index + 1)), bits, max_bits)[0]

    if len(indices) > 1:
        with suppress(Imprecise), working_precision(min(bits, max_bits or bits)):
            return iter(attempt(indices))
    return map(alone, indices)
