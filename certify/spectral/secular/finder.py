"""Proved roots of one sector, by index, at whatever precision is asked."""

import math
from contextlib import suppress
from typing import NamedTuple

from flint import arb, ctx

from certify.rigor.errors import Imprecise, InputError
from certify.rigor.estimates import log2_estimate
from certify.rigor.precision import working_precision
from certify.spectral.parameters.model import Model
from certify.spectral.secular.double_estimates import SeriesEstimate
from certify.spectral.secular.proof import prove_root
from certify.spectral.secular.search_estimates import Estimate, polish, search
from certify.spectral.secular.series import Tables, margin_estimate

_MOST_TABLE_BYTES = 4 << 30
_NUMBERS_PER_MARGIN = 84
"""What the tables of all three sectors hold, as measured."""


class Location(NamedTuple):
    """The root is x = ρ^anchor·(1 + δ), for a δ in the ball `offset`."""

    anchor: int
    offset: arb


class RootFinder:
    """Neighbouring roots share their tables, and each starts its search from the one before.

    `stop` is the first index that the caller does not expect to need. It affects only the cost.
    """

    def __init__(self, model: Model, sector: int, stop: int = 0) -> None:
        self._model, self._sector, self._stop = model, sector, stop
        # By interlacing, root m lies between the poles m and m + reach.
        self._reach = 2 if sector == 0 else 1
        with working_precision(64):
            rho = model.rho()
            self._decay, self._log2_gap = -log2_estimate(rho), log2_estimate(1 - rho)
        self._latest: tuple[int, Tables, SeriesEstimate] | None = None
        self._recent: dict[int, Estimate[arb]] = {}

    def locate(self, index: int) -> Location:
        """Root number `index`, with x accurate to about the working precision."""
        if self._sector == 0 and self._model.beta.exceptional == index + 1:
            return Location(index + 1, arb(0))
        bits = ctx.prec
        tables, doubles = self._tables_for(index, bits)
        guard = tables.bits - bits
        estimate = self._search(tables, doubles, index, guard)
        self._recent[index] = estimate
        self._recent.pop(index - 3, None)
        anchor, centre, slope = polish(tables, estimate, bits // 2 + 4, guard)
        for _ in range(4):
            proved_index, offset = prove_root(tables, anchor, centre, slope)
            if proved_index != index:
                raise Imprecise(f"root {index} is not told from its neighbour")
            if (1 + offset).rel_accuracy_bits() >= bits - 8:
                break
            centre = offset.mid()
        return Location(anchor, offset)

    def _search(
        self, tables: Tables, doubles: SeriesEstimate, index: int, guard: int
    ) -> Estimate[arb]:
        anchor, offset = self._first_guess(index)
        if doubles.is_in_range:
            with suppress(Imprecise, ZeroDivisionError):
                found = search(doubles, float, index, anchor, offset)
                return Estimate(found.anchor, arb(found.offset), arb(found.slope))
        bits = 53 + guard + math.ceil(self._decay)
        with working_precision(bits):
            return search(tables.series(bits), arb.mid, index, anchor, arb(offset))

    def _first_guess(self, index: int) -> tuple[int, float]:
        """An anchor and an offset. Offsets vary smoothly with the index, about as its inverse."""
        last, before = self._recent.get(index - 1), self._recent.get(index - 2)
        if last is None:
            return index + (self._reach if self._decay > 2 else 0), 0.0
        offset = float(last.offset)
        if before is not None and last.anchor == before.anchor + 1:
            ratio = float(last.offset / before.offset)
            if 0.5 < ratio < 1.1:
                offset /= 2 - ratio
        return last.anchor + 1, offset

    def _tables_for(self, index: int, bits: int) -> tuple[Tables, SeriesEstimate]:
        if self._latest is not None:
            made_for, tables, doubles = self._latest
            if made_for == bits and index in tables.anchors[: -self._reach]:
                return tables, doubles
        margin = margin_estimate(bits, self._decay)
        if _NUMBERS_PER_MARGIN * margin * bits // 8 > _MOST_TABLE_BYTES:
            raise InputError("this many digits at so large a β would exhaust memory")
        run = min(max(self._stop - index, 1), max(margin, 12))
        anchors = range(index, index + run + self._reach)
        # Cancellation: among poles that crowd as ρ → 1, and in moments that are taken about 0.
        guard = 12 - self._log2_gap
        if self._sector == 0:
            guard += 2 * math.log2(anchors.stop + self._model.a(0)) - self._log2_gap
        with working_precision(bits + math.ceil(guard)):
            tables = Tables(self._model, self._sector, anchors)
            doubles = SeriesEstimate(tables)
        self._latest = bits, tables, doubles
        return tables, doubles
