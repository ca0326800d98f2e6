"""Gathers what the picture of a test shows."""

import math
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from scipy import stats

from certify.api.limit_law import LimitLaw
from certify.output.plots.pictures import Canvas
from certify.output.plots.samples import Panels, panels_figure
from certify.rigor.errors import InputError
from certify.sample.evidence import NullLaw, distances_of, drawn_law, simulated_law

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from certify.api.samples import BHEPResult

_MOST_GROUPS = 12  # Rows of panels. More make a picture that no page or screen holds.
_LAW_NAMES = {
    "limit": "the limit law",
    "adjusted": "the adjusted law, an approximation",
    "lognormal": "the lognormal, an approximation",
}


def figure_of_test(result: "BHEPResult", canvas: Canvas) -> "Figure":
    return panels_figure([_panels(result, None)], "BHEP test of normality", canvas)


def figure_of_groups(
    results: Mapping[str, "BHEPResult"], untested: int, canvas: Canvas
) -> "Figure":
    shown, title = list(results), "BHEP test of normality, by group"
    if len(shown) > _MOST_GROUPS:
        shown = sorted(shown, key=lambda group: results[group].pvalue)[:_MOST_GROUPS]
        title += f": the {_MOST_GROUPS} of {len(results):,} with the smallest p-values"
    if untested:
        title += f" ({untested:,} not tested)"
    return panels_figure([_panels(results[group], group) for group in shown], title, canvas)


def _panels(result: "BHEPResult", group: str | None) -> Panels:
    n, d, evidence = result.n, result.dimension, result._evidence
    pvalue = f"{result.pvalue:.3g}" if result.pvalue or not result.enclosure else "below 1e-300"
    outcome = f"T = {result.statistic:.7g}, p-value {pvalue}"
    if result._is_at_floor:
        outcome += " (its floor)"
    heading = group, f"n = {n:,}, d = {d:,}, β = {result.beta:.4g}", outcome
    if evidence is None:
        return Panels(*heading, "The covariance is singular.", "T is set to 4n by convention.")
    if n == d + 1:
        return Panels(*heading, "With n = d + 1 all rows are equally far.", "T is a constant.")
    law: NullLaw | str
    if result.draws is not None and result.seed is not None:
        law = simulated_law(evidence.statistic, n, d, result.beta, result.draws, result.seed)
    else:
        try:
            law = drawn_law(_LAW_NAMES[result.method], _frozen(result), result.statistic)
        except InputError:
            law = "The law is narrower than doubles resolve."
    return Panels(*heading, distances_of(evidence, result._names, n, d), law)


def _frozen(result: "BHEPResult") -> Any:
    size = result.n if result.method == "adjusted" else None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # Nine digits are not needed for a picture.
        law = LimitLaw(result.dimension, result.beta, n=size).to_scipy()
    if result.method != "lognormal":
        return law
    spread = math.log1p(law.var() / law.mean() ** 2)
    return stats.lognorm(math.sqrt(spread), scale=law.mean() * math.exp(-spread / 2))
