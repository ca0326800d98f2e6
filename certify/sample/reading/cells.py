"""The bytes of a file as numbered rows of cells: encodings, delimiters and workbooks."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
import warnings
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from certify.rigor.errors import InputError
from certify.sample.reading.numerals import Cell, is_number, readings

WHITESPACE = " "

_MARKS = {  # UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an .xls or password-protected workbook; save it as plain .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"%PDF": "a PDF document, not a table",
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)  # Excel's first line
_LINES_TO_JUDGE_BY = 200  # From the end, away from any preamble. Few enough to be quick.


class Row(NamedTuple):
    number: int
    """The line of a text file or the row of a sheet, from 1."""
    cells: list[Cell]


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]
    delimiter: str | None
    """None for a workbook."""
    warnings: list[str] = field(default_factory=list)


def read_cells(
    content: bytes,
    *,
    delimiter: str | None,
    decimal: str | None,
    encoding: str | None,
    sheet: str | None,
) -> Sheet:
    """The content decides what kind of file this is, so a pipe or a wrong suffix does no harm."""
    if content.startswith(b"PK\x03\x04"):
        return _workbook(content, sheet)
    if sheet is not None:
        raise InputError("--sheet is for .xlsx workbooks, and this file is not one")
    for signature, kind in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise InputError(f"the file is {kind}")
    text, notes = _decode(content, encoding)
    lines = io.StringIO(text.translate(_INVISIBLE), newline=None).readlines()
    if lines and (declared := _DECLARED_DELIMITER.fullmatch(lines[0])):
        delimiter, lines[0] = delimiter or declared[1], "\n"
    delimiter = delimiter or _delimiter(lines, decimal)
    return Sheet(_split(lines, delimiter), delimiter, notes)


def _decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    encoding = encoding or _marked_encoding(content)
    notes = []
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown text encoding {encoding!r}") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"the file is not valid {encoding}; give its --encoding") from None
        # Digits and delimiters are the same in every legacy code page. Only names depend on it.
        text = content.decode("cp1252", errors="replace")
        notes.append(
            "The file is not UTF-8 and was read as Windows-1252. "
            "If its column names look wrong, give its --encoding."
        )
    if "\0" in text:
        raise InputError("the file is neither text nor an .xlsx workbook")
    return text, notes


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte that goes with every digit.
    for encoding, high_bytes in ("utf-16-le", content[1::2]), ("utf-16-be", content[::2]):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return encoding
    return None


def _split(lines: list[str], delimiter: str, *, strict: bool = True) -> list[Row]:
    if delimiter == WHITESPACE:
        lines = [" ".join(line.split()) + "\n" for line in lines]
    lines = [line if line.strip() else "\n" for line in lines]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows, start = [], 1
    try:
        for cells in reader:
            rows.append(Row(start, [_tidy(cell) for cell in cells]))
            swallowed = lines[start : reader.line_num]
            # A cell may span lines, but a quote left open would swallow observations unseen.
            if strict and any(_is_record(line, delimiter, len(cells)) for line in swallowed):
                raise InputError(f"row {start}: a quotation mark is not closed")
            start = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"row {start}: {error}; is a quotation mark not closed?") from None
    return rows


def _is_record(line: str, delimiter: str, width: int) -> bool:
    """Whether a line inside a quoted cell looks like a whole row of data."""
    cells = line.split(delimiter)
    return len(cells) >= width and any(is_number(cell.strip()) for cell in cells)


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _delimiter(lines: list[str], decimal: str | None) -> str:
    """The first of tab, semicolon, bar and comma that cuts numbers out of most lines."""
    filled = [line for line in lines if line.strip() and not line.startswith("# ")]
    sample = [line for line in filled[-_LINES_TO_JUDGE_BY:] if any(map(str.isdigit, line))]

    def holds_mostly(delimiter: str) -> bool:
        rows = [row.cells for line in sample for row in _split([line], delimiter, strict=False)]
        split = sum(len(cells) > 1 and any(map(is_number, cells)) for cells in rows)
        return 2 * split >= len(rows) > 0

    for delimiter in "\t;|":
        if holds_mostly(delimiter) and not _padded_with(delimiter, sample):
            return delimiter
    words = [word for line in sample for word in line.split() if "," in word]
    commas_may_be_decimal = bool(words) and all("," in readings(word) for word in words)
    if commas_may_be_decimal and (decimal == "," or holds_mostly(WHITESPACE)):
        return WHITESPACE
    if commas_may_be_decimal and decimal is None:
        if any("," in line and not is_number(line.strip()) for line in filled):
            return ","  # The header has two names.
        if sum(map(is_number, map(str.strip, sample))) == len(words):
            raise InputError(
                f"row {next(n for n, line in enumerate(lines, 1) if words[0] in line)}, column 1: "
                f"{words[0]!r} could be one number or two; give --decimal , or --delimiter ,"
            )
        return ";"  # One column, in which whole numbers have no comma.
    if holds_mostly(","):
        return ","
    # With one number a line there is nothing to split, and a name may contain spaces.
    return WHITESPACE if holds_mostly(WHITESPACE) else "\t"


def _padded_with(delimiter: str, lines: list[str]) -> bool:
    """Whether tabs only line up columns that commas, semicolons or spaces separate."""
    if delimiter != "\t":
        return False
    if all(re.search(r"[,;]\t", line) for line in lines[-3:]):
        return True
    pieces = (piece.split() for line in lines for piece in line.split("\t"))
    return any(len(words) > 1 and all("." in w and is_number(w) for w in words) for words in pieces)


def _workbook(content: bytes, name: str | None) -> Sheet:
    sheets = _sheets(content, formulas=False)
    if name is None:
        candidates = [
            title
            for title, rows in sheets.items()
            if sum(any(map(is_number, row.cells)) for row in rows) > 1
        ]
        if len(candidates) > 1:
            raise InputError(f"several sheets hold numbers; give --sheet: {', '.join(candidates)}")
        name = (candidates or list(sheets))[0]
    elif name not in sheets:
        raise InputError(f"there is no sheet {name!r}; the workbook has {', '.join(sheets)}")
    rows = sheets[name]
    if any("" in row.cells for row in rows):
        # A formula that was never calculated has no value. It must not pass for an empty cell.
        for row, written in zip(rows, _sheets(content, formulas=True)[name], strict=True):
            row.cells[:] = [
                formula if value == "" else value
                for value, formula in zip(row.cells, written.cells, strict=True)
            ]
    notes = [f"Only the sheet {name!r} was read."] if len(sheets) > 1 else []
    return Sheet(rows, None, notes)


def _sheets(content: bytes, *, formulas: bool) -> dict[str, list[Row]]:
    import openpyxl

    def cell(source: Any) -> Cell:
        value = source.value
        if value is None and source.data_type == "str":  # a formula whose result is ""
            return "NA"
        if isinstance(value, int | float) and not isinstance(value, bool):
            return float(value)
        return "" if value is None else _tidy(str(value).translate(_INVISIBLE))

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=not formulas
            )
            sheets = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # Some writers misstate them.
                rows = enumerate(sheet.iter_rows(), 1)
                sheets[sheet.title] = [Row(n, list(map(cell, row))) for n, row in rows]
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML readers raise
        raise InputError(f"the file is not a readable .xlsx workbook ({error})") from None
    if not sheets:
        raise InputError("the workbook has no worksheet")
    return sheets
