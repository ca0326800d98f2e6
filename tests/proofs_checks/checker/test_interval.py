import operator
import random
from decimal import Decimal
from fractions import Fraction

import pytest

from proofs_checks.checker.errors import Rejected
from proofs_checks.checker.interval import Arithmetic


def random_interval(rng, number):
    """Ends of either sign or zero, often longer than the working precision."""
    ends = [
        Decimal(
            f"{rng.choice([0, rng.randint(-9999, 9999), rng.randint(-9, 9)])}e{rng.randint(-6, 3)}"
        )
        for _ in range(2)
    ]
    return number(min(ends), max(ends))


def exact_ends(interval):
    return Fraction(interval.lower), Fraction(interval.upper)


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_a_result_is_the_exact_range_rounded_outward(operation):
    rng, number = random.Random(1), Arithmetic(3)
    for _ in range(3000):
        x, y = random_interval(rng, number), random_interval(rng, number)
        if operation is operator.truediv and y.lower <= 0 <= y.upper:
            with pytest.raises(Rejected):
                x / y
            continue
        corners = [operation(a, b) for a in exact_ends(x) for b in exact_ends(y)]
        lower, upper = exact_ends(operation(x, y))
        assert min(corners) - abs(min(corners)) / 100 <= lower <= min(corners)
        assert max(corners) <= upper <= max(corners) + abs(max(corners)) / 100


def test_a_power_holds_the_powers_of_its_points():
    rng, number = random.Random(2), Arithmetic(4)
    for _ in range(1000):
        x, n = random_interval(rng, number), rng.randrange(12)
        lower, upper = exact_ends(x**n)
        a, b = exact_ends(x)
        assert all(lower <= point**n <= upper for point in (a, (a + b) / 2, b))


def test_a_square_root_holds_the_root_and_is_tight():
    number = Arithmetic(3)
    for n in range(1, 5000):
        lower, upper = exact_ends(number(n).sqrt())
        assert n * Fraction(9, 10) < lower**2 <= n <= upper**2 < n * Fraction(11, 10)
    lower, upper = exact_ends(number(2, Decimal(9)).sqrt())
    assert lower**2 <= 2
    assert upper**2 >= 9


@pytest.mark.parametrize(("lower", "upper"), [(0, 0), (0, 1), (-1, 0), (-1, 1)])
def test_an_interval_that_touches_zero_has_no_sign(lower, upper):
    with pytest.raises(Rejected):
        Arithmetic(5)(lower, Decimal(upper)).sign()
