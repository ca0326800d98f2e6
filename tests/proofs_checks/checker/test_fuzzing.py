"""Damaged certificates end in a verdict or a refusal, and never in another error."""

import json

from hypothesis import given, settings
from hypothesis import strategies as st

from proofs_checks import checker
from tests.proofs_checks.checker.answers import agrees_with_the_engine
from tests.proofs_checks.checker.samples import (
    FALSE,
    NAMES,
    RANGE_NAMES,
    UNDECIDED,
    load,
    places,
    replaced,
)

PIECES = [bytes([byte]) for byte in b'0123456789e+-.,:"[]{}\\ \n\0\xff'] + [b"", b"9" * 30]
POOL = [value for name in NAMES + RANGE_NAMES for _, value in places(load(name))]
EXTREMES = [0, 10_000, 20_000, 10**400, "1e-9999999", "9e9999999", "1e-9", "1e6", "1000"]
EXTREMES += ["0.000000001", "exceptional:10000", "\ud800\n", {"\n" * 999: 1}, [[[]]], 1e308]
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=9),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=9), inner),
    max_leaves=4,
)


def without_ends(certificate):
    """A fuzzed endpoint may well be true still."""
    return {
        path: value
        for path, value in places(certificate)
        if not isinstance(value, dict | list) and path[-1] not in ("lower", "upper")
    }


def is_verified(data):
    """Any other outcome must be one short line, which says what kind of outcome it is."""
    try:
        verdict = checker.verify(data)
    except checker.Refused as cause:
        verdict, message = False, str(cause)
    else:
        message = verdict.reason
        assert message.endswith((FALSE, UNDECIDED)) != verdict.verified
    assert message.isascii()
    assert message.isprintable()
    assert len(message) < 400
    return bool(verdict)


@settings(max_examples=600)
@given(st.sampled_from(NAMES), st.data())
def test_fuzzed_bytes_never_change_what_is_verified(name, data):
    text = json.dumps(load(name)).encode()
    places_in_text, lengths = st.sampled_from(range(len(text))), st.sampled_from([1, 0, 1, 20])
    cuts = st.tuples(places_in_text, st.sampled_from(PIECES), lengths)
    for at, piece, length in data.draw(st.lists(cuts, min_size=1, max_size=2)):
        text = text[:at] + piece + text[at + length :]
    if is_verified(text):
        assert without_ends(json.loads(text)) == without_ends(load(name))


@settings(max_examples=500)
@given(st.sampled_from(NAMES + RANGE_NAMES), st.integers(1, 3), st.data())
def test_fuzzed_fields_end_in_one_short_line(name, changes, data):
    certificate = load(name)
    for _ in range(changes):
        path, old = data.draw(st.sampled_from(list(places(certificate))))
        alike = [value for value in POOL if type(value) is type(old)] or POOL
        new = data.draw(st.sampled_from(alike) | st.sampled_from(EXTREMES) | JSON)
        certificate = replaced(certificate, path, new)
    is_verified(json.dumps(certificate).encode())


@settings(max_examples=200)
@given(st.sampled_from(RANGE_NAMES), st.data())
def test_fuzzed_bytes_about_a_range_verify_only_if_they_are_true(name, data):
    text = json.dumps(load(name)).encode()
    at, piece = data.draw(st.sampled_from(range(len(text)))), data.draw(st.sampled_from(PIECES))
    text = text[:at] + piece + text[at + 1 :]
    if is_verified(text):
        assert agrees_with_the_engine(json.loads(text))
