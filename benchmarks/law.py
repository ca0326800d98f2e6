"""CPU time for p-values, quantiles, cumulants and determinants. Run: python benchmarks/law.py"""

import statistics
import time
from collections.abc import Callable
from functools import partial

from certify import LimitLaw, cumulants
from certify.spectral.determinant.fredholm import determinant

LAWS = [(1, 1), (2, 1), (3, 1), (5, 1), (10, 1), (100, 1), (1, "0.01"), (1, 30), (100, 30)]


def seconds(work: Callable[[], object]) -> float:
    """The median of five runs."""
    times = []
    for _ in range(5):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return statistics.median(times)


def fresh(dimension: int, beta: int | str, digits: int, method: str, argument: object) -> None:
    """Each run builds its own law, so that it finds nothing already computed."""
    getattr(LimitLaw(dimension, beta, digits), method)(argument)


if __name__ == "__main__":
    print("| d | β | sf, 15 digits | ppf, 15 digits | sf, 50 digits | isf(1e-300) | ppf(1e-300) |")
    print("|---|---|---|---|---|---|---|")
    for dimension, beta in LAWS:
        critical = LimitLaw(dimension, beta, 100).ppf("0.95").value
        calls = [
            (15, "sf", critical),
            (15, "ppf", "0.95"),
            (50, "sf", critical),
            (15, "isf", "1e-300"),
            (15, "ppf", "1e-300"),
        ]
        times = [seconds(partial(fresh, dimension, beta, *call)) for call in calls]
        print(f"| {dimension} | {beta} | " + " | ".join(f"{each:.3f} s" for each in times) + " |")
    print()
    for label, work in {
        "sf at d = 3, β = 1, 300 digits": partial(fresh, 3, 1, 300, "sf", 1),
        "20 cumulants at d = 3, β = 1, 50 digits": partial(cumulants, 3, 1, 20),
        "20 cumulants at d = 3, β = 1e-6, 50 digits": partial(cumulants, 3, "1e-6", 20),
        "1,000 cumulants at d = 3, β = 1, 50 digits": partial(cumulants, 3, 1, 1000),
        "det at d = 3, β = 1, z = 5+2i, 50 digits": partial(determinant, 3, 1, "5+2i"),
        "det at d = 3, β = 1, z = 5+2i, 10,000 digits": partial(
            determinant, 3, 1, "5+2i", digits=10_000
        ),
    }.items():
        print(f"{label}: {seconds(work):.3f} s")
