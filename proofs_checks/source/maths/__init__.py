"""Read a display as mathematics, and check it. See docs/proofs/reading-formulas.md."""

from proofs_checks.source.maths.checking import check
from proofs_checks.source.maths.limits import Budget

__all__ = ["Budget", "check"]
