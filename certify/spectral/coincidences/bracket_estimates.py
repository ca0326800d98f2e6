"""An exceptional β, enclosed so narrowly that a checker can confirm a result over all of it."""

import math
from collections.abc import Iterable

from certify.rigor.enclosure import Enclosure, enclose
from certify.rigor.precision import bits_for, refine
from certify.spectral.coincidences.exceptional import Coincidence
from certify.spectral.parameters.model import Model
from certify.spectral.spectrum.levels import Spectrum
from certify.spectral.spectrum.roots import Roots

# The checker's intervals widen as it works, so β gets more digits than the result's longest end:
# a fixed number, and some that grow with that length. Too few could only fail a true certificate.
_SPARE_DIGITS, _SPARE_DIGITS_PER_ROOT = 40, 10
_GUARD_BITS = 32  # So that the first attempt usually rounds.


def spectrum_bracket(spectrum: Spectrum) -> Enclosure | None:
    """None unless β is exceptional."""
    if spectrum.model.beta.exceptional is None:
        return None
    return _bracket(spectrum.model, (level.eigenvalue for level in spectrum))


def roots_bracket(roots: Roots) -> Enclosure | None:
    """None unless β is exceptional."""
    if roots.model.beta.exceptional is None:
        return None
    return _bracket(roots.model, (each for root in roots for each in (root.x, root.eigenvalue)))


def coincidence_brackets(dimension: int, coincidences: Iterable[Coincidence]) -> list[Enclosure]:
    return [
        _bracket(Model.checked(dimension, f"exceptional:{c.m}"), (c.beta, c.rho, c.eigenvalue))
        for c in coincidences
    ]


def _bracket(model: Model, enclosures: Iterable[Enclosure]) -> Enclosure:
    length = max(len(end or "") for each in enclosures for end in each.to_json().values())
    digits = length + _SPARE_DIGITS + math.ceil(_SPARE_DIGITS_PER_ROOT * math.sqrt(length))
    return refine(lambda _: enclose(model.beta_ball(), digits), bits_for(digits) + _GUARD_BITS)
