"""Proved eigenvalues, p-values and critical values for the BHEP normality test.

The names in `__all__` are the public interface. The modules that hold them are not.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from certify.rigor.enclosure import Enclosure
    from certify.rigor.errors import Undecided
    from certify.spectral.coincidences import exceptional_beta
    from certify.spectral.levels import spectrum
    from certify.spectral.roots import roots

__version__ = "0.1.0"
__all__ = ["Enclosure", "Undecided", "exceptional_beta", "roots", "spectrum"]

# Each name is imported on first use, so that a spectrum never waits for NumPy or SciPy.
_HOMES = {
    "Enclosure": "rigor.enclosure",
    "Undecided": "rigor.errors",
    "exceptional_beta": "spectral.coincidences",
    "roots": "spectral.roots",
    "spectrum": "spectral.levels",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"certify.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
