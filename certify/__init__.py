"""Proved eigenvalues, p-values and critical values for the BHEP normality test.

The names in `__all__` are the public interface. The modules that hold them are not.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from certify.law.cumulants import cumulants as cumulants
    from certify.law.limit_law import LimitLaw as LimitLaw
    from certify.rigor.enclosure import Enclosure as Enclosure
    from certify.rigor.errors import Undecided as Undecided
    from certify.sample.bhep import bhep_test as bhep_test
    from certify.spectral.coincidences import exceptional_beta as exceptional_beta
    from certify.spectral.crossings import crossings as crossings
    from certify.spectral.eigenfunction import eigenfunction as eigenfunction
    from certify.spectral.kernels import feature as feature
    from certify.spectral.kernels import henze_wagner_kernel as henze_wagner_kernel
    from certify.spectral.kernels import henze_zirkler_kernel as henze_zirkler_kernel
    from certify.spectral.levels import spectrum as spectrum
    from certify.spectral.roots import roots as roots
    from certify.sweeps.running import sweep as sweep

__version__ = "0.1.0"

# Each name is imported on first use, so that a spectrum never waits for NumPy or SciPy.
_HOMES = {
    "Enclosure": "rigor.enclosure",
    "Undecided": "rigor.errors",
    "spectrum": "spectral.levels",
    "roots": "spectral.roots",
    "exceptional_beta": "spectral.coincidences",
    "crossings": "spectral.crossings",
    "eigenfunction": "spectral.eigenfunction",
    "feature": "spectral.kernels",
    "henze_wagner_kernel": "spectral.kernels",
    "henze_zirkler_kernel": "spectral.kernels",
    "cumulants": "law.cumulants",
    "LimitLaw": "law.limit_law",
    "bhep_test": "sample.bhep",
    "sweep": "sweeps.running",
}

if not TYPE_CHECKING:  # Type checkers read the imports above, and cannot read a computed list.
    __all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"certify.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*_HOMES, "__version__"]
