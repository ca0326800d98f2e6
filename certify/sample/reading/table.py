"""A sample as the test takes it: finite doubles, with a record of where they came from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from certify.rigor.errors import InputError

Floats = NDArray[np.float64]

# The relative rounding of a number that has been through a file: R and Excel write 15 digits.
DOUBLE_RESOLUTION = 1e-14

_LONGEST_LIST = 12  # Items named in a message, which should stay a line or two.


@dataclass(frozen=True)
class Table:
    values: Floats
    """n rows and d columns."""
    columns: tuple[str, ...]
    rows: Sequence[int]
    """The number that each row has in its source."""
    resolution: Floats
    """For each column, the relative size below which a difference may be the input's rounding."""
    left_out: tuple[str, ...] = ()
    """One phrase for each part of the source that is not in `values`, with the reason."""
    warnings: tuple[str, ...] = ()


def complete_rows(table: Table, drop_missing: bool, how_to_drop: str) -> Table:
    """Refuse infinities, and refuse or drop the rows that hold a NaN."""

    def place(cells: NDArray[np.bool_]) -> str:
        row, column = np.argwhere(cells)[0]
        return f"row {table.rows[row]}, column {table.columns[column]}"

    infinite, missing = np.isinf(table.values), np.isnan(table.values)
    if infinite.any():
        raise InputError(f"{place(infinite)}: the value is infinite, or too large for a double")
    if not missing.any():
        return table
    if not drop_missing:
        raise InputError(f"{place(missing)}: the value is missing; {how_to_drop} drops such rows")
    incomplete, rows = missing.any(axis=1), np.asarray(table.rows)
    if incomplete.all():
        raise InputError("every row has a missing value")
    dropped = f"{listed_rows(rows[incomplete].tolist())} (missing values)"
    return Table(
        table.values[~incomplete],
        table.columns,
        rows[~incomplete].tolist(),
        table.resolution,
        (*table.left_out, dropped),
        table.warnings,
    )


def spans(numbers: Sequence[int]) -> list[tuple[int, int]]:
    """[2, 3, 4, 7] as [(2, 4), (7, 7)]."""
    groups = groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])
    runs = ([number for _, number in group] for _, group in groups)
    return [(run[0], run[-1]) for run in runs]


def listed_rows(numbers: Sequence[int]) -> str:
    """A phrase such as "rows 2-4, 7"."""
    items = [f"{first}-{last}" if first < last else str(first) for first, last in spans(numbers)]
    return _phrase("rows" if len(numbers) > 1 else "row", items)


def listed_columns(names: Sequence[str]) -> str:
    return _phrase("columns" if len(names) > 1 else "column", names)


def _phrase(noun: str, items: Sequence[str]) -> str:
    rest = len(items) - _LONGEST_LIST
    return f"{noun} {', '.join(items[:_LONGEST_LIST])}" + (f" and {rest} more" if rest > 0 else "")
