import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import arb

from certify.rigor.precision import working_precision
from certify.spectral.parameters.family import harmonic_dimension
from certify.spectral.parameters.harmonics import harmonic
from tests.balls import encloses


def test_a_value_keeps_its_rounding_error():
    with working_precision(20):
        found = harmonic(2, 3, 0)((Fraction(1, 3), Fraction(2, 7)))
    x, y = arb(1) / 3, arb(2) / 7
    assert encloses(found, (x**3 - 3 * x * y * y) / arb(24).sqrt(), 1e-6)  # r³ cos 3θ/√24


@pytest.mark.parametrize(("d", "degree"), [(2, 7), (3, 4), (4, 3), (6, 2), (9, 5)])
def test_the_harmonics_satisfy_the_addition_theorem(d, degree):
    rng = random.Random(d)
    x, y = (tuple(Fraction(rng.randint(-9, 9), 7) for _ in range(d)) for _ in range(2))
    count = harmonic_dimension(d, degree)
    with working_precision(100):
        basis = [harmonic(d, degree, copy) for copy in range(count)]
        total = float(sum(each(x) * each(y) for each in basis))
    radii = np.linalg.norm(np.array([x, y], dtype=float), axis=1).prod()
    cosine = float(np.dot(x, y)) / radii
    zonal = mpmath.hyp2f1(-degree, degree + d - 2, (d - 1) / 2, (1 - cosine) / 2)
    expected = count * (radii / 2) ** degree * zonal / mpmath.rf(d / 2, degree)
    assert total == pytest.approx(float(expected), rel=1e-11)
