from fractions import Fraction

import pytest
from flint import arb

from certify.rigor.precision import working_precision
from certify.spectral.parameters.model import Model
from tests.balls import encloses
from tests.reference import REFERENCE


@pytest.mark.parametrize("name", ["q", "rho", "c", "beta_squared", "beta_ball"])
@pytest.mark.parametrize("is_exceptional", [False, True])
def test_each_constant_at_a_low_precision_holds_its_value(name, is_exceptional):
    case = REFERENCE["exceptional"][0]
    d, beta = case["dimension"], case["beta"]
    with working_precision(20):
        found = getattr(
            Model.checked(d, f"exceptional:{case['m']}" if is_exceptional else beta), name
        )()
    with working_precision(200):
        b = arb(beta) + arb(0, 1e-45)
        omega = (1 + 4 * b * b).sqrt()
        q = (omega - 1) / (omega + 1)
        truth = {"q": q, "rho": q * q, "c": (1 - q) ** d, "beta_squared": b * b, "beta_ball": b}
        assert encloses(found, truth[name], 1e-4)


def test_the_exceptional_q_keeps_its_radius_at_any_precision():
    with working_precision(64):
        found = Model.checked(3, "exceptional:1").q()
    with working_precision(300):
        assert encloses(found, Model.checked(3, "exceptional:1").q(), 1e-18)


@pytest.mark.parametrize(
    ("beta", "q"), [("sqrt(2)", Fraction(1, 2)), (1, None), ("exceptional:1", None)]
)
def test_q_is_called_rational_only_when_it_is(beta, q):
    assert Model.checked(3, beta).rational_q() == q


@pytest.mark.parametrize("bits", [20, 64, 3000])
@pytest.mark.parametrize("beta", ["pi", "(pi+1e500)-1e500", "bandwidth:1/(pi*sqrt(2))"])
def test_an_expression_has_the_working_precision_whatever_cancels(beta, bits):
    model = Model.checked(3, beta)
    with working_precision(bits):
        square, q = model.beta_squared(), model.q()
    with working_precision(2 * bits + 200):
        omega = (1 + 4 * arb.pi() ** 2).sqrt()
        assert encloses(square, arb.pi() ** 2, arb(2) ** (8 - bits))
        assert encloses(q, (omega - 1) / (omega + 1), arb(2) ** (8 - bits))
    assert model.rational_q() is None
