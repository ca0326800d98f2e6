from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from fractions import Fraction
from pathlib import Path

import click

from certify.cli import options
from certify.rigor.errors import InputError
from certify.rigor.exact import (
    MAX_COUNT,
    MAX_DIMENSION,
    exact_number,
    number_text,
    quoted,
    whole_number,
)
from certify.rigor.precision import checked_budget
from certify.sweeps.executors import available_cores, dask_workers, local_workers
from certify.sweeps.grid import KINDS, MAX_POINTS, checked_grid
from certify.sweeps.journal import open_journal
from certify.sweeps.running import Run

_MAX_JOBS = 1024


@click.command()
@click.argument("kind", type=click.Choice(KINDS))
@click.argument("p", nargs=-1)
@click.option("-d", "--dimension", required=True, metavar="RANGE", help="Such as 1..10 or 2,3,5.")
@click.option(
    "--beta", metavar="RANGE", help="Such as 0.5,1,sqrt(2), or 0.5..3:0.25 in steps.  [default: 1]"
)
@click.option("-m", metavar="RANGE", help="For exceptional, in place of --beta.  [default: 1..10]")
@click.option("--levels", metavar="N", help="For spectrum: how many to list.  [default: 10]")
@click.option("--digits", metavar="N", help="Significant digits.  [default: 50; quantile 15]")
@options.max_bits
@click.option("-j", "--jobs", metavar="N", help="Worker processes.  [default: all cores]")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@click.option(
    "-o", "--output", required=True, type=options.OutputPath(), help="The JSON Lines file."
)
def command(
    kind: str,
    p: tuple[str, ...],
    dimension: str,
    beta: str | None,
    m: str | None,
    levels: str | None,
    digits: str | None,
    max_bits: str | None,
    jobs: str | None,
    scheduler: str | None,
    output: Path,
) -> None:
    """Run spectrum, exceptional or quantile at every point of a grid.

    Each point is appended to the output as it arrives, and the same command resumes a run that
    was cut short. P are the probabilities for quantile, by default 0.9 0.95 0.99.
    """
    settings, points = checked_grid(
        kind,
        options.whole_numbers(dimension, "the dimension", 1, MAX_DIMENSION),
        beta=None if beta is None else [b for part in beta.split(",") for b in _betas(part)],
        m=None if m is None else options.whole_numbers(m, "m", 0, MAX_COUNT),
        p=[each for part in p for each in part.split(",")] or None,
        levels=levels,
        digits=digits,
    )
    run = Run(settings, points, checked_budget(max_bits))
    with (
        _workers(jobs, scheduler) as executor,
        open_journal(output, settings, points, run.max_bits) as journal,
        options.progress_bar("points") as progress,
    ):
        run.compute(journal.entries, journal.append, executor, progress)
    run.raise_if_incomplete()
    resumed = sum(point in journal.entries for point in points)
    click.echo(f"{output}: {len(points) - resumed:,} computed, {resumed:,} already there", err=True)


def _workers(jobs: str | None, scheduler: str | None) -> AbstractContextManager[Executor | None]:
    if scheduler is not None:
        if jobs is not None:
            raise InputError("give --jobs or --scheduler, not both")
        return dask_workers(scheduler)
    count = available_cores() if jobs is None else whole_number(jobs, "jobs", 1, _MAX_JOBS)
    return nullcontext() if count == 1 else local_workers(count)


def _betas(text: str) -> list[str]:
    """One value, FIRST..LAST in steps of 1, FIRST..LAST:STEP, or exceptional:FIRST..LAST."""
    if ".." not in text:
        return [text]
    if (poles := text.strip().removeprefix("exceptional:")) != text.strip():
        return [f"exceptional:{m}" for m in options.whole_numbers(poles, "m", 1, MAX_COUNT)]
    span, colon, step_text = text.partition(":")
    if "..." in span:  # 1...5 could end at 5 or at .5
        raise InputError(f"a range of beta has two dots, not {quoted(text)}")
    first, last = (exact_number(end, "beta") for end in span.split("..", 1))
    step = exact_number(step_text, "the step of beta") if colon else Fraction(1)
    if step <= 0 or last < first or (last - first) % step:
        raise InputError(
            f"the range {quoted(text)} must rise to its end in whole steps, as 0.5..2:0.25 does"
        )
    if (count := (last - first) // step + 1) > MAX_POINTS:
        raise InputError(f"the grid has more than {MAX_POINTS:,} points")
    return [_exact_text(first + k * step) for k in range(count)]


def _exact_text(number: Fraction) -> str:
    """The decimal that a user would type, or a fraction if there is no short one."""
    decimal = f"{float(number):.15g}" if abs(number) <= 1000 else "0"
    return decimal if Fraction(decimal) == number else number_text(number, "beta")
