"""Plans that starve a Laguerre sum, or lie to it."""

from flint import arb

from certify.spectral.eigenfunctions.series_estimates import Plan


class Hasty:
    """Stops at the first index from `cut` on at which the rest has any bound at all."""

    def __init__(self, a, order, cut):
        self.a, self._order, self._cut = a, order, cut

    def order(self, u, sigma):
        return self._order

    def cuts(self):
        return range(self._cut, self._cut + 200)

    def radius(self, u, start):
        return Plan(self.a, arb(0), arb(0), 0).radius(u, start)

    def is_negligible(self, rest, total):
        return rest.is_finite()
