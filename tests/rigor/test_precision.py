import threading

import pytest
from flint import ctx

from certify.rigor.errors import Imprecise, Undecided
from certify.rigor.estimates import bits_for
from certify.rigor.precision import refine, refine_together, working_precision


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


def needing(bits_needed, tried):
    def attempt(indices):
        tried.append((list(indices), ctx.prec))
        if ctx.prec < max(bits_needed[index] for index in indices):
            raise Imprecise("too few bits")
        return [10 * index for index in indices]

    return attempt


@pytest.mark.parametrize(("budget", "bits"), [(None, 64), (100, 64), (40, 40)])
def test_a_batch_is_tried_once_and_within_the_budget(budget, bits):
    tried = []
    assert list(refine_together(needing([30] * 3, tried), range(3), 64, budget)) == [0, 10, 20]
    assert tried == [([0, 1, 2], bits)]


def test_after_a_batch_fails_only_the_hard_one_gets_more_bits():
    tried = []
    assert list(refine_together(needing([30, 99, 30], tried), range(3), 64)) == [0, 10, 20]
    assert tried == [([0, 1, 2], 64), ([0], 64), ([1], 64), ([1], 128), ([2], 64)]


def test_a_batch_of_one_is_not_tried_twice_and_may_be_undecided():
    tried = []
    with pytest.raises(Undecided, match="too few bits within a budget of 90"):
        list(refine_together(needing([99], tried), range(1), 64, 90))
    assert tried == [([0], 64), ([0], 90)]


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
