"""The Fredholm determinant det(I − zA) and its sectors' factors, at any complex point.

One copy of sector ℓ has D_ℓ(z) = Π_k (1 − zΛ_{ℓ,k}) times a coupling: S_0 in sectors 1 and 2, and
(S_0 S_2 − S_1²)/var in the radial one. The coupling has a pole at each zero of the product. The
nearest zero is moved from the product into the coupling, where the two cancel in the formula, so
nothing is divided by a small number. docs/proofs/determinant.md has the proofs.
"""

from __future__ import annotations

import numbers
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import cast

from flint import acb, arb

from certify.rigor.balls import ball
from certify.rigor.enclosure import MAX_EXPONENT, Enclosure, enclose, enclose_near_zero
from certify.rigor.errors import Imprecise, InputError, Undecided
from certify.rigor.estimates import log2_estimate
from certify.rigor.exact import MAX_DIGITS, Number, checked_digits, exact_number, quoted
from certify.rigor.precision import bits_for, checked_budget, refine, working_precision
from certify.spectral.determinant.series import Disc, LogProduct, PoleSums
from certify.spectral.parameters.beta import Beta
from certify.spectral.parameters.family import (
    UNCHANGED,
    Family,
    Sector,
    harmonic_dimension,
    multiplicity,
    sectors,
)
from certify.spectral.parameters.model import Model

_MAX_WORK = 120
_MAX_HEAD = 500_000

# The imaginary part starts at the last sign that does not belong to an exponent.
_COMPLEX = re.compile(r"(?:(.*[^eE\s])\s*(?=[+-]))?([+-]?)\s*([^*]*?)\s*\*?\s*[ijIJ]")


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
    if imag == 0 and part in (None, UNCHANGED) and _is_unchanged_zero(model, real):
        return Determinant(zero, zero)

    absolute: Determinant | None = None

    def attempt(bits: int) -> Determinant:
        nonlocal absolute
        value = determinant_ball(model, acb(ball(real), ball(imag)), part)
        if abs(value) < arb(-2 * MAX_EXPONENT).exp():  # No decimal exponent is that small.
            reach = Decimal(f"1e-{MAX_DIGITS}")
            tiny = Enclosure(None, places, reach.copy_negate(), reach)
            return Determinant(tiny, tiny if imag else zero)
        parts = value.real, value.imag if imag else arb(0)
        try:
            return Determinant(*(enclose(each, places) for each in parts))
        except Imprecise:
            # An absolute width is the answer only if no precision gives a relative one.
            absolute = Determinant(*(enclose_near_zero(each, places) for each in parts))
            raise

    try:
        return refine(attempt, bits_for(places) + 40, budget)
    except Undecided:
        if absolute is None:
            raise
        return absolute


def determinant_ball(model: Model, z: acb, part: Sector | None = None) -> acb:
    """The determinant or one factor of it, at the working precision."""
    disc = Disc.estimate(model, z.abs_upper(), points=1)
    if disc.head > _MAX_HEAD or disc.work_estimate(points=1) > _MAX_WORK:
        raise Undecided(f"the determinant at {model} is too much work at this z and precision")
    d, nearest = model.dimension, _nearest_degree_estimate(model, z)
    # A level outside the head has |zΛ| ≤ 1/2 and needs no care.
    omit = nearest if 0 <= nearest < disc.head else None
    gap = acb(1) if omit is None else 1 - z * model.c() * model.q() ** omit

    def log_product(sector: int | None) -> acb:
        return LogProduct(model, disc, sector)(z, omit)

    def coupling(sector: int) -> acb:
        return _coupling(model, PoleSums(model, disc, sector), z, omit, gap)

    if isinstance(part, int):
        return _exp(log_product(part)) * coupling(part)
    logarithm, value = log_product(None), acb(1)
    for sector in sectors(d):
        if part is None:
            value *= coupling(sector) ** harmonic_dimension(d, sector)
        else:
            logarithm -= log_product(sector) * harmonic_dimension(d, sector)
    copies = 0 if omit is None else multiplicity(Family(UNCHANGED, omit), d)
    if gap.contains(0):
        return _exp(logarithm) * value * gap**copies
    return _exp(logarithm + gap.log() * copies) * value


def radial_variance(model: Model) -> arb:
    """The variance of k under the weights π_{0,k}: the value of S_0 S_2 − S_1² at z = 0."""
    rho = model.rho()
    return rho * model.a(0) / (1 - rho) ** 2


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


def exact_complex(z: Number | complex) -> tuple[Fraction, Fraction]:
    """The parts of a number such as -3, 2/3, 1.5e2-4i or 2j. They are exact as typed."""
    name = "each part of z = a+bi"
    if isinstance(z, numbers.Complex) and not isinstance(z, numbers.Real):
        return exact_number(z.real, name), exact_number(z.imag, name)
    if not isinstance(z, str):
        return exact_number(cast(Number, z), "z"), Fraction(0)
    text = " ".join(z.replace("\N{MINUS SIGN}", "-").split())
    text = text[1:-1].strip() if text.startswith("(") and text.endswith(")") else text
    is_complex = text.endswith(tuple("ijIJ")) and text.count("+") + text.count("-") <= 4
    match = _COMPLEX.fullmatch(text) if is_complex else None
    real, imag = (match[1] or "0", match[2] + (match[3] or "1")) if match else (text, "0")
    return exact_number(real, name), exact_number(imag, name)


def _coupling(model: Model, series: PoleSums, z: acb, omit: int | None, gap: acb) -> acb:
    """The sector's coupling, times `gap` = 1 − z·c·q^omit if that level is one of its poles."""
    sums = series(z, omit)
    pole = None if omit is None else series.pole(omit)
    if pole is None:
        pole, gap = (0, arb(0)), acb(1)
    k, mass = pole
    if len(sums) == 1:
        return gap * sums[0] + mass
    s_0, s_1, s_2 = sums
    # The terms in 1/gap² cancel, and those in 1/gap add up to mass · Σ (i − k)² π_i/(1 − zΛ_i).
    centred = s_2 - 2 * k * s_1 + k * k * s_0
    return (gap * (s_0 * s_2 - s_1 * s_1) + mass * centred) / radial_variance(model)


def _exp(logarithm: acb) -> acb:
    if logarithm.real > 2 * MAX_EXPONENT:
        size = (logarithm.real / arb.const_log10()).mid().str(3, radius=False)
        raise InputError(f"the determinant is about 10^({size}), beyond the range of an enclosure")
    return logarithm.exp()


def _nearest_degree_estimate(model: Model, z: acb) -> int:
    """The N for which |z|·c·q^N is nearest to 1."""
    return round(log2_estimate(abs(z) * model.c()) / -log2_estimate(model.q()))


def _is_unchanged_zero(model: Model, z: Fraction) -> bool:
    """Whether 1/z is exactly an unchanged eigenvalue. For a rational β², q must be rational."""
    q = model.rational_q()
    with working_precision(64):
        degree = _nearest_degree_estimate(model, acb(ball(z)))
    if q is None or degree < 3 or model.dimension == 1:
        return False
    # c·q^N has this power as its denominator, so a shorter z is ruled out without computing it.
    if (q.denominator.bit_length() - 1) * (model.dimension + degree) > z.numerator.bit_length():
        return False
    return z * (1 - q) ** model.dimension * q**degree == 1
