"""Rows that summarise other rows: found by their labels, and by doing their arithmetic again."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from certify.sample.reading.frame import Column, shown
from certify.sample.reading.names import summary_word
from certify.sample.reading.numerals import tidy
from certify.sample.reading.table import Floats, Integers, Mask

_LONGEST_BLOCK = 8  # Rows of summaries together: `describe` in pandas gives eight.
_ROWS_TO_SEARCH = 500  # At each end, for labels. Subtotals that recur will show there.
_ROWS_TO_CHECK = 20  # With one label. If most of these are summaries, all are.
_ROWS_FOR_ROUNDING = 20  # Enough that one of them shows all the column's decimals.
_SUM_ERROR = 1e-12  # A spreadsheet keeps 15 digits, of which a sum may have lost a few.
# How seldom an observation must agree as well by chance, for the agreement to count:
_WITH_ANOTHER_SIGN = 0.05  # beside a label, or in a row that is set apart;
_ALONE = 1e-3  # with no other sign, which brings only a warning.

_Statistic = Callable[[Floats], float | np.floating]
_CENTRES: tuple[_Statistic, ...] = (np.mean, np.sum)
_STATISTICS: tuple[_Statistic, ...] = (
    *_CENTRES,
    *(np.std, np.var, np.median, np.min, np.max, len),
    lambda x: np.std(x, ddof=1),
    lambda x: np.var(x, ddof=1),
    lambda x: np.std(x, ddof=1) / math.sqrt(len(x)),
)


class Summaries(NamedTuple):
    left_out: Mask
    doubts: list[tuple[Integers, str]]
    """Indices of rows, whether left out or not, and what was seen in them."""


def find_summaries(labels: Sequence[Column], values: Sequence[Floats], rows: Integers) -> Summaries:
    """`labels` are all the columns, and `values` the numbers of those that have some."""
    found = Summaries(np.full(len(rows), False), [])
    labelled = list(_labelled(labels))
    if labelled:
        _judge_labelled(labelled, values, found)
    if not found.left_out.any():
        _judge_unlabelled(labels, values, rows, found)
    return found


def _labelled(columns: Sequence[Column]) -> Iterator[tuple[str, Integers, bool]]:
    """Each label like a summary's, its rows, and whether its column gives rows their own names."""
    for column in columns:
        words = column.texts[column.is_word]
        near = [*words[:_ROWS_TO_SEARCH], *words[_ROWS_TO_SEARCH:][-_ROWS_TO_SEARCH:]]
        for label in filter(summary_word, dict.fromkeys(near)):
            are_names = 2 * len(set(near)) > len(near)
            yield tidy(label), np.flatnonzero(column.texts == label), are_names


def _judge_labelled(
    labelled: list[tuple[str, Integers, bool]], values: Sequence[Floats], found: Summaries
) -> None:
    n = len(found.left_out)
    others = np.full(n, True)
    for label, at, are_names in labelled:
        # Where labels recur, "M" and "N" are groups. Only a total or a mean recurs as a summary.
        if len(at) == 1 or are_names or summary_word(label) != "other":
            others[at] = False
    labelled = [each for each in labelled if not others[each[1][0]]]
    kept = np.flatnonzero(others)
    if len(kept) < 2 or not labelled:
        return
    starts = kept[np.r_[True, np.diff(kept) > 1]]
    rest = [column[others] for column in values]

    def is_summary(index: int, statistics: Sequence[_Statistic], among_all: bool) -> bool:
        row = [column[index] for column in values]
        above = starts[max(int(starts.searchsorted(index)) - 1, 0)]
        block = [column[above:index][others[above:index]] for column in values]
        sources = [block, rest] if among_all else [block]
        return any(_chance(row, part, statistics) < _WITH_ANOTHER_SIGN for part in sources)

    for label, at, are_names in labelled:
        # Max may be the tallest, so by itself such a label counts only outside the observations.
        is_weak = summary_word(label) == "other"
        if not is_weak or not kept[0] < at[0] < kept[-1]:
            checked = at[:_ROWS_TO_CHECK].tolist()
            statistics, among_all = _STATISTICS if is_weak else _CENTRES, are_names or len(at) == 1
            agreed = sum(is_summary(index, statistics, among_all) for index in checked)
            found.left_out[at] |= 2 * agreed > len(checked)
    for label, at, are_names in labelled:
        word = summary_word(label)
        if found.left_out[at[0]] or word == "other":
            continue
        at_foot = (
            at[0] > kept[-1] and len(at) == 1 and (are_names or word == "total" or _is_bare(label))
        )
        found.left_out[at] = at_foot and _is_bare(label)
        if at_foot or (_is_bare(label) and (word == "total" or are_names)):
            found.doubts.append(
                (
                    at,
                    f"the label {label!r:.40} suggests a summary, but the numbers do not",
                )
            )
    # Beside a summary, a label such as "SD" or "25%" needs no other evidence.
    for _ in range(_LONGEST_BLOCK):
        beside = np.r_[False, found.left_out[:-1]] | np.r_[found.left_out[1:], False]
        found.left_out[beside & ~others] = True


