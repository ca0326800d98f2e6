"""Where the table is among a file's rows: titles, the header, the observations and footnotes.

A row is set aside only if it could not be an observation. A doubtful row stays among the
observations, where its first stray word stops the reading with its row and column.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from certify.rigor.errors import InputError
from certify.sample.reading.cells import WHITESPACE, Row, Sheet
from certify.sample.reading.numerals import Cell, integer, is_missing, is_number, is_word
from certify.sample.reading.table import listed_rows

_ROWS_TO_JUDGE_BY = 200  # From the end, away from any preamble. Few enough to be quick.
_RULE = re.compile(r"[-=+:_ ]{3,}")
_COMMENT = re.compile(r"#(?!N/A|NAME\?|[A-Z/0]+!|#*$)")  # not a spreadsheet's #DIV/0! or ####
_SUMMARY = re.compile(
    r"((grand|sub) ?)?(totals?|sum|summe|gesamt|mean|average|avg|median|sd|std|min|max):?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Layout:
    header: list[str] | None
    """One name for each column, which may be empty."""
    body: list[Row]
    """The observations, all of one width."""
    left_out: list[str]


def find_layout(sheet: Sheet, header_row: int | None) -> Layout:
    """`header_row` is the number of the header, 0 if there is none, or None to find out."""
    rows = [row for row in sheet.rows if not _is_blank(row)]
    comments = [row for row in rows if _is_comment(row, sheet.delimiter)]
    skipped = {row.number for row in comments}
    content = [row for row in rows if row.number not in skipped and row.number > (header_row or 0)]
    with_numbers = [row for row in content if any(map(is_number, row.cells))]
    if not with_numbers:
        raise InputError("the file holds no numbers" if rows else "the file is empty")
    sample = with_numbers[-_ROWS_TO_JUDGE_BY:]
    numeric = _numeric_columns(sample)
    width = _width(sample, sheet.delimiter)

    start = _first_observation(content, numeric, width, sheet.delimiter)
    stop = _end_of_observations(content, numeric, width)
    header = None
    if header_row is None:
        header, start = _find_header(content[:stop], start, numeric, width, sheet.delimiter)
    elif header_row:
        header, start = next((row for row in rows if row.number == header_row), None), 0
        if header is None:
            raise InputError(f"row {header_row} is blank or past the end, so it is not the header")
    body = content[start:stop]
    if not body:
        raise InputError("the file has no rows below its header")
    if header is None and header_row is None:
        header = _commented_header(comments, body[0].number, width)

    names = _names(header, body, width, sheet.delimiter) if header else None
    if names is None and header and (header_row or _may_be_split_numbers(header, sheet)):
        raise InputError(
            f"row {header.number} has {_filled(header)} names, but row {body[0].number} has "
            f"{width} columns; check --delimiter, or give --header 0 if it is a title"
        )
    width = len(names) if names else width
    body = [_fitted(row, width, sheet.delimiter) for row in body]
    _refuse_summary_rows(body)

    first, last = body[0].number, body[-1].number
    used = {row.number for row in body} | ({header.number} if header and names else set())
    unused = [row.number for row in rows if row.number not in used]
    blank = [row.number for row in sheet.rows if _is_blank(row) and first < row.number < last]
    set_aside = {
        "above the table": [number for number in unused if number < first],
        "blank": blank,
        "comment": [number for number in unused if first < number < last],
        "below the table": [number for number in unused if number > last],
    }
    left_out = [f"{listed_rows(at)} ({why})" for why, at in set_aside.items() if at]
    return Layout(names, body, left_out)


def _is_blank(row: Row) -> bool:
    # A line that is just "" is how pandas writes a missing value in a table of one column.
    if row.cells == [""]:
        return False
    return all(isinstance(cell, str) and (not cell or _RULE.fullmatch(cell)) for cell in row.cells)


def _is_comment(row: Row, delimiter: str | None) -> bool:
    """Whether the row starts with #, and is not an observation with a label such as #12."""
    first = row.cells[0]
    if not isinstance(first, str):
        return False
    if first.startswith(("# ", "## ")) or (first == "#" and delimiter == WHITESPACE):
        return True
    return bool(first == "#" or _COMMENT.match(first)) and not any(map(is_number, row.cells))


