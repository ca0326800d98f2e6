"""Proved roots of one sector, by index, at whatever precision is asked."""

from __future__ import annotations

from bisect import bisect_left
from typing import TypeAlias

from flint import arb, ctx

from certify.rigor.balls import ONE, ZERO
from certify.rigor.errors import Imprecise
from certify.spectral.parameters.model import Model
from certify.spectral.secular.plan_estimates import ENOUGH_BITS_SHORT, Plan, Planner, poles_spanned
from certify.spectral.secular.proof import prove_roots
from certify.spectral.secular.search_estimates import Search, polish
from certify.spectral.secular.series import Tables

_MOST_NEWTON_STEPS = 4
"""One is the rule. Each more doubles the correct bits of an estimate that fell short."""


Location: TypeAlias = tuple[int, arb]
"""An anchor and a ball. The root is x = ρ^anchor·(1 + δ), for a δ in that ball."""


class RootFinder:
    """The last two arguments affect only the cost.

    `stop` is the first index that the caller does not expect to need. `radial` is the finder of
    sector 0 of the same model, if the caller will need its first roots too.
    """

    def __init__(
        self, model: Model, sector: int, stop: int = 0, radial: RootFinder | None = None
    ) -> None:
        self._model, self._sector, self._radial = model, sector, radial
        self._planner, self._search = Planner(model, sector, stop), Search(sector)
        self._latest: tuple[Plan, Tables] | None = None

    def tables(self, index: int) -> Tables:
        plan = self._planner.plan(index, ctx.prec)
        if self._latest is None or self._latest[0] is not plan:
            radial = self._radial.tables(0) if self._radial and plan.is_worth_sharing else None
            shared_plan = radial.plan if radial else plan
            self._latest = plan, Tables(self._model, self._sector, shared_plan, radial)
        return self._latest[1]

    def locate(self, indices: range) -> list[Location]:
        """The roots with these indices, with x accurate to about the working precision."""
        found: dict[int, Location] = {}
        if self._sector == 0 and (pole := self._model.beta.exceptional):
            found[pole - 1] = pole, ZERO
        sought = [index for index in indices if index not in found]
        while sought:
            tables = self.tables(sought[0])
            stop = tables.plan.anchors.stop - poles_spanned(self._sector)
            served = bisect_left(sought, stop, lo=1)
            found |= self._solved(tables, sought[:served])
            del sought[:served]
        return [found[index] for index in indices]

    def _solved(self, tables: Tables, indices: list[int]) -> dict[int, Location]:
        """Each stage takes all the roots in turn, which keeps its code in the processor's cache."""
        estimates = polish(tables, [self._search.estimate(tables, index) for index in indices])
        pending, found = dict(zip(indices, estimates, strict=True)), {}
        enough = ctx.prec - ENOUGH_BITS_SHORT
        for _ in range(_MOST_NEWTON_STEPS):
            proofs = prove_roots(tables, pending.values())
            for index, (proved_index, offset) in zip(list(pending), proofs, strict=True):
                if proved_index != index:
                    raise Imprecise(f"root {index} is not told from its neighbour")
                anchor, _centre, slope = pending.pop(index)
                found[index] = anchor, offset
                if (offset + ONE).rel_accuracy_bits() < enough:
                    pending[index] = anchor, offset.mid(), slope
            if not pending:
                break
        return found
