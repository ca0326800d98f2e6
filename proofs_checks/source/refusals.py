"""Formulas that are refused on sight, before any time is spent on them."""

from collections.abc import Sequence
from itertools import takewhile

from proofs_checks.source.macros import MAX_DEPTH
from proofs_checks.source.tokens import Token

MAX_EXPONENT = 9999
"""For an exponent that is written as a number. The paper's largest is 8."""


def refuse_past_limits(tokens: Sequence[Token], is_read: bool) -> None:
    """Of plain tokens. An exponent matters only in what `is_read` as mathematics."""
    depth = 0
    for token in tokens:
        depth += token in ("(", "[", "{", r"\{", r"\langle")
        depth = max(0, depth - (token in (")", "]", "}", r"\}", r"\rangle")))
        if depth > MAX_DEPTH:
            raise token.refusal(f"brackets are nested more than {MAX_DEPTH} deep")
    for place, token in enumerate(tokens if is_read else ()):
        if token == "^" and _exponent(tokens, place) > MAX_EXPONENT:
            raise token.refusal(f"an exponent is larger than {MAX_EXPONENT:,}")


def _exponent(tokens: Sequence[Token], caret: int) -> int:
    """The size of the number or tower that an exponent starts with, or else 0. It is capped."""
    start = caret + 2 + ("".join(tokens[caret + 2 : caret + 3]) in ("+", "-"))
    ahead = (tokens[place] for place in range(start, len(tokens)))
    digits = "".join(takewhile(str.isdecimal, ahead))
    number = int(digits.lstrip("0")[:9] or 0)
    end = start + len(digits)
    if number > 1 and "".join(tokens[end : end + 1]) == "^":
        number **= min(_exponent(tokens, end), MAX_EXPONENT.bit_length())
    return min(number, MAX_EXPONENT + 1)
