import numpy as np
import pytest

from certify import bhep_test

DATA = np.random.default_rng(0).normal(size=(12, 2))


def simulated(seed):
    return bhep_test(DATA, method="montecarlo", draws=199, seed=seed)


def test_no_seed_is_a_fresh_one_that_the_result_can_repeat():
    one, other = simulated(None), simulated(None)
    assert one.seed != other.seed
    assert simulated(one.seed) == one


def test_a_generator_gives_the_seed_and_moves_on():
    generator = np.random.default_rng(5)
    first, second = simulated(generator), simulated(generator)
    assert first == simulated(np.random.default_rng(5)) == simulated(first.seed)
    assert first.seed != second.seed


def test_another_kind_of_seed_is_told_what_is_taken():
    with pytest.raises(ValueError, match=r"None or a numpy.random.Generator, not this RandomState"):
        simulated(np.random.RandomState(1))
