"""Series summed term by term, far past where the engine cuts them."""

from flint import arb

LONG_BITS = 700


def long_terms(a, rho, past):
    """(k, w_k, ρ^k), until w_k ρ^k is below 2^−600 of its value at `past`."""
    found, w, pole = [], arb(1), arb(1)
    for k in range(10**6):
        found.append((k, w, pole))
        if k > past and w * pole < found[past][1] * found[past][2] * arb(2) ** -600:
            return found
        w, pole = w * (a + k) / (k + 1), pole * rho
    raise RuntimeError("the series is too slow for a test")
