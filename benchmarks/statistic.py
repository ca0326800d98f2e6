"""CPU time and peak memory of the test on data, beside pingouin's and an earlier version's.

    python benchmarks/statistic.py             # beside pingouin
    python benchmarks/statistic.py CHECKOUT    # beside a checkout of commit 9ab4ea4

Each side computes the statistic and a p-value, on one thread. Each measurement runs in a fresh
process, and the time leaves out the imports. The earlier version sums over all pairs, so its time
at a million rows is extrapolated by n². The script fails if we are not 50 times as fast there.
"""

import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from tabulate import tabulate

HERE = Path(__file__).parents[1]
LARGE, SMALL = 1_000_000, 30_000
TARGET = 50
# Kind, d and β. The target is for d = 2 and 3 at β = 1.
LARGE_CASES = [
    *((kind, d, 1) for kind in ("normal", "Cauchy", "far cluster", "lattice") for d in (2, 3)),
    ("normal", 1, 1),
    ("normal", 4, 1),
    ("normal", 2, "hz"),
]
SIMULATIONS = [(50, 4, 9_999), (300, 2, 999), (3_000, 2, 199), (3_000, 3, 199)]  # n, d and draws


def sample_of(kind, n, d):
    generator = np.random.default_rng(0)
    if kind == "Cauchy":
        return generator.standard_cauchy((n, d))
    if kind == "lattice":
        return generator.integers(5, size=(n, d)).astype(float)
    sample = generator.standard_normal((n, d))
    if kind == "far cluster":
        sample[: n // 100, 0] += 100
    return sample


def measure(tool, kind, n, d, beta, draws):
    if tool == "pingouin":
        from pingouin import multivariate_normality as test
    else:
        from certify import bhep_test

        def test(sample):
            return bhep_test(
                sample, beta, method="montecarlo" if draws else "lognormal", draws=draws
            )

    test(sample_of("normal", 50, d))
    sample, times = sample_of(kind, n, d), []
    for _ in range(5 if n <= 5_000 and not draws else 1):
        start = time.process_time()
        statistic, pvalue, *_ = test(sample)
        times.append(time.process_time() - start)
    unit = 1 if sys.platform == "darwin" else 1024
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
    return {"seconds": min(times), "MB": megabytes, "T": statistic, "p": pvalue}


def run(kind, n, d, beta, draws=None, tool="certify", root=HERE):
    threads = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    environment = os.environ | threads | {"PYTHONPATH": str(root)}
    command = [sys.executable, __file__, "--measure", json.dumps([tool, kind, n, d, beta, draws])]
    return json.loads(subprocess.check_output(command, env=environment))


def show(rows, headers):
    print(tabulate(rows, headers.split(", "), tablefmt="github", floatfmt=".3g"), end="\n\n")


def beside_pingouin():
    ours, theirs = (run("normal", 5_000, 5, "hz", tool=tool) for tool in ("certify", "pingouin"))
    # pingouin holds several n × n matrices, which at n = 50,000 would take 20 GB each.
    larger = run("normal", 50_000, 5, "hz")
    results = {"ours, n = 5,000": ours, "pingouin": theirs, "ours, n = 50,000": larger}
    rows = [[name, found["seconds"], round(found["MB"])] for name, found in results.items()]
    show(rows, "d = 5 and hz, seconds, MB")
    gap = max(abs(ours[key] / theirs[key] - 1) for key in "Tp")
    print(f"{theirs['seconds'] / ours['seconds']:.1f} times as fast; results differ by {gap:.0e}")


def beside_earlier(checkout):
    rows, failures = [], []
    for kind, d, beta in LARGE_CASES:
        ours, small = run(kind, LARGE, d, beta), run(kind, SMALL, d, beta)
        earlier = run(kind, SMALL, d, beta, root=checkout)
        theirs = earlier["seconds"] * (LARGE / SMALL) ** 2
        ratio, gap = theirs / ours["seconds"], abs(small["T"] / earlier["T"] - 1)
        sizes = map(round, (ours["MB"], theirs, ratio))
        rows.append([kind, d, beta, ours["seconds"], *sizes, gap])
        if gap > 1e-8 or (d in (2, 3) and beta == 1 and ratio < TARGET):
            failures.append(f"{kind}, d = {d}")
    show(rows, f"n = {LARGE}, d, β, seconds, MB, earlier, times as fast, gap at n = {SMALL}")

    rows = []
    for n, d, draws in SIMULATIONS:
        ours, earlier = (run("normal", n, d, 1, draws, root=root) for root in (HERE, checkout))
        rows.append([n, d, draws, ours["seconds"], earlier["seconds"] / ours["seconds"]])
        if ours["p"] != earlier["p"]:
            failures.append(f"the simulated p-value at n = {n}, d = {d}")
    show(rows, "n, d, draws, seconds, times as fast")
    if failures:
        sys.exit(f"missed: {'; '.join(failures)}")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--measure", case]:
            print(json.dumps(measure(*json.loads(case))))
        case [checkout] if (Path(checkout) / "certify").is_dir():
            beside_earlier(Path(checkout).resolve())
        case []:
            beside_pingouin()
        case _:
            sys.exit(__doc__)
