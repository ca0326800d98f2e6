import threading

import pytest
from flint import ctx

from certify.rigor.errors import Imprecise, Undecided
from certify.rigor.estimates import bits_for
from certify.rigor.precision import refine, working_precision


def test_the_loop_doubles_up_to_its_budget_and_restores_the_precision():
    tried = []

    def never(bits):
        tried.append((bits, ctx.prec))
        raise Imprecise("nothing is known", partial="so far")

    with working_precision(77):
        with pytest.raises(Undecided, match="nothing is known within a budget of 300") as caught:
            refine(never, 64, max_bits=300)
        assert ctx.prec == 77
    assert tried == [(64, 64), (128, 128), (256, 256), (300, 300)]
    assert caught.value.partial == "so far"


def test_threads_take_turns_with_the_precision():
    seen = []

    def visit():
        with working_precision(99):
            seen.append(ctx.prec)

    other = threading.Thread(target=visit, daemon=True)
    with working_precision(77):
        other.start()
        other.join(0.05)
        assert (seen, ctx.prec) == ([], 77)
    other.join(2)
    assert seen == [99]


def test_the_first_precision_holds_the_digits():
    assert all(2 ** bits_for(digits) > 10 ** (digits + 4) for digits in (1, 50, 1000))
