"""Time and peak memory of the whole test, beside pingouin's.

    python benchmarks/statistic.py

Both sides compute the statistic at the β of Henze and Zirkler, and its lognormal p-value, on one
thread. Each measurement runs in a fresh process, and the time leaves out the imports.
"""

import json
import os
import resource
import subprocess
import sys
import time

from tabulate import tabulate

DIMENSION = 5
# pingouin holds several n × n matrices, which at n = 50,000 would take 20 GB each.
CASES = {1_000: ("certify", "pingouin"), 5_000: ("certify", "pingouin"), 50_000: ("certify",)}


def measure(tool, n):
    import numpy as np

    if tool == "pingouin":
        from pingouin import multivariate_normality as test
    else:
        from certify import bhep_test

        def test(sample):
            return bhep_test(sample, "hz", method="lognormal")

    sample = np.random.default_rng(0).standard_normal((n, DIMENSION))
    test(sample[:50])
    times = []
    for _ in range(5 if n <= 5_000 else 1):
        start = time.perf_counter()
        statistic, pvalue, *_ = test(sample)
        times.append(time.perf_counter() - start)
    unit = 1 if sys.platform == "darwin" else 1024
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
    return {"seconds": min(times), "MB": megabytes, "values": [statistic, pvalue]}


def in_fresh_process(tool, n):
    environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, __file__, tool, str(n)]
    return json.loads(subprocess.check_output(command, env=environment))


def main():
    rows = []
    for n, tools in CASES.items():
        ours, *others = (in_fresh_process(tool, n) for tool in tools)
        row = [f"{n:,}", f"{ours['seconds']:.3f}", f"{ours['MB']:.0f}"]
        for theirs in others:
            gap = max(abs(a / b - 1) for a, b in zip(ours["values"], theirs["values"], strict=True))
            ratio = theirs["seconds"] / ours["seconds"]
            row += [
                f"{theirs['seconds']:.3f}",
                f"{theirs['MB']:.0f}",
                f"{ratio:.1f}×",
                f"{gap:.0e}",
            ]
        rows.append(row)
    headers = ["n", "seconds", "MB", "pingouin s", "pingouin MB", "faster by", "results differ by"]
    print(f"d = {DIMENSION}\n")
    print(tabulate(rows, headers, tablefmt="github", disable_numparse=True))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps(measure(sys.argv[1], int(sys.argv[2]))))
    else:
        main()
