"""Heavy spectra beside another checkout of the project: `python benchmarks/heavy.py PATH`.

Each side runs once in a process of its own, and the two must print the same values. The last row
takes minutes in a checkout that has no chirp products.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

ROWS = [(1000, 1000), (100, 10_000), (1000, 10_000)]
"""β and the digits, of the ten largest levels at d = 3."""

JOB = """
import json, resource, sys, time
import certify

certify.spectrum(3)  # Loads the modules, and shares no table with what is timed.
start = time.process_time()
levels = certify.spectrum(3, sys.argv[1], digits=sys.argv[2])
seconds = time.process_time() - start
unit = 1 if sys.platform == "darwin" else 1024
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
print(json.dumps([seconds, peak / 1e6, [str(level.eigenvalue) for level in levels]]))
"""


def run(checkout: Path, beta: int, digits: int) -> tuple[float, float, list[str]]:
    """The CPU seconds, the peak memory in MB and the values."""
    seconds, megabytes, values = json.loads(
        subprocess.check_output(
            [sys.executable, "-c", JOB, str(beta), str(digits)],
            cwd=checkout,
            env={**os.environ, "PYTHONPATH": str(checkout)},
        )
    )
    return seconds, megabytes, values


def compare(other: Path, beta: int, digits: int) -> None:
    seconds, megabytes, values = run(Path(__file__).resolve().parents[1], beta, digits)
    print(f"β = {beta}, {digits:,} digits: {seconds:.2f} s, {megabytes:.0f} MB", flush=True)
    other_seconds, other_megabytes, other_values = run(other, beta, digits)
    if values != other_values:
        sys.exit("the two checkouts disagree")
    ratio = other_seconds / seconds
    print(f"  the other: {other_seconds:.2f} s, {other_megabytes:.0f} MB: {ratio:.1f}×", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2 or not (Path(sys.argv[1]) / "certify").is_dir():
        sys.exit("give the path of another checkout, such as one made by `git worktree add`")
    for row in ROWS:
        compare(Path(sys.argv[1]).resolve(), *row)
