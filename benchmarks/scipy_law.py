"""How near `LimitLaw.to_scipy()` is to the proved values, and how much quicker."""

import time
import warnings
from fractions import Fraction

import numpy as np
from scipy import stats

from certify import LimitLaw

CASES = [(d, beta) for d in (1, 2, 3, 10) for beta in ("1e-9", "0.1", "1", "3")]
CASES += [(1, "30"), (2, "30"), (20, "3"), (50, "1"), (1000, "0.1"), (10_000, "1e-3")]
TAILS = np.array([0.5, 0.2, 0.02, 1e-3, 1e-9, 1e-30, 1e-100, 1e-300])
POINTS = 10_000


def worst_errors(law: LimitLaw) -> tuple[float, float]:
    """Of the five functions at the doubles' exact values, and of the quantiles."""
    frozen, values, quantiles = law.to_scipy(), [], []
    for inverse in ("ppf", "isf"):
        for p, x in zip(TAILS, getattr(frozen, inverse)(TAILS), strict=True):
            quantiles.append(x / float(getattr(law, inverse)(p)) - 1)
            for name in ("cdf", "sf", "pdf", "logcdf", "logsf"):
                proved = getattr(law, name)(Fraction(x))
                if abs(proved) > 1e-305:
                    values.append(getattr(frozen, name)(x) / float(proved) - 1)
    return np.max(np.abs(values)), np.max(np.abs(quantiles))


def seconds(law: LimitLaw) -> tuple[float, float]:
    """For a sample and its Kolmogorov–Smirnov test from a cold start, and for one proved tail."""
    start = time.process_time()
    frozen = law.to_scipy()
    sample = frozen.rvs(POINTS, random_state=1)
    stats.kstest(sample, frozen.cdf)
    middle = time.process_time()
    law.cdf(sample[:5])
    return middle - start, (time.process_time() - middle) / 5


if __name__ == "__main__":
    warnings.filterwarnings("ignore", "the limit law")
    print("d, beta, error of values, error of quantiles, rvs and kstest (s), one proved cdf (s)")
    for case in CASES:
        figures = *worst_errors(LimitLaw(*case)), *seconds(LimitLaw(*case))
        print(*case, *(f"{each:.2g}" for each in figures), sep=", ", flush=True)
