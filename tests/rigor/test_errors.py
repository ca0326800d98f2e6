import pytest

from certify.rigor.errors import Imprecise, Undecided


@pytest.mark.parametrize("kind", [Imprecise, Undecided])
def test_the_message_is_the_reason_alone(kind):
    failure = kind("too wide", [1, 2])
    assert (str(failure), failure.partial) == ("too wide", [1, 2])
