import numpy as np
import pytest
from scipy.spatial.distance import pdist

from certify.rigor.progress import silent
from certify.sample.pairs import gaussian_tiles, sum_over_distinct_pairs


@pytest.mark.parametrize("n", [2, 128, 300])
@pytest.mark.parametrize("shift", [0, 1e6], ids=["near", "far out"])
def test_the_tiles_sum_to_all_distinct_pairs(n, shift):
    z = np.random.default_rng(0).standard_normal((n, 3)) + shift
    found = sum_over_distinct_pairs(gaussian_tiles(z, np.square(z).sum(axis=1) / 2), n, silent)
    assert found == pytest.approx(2 * np.exp(-pdist(z, "sqeuclidean") / 2).sum(), rel=1e-13)
