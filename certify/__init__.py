"""Proved eigenvalues, p-values and critical values for the BHEP normality test.

The names in `__all__` are the public interface. The modules that hold them are not.
"""

import importlib
from typing import TYPE_CHECKING

from certify.rigor.enclosure import Enclosure
from certify.rigor.errors import Undecided
from certify.spectral.coincidences.exceptional import exceptional_beta
from certify.spectral.spectrum.levels import spectrum
from certify.spectral.spectrum.roots import roots
from certify.version import __version__ as __version__

if TYPE_CHECKING:
    from certify.law.cumulants import cumulants
    from certify.law.limit_law import LimitLaw
    from certify.sample.bhep import bhep_test
    from certify.spectral.coincidences.crossings import crossings
    from certify.spectral.eigenfunctions.eigenfunction import eigenfunction
    from certify.spectral.eigenfunctions.kernels import (
        feature,
        henze_wagner_kernel,
        henze_zirkler_kernel,
    )
    from certify.sweeps.running import sweep

__all__ = [
    "Enclosure",
    "LimitLaw",
    "Undecided",
    "bhep_test",
    "crossings",
    "cumulants",
    "eigenfunction",
    "exceptional_beta",
    "feature",
    "henze_wagner_kernel",
    "henze_zirkler_kernel",
    "roots",
    "spectrum",
    "sweep",
]

# These are imported on first use, so that a spectrum never waits for NumPy or SciPy.
_HOMES = {
    "crossings": "spectral.coincidences.crossings",
    "eigenfunction": "spectral.eigenfunctions.eigenfunction",
    "feature": "spectral.eigenfunctions.kernels",
    "henze_wagner_kernel": "spectral.eigenfunctions.kernels",
    "henze_zirkler_kernel": "spectral.eigenfunctions.kernels",
    "cumulants": "law.cumulants",
    "LimitLaw": "law.limit_law",
    "bhep_test": "sample.bhep",
    "sweep": "sweeps.running",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"certify.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
