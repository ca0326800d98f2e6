"""A user's file as a `Table`: which columns are measurements, and what numbers they hold."""

from __future__ import annotations

import csv
import math
import re
import unicodedata
from dataclasses import dataclass
from importlib.resources import files

import numpy as np

from certify.rigor.errors import InputError
from certify.sample.reading.cells import read_cells
from certify.sample.reading.layout import find_layout
from certify.sample.reading.numerals import (
    DECIMAL_MARKS,
    Cell,
    integer,
    is_decorated_number,
    is_missing,
    is_number,
    readings,
)
from certify.sample.reading.table import DOUBLE_RESOLUTION, Table, complete_rows, listed_columns

_ROW_LABEL = re.compile(
    r"unnamed: 0(\.\d+)?|\.\.\.1|#|id|index|row|row[._ ]?(names?|number)|obs|nr\.?|no\.",
    re.IGNORECASE,
)
_RANGE = re.compile(r"(\d{1,9})(?:(?:\.\.|-|:)(\d{1,9}))?")


@dataclass(frozen=True)
class Column:
    position: int
    """From 1."""
    heading: str | None
    """None in a file with no header."""
    cells: list[Cell]

    @property
    def name(self) -> str:
        return self.heading or str(self.position)


def example() -> bytes:
    """Anderson's measurements of Iris setosa, as published by Fisher (1936)."""
    return (files("certify.sample") / "data" / "iris_setosa.csv").read_bytes()


def read_table(
    content: bytes,
    *,
    columns: str | None = None,
    drop_missing: bool = False,
    header: int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Table:
    """Read delimited text or a workbook. The options are those of `certify test`."""
    source = read_cells(
        content, delimiter=delimiter, decimal=decimal, encoding=encoding, sheet=sheet
    )
    layout = find_layout(source, header)
    rows = [row.number for row in layout.body]
    present = [
        Column(j + 1, layout.header[j] if layout.header else None, list(cells))
        for j, cells in enumerate(zip(*(row.cells for row in layout.body), strict=True))
    ]
    if columns is None:
        reasons = {column.position: _reason_to_leave_out(column, present) for column in present}
        used = [column for column in present if not reasons[column.position]]
    else:
        used = _selection(columns, present)
        reasons = {column.position: "not selected" for column in present if column not in used}
    if not used:
        raise InputError("no column holds measurements; choose some with --columns")

    left_out = []
    for reason in dict.fromkeys(filter(None, reasons.values())):
        names = [column.name for column in present if reasons.get(column.position) == reason]
        left_out.append(f"{listed_columns(names)} ({reason})")
    values, warnings = _numbers(used, rows, decimal, source.delimiter)
    table = Table(
        np.array(values).T,
        tuple(column.name for column in used),
        rows,
        np.full(len(used), DOUBLE_RESOLUTION),
        (*left_out, *layout.left_out),
        (*source.warnings, *warnings),
    )
    return complete_rows(table, drop_missing, "--drop-missing")


def _reason_to_leave_out(column: Column, present: list[Column]) -> str | None:
    cells = [cell for cell in column.cells if not is_missing(cell)]
    if not cells:
        return "empty"
    if not any(map(is_number, cells)):
        # Measurements with units stay in, to be refused with their row and column.
        return None if 2 * sum(map(is_decorated_number, cells)) > len(cells) else "text"
    numbers = [number for cell in column.cells if (number := integer(cell)) is not None]
    if len(present) == 1 or not len(set(numbers)) == len(numbers) == len(column.cells):
        return None
    unnamed_first = column.position == 1 and column.heading == ""
    labelled = unnamed_first or _ROW_LABEL.fullmatch(column.heading or "")
    counts = numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    # A few measurements may be consecutive by chance.
    return "row numbers" if labelled or (counts and len(numbers) > 5) else None


def _selection(text: str, present: list[Column]) -> list[Column]:
    """The columns in a list of names, positions and ranges of positions."""
    chosen: list[Column] = []
    items = next(csv.reader([" ".join(text.split())], skipinitialspace=True))
    for item in (unicodedata.normalize("NFC", item.strip()) for item in items):
        for column in _columns_called(item, present):
            if column in chosen:
                raise InputError(f"--columns names column {column.name} twice")
            chosen.append(column)
    return chosen


def _columns_called(item: str, present: list[Column]) -> list[Column]:
    named = [column for column in present if column.heading == item] or [
        column for column in present if (column.heading or "\0").casefold() == item.casefold()
    ]
    if len(named) > 1:
        positions = ", ".join(str(column.position) for column in named)
        raise InputError(f"columns {positions} are all called {item!r}; choose by position")
    if named:
        return named
    if span := _RANGE.fullmatch(item):
        first, last = int(span[1]), int(span[2] or span[1])
        if 1 <= first <= last <= len(present):
            return present[first - 1 : last]
    known = listed_columns([column.name for column in present])
    raise InputError(f"there is no column {item!r:.40}; the file has {known}")


def _numbers(
    columns: list[Column], rows: list[int], decimal: str | None, delimiter: str | None
) -> tuple[list[list[float]], list[str]]:
    """The columns' values under the one decimal mark that fits them all, with NaN for missing."""
    values: dict[str, list[list[float]]] = {mark: [] for mark in decimal or DECIMAL_MARKS}
    misfits: dict[str, list[str]] = {mark: [] for mark in values}
    two_ways: list[tuple[str, Cell]] = []
    for column in columns:
        for found in values.values():
            found.append([])
        doubtful, count = [], 0
        for row, cell in zip(rows, column.cells, strict=True):
            meanings = readings(cell)
            if not meanings and not is_missing(cell):
                raise InputError(
                    f"{_place(row, column, cell)} is not a number; "
                    "correct it, or choose columns with --columns"
                )
            for mark, found in values.items():
                found[-1].append(meanings.get(mark, math.nan))
                if meanings and mark not in meanings:
                    misfits[mark].append(_place(row, column, cell) if not misfits[mark] else "")
            count += bool(meanings)
            if len(set(meanings.values())) > 1:
                doubtful.append((_place(row, column, cell), cell))
        # If every cell reads two ways, the readings differ by a factor 1000, which T ignores.
        if len(doubtful) < count or len({str(cell).count(",") for _, cell in doubtful}) > 1:
            two_ways += doubtful

    mark = min(values, key=lambda mark: len(misfits[mark]))
    if misfits[mark]:
        raise InputError(f"{misfits[mark][0]} does not fit the decimal mark {mark!r}")
    grouped = [place for place, cell in two_ways if mark not in str(cell)]
    if decimal is None and two_ways:
        # A decimal point is the rule, except where semicolons or the cell itself suggest a comma.
        if not any(misfits.values()) and (grouped or delimiter == ";"):
            raise InputError(
                f"{(grouped or two_ways[0])[0]} could have decimals or thousands; "
                "give --decimal . or --decimal ,"
            )
        if grouped:
            return values[mark], [f"In {grouped[0]} was read as thousands, not decimals."]
    return values[mark], []


def _place(row: int, column: Column, cell: Cell) -> str:
    return f"row {row}, column {column.name}: {cell!r:.40}"