def _is_bare(label: str) -> bool:
    """Whether the label says no more than "Total", unlike "Total Energies" or "Social media"."""
    return sum(word.casefold() not in ("grand", "sub") for word in label.split()) == 1


def _judge_unlabelled(
    labels: Sequence[Column], values: Sequence[Floats], rows: Integers, found: Summaries
) -> None:
    n = len(rows)
    longest = min(_LONGEST_BLOCK, n // 3)
    # Running sums let each possible foot be tried without another pass over the data.
    tails = np.array([column[n - longest :] for column in values])
    heads = [_finite(column[: n - longest]) for column in values]
    sums, counts = np.array([h.sum() for h in heads]), np.array([len(h) for h in heads])
    for size in range(longest, 0, -1):
        foot, start = tails[:, -size:].T, n - size
        units = np.array([[_unit(x) for x in row] for row in foot])
        centres = (np.abs(foot - centre) <= units for centre in (sums / counts, sums))
        if any((2 * near.sum(axis=1) > np.isfinite(foot).sum(axis=1)).any() for near in centres):
            above = [column[:start] for column in values]
            chance = min(_chance(row, above, _CENTRES) for row in foot)
            is_apart = rows[start] > rows[start - 1] + 1 or _loses_label(labels, start)
            if chance < (_WITH_ANOTHER_SIGN if is_apart else _ALONE) and (
                size == 1 or all(_chance(row, above, _STATISTICS) < 1 for row in foot)
            ):
                at = np.arange(start, n)
                if chance < _ALONE and (is_apart or size > 1):
                    found.left_out[at] = True
                else:
                    found.doubts.append(
                        (at, "the values are the mean or total of the rows above, like a summary")
                    )
                return
        sums, counts = sums + np.nan_to_num(foot[0]), counts + np.isfinite(foot[0])
    first, below = [column[0] for column in values], [column[1:] for column in values]
    if longest and _chance(first, below, _CENTRES) < _ALONE:
        found.doubts.append(
            (np.array([0]), "the values are the mean or total of the rows below, like a summary")
        )


def _loses_label(columns: Sequence[Column], index: int) -> bool:
    """Whether a first column that is filled in every row above is empty in this one."""
    filled = columns[0].is_word | ~np.isnan(columns[0].values)
    return bool(filled[:index].all() and not filled[index])


def _chance(
    row: Sequence[float] | Floats, source: Sequence[Floats], statistics: Sequence[_Statistic]
) -> float:
    """Roughly how often an observation would equal a statistic as closely as this row does.

    It is 1 unless one statistic agrees, to the row's rounding, in most columns.
    """
    columns = [
        (x, _finite(column)) for x, column in zip(row, source, strict=True) if math.isfinite(x)
    ]
    columns = [(x, column) for x, column in columns if len(column) > 1]
    units = [min(map(_unit, [x, *column[:_ROWS_FOR_ROUNDING]])) for x, column in columns]
    best = 1.0
    for statistic in statistics:
        chances = []
        for (x, column), unit in zip(columns, units, strict=True):
            width = max(unit, _SUM_ERROR * abs(x))
            if abs(x - float(statistic(column))) <= 0.501 * width:
                reach = max(math.sqrt(math.tau * column.var()), float(abs(x - column.mean())))
                chances.append(width / max(reach, width))
        if 2 * len(chances) > len(columns):
            best = min(best, math.prod(chances) * math.comb(len(columns), len(chances)))
    return best


def _finite(column: Floats) -> Floats:
    finite = np.isfinite(column)
    return column if finite.all() else column[finite]


def _unit(value: float) -> float:
    """The place of the last digit, but no finer than a sum can be trusted to."""
    exponent = Decimal(shown(value)).as_tuple().exponent
    return (
        max(10.0 ** min(exponent, 0), _SUM_ERROR * abs(value)) if isinstance(exponent, int) else 0.0
    )
