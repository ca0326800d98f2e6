from fractions import Fraction

from flint import arb

from certify.rigor.precision import working_precision
from certify.spectral.eigenfunctions import null_space
from tests.balls import encloses


def test_the_basis_is_in_the_documented_order():
    x, y = point = Fraction(1, 3), Fraction(2)
    with working_precision(20):
        one, first, second, square, product, _ = (
            null_space.value(point, copy) for copy in range(null_space.size(2))
        )
    assert (one, first, second, product) == (1, x, y, x * y)
    assert encloses(square, arb(-8) / 9 / arb(2).sqrt(), 1e-5)
