"""Proved eigenvalues, p-values and critical values for the BHEP normality test.

The names in `__all__` are the public interface. The modules that hold them are not.
"""

import importlib
from typing import TYPE_CHECKING

from certify.rigor.enclosure import Enclosure
from certify.rigor.errors import Undecided
from certify.version import __version__ as __version__

if TYPE_CHECKING:
    from certify.api.coincidences import coincidences
    from certify.api.crossings import crossings
    from certify.api.eigenfunctions import eigenfunction
    from certify.api.exceptional import exceptional_beta
    from certify.api.kernels import feature, henze_wagner_kernel, henze_zirkler_kernel
    from certify.api.law import cumulants
    from certify.api.limit_law import LimitLaw
    from certify.api.samples import bhep_test
    from certify.api.spectra import roots, spectrum
    from certify.api.sweeps import sweep

__all__ = [
    "Enclosure",
    "LimitLaw",
    "Undecided",
    "bhep_test",
    "coincidences",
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
    "LimitLaw": "limit_law",
    "bhep_test": "samples",
    "coincidences": "coincidences",
    "crossings": "crossings",
    "cumulants": "law",
    "eigenfunction": "eigenfunctions",
    "exceptional_beta": "exceptional",
    "feature": "kernels",
    "henze_wagner_kernel": "kernels",
    "henze_zirkler_kernel": "kernels",
    "roots": "spectra",
    "spectrum": "spectra",
    "sweep": "sweeps",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"certify.api.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
