"""The operators of `Enclosure`. They only hand over to `arithmetic`, which no spectrum loads."""

from __future__ import annotations

import importlib
import operator
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from typing import TYPE_CHECKING, Any, NoReturn, Self, SupportsIndex, overload

if TYPE_CHECKING:
    from collections.abc import Callable


def _arithmetic() -> Any:
    return importlib.import_module("certify.rigor.arithmetic")


def _both_ways(operation: str) -> tuple[Callable[[Any, object], Any], ...]:
    return (
        lambda self, other: _arithmetic().combined(operation, self, other),
        lambda self, other: _arithmetic().combined(operation, other, self),
    )


def _comparison(sign: str) -> Callable[[Any, object], Any]:
    return lambda self, other: _arithmetic().compared(self, sign, other)


class Operators:
    __slots__ = ()

    # Above NumPy's scalars, which then reach us unconverted, and below its arrays, which broadcast.
    __array_priority__ = -1

    __add__, __radd__ = _both_ways("add")
    __sub__, __rsub__ = _both_ways("subtract")
    __mul__, __rmul__ = _both_ways("multiply")
    __truediv__, __rtruediv__ = _both_ways("divide")
    __lt__, __le__ = _comparison("<"), _comparison("<=")
    __gt__, __ge__ = _comparison(">"), _comparison(">=")

    def __pow__(self, exponent: object) -> Any:
        return _arithmetic().power(self, exponent)

    def __pos__(self) -> Self:
        return self

    def __neg__(self) -> Any:
        return _arithmetic().negated(self)

    def __abs__(self) -> Any:
        return _arithmetic().magnitude(self)

    @overload
    def __round__(self, places: None = None) -> int: ...
    @overload
    def __round__(self, places: SupportsIndex) -> Decimal: ...
    def __round__(self, places: SupportsIndex | None = None) -> Any:
        if places is None:
            return _arithmetic().whole(self, ROUND_HALF_EVEN)
        return _arithmetic().rounded(self, operator.index(places))

    def __floor__(self) -> Any:
        return _arithmetic().whole(self, ROUND_FLOOR)

    def __ceil__(self) -> Any:
        return _arithmetic().whole(self, ROUND_CEILING)

    def _sympy_(self) -> NoReturn:
        """SymPy would take `float(self)`. Refused, its operators hand over to ours."""
        from sympy import SympifyError

        raise SympifyError("an enclosure is an interval: pass its value or an end")
