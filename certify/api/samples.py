"""The test of normality, on an array or on a file."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

from certify.api.results import Result, extended
from certify.output.documents.document import Document
from certify.output.documents.sample import result_document
from certify.rigor.exact import Number, check_choice
from certify.rigor.progress import Progress, silent
from certify.sample import bhep as engine
from certify.sample.bhep import Method, Settings, run_test
from certify.sample.montecarlo import Seed
from certify.sample.reading import files, sources
from certify.sample.reading.arrays import table_of
from certify.sample.reading.table import Table


class BHEPResult(engine.BHEPResult, Result):
    """It unpacks as `statistic, pvalue`, as in `scipy.stats`. See `certify.bhep_test`."""

    # For the document alone. They are no fields, so `dataclasses.asdict` gives only the answer.
    _rows: Sequence[int] = ()
    _chosen_by_default = False

    def document(self) -> Document:
        return result_document(self, self._rows, self._chosen_by_default)

    def overview(self) -> Document:
        document = self.document()
        warnings = [f"Warning: {warning}" for warning in self.warnings]
        return replace(document, notes=[*document.notes, *warnings])


def bhep_test(
    data: object,
    beta: Number = 1,
    *,
    method: Method = "auto",
    draws: int | None = None,
    seed: Seed = 0,
    nan_policy: Literal["raise", "omit"] = "raise",
    singular: Literal["raise", "4n"] = "raise",
    progress: Progress = silent,
) -> BHEPResult:
    """Test whether the rows of an array or a data frame come from a multivariate normal law.

    With the limit law, what is proved is that law's tail at the statistic. The statistic is a
    double, and the level of the test at finite n is not proved.

    Parameters
    ----------
    data : array or data frame
        A row for each observation. Columns with no numbers are left out.
    beta : number or str, default 1
        The smoothing parameter, in any form that `spectrum` takes, or "hz" for the choice of
        Henze and Zirkler at the size of this sample.
    method : {"auto", "limit", "montecarlo", "lognormal"}, default "auto"
        Where the p-value comes from. "auto" takes the limit law where it was measured to hold
        its level, and simulates elsewhere.
    draws : int, optional
        The number of simulated samples. By default 9,999, and fewer at large n.
    seed : int, None or numpy.random.Generator, default 0
        The seed of the simulation. None draws one from fresh entropy, and a generator is asked
        for one. Either way, the result's `seed` repeats the simulation.
    nan_policy : {"raise", "omit"}, default "raise"
        Refuse missing values, or leave out their rows.
    singular : {"raise", "4n"}, default "raise"
        Refuse a singular covariance, or set the statistic to 4n.
    progress : callable, optional
        Called with the number of steps done and the number of steps in all.

    Returns
    -------
    BHEPResult
        It unpacks as `statistic, pvalue`. It also has `method`, `n`, `dimension`, `beta`,
        `columns`, `left_out` and `warnings`; `enclosure` with the limit law; and
        `standard_error`, `draws` and `seed` with a simulation.

    Raises
    ------
    ValueError
        If the data cannot be tested, or an argument is malformed. The message names the cause.
    Undecided
        If the tail of the limit law is not proved within the automatic budget.

    Examples
    --------
    >>> import certify
    >>> data = [[k % 7, k * k % 11] for k in range(60)]
    >>> result = certify.bhep_test(data)
    >>> print(result.method, f"{result.statistic:.4f}", f"{result.pvalue:.4f}")
    limit 0.5581 0.0488
    """
    check_choice("nan_policy", nan_policy, ("raise", "omit"))
    settings = Settings.checked(beta, method, draws, seed, singular)
    return _tested(table_of(data, nan_policy == "omit"), settings, progress)


def bhep_test_of_file(
    file: str | None,
    beta: Number,
    *,
    method: str,
    draws: Number | None,
    seed: Number,
    singular: str,
    delimiter: str | None,
    progress: Progress = silent,
    **layout: Any,
) -> BHEPResult:
    """`file` is a path, "-" for standard input, or None for the example.

    `layout` holds the other options of `read_table`.
    """
    settings = Settings.checked(beta, method, draws, seed, singular)
    content = files.example() if file is None else sources.content_of(file)
    table = files.read_table(content, delimiter=sources.checked_delimiter(delimiter), **layout)
    return _tested(table, settings, progress)


def _tested(table: Table, settings: Settings, progress: Progress) -> BHEPResult:
    result = extended(BHEPResult, run_test(table, settings, progress))
    vars(result).update(_rows=table.rows, _chosen_by_default=settings.method == "auto")
    return result
