import operator
from decimal import Decimal
from fractions import Fraction
from itertools import combinations_with_replacement, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks.checker.errors import TooClose
from proofs_checks.checker.interval import Arithmetic

# Ends of either sign or zero, and longer than the working precision.
ENDS = [Decimal(end) for end in ["-98.76", "-1.234", "-0.05671", "0", "0.07891", "4.321", "65.43"]]
INTERVALS = [Arithmetic(3)(*ends) for ends in combinations_with_replacement(ENDS, 2)]
DECIMALS = st.builds(Decimal.scaleb, st.integers(-9999, 9999).map(Decimal), st.integers(-6, 3))


def exact_ends(interval):
    return Fraction(interval.lower), Fraction(interval.upper)


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_a_result_is_the_exact_range_rounded_outward(operation):
    for x, y in product(INTERVALS, repeat=2):
        if operation is operator.truediv and y.lower <= 0 <= y.upper:
            with pytest.raises(TooClose):
                x / y
            continue
        corners = [operation(a, b) for a in exact_ends(x) for b in exact_ends(y)]
        lower, upper = exact_ends(operation(x, y))
        assert min(corners) - abs(min(corners)) / 100 <= lower <= min(corners)
        assert max(corners) <= upper <= max(corners) + abs(max(corners)) / 100


@given(DECIMALS, DECIMALS, st.integers(0, 11))
def test_a_power_holds_the_powers_of_its_points(first, second, n):
    x = Arithmetic(4)(*sorted([first, second]))
    (a, b), (lower, upper) = exact_ends(x), exact_ends(x**n)
    assert all(lower <= point**n <= upper for point in (a, (a + b) / 2, b))
    assert max(-lower, upper) <= max(-a, b) ** n * Fraction(21, 20)


def test_an_order_or_a_sign_is_given_exactly_if_it_holds_at_all_points():
    for x, y in product(INTERVALS, repeat=2):
        assert x.is_below(y) == all(a < b for a in exact_ends(x) for b in exact_ends(y))
    assert {x.sign() for x in INTERVALS if x.upper < 0} == {-1}
    assert {x.sign() for x in INTERVALS if x.lower > 0} == {1}


def test_a_floor_or_a_ceiling_applies_to_every_point():
    for x, limit in product(INTERVALS, ENDS):
        assert exact_ends(x.at_least(limit)) == tuple(max(end, limit) for end in exact_ends(x))
        assert exact_ends(x.at_most(limit)) == tuple(min(end, limit) for end in exact_ends(x))


def test_a_square_root_holds_the_root_and_is_tight():
    number = Arithmetic(3)
    for n in range(1, 5000):
        lower, upper = exact_ends(number(n).sqrt())
        assert n * Fraction(9, 10) < lower**2 <= n <= upper**2 < n * Fraction(11, 10)
    # √4.02001 is just below a tie of the rounding, where the lower end has the least room.
    for low, high in (2, "9"), ("4.02001", "4.02001"):
        lower, upper = exact_ends(number(Decimal(low), Decimal(high)).sqrt())
        assert lower**2 <= Fraction(low) <= Fraction(high) <= upper**2


@pytest.mark.parametrize(("lower", "upper"), [(0, 0), (0, 1), (-1, 0), (-1, 1)])
def test_an_interval_that_touches_zero_has_no_sign(lower, upper):
    with pytest.raises(TooClose):
        Arithmetic(5)(lower, Decimal(upper)).sign()
