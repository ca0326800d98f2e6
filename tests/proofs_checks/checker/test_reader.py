"""Files as other tools save them, files that are no certificates, and seeded fuzzing."""

import json
import random
from itertools import product

import pytest

from proofs_checks import checker
from tests.proofs_checks.checker.samples import (
    NAMES,
    load,
    path_of,
    places,
    replaced,
    status_of,
    verdict_on,
)


@pytest.mark.parametrize("name", NAMES)
def test_version_1_certificates_still_verify(name):
    assert load(name)["version"] == 1
    assert checker.verify_file(path_of(name)).verified


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("name", ["spectrum-merged", "roots", "exceptional"])
def test_a_file_saved_again_gets_the_same_verdict(name, encoding):
    text = json.dumps(load(name), sort_keys=True, indent="\t").replace("\n", "\r\n")
    assert checker.verify(text.encode(encoding)) == checker.verify_file(path_of(name))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not valid JSON"),
        (b"\xff\xfe\x00", "not valid JSON"),
        (b"[" * 1_000_000, "not valid JSON"),
        (b"9" * 100_000, "not valid JSON"),
        (b"[]", "not a certificate"),
        (b'{"levels": []}', "not a certificate"),
        (b'{"format": "bhep-certificate", "version": 2, "more": 1}', "unknown version 2"),
        (b'{"format": "bhep-certificate", "version": 1, "version": 1}', "same key twice"),
        (b'{"format": "bhep-certificate", "version": 1, "kind": "law"}', "kind must be one of"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_certificate_is_refused_with_its_cause(data, cause):
    with pytest.raises(checker.Refused, match=cause):
        checker.verify(data)


def test_a_file_past_the_size_limit_is_refused(monkeypatch):
    monkeypatch.setattr(checker.reader, "MAX_BYTES", 100)
    with pytest.raises(checker.Refused, match="100 bytes"):
        checker.verify_file(path_of("roots"))


@pytest.mark.parametrize(
    "change",
    [
        {"digits": 10**9},
        {"dimension": 10**9},
        {"count": 10**9},
        {"beta": "1e999999999"},
        {"beta": "1001"},
        {"beta": "0"},
        {"beta": "1/0"},
        {"beta": "1." + "3" * 10**6},
        {"beta": "exceptional:10001"},
    ],
    ids=lambda change: str(change)[:30],
)
def test_inputs_past_the_limits_are_refused(change):
    with pytest.raises(checker.Refused, match=f"certificate.{next(iter(change))} must be"):
        verdict_on(load("roots") | change)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("spectrum", {("beta",): "1000", ("levels", 0, "eigenvalue", "lower"): "1." + "0" * 10**5}),
        ("roots", {("roots", 0, "index"): 20_000, ("roots", 0, "x", "lower"): "1." + "0" * 10**5}),
        ("exceptional", {("coincidences", 0, "bracket", "upper"): "9." + "0" * 10**5 + "e5"}),
        ("spectrum-merged", {("bracket", "upper"): "9." + "0" * 10**5 + "e5"}),
    ],
)
def test_absurd_work_is_refused_before_any_is_done(name, changes, monkeypatch):
    monkeypatch.delattr(checker.claims, "Model")
    certificate = load(name) | {"digits": 100_000}
    for path, value in changes.items():
        certificate = replaced(certificate, path, value)
    with pytest.raises(checker.Refused, match="hours"):
        verdict_on(certificate)


def test_the_work_estimate_is_a_number_at_every_corner_of_the_limits():
    corners = product([1, 10_000], [1e-9, 1e-3, 1, 1e6], [1, 10_000, 200_000], [0, 20_000])
    for dimension, beta, length, pole in corners:
        assert 0 < checker.work.Plan(dimension, beta, length).seconds(pole) < 1e12


def without_ends(certificate):
    """A fuzzed endpoint may well be true still."""
    return {
        path: value
        for path, value in places(certificate)
        if not isinstance(value, dict | list) and path[-1] not in ("lower", "upper")
    }


@pytest.mark.parametrize("name", NAMES)
def test_fuzzed_bytes_end_in_a_status_and_never_change_what_is_verified(name):
    rng, original = random.Random(name), json.dumps(load(name)).encode()
    pieces = [bytes([byte]) for byte in b'0123456789e+-.,:"[]{}\\ \n\0\xff'] + [b"", b"9" * 30]
    statuses = set()
    for _ in range(600):
        data = original
        for _ in range(rng.choice([1, 1, 2, 5])):
            at = rng.randrange(len(data))
            data = data[:at] + rng.choice(pieces) + data[at + rng.choice([0, 1, 1, 1, 20]) :]
        statuses.add(status := status_of(data))
        if status == 0:
            assert without_ends(json.loads(data)) == without_ends(load(name))
    assert statuses >= {1, 2}


@pytest.mark.parametrize("name", NAMES)
def test_fuzzed_fields_end_in_a_status_and_one_short_line(name):
    rng = random.Random(name)
    pool = [value for other in NAMES for _, value in places(load(other))]
    extremes = [0, 10_000, 20_000, 10**400, "1e-9999999", "9e9999999", "1e-9", "1e6", "1000"]
    extremes += ["0.000000001", "exceptional:10000", "\ud800\n", {"\n" * 999: 1}, [[[]]], 1e308]
    for _ in range(400):
        certificate = load(name)
        for _ in range(rng.randint(1, 3)):
            path, old = rng.choice(list(places(certificate)))
            alike = [value for value in pool if type(value) is type(old)]
            certificate = replaced(
                certificate, path, rng.choice(rng.choice([alike or pool, extremes]))
            )
        try:
            message = verdict_on(certificate).reason
        except checker.Refused as cause:
            message = str(cause)
        assert message.isascii()
        assert message.isprintable()
        assert len(message) < 400


def test_a_file_of_very_many_items_is_refused_before_it_is_parsed():
    with pytest.raises(checker.Refused, match="million items"):
        checker.verify(b"[" + b"{}," * 10**6 + b"{}]")
