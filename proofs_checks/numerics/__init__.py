"""The paper's two numerical methods, built from the kernel alone. Nothing here is certified.

They import nothing from `certify` and use none of the paper's spectral results, so their
agreement with the certified values is an independent check.
"""

from proofs_checks.numerics.approximation import Approximation
from proofs_checks.numerics.nystrom import nystrom
from proofs_checks.numerics.ritz import rayleigh_ritz

__all__ = ["Approximation", "nystrom", "rayleigh_ritz"]
