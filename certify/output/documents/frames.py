"""A document as a pandas data frame."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from certify.output.documents.document import Cell, Document

if TYPE_CHECKING:
    from pandas import DataFrame


def data_frame(document: Document) -> DataFrame:
    try:
        import pandas
    except ImportError:
        raise ImportError("to_pandas() needs pandas: pip install pandas", name="pandas") from None

    columns = [[row[place] for row in document.rows] for place in range(len(document.columns))]
    series = [
        pandas.Series(cells, name=name, dtype=_dtype(cells))
        for name, cells in zip(document.columns, columns, strict=True)
    ]
    return pandas.concat(series, axis="columns")


def _dtype(cells: Sequence[Cell]) -> str | None:
    """Left to itself, pandas rounds a column of integers to doubles once one is missing."""
    integers = [cell for cell in cells if type(cell) is int]
    missing = sum(cell is None for cell in cells)
    if not integers:
        return None
    if len(integers) + missing < len(cells) or max(map(int.bit_length, integers)) > 63:
        return "object"
    return "Int64" if missing else "int64"
