"""Imhof's (1961) real integral in doubles, from a list of eigenvalues."""

import math

import numpy as np
from scipy.integrate import quad

_SPLIT = 40


def imhof_sf(spectrum, score):
    """P(T > mean + score · standard deviation).

    Centring keeps the doubles accurate when the mean is 10⁸⁸ standard deviations.
    """
    deviation = (2 * sum(copies * value * value for value, copies in spectrum)).sqrt()
    weights = np.array([float(value / deviation) for value, _ in spectrum])
    shares = np.array([float(copies * (value / deviation) ** 2) for value, copies in spectrum])

    def polar(u):
        """The modulus of the integrand, and its phase."""
        t = weights * u
        small = t < 1e-4
        safe = np.where(small, 1, t)
        turn = np.where(small, -t / 3, (np.arctan(safe) - safe) / safe**2)
        decay = np.where(small, 1 - t * t / 2, np.log1p(safe**2) / safe**2)
        return math.exp(-u * u * (shares @ decay) / 4) / u, u * (u * (shares @ turn) - score) / 2

    def integrand(u):
        modulus, phase = polar(u)
        return modulus * math.sin(phase)

    total = quad(integrand, 0, _SPLIT, limit=400, epsabs=1e-11, epsrel=0)[0]
    if polar(_SPLIT)[0] > 1e-13:
        # The rest oscillates at the frequency x/2 and decays slowly: a Fourier integral.
        frequency = (np.sum(shares / weights) + score) / 2

        def envelope(u, wave):
            modulus, phase = polar(u)
            return modulus * wave(phase + frequency * u)

        for wave, weight, sign in ((math.sin, "cos", 1), (math.cos, "sin", -1)):
            options = {"weight": weight, "wvar": frequency, "epsabs": 1e-10}
            total += sign * quad(envelope, _SPLIT, np.inf, args=(wave,), **options)[0]
    return 0.5 + total / math.pi
