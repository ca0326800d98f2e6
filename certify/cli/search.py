"""The options of the commands that search a range of β."""

from collections.abc import Callable

import click

from certify.cli.options import Command
from certify.spectral.coincidences.crossings import DEFAULT_STEPS


def between_option(remark: str = "", required: bool = False) -> Callable[[Command], Command]:
    return click.option(
        "--between",
        nargs=2,
        required=required,
        metavar="LOW HIGH",
        help="The range of β, ends included, exact as typed: 0.25, 2/3, pi/2, hz:N or "
        f"exceptional:M.{remark}",
    )


max_steps_option = click.option(
    "--max-steps",
    default=str(DEFAULT_STEPS),
    show_default=True,
    metavar="N",
    help="The number of bisections, for one pair, at which to give up and answer 'undecided'.",
)
