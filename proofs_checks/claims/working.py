"""The comparisons a check can make. Each one writes a line of the working, with its verdict."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import pairwise
from typing import Any

import sympy as sp
from flint import acb, arb, ctx

from certify.rigor.errors import Undecided
from proofs_checks.claims.claim import Status, Step
from proofs_checks.claims.tools.names import spelled_out
from proofs_checks.claims.tools.normal_form import (
    is_nonnegative,
    is_positive,
    normal_form,
    numerator,
    readable,
)
from proofs_checks.claims.tools.operators import Algebra
from proofs_checks.claims.tools.samples import samples

LONGEST_FORMULA = 400
TOO_LONG = "[a normal form too long to show]"

# Ordinary points, each with as many at the edges. Every identity pays for its second opinion,
# but only a doubtful one for the search for a counterexample.
SECOND_OPINIONS, ATTEMPTS = 2, 4


class Working:
    def __init__(self) -> None:
        self.steps: list[Step] = []

    def record(self, status: Status | None, text: str) -> None:
        self.steps.append(Step(text, status))

    def note(self, text: str) -> None:
        self.record(None, text)

    @contextmanager
    def summary(self, text: str) -> Iterator[None]:
        """Condense the comparisons that hold inside the block to one line. Others stay."""
        start = len(self.steps)
        yield
        inside = self.steps[start:]
        if others := [step for step in inside if step.status in ("fails", "undecided")]:
            self.steps[start:] = [Step(f"{text}: {step.text}", step.status) for step in others]
        elif count := sum(step.status == "holds" for step in inside):
            self.steps[start:] = [Step(f"{text} ({count} compared)", "holds")]
        else:
            self.record("undecided", f"{text}: nothing was compared")

    # Exact comparisons

    def equal(self, what: str, derived: Any, stated: Any) -> None:
        """Holds if the difference has normal form zero. Fails only with a counterexample."""
        derived, stated = spelled_out([derived, stated])
        if isinstance(derived, sp.MatrixBase):
            difference = derived - stated
            with self.summary(f"{what}, entry by entry"):
                for index, entry in enumerate(difference):
                    self.equal(f"entry {divmod(index, difference.cols)}", entry, 0)
            return
        try:
            residual = _residual(derived, stated)
        except Undecided as reason:
            self._refute(f"{what}: {reason}; derived − stated", derived, stated)
            return
        if residual != 0:
            self._refute(f"{what}: derived − stated = {_formula(residual)}", derived, stated)
            return
        form, transcribed = _formula(derived), _plain(stated)
        is_shorter = len(transcribed) < (LONGEST_FORMULA if form == TOO_LONG else len(form) - 5)
        found = samples(derived, stated, count=SECOND_OPINIONS)
        opinions = {sample.where: _are_equal(*sample.values) for sample in found}
        self._confirm(f"{what} = {form}" + f" = {transcribed}" * is_shorter, opinions)

    def positive(self, what: str, expression: sp.Expr) -> None:
        """Holds if the expression is a sum of products of positive factors."""
        expression = spelled_out(expression)
        with suppress(Undecided):
            if is_positive(expression):
                found = samples(expression, count=SECOND_OPINIONS)
                opinions = {sample.where: _is_positive(*sample.values) for sample in found}
                self._confirm(f"{what} = {_formula(expression)} > 0", opinions)
                return
        for where, [value] in samples(expression, count=ATTEMPTS, realizable=True):
            if _is_positive(value) is False:
                self.record("fails", f"{what} is {_digits(value)}{where}, not positive")
                return
        self.record("undecided", f"the sign of {what} = {_formula(expression)} is not known")

    def at_most(self, what: str, value: Any, bound: Any) -> None:
        """Holds if no term of the difference can be negative."""
        value, bound = spelled_out([value, bound])
        text = f"{what}: {_formula(value)} ≤ {_formula(bound)}"
        with suppress(Undecided):
            if is_nonnegative(bound - value):
                found = samples(value, bound, count=SECOND_OPINIONS)
                self._confirm(text, {sample.where: _is_at_most(*sample.values) for sample in found})
                return
        for where, (left, right) in samples(value, bound, count=ATTEMPTS, realizable=True):
            if _is_at_most(left, right) is False:
                self.record("fails", f"{text} is false: {_digits(left)}, {_digits(right)}{where}")
                return
        self.record("undecided", f"{text} is not proved, and no counterexample was found")

    def equal_operators(self, what: str, derived: Any, stated: Any, algebra: Algebra) -> None:
        """Holds if the relations reduce the difference to zero. Fails if the example differs."""
        derived, stated = spelled_out([derived, stated])
        residual = algebra.reduced(derived - stated)
        if not algebra.vanishes_in_example(derived - stated):
            self.record("fails", f"{what}: derived − stated = {_word(residual)}, which is not 0")
        elif residual == 0:
            self.record("holds", f"{what} = {_word(stated)}")
        else:
            self.record("undecided", f"{what}: the relations leave {_word(residual)}")

    def _refute(self, text: str, derived: Any, stated: Any) -> None:
        for where, (left, right) in samples(derived, stated, count=ATTEMPTS, realizable=True):
            if _are_equal(left, right) is False:
                self.record("fails", f"{text}, which is {_digits(left - right)}{where}")
                return
        self.record("undecided", f"{text}, and no counterexample was found")

    def _confirm(self, text: str, opinions: Mapping[str, bool | None]) -> None:
        """What the normal form proves holds if balls bear it out somewhere and deny it nowhere."""
        if denials := [where for where, opinion in opinions.items() if opinion is False]:
            self.record("undecided", f"{text} by the normal form, but not in balls{denials[0]}")
        elif any(opinions.values()):
            self.record("holds", text)
        else:
            self.record("undecided", f"{text} by the normal form, but no point confirms it")

    def same(self, what: str, found: object, stated: object) -> None:
        """For counts and other discrete values."""
        if found == stated:
            self.record("holds", f"{what}: {found}")
        else:
            self.record("fails", f"{what}: found {found}, stated {stated}")

    # Comparisons of balls

    def less(self, what: str, *chain: arb) -> None:
        """Each ball lies strictly below the next."""
        pairs = list(pairwise(chain))
        text = f"{what}: {' < '.join(map(_digits, chain))}"
        if pairs and all(a < b for a, b in pairs):
            self.record("holds", text)
        elif any(a >= b for a, b in pairs):
            self.record("fails", f"{text} is false")
        else:
            self.record("undecided", f"{text} cannot be decided")

    def small(self, what: str, size: arb, limit: str) -> None:
        """A ball lies below a decimal limit. Its digits are shown only if it does not."""
        if size < arb(limit):
            self.record("holds", f"{what} is below {limit}")
        else:
            self.less(what, size, arb(limit))

    def changes_sign(self, what: str, before: arb, after: arb) -> None:
        if before < 0 < after or after < 0 < before:
            self.record("holds", f"{what} changes sign")
        elif (before > 0 and after > 0) or (before < 0 and after < 0):
            self.record("fails", f"{what} keeps its sign: {_digits(before)}, {_digits(after)}")
        else:
            self.record("undecided", f"{what} has no decided sign")

    def converges(self, what: str, errors: Sequence[arb], factor: float) -> None:
        """Each error is more than `factor` times the next. Those from a wrong limit level off."""
        sizes = [abs(error) for error in errors]
        shown = ", ".join(_digits(size, 2) for size in sizes)
        with self.summary(f"{what} {shown} fall by a factor above {factor:g} at each step"):
            for earlier, later in pairwise(sizes):
                self.less("a step", later * factor, earlier)

    def agree(self, what: str, found: arb | acb, stated: arb | acb, digits: int) -> None:
        """The balls overlap, and are so narrow that the values agree to `digits` digits."""
        gap = acb(found - stated)
        if not gap.is_finite():
            self.record("undecided", f"{what}: an enclosure is not finite")
        elif not gap.contains(0):
            found_text, stated_text = _digits(found), _digits(stated)
            text = f"{what}: found {found_text}, stated {stated_text}, apart by {_digits(gap, 3)}"
            self.record("fails", text)
        elif abs(gap) * 10**digits < abs(stated):
            self.record("holds", f"{what}: both sides are {_digits(stated)}, to {digits} digits")
        else:
            self.record("undecided", f"{what}: the enclosures are too wide for {digits} digits")

    # Comparisons of floats

    def within(self, what: str, error: float, tolerance: float) -> None:
        """|error| is below the tolerance. Rounding noise is not shown."""
        if not math.isfinite(error):
            self.record("undecided", f"{what}: the computation gave {error}")
            return
        size = f"{abs(error):.1e}" if abs(error) >= 1e-11 else "under 1e-11"
        status: Status = "holds" if abs(error) < tolerance else "fails"
        self.record(status, f"{what}: {size}, against a limit of {tolerance:g}")


def _residual(derived: Any, stated: Any) -> sp.Expr:
    """The normal form of the difference, or if that has none, zero if its numerator is."""
    # Unevaluated, so that nothing cancels before the normal form has vetted it.
    difference = sp.Add(derived, -stated, evaluate=False)
    try:
        return normal_form(difference)
    except Undecided:
        if difference.has(sp.Float) or normal_form(numerator(difference)) != 0:
            raise
        return sp.S.Zero


def _are_equal(left: arb | acb, right: arb | acb) -> bool | None:
    """False is proved. True means equal to half the working precision, and None too wide."""
    gap = acb(left - right)
    if not gap.contains(0):
        return False
    return True if abs(gap) * 2 ** (ctx.prec // 2) < 1 + abs(right) else None


def _is_positive(value: arb | acb) -> bool | None:
    z = acb(value)
    if z.real <= 0 or not z.imag.contains(0):
        return False
    return True if z.real > 0 and _are_equal(z, z.real) else None


def _is_at_most(value: arb | acb, bound: arb | acb) -> bool | None:
    slack = acb(bound - value)
    if slack.real < 0 or not slack.imag.contains(0):
        return False
    return _is_positive(slack) or _are_equal(value, bound)


def _word(expression: Any) -> str:
    """A sum of products of operators, such as X* X."""
    text = _plain(str(expression).replace("^*", "†")).replace("*", " ").replace("†", "*")
    return text.replace("\\", "").replace("tilde{B}", "B̃")


def _formula(expression: Any) -> str:
    try:
        form = normal_form(expression)
    except Undecided:
        text = _plain(expression)
        return text if len(text) <= LONGEST_FORMULA else TOO_LONG
    if sp.count_ops(form) <= LONGEST_FORMULA:
        text = _plain(readable(form))
        if len(text) <= LONGEST_FORMULA:
            return text
    return TOO_LONG


def _plain(expression: Any) -> str:
    return str(expression).replace("**", "^")


def _digits(value: arb | acb, digits: int = 10) -> str:
    """For display only: the leading digits of a ball."""
    if isinstance(value, acb):
        if value.imag.contains(0):
            return _digits(value.real, digits)
        return f"({_digits(value.real, digits)}, {_digits(value.imag, digits)}i)"
    if value.is_finite() and value.contains(0):
        return "0" if value.is_zero() else f"0 ± {value.abs_upper().str(1, radius=False)}"
    return value.str(digits, radius=False)
