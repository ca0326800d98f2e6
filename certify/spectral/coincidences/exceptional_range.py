"""The m whose exceptional β lies in a range.

They are consecutive, as the exceptional β increase with m: Lemma 7 of docs/proofs/crossings.md.
"""

from bisect import bisect_left, bisect_right
from functools import partial

from certify.rigor.balls import sign
from certify.rigor.enclosure import enclose
from certify.rigor.errors import InputError
from certify.rigor.exact import MAX_COUNT
from certify.rigor.precision import refine
from certify.spectral.coincidences.cells import Cell
from certify.spectral.coincidences.estimates import SEARCH_BITS
from certify.spectral.parameters.criterion import criterion
from certify.spectral.parameters.model import Model

_HINT_DIGITS = 8
"""Neighbouring exceptional β differ before this digit, so the hint fits however it is rounded."""


def poles_between(whole: Cell, max_bits: int | None) -> range:
    """Every m with low ≤ exceptional:m ≤ high."""
    from_low, from_high = (partial(_side, end, max_bits) for end in whole)
    if from_high(MAX_COUNT + 1) <= 0:
        last = Model.checked(whole.low.dimension, f"exceptional:{MAX_COUNT}")
        hint = refine(lambda _: enclose(last.beta_ball(), _HINT_DIGITS), SEARCH_BITS)
        raise InputError(
            f"the range reaches exceptional β with m past the limit of {MAX_COUNT:,}: at "
            f"d = {last.dimension} a range fits if it ends by β = {hint.value} ({last.beta.text})"
        )
    poles = range(1, MAX_COUNT + 1)
    return poles[bisect_left(poles, 0, key=from_low) : bisect_right(poles, 0, key=from_high)]


def _side(model: Model, max_bits: int | None, m: int) -> int:
    """A number with the sign of exceptional:m less β."""
    if model.beta.exceptional is not None:
        return m - model.beta.exceptional
    what = f"the distance from an end of the range to exceptional:{m}"
    return refine(
        lambda _: sign(criterion(model.a(0), m, model.rho()), what), SEARCH_BITS, max_bits
    )
