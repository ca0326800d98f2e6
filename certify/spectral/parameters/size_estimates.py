"""The size of a number, for a picture."""

import math
from decimal import Context, Decimal


def log10_estimate(number: Decimal | None) -> float:
    """For numbers beyond the range of a double."""
    return float(number.copy_abs().log10(Context(prec=17))) if number else -math.inf
