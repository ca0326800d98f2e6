"""Comparisons of balls that cannot pass by accident.

NaN contains and overlaps everything, and so nearly does a huge ball.
"""

from flint import acb


def encloses(found, truth, radius):
    """Whether `found` meets the much narrower ball `truth`, and has at most this radius."""
    found, truth = acb(found), acb(truth)
    are_finite = found.is_finite() and truth.is_finite()
    return are_finite and found.overlaps(truth) and found.rad() + truth.rad() <= radius
