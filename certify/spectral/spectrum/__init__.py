"""Roots and levels as enclosures, their order, and the trace."""
