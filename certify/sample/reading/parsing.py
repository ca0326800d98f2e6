"""Many cells of one column at once: `numerals.readings`, at the speed of arrays.

The bytes of a cell show whether it is a plain numeral or surely a word. Only the few other cells
are looked at one by one, and each spelling just once.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import IntEnum
from itertools import compress
from string import ascii_letters, digits
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from certify.sample.reading.numerals import Cell, is_missing, readings, tidy
from certify.sample.reading.table import Floats, Mask


class Kind(IntEnum):
    MISSING = 0
    WORD = 1
    NUMBER = 2
    """The same under either decimal mark."""
    POINT = 3
    COMMA = 4
    POINT_OR_THOUSANDS = 5
    COMMA_OR_THOUSANDS = 6


class Parsed(NamedTuple):
    values: Floats
    """NaN for no number. A mark that could also part thousands is taken as decimal."""
    kinds: NDArray[np.int8]
    texts: NDArray[np.object_]
    """The cells as written, but "" for a plain numeral."""

    def part(self, start: int, stop: int) -> Parsed:
        return Parsed(self.values[start:stop], self.kinds[start:stop], self.texts[start:stop])


_DIGIT, _POINT, _COMMA, _EXPONENT, _UNUSUAL, _NEVER_IN_NUMERALS = (1 << bit for bit in range(6))
_CLASSES = {
    **dict.fromkeys(ascii_letters + "/:_", _NEVER_IN_NUMERALS),
    **dict.fromkeys(digits, _DIGIT),
    **dict.fromkeys("\0+-", 0),
    ".": _POINT,
    ",": _COMMA,
    "e": _EXPONENT,
    "E": _EXPONENT,
    "d": _UNUSUAL,
    "D": _UNUSUAL,
}
_CLASS_OF_BYTE = bytes(_CLASSES.get(chr(byte), _UNUSUAL) for byte in range(256))


def parse_cells(cells: Sequence[Cell]) -> Parsed:
    """The same as `parse_texts`, where a workbook may have stored some cells as numbers."""
    parsed = parse_texts([cell if isinstance(cell, str) else "0" for cell in cells])
    stored = [isinstance(cell, float) for cell in cells]
    parsed.values[stored] = list(compress(cells, stored))
    return parsed


def parse_texts(cells: Sequence[str]) -> Parsed:
    joined = "\0".join(cells) + "\0"  # The reader has refused a text with this character.
    raw = joined.encode(errors="replace")
    characters = np.frombuffer(raw, np.uint8)
    classes = np.frombuffer(raw.translate(_CLASS_OF_BYTE), np.uint8)
    ends = np.flatnonzero(characters == 0)
    starts = np.r_[0, ends[:-1] + 1]
    holds = np.bitwise_or.reduceat(classes, starts)
    marks = holds & (_POINT | _COMMA)

    plain = (holds < _UNUSUAL) & (classes[ends - 1] == _DIGIT) & (marks != _POINT | _COMMA)
    values = np.full(len(cells), np.nan)
    if plain.any():
        numerals = joined[:-1].replace(",", ".").split("\0") if "," in joined else cells
        chosen = numerals if plain.all() else compress(numerals, plain.tolist())
        try:
            values[plain] = np.fromiter(map(float, chosen), float)
        except ValueError:  # 2024-05-17 and 1.234.567 have only plain bytes too.
            plain[:] = False

    kinds = (Kind.NUMBER + marks // _POINT).astype(np.int8)
    three_decimals = (classes[np.maximum(ends - 4, 0)] & marks > 0) & (holds & _EXPONENT == 0)
    if three_decimals.any():
        leading = characters[starts + (three_decimals & (classes[starts] == 0))]
        size = np.abs(values)
        two_ways = three_decimals & (size >= 1) & (size < 1000) & (leading != ord("0"))
        kinds[two_ways] += Kind.POINT_OR_THOUSANDS - Kind.POINT

    parsed = Parsed(values, kinds, no_texts(len(cells)))
    if plain.all():
        return parsed
    # No mark of a missing value, and no infinity, has a digit.
    words = (holds & _NEVER_IN_NUMERALS > 0) & (holds & _DIGIT > 0)
    kinds[words] = Kind.WORD
    parsed = parsed._replace(texts=np.where(plain, "", np.array(cells, dtype=object)))
    _parse_singly(parsed, ~plain & ~words)
    return parsed


def no_texts(count: int) -> NDArray[np.object_]:
    """A column of "" that takes no memory."""
    return np.broadcast_to(np.array("", dtype=object), count)


def joined(parts: Sequence[Parsed]) -> Parsed:
    values, kinds, texts = zip(*parts, strict=True)
    count = sum(map(len, values))
    has_texts = any(part.strides[0] for part in texts)
    return Parsed(
        np.concatenate(values),
        np.concatenate(kinds),
        np.concatenate(texts) if has_texts else no_texts(count),
    )


def _parse_singly(parsed: Parsed, where: Mask) -> None:
    cells = parsed.texts[where].tolist()
    spellings = {cell: index for index, cell in enumerate(dict.fromkeys(cells))}
    if spellings:
        values, kinds = zip(*(meaning(tidy(cell)) for cell in spellings), strict=True)
        indices = np.fromiter(map(spellings.__getitem__, cells), int)
        parsed.values[where] = np.array(values)[indices]
        parsed.kinds[where] = np.array(kinds)[indices]


def meaning(cell: str) -> tuple[float, Kind]:
    match readings(cell):
        case {".": point, ",": comma} if point == comma:
            return point, Kind.NUMBER
        case {".": point, ",": comma}:
            if "." in cell:
                return point, Kind.POINT_OR_THOUSANDS
            return comma, Kind.COMMA_OR_THOUSANDS
        case {".": point}:
            return point, Kind.POINT
        case {",": comma}:
            return comma, Kind.COMMA
    return math.nan, Kind.MISSING if is_missing(cell) else Kind.WORD
