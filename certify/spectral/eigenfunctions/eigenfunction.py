"""Eigenfunctions of unit norm, for the Henze–Wagner and the Henze–Zirkler operator."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Final

from flint import arb, ctx

from certify.rigor.balls import ball
from certify.rigor.enclosure import Enclosure, enclose
from certify.rigor.errors import InputError
from certify.rigor.exact import Number, checked_digits, exact_number, number_text, quoted
from certify.rigor.precision import checked_budget, refine
from certify.spectral.eigenfunctions import null_space
from certify.spectral.eigenfunctions.expansion import expansion_of, frame, position_of
from certify.spectral.eigenfunctions.points import (
    Point,
    PointLike,
    checked_point,
    dot,
    enclose_value,
)
from certify.spectral.eigenfunctions.series_estimates import first_bits
from certify.spectral.parameters.beta import Beta
from certify.spectral.parameters.family import Family, checked_family, multiplicity
from certify.spectral.parameters.harmonics import Harmonic, family_harmonic
from certify.spectral.parameters.model import Model
from certify.spectral.spectrum.eigenvalues import Eigenvalues
from certify.spectral.spectrum.levels import spectrum

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

OPERATORS: Final = {"hw": "Henze–Wagner", "hz": "Henze–Zirkler"}
NULL: Final = "null"

# A longer number is shown by its two ends, so that a title or a message stays on one line.
_MOST_DIGITS, _END_DIGITS = 40, 12


@dataclass(frozen=True)
class Eigenfunction:
    """One eigenfunction. Call it with a point for a proved value.

    `family` is None for a function in the null space of the Henze–Zirkler operator.
    """

    model: Model
    family: Family | None
    operator: str
    copy: int

    def __call__(
        self, point: PointLike, *, digits: Number = 50, max_bits: Number | None = None
    ) -> Enclosure:
        exact = checked_point(point, self.model.dimension)
        return enclose_value(lambda: self._value(exact), digits, max_bits)

    def uncertified(self, points: ArrayLike) -> NDArray[np.float64]:
        """Values in doubles, with no proof, at an array of points of shape (…, d).

        At d = 1 an array of any other shape is read as one coordinate for each entry.
        """
        # Imported here so that a proved value does not wait for NumPy to load.
        from certify.spectral.eigenfunctions.array_estimates import values_in_units

        return values_in_units(self, points, exponent=0)

    def eigenvalue(self, *, digits: Number = 50, max_bits: Number | None = None) -> Enclosure:
        places, budget, family = checked_digits(digits), checked_budget(max_bits), self.family
        if family is None:
            return enclose(Fraction(0), places)

        def attempt(bits: int) -> Enclosure:
            return Eigenvalues(self.model).enclosure(position_of(self.model, family, bits), places)

        # The same first precision as for a value, so that the root is found once for both.
        return refine(attempt, first_bits(places), budget)

    @property
    def multiplicity(self) -> int:
        """The number of copies in this family, or the dimension of the null space."""
        return _copies(self.family, self.model.dimension)

    def __str__(self) -> str:
        name = f"{OPERATORS[self.operator]} eigenfunction {self.family or NULL}"
        return f"{name}, copy {_short(self.copy)}, at {self.model}"

    def __repr__(self) -> str:
        return f"<{self}>"

    @cached_property
    def _harmonic(self) -> Harmonic:
        assert self.family is not None
        return family_harmonic(self.model.dimension, self.family, self.copy)

    def _value(self, point: Point) -> arb | Fraction:
        if self.family is None:
            return null_space.value(point, self.copy)
        angular, square = self._harmonic(point), dot(point, point)
        # K(0, ·) = 0, so every Henze–Wagner eigenfunction vanishes at the origin.
        if angular.is_zero() or (square == 0 and self.operator == "hw"):
            return Fraction(0)
        expansion = expansion_of(self.model, self.family, self._harmonic.degree, ctx.prec)
        around = frame(self.model, self._harmonic.degree, expansion.resolvent.x, self.operator)
        radial = expansion.sum(around.stretch * ball(square), around.sigma)
        return around.constant * angular * (-around.damping * ball(square)).exp() * radial


def eigenfunction(
    dimension: Number,
    beta: Number | Beta,
    family: Family | str,
    *,
    operator: str = "hw",
    copy: Number = 0,
) -> Eigenfunction:
    """An eigenfunction of a family such as "1:0" or "unchanged:3", or of the family "null".

    `operator` is "hw" (Henze–Wagner, on L²(μ_β)) or "hz" (Henze–Zirkler, on L²(μ_1)). The copies of
    a family, numbered from 0, are orthonormal. The sign makes the first nonzero coefficient of the
    "hw" function in the paper's basis positive, and the paper's map carries it to "hz".
    """
    model = Model.checked(dimension, beta)
    if not isinstance(operator, str) or operator not in OPERATORS:
        raise InputError(f"there is no operator {quoted(str(operator))}: there are hw and hz")
    found = _checked_family(family, model.dimension, operator)
    number, count = exact_number(copy, "the copy"), _copies(found, model.dimension)
    if number.denominator != 1 or not 0 <= number < count:
        existing = "is only copy 0" if count == 1 else f"are copies 0 to {_short(count - 1)}"
        raise InputError(
            f"there is no copy {quoted(number_text(copy, 'the copy'))} of family {found or NULL}: "
            f"at d = {model.dimension} there {existing}"
        )
    return Eigenfunction(model, found, operator, int(number))


def leading_eigenfunctions(
    dimension: Number, beta: Number, operator: str = "hw", max_bits: Number | None = None
) -> list[Eigenfunction]:
    """Copy 0 for each of the four largest levels: the functions in the paper's figures."""
    levels = spectrum(dimension, beta, levels=4, digits=5, max_bits=max_bits)
    return [eigenfunction(dimension, beta, each.families[0], operator=operator) for each in levels]


def _checked_family(family: Family | str, dimension: int, operator: str) -> Family | None:
    if str(family).strip() == NULL:
        if operator == "hw":
            raise InputError("the operator hw has no null space: family null exists only for hz")
        return None
    try:
        return checked_family(family, dimension)
    except InputError as error:
        if operator == "hz" and str(error).startswith("there is no family"):
            raise InputError(f"{error}, and null") from None
        raise


def _copies(family: Family | None, dimension: int) -> int:
    return null_space.size(dimension) if family is None else multiplicity(family, dimension)


def _short(count: int) -> str:
    text = number_text(count, "the copy")
    shortened = f"{text[:_END_DIGITS]}...{text[-_END_DIGITS:]} ({len(text):,} digits)"
    return text if len(text) <= _MOST_DIGITS else shortened
