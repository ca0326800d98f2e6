"""Read a display as mathematics, and check it. See docs/proofs/reading-formulas.md."""

from proofs_checks.source.maths.checking import check

__all__ = ["check"]
