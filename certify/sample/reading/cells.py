"""Text as numbered rows of cells. In a long file, regular stretches are read by columns."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from certify.rigor.errors import InputError
from certify.rigor.progress import Progress
from certify.sample.reading.delimiters import WHITESPACE, find_delimiter, records
from certify.sample.reading.numerals import Cell, is_number, is_word, tidy
from certify.sample.reading.parsing import Kind, Parsed, parse_texts

ROWS_TO_JUDGE_BY = (
    200  # At an end of the table. Enough to outvote notes, and few enough to be quick.
)
_MARGIN = 2 * ROWS_TO_JUDGE_BY  # Lines at each end that are never in a run, with room for notes.
_STRETCH = (
    1 << 17
)  # Characters. Its cells fit in the processor's cache, and a slow one costs little.
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[^\S\n]*$', re.IGNORECASE | re.MULTILINE)  # Excel's


class Row(NamedTuple):
    number: int
    """The line of a text file or the row of a sheet, from 1."""
    cells: list[Cell]

    @property
    def filled(self) -> int:
        """The width without trailing empty cells."""
        return max((j + 1 for j, cell in enumerate(self.cells) if cell != ""), default=0)

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def has_number(self, columns: list[int]) -> bool:
        return any(is_number(self.cell(j)) for j in columns)

    def has_word(self, columns: list[int]) -> bool:
        return any(is_word(self.cell(j)) for j in columns)


class Run(NamedTuple):
    """Consecutive lines of one width, each with a number, and none a comment."""

    first: int
    columns: list[Parsed]

    @property
    def length(self) -> int:
        return len(self.columns[0].values)

    @property
    def filled(self) -> int:
        return next(
            j + 1
            for j, column in reversed(list(enumerate(self.columns)))
            if column.kinds.any() or any(map(str.strip, column.texts))
        )


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]
    delimiter: str | None
    """None for a workbook."""
    runs: list[Run] = field(default_factory=list)
    """The lines that are not in `rows`."""
    quotes_first_cell: bool = False
    """Whether the last line quotes its first cell and not its last, as R does for row names."""
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    warnings: list[str] = field(default_factory=list)


def split_text(
    text: str, delimiter: str | None, decimal: str | None, progress: Progress, *, use_runs: bool
) -> Sheet:
    if declared := _DECLARED_DELIMITER.match(text):
        delimiter, text = delimiter or declared[1], text[declared.end() :]
    delimiter = delimiter or find_delimiter(text, decimal)
    last_run_ends = len(text) if use_runs else 0
    for _ in range(_MARGIN):
        last_run_ends = text.rfind("\n", 0, max(last_run_ends, 0))

    lines = _Lines(text)
    reader = records(lines, delimiter)
    rows: list[Row] = []
    runs = []
    while lines.position < len(text):
        stop = text.find("\n", lines.position + _STRETCH) + 1 or len(text)
        if len(rows) < _MARGIN:
            stop = lines.position + 1
        elif lines.position < last_run_ends:
            stop = min(stop, last_run_ends + 1)
            stretch = text[lines.position : stop]
            if run := _run(stretch, lines.number, delimiter, len(rows[-1].cells)):
                runs.append(run)
                lines.position, lines.number = stop, lines.number + run.length
        while lines.position < stop:
            rows.append(_row(lines.number, reader, delimiter))
        progress(min(lines.position, len(text)), len(text))
    last = text[text.rfind("\n", 0, len(text) - 1) + 1 :].strip()
    return Sheet(
        rows, delimiter, runs, last.startswith('"') and last.count('"') < 2 * len(rows[-1].cells)
    )


class _Lines:
    """The lines of a text, from a place that the reader of runs may move."""

    def __init__(self, text: str) -> None:
        self.text, self.position, self.number = text, 0, 1

    def __iter__(self) -> Iterator[str]:
        while self.position < len(self.text):
            start = self.position
            self.position = self.text.find("\n", start) + 1 or len(self.text)
            self.number += 1
            line = self.text[start : self.position]
            yield line if line.strip() else "\n"


def _row(number: int, reader: Iterator[list[str]], delimiter: str) -> Row:
    try:
        cells = next(reader)
    except csv.Error as error:
        raise InputError(f"row {number}: {error}; is a quotation mark not closed?") from None
    if any("\n" in cell and _swallows_rows(cell, cells, delimiter) for cell in cells):
        raise InputError(f"row {number}: a quotation mark is not closed")
    return Row(number, [tidy(cell) for cell in cells])


def _swallows_rows(cell: str, row: list[str], delimiter: str) -> bool:
    """A cell may span lines, but a quote left open would take in observations unseen."""
    lines = [line.split(delimiter) for line in cell.rstrip("\n").split("\n")]
    inside = sum(is_number(piece.strip(' "')) for line in lines for piece in line)
    outside = sum(is_number(other.strip()) for other in row)
    lost_cells = sum(map(len, lines)) - len(lines)
    has_shape = lost_cells >= len(row) - 1 and len(lines) > 1
    return has_shape and inside >= max(outside, 1)


def _run(stretch: str, first: int, delimiter: str, width: int) -> Run | None:
    """These whole lines by columns, or None if any of them needs to be looked at as a row."""
    cells = _columns(stretch, delimiter, width)
    if not cells or ("#" in stretch and any(c.lstrip().startswith("#") for c in cells[0])):
        return None
    columns = [parse_texts(column) for column in cells]
    has_number = np.any([column.kinds > int(Kind.WORD) for column in columns], axis=0)
    return Run(first, columns) if has_number.all() else None


def _columns(stretch: str, delimiter: str, width: int) -> Sequence[Sequence[str]]:
    count = stretch.count("\n")
    if '"' in stretch:
        try:
            rows = list(records(stretch[:-1].split("\n"), delimiter, strict=True))
        except csv.Error:
            return []
        is_regular = len(rows) == count and set(map(len, rows)) == {width}
        return list(zip(*rows, strict=True)) if is_regular else []
    # With a cell of its own for each line end, one split shows every line's width too.
    if delimiter == WHITESPACE:
        cells = stretch.replace("\n", " \0 ").split()
    else:
        if " " in stretch:
            stretch = stretch.replace(f"{delimiter} ", delimiter)
        cells = stretch.replace("\n", f"{delimiter}\0{delimiter}").split(delimiter)
        cells.pop()
    is_regular = (
        len(cells) == count * (width + 1) and cells[width :: width + 1].count("\0") == count
    )
    return [cells[j :: width + 1] for j in range(width)] if is_regular else []
