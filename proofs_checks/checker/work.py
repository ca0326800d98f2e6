"""How much work a certificate asks for, estimated before any of it is done."""

import math
from decimal import Decimal
from typing import Any

from .errors import Refused
from .reader import Beta, Fields

MAX_SECONDS = 7200


def _term_seconds(digits: int) -> float:
    return 2e-5 + 1.2e-4 * math.pow(digits / 1000, 1.6)


class Plan:
    """The precision and the shape of the sums, for numbers that are `length` digits long.

    Its floats affect the speed of a check, and never its soundness.
    """

    def __init__(self, dimension: int, beta: float, length: int) -> None:
        self.dimension = dimension
        self.spare = 10 * math.isqrt(length)  # digits that the acceleration may cancel
        self.digits = length + 40 + self.spare
        self.decay = 4 * math.asinh(0.5 / beta) / math.log(10)  # −log₁₀ ρ

    def order(self, pole: int) -> int:
        """The order of acceleration that makes the sums next to ρ^pole short."""
        return int(min(math.sqrt(self.digits / self.decay), self.spare / (pole + 1) / self.decay))

    def seconds(self, pole: int) -> float:
        """Roughly how long the sums next to ρ^pole take."""
        step = (self.order(pole) + 1) * self.decay
        peak = (self.dimension / 2 + 2) * math.pow(10, -step) / (1 - math.pow(10, -step))
        terms = pole + self.order(pole) + self.digits / step + 2 * peak + 10
        return terms * _term_seconds(self.digits)


def length_of(part: Any) -> int:
    """The length of the longest real number in a part of a certificate, brackets aside."""
    if isinstance(part, dict):
        part = [value for key, value in part.items() if key not in ("bracket", "multiplicity")]
    if isinstance(part, list):
        return max(map(length_of, part), default=0)
    if isinstance(part, Beta):
        return len(part.text)
    return len(part.as_tuple().digits) if isinstance(part, Decimal) else 0


def usual_cap(certificate: Fields) -> int:
    """The digits that the series need. Ends are longer than this when a root hugs a pole, but
    then only their distance from the pole needs the extra digits."""
    return max(int(certificate["digits"]), length_of(certificate.get("beta"))) + 20


def _bracket_seconds(dimension: int, m: int, holder: Fields) -> float:
    """Two signs of F_m and one count, each with its own closed forms."""
    length = max(length_of(holder), length_of(holder["bracket"]))
    return 6 * Plan(dimension, float(holder["bracket"]["upper"]), length).seconds(m)


def estimated_seconds(certificate: Fields, cap: int) -> float:
    dimension = certificate["dimension"]
    if certificate["kind"] == "exceptional":
        return sum(_bracket_seconds(dimension, it["m"], it) for it in certificate["coincidences"])
    beta, bracket = certificate["beta"], certificate.get("bracket")
    size = float(bracket["upper"]) if bracket else math.sqrt(beta.squared)
    length = length_of(certificate)
    plan = Plan(dimension, size, min(length, cap))
    families = [family for level in certificate.get("levels", []) for family in level["families"]]
    poles = [0 if family["sector"] == "unchanged" else family["index"] for family in families]
    poles += [root["index"] for root in certificate.get("roots", [])]
    poles += 3 * [max(poles, default=0)]  # completeness, and the closed forms
    # Each count also takes a few powers at the full length.
    total = 2 * sum(plan.seconds(pole) + 5 * _term_seconds(length) for pole in poles)
    return total + (_bracket_seconds(dimension, beta.exceptional, certificate) if bracket else 0)


def check_affordable(certificate: Fields, cap: int) -> None:
    if (seconds := estimated_seconds(certificate, cap)) > MAX_SECONDS:
        raise Refused(
            f"checking the certificate would take about {seconds / 3600:,.1f} hours, "
            f"and the limit is {MAX_SECONDS / 3600:g}"
        )
