"""Proved roots of one sector, by index, at whatever precision is asked."""

from typing import NamedTuple

from flint import arb, ctx

from certify.rigor.errors import Imprecise
from certify.spectral.parameters.model import Model
from certify.spectral.secular.plan_estimates import ENOUGH_BITS_SHORT, Planner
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
    """`stop` is the first index that the caller does not expect to need. It affects only cost."""

    def __init__(self, model: Model, sector: int, stop: int = 0) -> None:
        self._model, self._sector = model, sector
        self._planner, self._search = Planner(model, sector, stop), Search(sector)
        self._tables: Tables | None = None

    def locate(self, index: int) -> Location:
        """Root number `index`, with x accurate to about the working precision."""
        if self._sector == 0 and self._model.beta.exceptional == index + 1:
            return Location(index + 1, arb(0))
        plan = self._planner.plan(index, ctx.prec)
        if self._tables is None or self._tables.plan is not plan:
            self._tables = Tables(self._model, self._sector, plan)
        anchor, centre, slope = self._search.estimate(self._tables, index, ctx.prec)
        for _ in range(_MOST_NEWTON_STEPS):
            proved_index, offset = prove_root(self._tables, anchor, centre, slope)
            if proved_index != index:
                raise Imprecise(f"root {index} is not told from its neighbour")
            if (1 + offset).rel_accuracy_bits() >= ctx.prec - ENOUGH_BITS_SHORT:
                break
            centre = offset.mid()
        return Location(anchor, offset)