def _filled(row: Row) -> int:
    """The width of a row without its trailing empty cells."""
    return max((j + 1 for j, cell in enumerate(row.cells) if cell != ""), default=0)


def _cell(row: Row, column: int) -> Cell:
    return row.cells[column] if column < len(row.cells) else ""


def _width(rows: list[Row], delimiter: str | None) -> int:
    if delimiter is None:
        return max(map(_filled, rows))
    common = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
    return max(_filled(row) for row in rows if len(row.cells) == common)


def _numeric_columns(rows: list[Row]) -> list[int]:
    counts = Counter(j for row in rows for j, cell in enumerate(row.cells) if is_number(cell))
    most = max(counts.values())
    return sorted(j for j, count in counts.items() if 2 * count > most)


def _has_number(row: Row, numeric: list[int]) -> bool:
    return any(is_number(_cell(row, j)) for j in numeric)


def _has_word(row: Row, numeric: list[int]) -> bool:
    return any(is_word(_cell(row, j)) for j in numeric)


def _first_observation(
    rows: list[Row], numeric: list[int], width: int, delimiter: str | None
) -> int:
    """The index of the first row of numbers, or of the damaged rows just above it."""
    start = next((i for i, row in enumerate(rows) if _is_clean(row, numeric)), 0)

    def is_damaged_observation(row: Row) -> bool:
        if not _has_word(row, numeric):
            return any(is_number(cell) or is_missing(cell) for cell in row.cells[numeric[0] :])
        is_title = is_word(row.cells[0]) and (
            _filled(row) < width or (delimiter == WHITESPACE and len(row.cells) > width)
        )
        return _has_number(row, numeric) and not is_title

    while start and is_damaged_observation(rows[start - 1]):
        start -= 1
    return start


def _is_clean(row: Row, numeric: list[int]) -> bool:
    """Whether the row has numbers in most numeric columns, and does not start with a word."""
    numbers = sum(is_number(_cell(row, j)) for j in numeric)
    return 2 * numbers > len(numeric) and not _has_word(row, numeric[:1])


def _end_of_observations(rows: list[Row], numeric: list[int], width: int) -> int:
    """The index after the last observation. A footnote has words, and not the table's shape."""
    stop = 1 + max(i for i, row in enumerate(rows) if _has_number(row, numeric))
    for i in range(stop - 1, 0, -1):  # "Exported in 2024", after a blank row
        if (
            _is_clean(rows[i], numeric)
            or not is_word(rows[i].cells[0])
            or _filled(rows[i]) == width
        ):
            break
        if rows[i].number > rows[i - 1].number + 1:
            stop = i
    for i in range(stop, len(rows)):
        row, adjoins = rows[i], rows[i].number == rows[i - 1].number + 1
        # A label whose values are all missing, as against "Source: …" alone on its line.
        is_label = not _has_word(row, numeric) and (
            len(row.cells) >= width or " " not in str(row.cells[0])
        )
        has_shape = _filled(row) == width or is_label
        if not any(map(is_word, row.cells)) or (i == stop and adjoins and has_shape):
            stop = i + 1
    return stop


def _find_header(
    rows: list[Row], start: int, numeric: list[int], width: int, delimiter: str | None
) -> tuple[Row | None, int]:
    """The header, if there is one, and the index of the first row below it."""
    if start == 0 or _filled(rows[start - 1]) < width - 1 or _filled(rows[start - 1]) == 1 < width:
        if _is_numbered_header(rows[start:], numeric):
            return rows[start], start + 1
        if start == 0:
            return None, 0
    last = rows[start - 1]
    for index in range(start - 2, -1, -1):
        # Of two rows of words as wide as the table, the second may be an observation gone wrong.
        is_title = width == 1 and " " in str(rows[index].cells[0])
        if _filled(rows[index]) == width and not is_title and not _has_number(rows[index], numeric):
            adjoins = rows[index].number + start - 1 - index == last.number
            repeats = len(set(last.cells[:width])) < width
            if adjoins and (delimiter != WHITESPACE or repeats):
                return rows[index], index + 1
    return last, start


