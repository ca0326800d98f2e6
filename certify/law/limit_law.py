"""The law of T = Σ λ_j N_j², which the BHEP statistic of a normal sample tends to."""

from collections.abc import Callable
from fractions import Fraction

from flint import arb

from certify.law.cost_estimates import VARIANCE_DIGITS, law_bits_estimate
from certify.law.cumulants import cumulants
from certify.law.extremes import Infinite, enclose_nonnegative, enclose_probability
from certify.law.inversion import Inversion
from certify.rigor.enclosure import Enclosure, enclose
from certify.rigor.errors import Imprecise, InputError
from certify.rigor.exact import Number, checked_digits, exact_number, number_text, quoted
from certify.rigor.precision import bits_for, checked_budget, refine
from certify.spectral.parameters.beta import Beta
from certify.spectral.parameters.model import Model

DEFAULT_DIGITS = 15


class LimitLaw:
    """The limiting null law at one dimension and β, with SciPy's names for its functions.

    Each method takes one number, exact as typed, and returns an `Enclosure` of the infinite series'
    value. `digits` counts significant digits, however far into a tail the point is.
    """

    def __init__(
        self,
        dimension: Number,
        beta: Number | Beta = 1,
        digits: Number = DEFAULT_DIGITS,
        *,
        max_bits: Number | None = None,
    ) -> None:
        self._model = Model.checked(dimension, beta)
        self._digits, self._budget = checked_digits(digits), checked_budget(max_bits)
        self._variance: Enclosure | None = None
        self._latest: dict[tuple[int, int], Inversion] = {}

    def cdf(self, x: Number, *, digits: Number | None = None) -> Enclosure:
        """P(T ≤ x)."""
        return self._probability(x, False, self._places(digits))

    def sf(self, x: Number, *, digits: Number | None = None) -> Enclosure:
        """P(T > x): the p-value of a statistic x, in the limit."""
        return self._probability(x, True, self._places(digits))

    def pdf(self, x: Number, *, digits: Number | None = None) -> Enclosure:
        """The density at x."""
        point, places = checked_point(x), self._places(digits)
        if not isinstance(point, Fraction) or point <= 0:
            return enclose(Fraction(0), places)
        return self._refined(lambda law: law.density(point), enclose_nonnegative, places)

    def ppf(self, p: Number, *, digits: Number | None = None) -> Enclosure:
        """The x with P(T ≤ x) = p."""
        return self._quantile(checked_probability(p), self._places(digits))

    def isf(self, p: Number, *, digits: Number | None = None) -> Enclosure:
        """The x with P(T > x) = p: the critical value at level p."""
        return self._quantile(1 - checked_probability(p), self._places(digits))

    def mean(self, *, digits: Number | None = None) -> Enclosure:
        return self._cumulant(1, self._places(digits), self._budget)

    def var(self, *, digits: Number | None = None) -> Enclosure:
        return self._cumulant(2, self._places(digits), self._budget)

    def __repr__(self) -> str:
        return f"LimitLaw({self._model.dimension}, {self._model.beta.text!r})"

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_latest": {}}  # Balls do not pickle.

    def _places(self, digits: Number | None) -> int:
        return self._digits if digits is None else checked_digits(digits)

    def _cumulant(self, order: int, digits: int, budget: int | None) -> Enclosure:
        d, beta = self._model.dimension, self._model.beta
        return cumulants(d, beta, order=order, digits=digits, max_bits=budget)[-1]

    def _probability(self, x: Number, upper: bool, digits: int) -> Enclosure:
        point = checked_point(x)
        if not isinstance(point, Fraction) or point <= 0:
            return enclose(Fraction(upper == (point <= 0)), digits)
        return self._refined(lambda law: law.probability(point, upper), enclose_probability, digits)

    def _quantile(self, p: Fraction, digits: int) -> Enclosure:
        if p in (0, 1):
            return Infinite.to(digits) if p else enclose(p, digits)
        return self._refined(lambda law: law.quantile(min(p, 1 - p), 2 * p > 1), enclose, digits)

    def _refined(
        self,
        compute: Callable[[Inversion], arb],
        rounded: Callable[[arb, int], Enclosure],
        digits: int,
    ) -> Enclosure:
        """Cancellation calls for more working bits. Only a close rounding calls for more nodes."""
        self._variance = self._variance or self._cumulant(2, VARIANCE_DIGITS, None)
        variance, accuracy = self._variance.to_arb(), bits_for(digits)

        def attempt(bits: int) -> Enclosure:
            nonlocal accuracy
            key = bits, accuracy
            if key not in self._latest:
                self._latest = {key: Inversion(self._model, accuracy, variance)}
            found = compute(self._latest[key])
            try:
                return rounded(found, digits)
            except Imprecise:
                accuracy *= 2
                raise

        return refine(attempt, law_bits_estimate(self._model, accuracy, variance), self._budget)


def checked_point(x: Number) -> Fraction | float:
    """A rational, or ±∞ as a float."""
    text = number_text(x, "x").lower()
    if text.removesuffix("inity") in ("inf", "+inf", "-inf"):
        return float(text)
    return exact_number(x, "x")


def checked_probability(p: Number) -> Fraction:
    found = exact_number(p, "a probability")
    if not 0 <= found <= 1:
        raise InputError(f"a probability must be from 0 to 1, not {quoted(number_text(p, 'p'))}")
    return found
