"""A complex number, read exactly as it was typed."""

import numbers
import re
from fractions import Fraction
from typing import Any, cast

from certify.rigor.exact import Number, exact_number, number_text

# The imaginary part starts at the last sign that belongs to no exponent and no denominator.
_PARTS = re.compile(r"(?:(.*)(?<![eE/])([+-]))?(.*)")


def exact_complex(z: Number | complex) -> tuple[Fraction, Fraction]:
    """The parts of a number such as -3, 2/3, 1.5e2-4i or 2j. They are exact as typed."""
    name = "each part of z = a+bi"
    if parts := _parts(z):
        return exact_number(parts[0], name), exact_number(parts[1], name)
    if not isinstance(z, str):
        return exact_number(cast(Number, z), "z"), Fraction(0)
    text = " ".join(z.replace("\N{MINUS SIGN}", "-").split())
    text = text[1:-1].strip() if text.startswith("(") and text.endswith(")") else text
    if not text.endswith(tuple("ijIJ")):
        return exact_number(text, name), Fraction(0)
    real, sign, size = _PARTS.findall(text[:-1].rstrip().removesuffix("*"))[0]
    return exact_number(real or "0", name), exact_number(sign + (size.strip() or "1"), name)


def complex_text(z: Number | complex) -> str:
    """Text that reads back as the same z. mpmath and SymPy print fewer digits than they hold."""
    if isinstance(z, str | complex):
        return str(z).strip()
    if parts := _parts(z):
        real, imag = (number_text(part, "z") for part in parts)
        return f"{real}{'' if imag.startswith('-') else '+'}{imag}j"
    return number_text(z, "z")


def _parts(z: Any) -> tuple[Number, Number] | None:
    """Of a complex number of Python, NumPy, mpmath or SymPy, and otherwise None."""
    if isinstance(z, numbers.Complex) and not isinstance(z, numbers.Real):
        return z.real, z.imag
    if getattr(z, "is_number", None) is True and z.is_real is False:
        return cast(tuple[Number, Number], z.as_real_imag())
    return None
