import json
import os
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, Phase, settings

from certify.cli.main import run

# The same examples on every run. A weakened proof only has to fail, so its failure is not shrunk.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    phases=[Phase.explicit, Phase.generate, *[Phase.shrink] * ("WEAKENING" not in os.environ)],
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Runs a command line in this process: cli("spectrum", "-d", 3)."""

    def invoke(*arguments):
        status = run([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return invoke
