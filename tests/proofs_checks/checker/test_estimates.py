from itertools import product

from proofs_checks.checker.estimates import Plan


def test_the_work_estimate_is_a_number_at_every_corner_of_the_limits():
    corners = product([1, 10_000], [1e-9, 1e-3, 1, 1e6], [1, 10_000, 200_000], [0, 20_000])
    for dimension, beta, length, pole in corners:
        assert 0 < Plan(dimension, beta, length, length).seconds(pole) < 1e12