def _is_numbered_header(rows: list[Row], numeric: list[int]) -> bool:
    """Whether the first row is pandas' 0, 1, 2, …. Similar rows, such as years, are refused."""
    first, rest = rows[0], rows[1:]
    named = [j for j in numeric if _cell(first, j) != ""]
    labels = [label for j in named if (label := integer(_cell(first, j))) is not None]
    if not rest or not labels or len(labels) < len(named):
        return False
    steps = {b - a for a, b in pairwise(labels)}
    stands_out = not any(all(integer(_cell(row, j)) is not None for j in named) for row in rest)
    if labels[0] == 0 and steps <= {1} and (first.cells[0] == "" or (steps and stands_out)):
        return True
    counts = steps == {1} and (labels[0] >= 1900 or (labels[0] in (0, 1) and len(labels) > 2))
    increases = min(steps) > 0 if steps else labels == [0]
    if counts or (increases and stands_out):
        raise InputError(
            f"row {first.number}, from column {named[0] + 1}, could be names or an observation; "
            f"give --header {first.number} or --header 0"
        )
    return False


def _commented_header(comments: list[Row], first_observation: int, width: int) -> Row | None:
    """A header written as a comment, as NumPy does, or one whose first name is "#"."""
    for row in comments:
        if row.number == first_observation - 1 and not any(map(is_number, row.cells)):
            if row.cells[0] == "#" and _filled(row) == width:
                return row
            cells = [str(row.cells[0]).lstrip("# "), *row.cells[1:]]
            header = Row(row.number, cells if cells[0] else cells[1:])
            return header if _filled(header) == width else None
    return None


def _names(header: Row, body: list[Row], width: int, delimiter: str | None) -> list[str] | None:
    """One name for each column, or None if the row does not fit the table."""
    names = [
        f"{cell:.15g}" if isinstance(cell, float) else "".join(filter(str.isprintable, cell))
        for cell in header.cells[: _filled(header)]
    ]
    if len(names) == 1 and width > 2:
        return None
    stored = len(body[0].cells)
    if len(names) == width or (delimiter is None and len(names) > 1):
        return names + [""] * (width - len(names))
    if len(header.cells) == stored and delimiter not in (None, WHITESPACE) and len(names) > 1:
        return names + [""] * (width - len(names))
    # R's write.table gives the column of row names no name at all.
    labels = [row.cells[0] for row in body]
    are_row_names = len(set(labels)) == len(labels) and (
        all(map(is_word, labels)) or _increase(labels)
    )
    return ["", *names] if len(names) == width - 1 and are_row_names else None


def _increase(labels: list[Cell]) -> bool:
    numbers = [number for label in labels if (number := integer(label)) is not None]
    return len(numbers) == len(labels) and all(a < b for a, b in pairwise(numbers))


def _may_be_split_numbers(header: Row, sheet: Sheet) -> bool:
    """Whether a misfit header may mean that the rows were cut in the wrong places."""
    return sheet.delimiter not in (None, WHITESPACE) and _filled(header) > 1


def _fitted(row: Row, width: int, delimiter: str | None) -> Row:
    if len(row.cells) == width:
        return row
    # A sheet stores no trailing empty cells. In text, a short row leaves open which cell it lacks.
    if _filled(row) > width or (len(row.cells) < width and delimiter is not None):
        found = _filled(row) if len(row.cells) > width else len(row.cells)
        raise InputError(
            f"row {row.number}, column {min(found, width) + 1}: "
            f"the row has {found} cells where the table has {width}"
        )
    return Row(row.number, [_cell(row, j) for j in range(width)])


def _refuse_summary_rows(body: list[Row]) -> None:
    for row in body[-5:]:
        for j, cell in enumerate(row.cells):
            is_summary = isinstance(cell, str) and _SUMMARY.fullmatch(cell)
            if is_summary and sum(other.cells[j] == cell for other in body) == 1:
                raise InputError(
                    f"row {row.number}, column {j + 1}: {cell!r} looks like a summary of the "
                    "rows above, not an observation; remove or rename it"
                )
