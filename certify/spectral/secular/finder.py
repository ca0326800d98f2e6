"""Proved roots of one sector, by index, at whatever precision is asked."""

from __future__ import annotations

from typing import NamedTuple

from flint import arb, ctx

from certify.rigor.errors import Imprecise
from certify.spectral.parameters.model import Model
from certify.spectral.secular.plan_estimates import ENOUGH_BITS_SHORT, Plan, Planner
from certify.spectral.secular.proof import prove_root
from certify.spectral.secular.search_estimates import Search
from certify.spectral.secular.series import Tables

_MOST_NEWTON_STEPS = 4
"""One is the rule. Each more doubles the correct bits of an estimate that fell short."""


class Location(NamedTuple):
    """The root is x = ρ^anchor·(1 + δ), for a δ in the ball `offset`."""

    anchor: int
    offset: arb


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

    def locate(self, index: int) -> Location:
        """Root number `index`, with x accurate to about the working precision."""
        if self._sector == 0 and self._model.beta.exceptional == index + 1:
            return Location(index + 1, arb(0))
        tables = self.tables(index)
        anchor, centre, slope = self._search.estimate(tables, index, ctx.prec)
        for _ in range(_MOST_NEWTON_STEPS):
            proved_index, offset = prove_root(tables, anchor, centre, slope)
            if proved_index != index:
                raise Imprecise(f"root {index} is not told from its neighbour")
            if (1 + offset).rel_accuracy_bits() >= ctx.prec - ENOUGH_BITS_SHORT:
                break
            centre = offset.mid()
        return Location(anchor, offset)
