"""A complex number, read exactly as it was typed."""

import numbers
import re
from fractions import Fraction
from typing import cast

from certify.rigor.exact import Number, exact_number

# The imaginary part starts at the last sign that does not belong to an exponent.
_COMPLEX = re.compile(r"(?:(.*[^eE\s])\s*(?=[+-]))?([+-]?)\s*([^*]*?)\s*\*?\s*[ijIJ]")
# Two fractions have four decimals, each with a sign and a signed exponent. The limit keeps the
# pattern from trying every sign of a long text.
_MOST_SIGNS = 8


def exact_complex(z: Number | complex) -> tuple[Fraction, Fraction]:
    """The parts of a number such as -3, 2/3, 1.5e2-4i or 2j. They are exact as typed."""
    name = "each part of z = a+bi"
    if isinstance(z, numbers.Complex) and not isinstance(z, numbers.Real):
        return exact_number(z.real, name), exact_number(z.imag, name)
    if not isinstance(z, str):
        return exact_number(cast(Number, z), "z"), Fraction(0)
    text = " ".join(z.replace("\N{MINUS SIGN}", "-").split())
    text = text[1:-1].strip() if text.startswith("(") and text.endswith(")") else text
    is_complex = text.endswith(tuple("ijIJ")) and sum(map(text.count, "+-")) <= _MOST_SIGNS
    match = _COMPLEX.fullmatch(text) if is_complex else None
    real, imag = (match[1] or "0", match[2] + (match[3] or "1")) if match else (text, "0")
    return exact_number(real, name), exact_number(imag, name)
