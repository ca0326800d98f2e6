"""Arrays, nested lists and data frames as a `Table`. No data-frame library is imported."""

from __future__ import annotations

import math
import re
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.rigor.errors import InputError
from certify.sample.reading.table import DOUBLE_RESOLUTION, Floats, Table, complete_rows

_SAVED_INDEX = "Unnamed: 0"  # What pandas calls a column of row numbers that it reads back.
_NUMERAL = re.compile(r"\s*[-+]?(\d+[.,]?\d*|\.\d+)([eE][-+]?\d+)?\s*")


def table_of(data: object, drop_missing: bool) -> Table:
    """Observations in rows. Rows, and columns with no name, are numbered from 0 as in Python."""
    names, values, resolution, left_out = [], [], [], []
    for name, column in _named_columns(data):
        numbers = None if name == _SAVED_INDEX else _numbers(column, name)
        if numbers is None:
            reason = "row numbers" if name == _SAVED_INDEX else "not numbers"
            left_out.append(f"column {name} ({reason})")
            continue
        names.append(name)
        values.append(numbers)
        rounding = float(np.finfo(column.dtype).eps) if column.dtype.kind == "f" else 0
        resolution.append(max(rounding, DOUBLE_RESOLUTION))
    if not values or not len(values[0]):
        raise InputError("the data hold no numbers")
    table = Table(
        np.column_stack(values),
        tuple(names),
        range(len(values[0])),
        np.array(resolution),
        tuple(left_out),
    )
    return complete_rows(table, drop_missing, 'nan_policy="omit"')


def _named_columns(data: Any) -> list[tuple[str, NDArray[Any]]]:
    if hasattr(data, "iloc") and hasattr(data, "columns"):  # pandas, whose names may repeat
        return [(str(name), _series(column)) for name, column in data.items()]
    if hasattr(data, "columns"):
        names = getattr(data, "column_names", data.columns)
        return [(str(name), np.asarray(data[name])) for name in names]
    if hasattr(data, "iloc"):
        return [(str(data.name or 0), _series(data))]
    try:
        # A list is kept as objects, or one stray word in it would turn every number into text.
        array = np.asanyarray(data, dtype=object if isinstance(data, list | tuple) else None)
    except ValueError:
        raise InputError("the rows of the data differ in length") from None
    if array.dtype.names:
        return [(name, array[name]) for name in array.dtype.names]
    if array.ndim == 0:
        raise InputError(f"the data must be an array or a data frame, not {type(data).__name__}")
    if array.ndim > 2:
        raise InputError(f"the data must have one or two axes, not shape {array.shape}")
    if isinstance(array, np.matrix):
        array = np.asarray(array)
    return [(str(j), column) for j, column in enumerate([array] if array.ndim == 1 else array.T)]


def _series(series: Any) -> NDArray[Any]:
    """A pandas column, with every kind of missing value as NaN or None."""
    if series.dtype == "category":  # Labels, even where they are written as numbers.
        return np.full(len(series), "label")
    if series.dtype.kind in "iuf":
        return np.asarray(series)
    return np.where(series.isna(), np.array(None), series.astype(object))


def _numbers(column: NDArray[Any], name: str) -> Floats | None:
    """The column in doubles, or None if it holds no numbers."""
    if column.ndim != 1:
        raise InputError(f"column {name} holds arrays, not single numbers")
    if column.dtype.kind in "iuf":
        return np.asarray(np.ma.filled(column.astype(float), np.nan))
    if column.dtype.kind in "bmM":
        return None
    cells = column.tolist()
    if any(isinstance(cell, list | tuple | np.ndarray) for cell in cells):
        raise InputError("the rows of the data differ in length")
    numbers = [_number(cell) for cell in cells]
    strays = [row for row, number in enumerate(numbers) if number is None]
    if not strays:
        return np.array(numbers, dtype=float)
    if not any(map(_looks_numeric, cells)):
        return None
    words = [row for row in strays if not _looks_numeric(cells[row])]
    row = (words or strays)[0]
    raise InputError(f"row {row}, column {name}: {cells[row]!r:.40} is not a real number")


def _number(cell: object) -> float | None:
    if cell is None:
        return math.nan
    if isinstance(cell, bool) or not isinstance(cell, Real | Decimal):
        return None
    try:
        return float(cell)
    except OverflowError:
        return math.inf


def _looks_numeric(cell: object) -> bool:
    if isinstance(cell, str):
        return _NUMERAL.fullmatch(cell) is not None
    number = _number(cell)
    return isinstance(cell, complex) or (number is not None and not math.isnan(number))
