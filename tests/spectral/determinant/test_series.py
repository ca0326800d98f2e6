import pytest
from flint import acb, arb

from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.determinant.estimates import disc_estimate, summands_estimate
from certify.spectral.determinant.series import Disc, LogProduct, PoleSums
from certify.spectral.parameters.model import Model
from tests.balls import encloses

MODEL = Model.checked(2, "2/3")  # Here q = 1/4 and c = 9/16.
LEVELS = 60  # The terms of the sums below that are left out add up to less than 2⁻⁹⁰.


@pytest.fixture(autouse=True)
def _precision():
    with working_precision(64):
        yield


def disc(radius, head, terms):
    return Disc(arb(radius), head, terms, summands_estimate)


def summed(term, sector, omit):
    """Σ term(k, Λ_k), term by term."""
    degrees = range(LEVELS) if sector is None else range(sector, LEVELS, 2)
    with working_precision(200):
        terms = (term(k, arb(9) / 4 ** (n + 2)) for k, n in enumerate(degrees) if n != omit)
        return sum(terms) + acb(arb(0, 2**-90), arb(0, 2**-90))


def log_product(z, sector, omit=None):
    def term(k, level):
        return (1 - z * level).log() * (k + 1 if sector is None else 1)

    return summed(term, sector, omit)


def pole_sums(z, sector, omit=None):
    def moment(j):
        def term(k, level):
            mass = (arb(15) / 16) ** (1 + sector) * arb.bin_uiui(k + sector, k) / 16**k
            return k**j * mass / (1 - z * level)

        return summed(term, sector, omit)

    return [moment(j) for j in range(1 if sector else 3)]


@pytest.mark.parametrize("radius", [1 / 8, 1, 8])
@pytest.mark.parametrize("terms", [1, 4])
def test_the_bound_on_a_rest_is_attained_by_a_geometric_series(radius, terms):
    level = arb(0.75) / radius
    series = disc(radius, 0, terms).power_series([5 * level**n for n in range(terms + 1)], level)
    rest = 20 * 0.75**terms
    assert rest <= series(acb(radius)).real.rad() < 1.001 * rest
    for z in (acb(radius), acb(0.8, 0.5) * radius):
        assert encloses(series(z), 5 / (1 - z * level), 1.5 * rest)


@pytest.mark.parametrize("level", [arb(2), arb(1), arb(0.9, 0.2)])
def test_a_series_that_may_diverge_is_refused(level):
    with pytest.raises(Imprecise, match="converge"):
        disc(1, 0, 1).power_series([arb(1), level], level)


@pytest.mark.parametrize("series", [LogProduct, PoleSums])
@pytest.mark.parametrize(
    ("radius", "z"), [(1, acb(1, 1)), (1, acb(arb(0.9, 0.2))), (arb(1, 0.2), acb(0.9))]
)
def test_a_series_is_not_used_off_its_disc(series, radius, z):
    with pytest.raises(Imprecise, match="disc"):
        series(MODEL, disc(radius, 0, 5), 0)(z)


@pytest.mark.parametrize("head", [0, 1, 4])
@pytest.mark.parametrize("terms", [2, 5])
@pytest.mark.parametrize("angle", [1e-3, 1, 3])
def test_short_series_hold_the_sums(head, terms, angle):
    short = disc(4**head, head, terms)  # So θ = 9/16.
    z = (acb(0, angle).exp() * short.radius * 0.999).mid()
    rest = (9 / 16) ** terms / (7 / 16)
    for sector in (None, 1):
        found = LogProduct(MODEL, short, sector)(z)
        assert encloses(found, log_product(z, sector), (head + 1) * rest)
    for sector in (0, 1, 2):
        sums = PoleSums(MODEL, short, sector)(z)
        for found, expected in zip(sums, pole_sums(z, sector), strict=True):
            assert encloses(found, expected, 1.5 * rest)


@pytest.mark.parametrize("omit", [None, 2, 3])
def test_the_estimated_cuts_give_the_sums_without_one_level_to_the_working_precision(omit):
    z, fine = acb(100, 7), disc_estimate(MODEL, arb(128), 1)
    for sector in (None, 0, 1):
        found = LogProduct(MODEL, fine, sector)(z, omit)
        assert encloses(found, log_product(z, sector, omit), 1e-14)
    for sector in (0, 1):
        sums = PoleSums(MODEL, fine, sector)(z, omit)
        for found, expected in zip(sums, pole_sums(z, sector, omit), strict=True):
            assert encloses(found, expected, 1e-14)


def test_the_mass_of_a_pole():
    sums = PoleSums(Model.checked(2, 1), disc(1, 5, 2), 0)
    k, mass = sums.pole(2)
    with working_precision(200):
        rho = (7 - 3 * arb(5).sqrt()) / 2
        assert k == 1
        assert encloses(mass, (1 - rho) * rho, 1e-16)
    assert sums.pole(3) is sums.pole(6) is None
