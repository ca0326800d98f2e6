"""The Fredholm determinant at a point that a user gives, to the digits that they ask for."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import ROUND_FLOOR, Decimal
from fractions import Fraction

from flint import acb, arb

from certify.rigor.balls import ball
from certify.rigor.enclosure import (
    MAX_EXPONENT,
    Enclosure,
    decimal_context,
    decimal_text,
    enclose,
    enclose_near_zero,
)
from certify.rigor.errors import Imprecise, InputError, Undecided
from certify.rigor.exact import MAX_DIGITS, Number, checked_digits, quoted
from certify.rigor.precision import checked_budget, refine
from certify.spectral.determinant.complex_numbers import exact_complex
from certify.spectral.determinant.estimates import (
    first_bits_estimate,
    nearest_degree_estimate,
    point_disc_estimate,
    rational_degree_estimate,
)
from certify.spectral.determinant.factors import Scaled, is_unchanged_zero, scaled_determinant
from certify.spectral.parameters.beta import Beta
from certify.spectral.parameters.family import UNCHANGED, Sector, sectors
from certify.spectral.parameters.model import Model

# The natural logarithm of the largest modulus. Since 2 < log 10, its decimal exponent fits.
_LOG_LARGEST = 2 * MAX_EXPONENT
_TINY = Decimal(f"1e-{MAX_DIGITS}")  # As small as any width that can be asked for.


@dataclass(frozen=True, slots=True)
class Determinant:
    """A complex number, enclosed part by part."""

    real: Enclosure
    imag: Enclosure

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))


def determinant(
    dimension: Number,
    beta: Number | Beta,
    z: Number | complex,
    sector: Number | None = None,
    digits: Number = 50,
    *,
    max_bits: Number | None = None,
) -> Determinant:
    """det(I − zA), or its factor from one copy of sector 0, 1 or 2, or the "unchanged" ones."""
    model, places = Model.checked(dimension, beta), checked_digits(digits)
    part = checked_part(sector, model.dimension)
    real, imag = exact_complex(z)
    budget = checked_budget(max_bits)
    zero = enclose(Fraction(0), places)
    if real == imag == 0:
        return Determinant(enclose(Fraction(1), places), zero)
    may_vanish = imag == 0 and part in (None, UNCHANGED)
    if may_vanish and is_unchanged_zero(model, real, rational_degree_estimate(model, real)):
        return Determinant(zero, zero)

    absolute: Determinant | None = None

    def attempt(bits: int) -> Determinant:
        nonlocal absolute
        value = ball_in_range(_scaled(model, acb(ball(real), ball(imag)), part))
        if value is None:
            tiny = Enclosure(None, places, _TINY.copy_negate(), _TINY)
            return Determinant(tiny, tiny if imag else zero)
        parts = value.real, value.imag if imag else arb(0)
        try:
            return Determinant(*(enclose(each, places) for each in parts))
        except Imprecise:
            # An absolute width is the answer only if no precision gives a relative one.
            absolute = Determinant(*(enclose_near_zero(each, places) for each in parts))
            raise

    try:
        return refine(attempt, first_bits_estimate(places), budget)
    except Undecided:
        if absolute is None:
            raise
        return absolute


def determinant_ball(model: Model, z: acb, part: Sector | None = None) -> acb:
    """The determinant or one factor of it, at the working precision."""
    return _scaled(model, z, part).ball()


def checked_part(sector: Number | None, dimension: int) -> Sector | None:
    if sector is None:
        return None
    parts: list[Sector] = [*sectors(dimension)]
    if dimension > 1:
        parts.append(UNCHANGED)
    for part in parts:
        if str(sector).strip() == str(part):
            return part
    raise InputError(
        f"there is no sector {quoted(str(sector))}: at d = {dimension} there are "
        f"{', '.join(map(str, parts[:-1]))} and {parts[-1]}"
    )


def _scaled(model: Model, z: acb, part: Sector | None) -> Scaled:
    disc = point_disc_estimate(model, z)
    return scaled_determinant(model, z, part, disc, nearest_degree_estimate(model, z))


def ball_in_range(number: Scaled) -> acb | None:
    """The number as a ball, or None if it is proved too small for a decimal exponent."""
    least, most = number.log_modulus_bounds()
    if least > _LOG_LARGEST:
        exponent = int((least / arb.const_log10()).lower().floor().fmpz())
        size = decimal_text(decimal_context(3, ROUND_FLOOR).plus(Decimal(exponent)))
        raise InputError(
            f"the determinant's modulus is at least 10^({size}), beyond the range of an enclosure"
        )
    if most < -_LOG_LARGEST:
        return None
    if not most < _LOG_LARGEST:
        raise Imprecise("the size of the determinant is not bounded")
    return number.ball()
