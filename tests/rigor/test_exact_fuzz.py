"""Seeded fuzzing of the number parser: the right value or a one-line refusal, and nothing else."""

import random
import re
from fractions import Fraction

import pytest

from certify.rigor.errors import InputError
from certify.rigor.exact import exact_number, whole_number
from certify.spectral.parameters.beta import checked_beta

PIECES = [
    *"0123456789" * 3,
    *"..eE+-//*()_, \t\n\0:x",
    *["sqrt(", "sqrt(2)", "exceptional:", "nan", "inf", "0x", "**", "e999999999", "e-999999999"],
    *["−", "٣", "²", "½", "\ud800", "\ufeff", "\xa0", "9" * 5000, "0" * 5000, "__import__('os')"],
]


def texts(seed, count=4000):
    rng = random.Random(seed)
    return ["".join(rng.choices(PIECES, k=rng.randint(0, 7))) for _ in range(count)]


def outcome(parse, text):
    try:
        return parse(text)
    except InputError as error:
        message = str(error)
    assert message.isprintable()
    assert len(message) < 400
    return None


def by_the_standard_library(text):
    try:
        top, *bottom = map(Fraction, text.replace("−", "-").split("/"))
        return top / bottom[0] if len(bottom) == 1 else None if bottom else top
    except (ValueError, ZeroDivisionError):
        return None


def test_numbers_are_read_as_the_standard_library_reads_them():
    accepted = 0
    for text in texts(1):
        number = outcome(lambda text: exact_number(text, "x"), text)
        if len(text) < 100 and not re.search(r"[eE][-+−]?[\d_]{5}|[_٣]", text):
            assert number == by_the_standard_library(text), text
            accepted += number is not None
    assert accepted > 300


def test_a_whole_number_is_in_its_range_or_refused():
    found = [outcome(lambda text: whole_number(text, "n", 1, 100), text) for text in texts(2)]
    numbers = [number for number in found if number is not None]
    assert len(numbers) > 100
    assert all(type(number) is int and 1 <= number <= 100 for number in numbers)


def test_beta_is_in_its_range_or_refused_and_its_echo_reads_back():
    betas = [beta for text in texts(3) if (beta := outcome(checked_beta, text))]
    assert len(betas) > 100
    for beta in betas:
        assert beta.exceptional or Fraction(1, 10**18) <= beta.square <= 10**6
        assert checked_beta(beta.text) == beta


@pytest.mark.parametrize("piece", ["1", "0", " ", ".", "e", "/", "(", "sqrt(", "1*", "1e1/"])
@pytest.mark.parametrize("length", [9_000, 100_000, 1_000_000])
def test_long_repetitive_text_is_refused(piece, length):
    for ending in "x", "sqrt(x":
        assert outcome(checked_beta, piece * (length // len(piece)) + ending) is None
