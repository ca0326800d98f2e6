"""Negative numbers as arguments, which click would take for options."""

import re

import click

_NEGATIVE = re.compile(r"-([\d.]|(inf|infinity|nan|i|j)$)", re.IGNORECASE)


class SignedArguments(click.Command):
    """A command whose arguments may be -3 or -inf. A misspelt option is still named as one."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        takes_value = {
            name
            for param in self.params
            if isinstance(param, click.Option) and not param.is_flag
            for name in param.opts
        }
        # A leading space hides the sign from click, and numbers are read without it.
        return super().parse_args(
            ctx,
            [
                f" {arg}" if _NEGATIVE.match(arg) and before not in takes_value else arg
                for before, arg in zip(["", *args], args, strict=False)
            ],
        )
