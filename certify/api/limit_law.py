"""The limit law as an object with SciPy's names."""

from certify.law import limit_law as engine
from certify.rigor.enclosure import Enclosure
from certify.rigor.exact import Number


class LimitLaw(engine.LimitLaw):
    """The law of T = Σ λ_j N_j², which the BHEP statistic of a normal sample tends to.

    Its methods `cdf`, `sf`, `pdf`, `ppf`, `isf`, `mean` and `var` are named as in SciPy. Each
    returns an `Enclosure` for the whole infinite series.

    Parameters
    ----------
    dimension : int
        The dimension d, from 1 to 10,000.
    beta : number, default 1
        The smoothing parameter, exact as typed: 0.25, an expression such as "2/3" or
        "pi/sqrt(2)", "hz:N", "bandwidth:H" or "exceptional:M".
    digits : int, default 15
        Significant digits of each result, however far into a tail it is.
    max_bits : int, optional
        The working precision at which to give up. By default it is automatic.

    Raises
    ------
    ValueError
        If an argument is malformed or past a limit.

    Examples
    --------
    >>> import certify
    >>> law = certify.LimitLaw(3, beta=1, digits=6)
    >>> print(law.isf(0.05), law.sf(1))
    6.84926e-1 1.15820e-3
    """

    def cdf(self, x: Number, *, digits: Number | None = None) -> Enclosure:
        """P(T ≤ x).

        Parameters
        ----------
        x : number
            Exact as typed. It may be infinite.
        digits : int, optional
            Significant digits, in place of the law's own.

        Returns
        -------
        Enclosure
            Of the probability.

        Raises
        ------
        ValueError
            If an argument is malformed or past a limit.
        Undecided
            If the law's budget runs out.

        Examples
        --------
        >>> import certify
        >>> print(certify.LimitLaw(3, 1).cdf(0.5, digits=6))
        6.87653e-1
        """
        return super().cdf(x, digits=digits)

    def sf(self, x: Number, *, digits: Number | None = None) -> Enclosure:
        """P(T > x): the p-value of a statistic x, in the limit.

        Parameters
        ----------
        x : number
            Exact as typed. It may be infinite.
        digits : int, optional
            Significant digits, in place of the law's own.

        Returns
        -------
        Enclosure
            Of the probability.

        Raises
        ------
        ValueError
            If an argument is malformed or past a limit.
        Undecided
            If the law's budget runs out.

        Examples
        --------
        >>> import certify
        >>> print(certify.LimitLaw(3, 1).sf(5, digits=6))
        9.46277e-27
        """
        return super().sf(x, digits=digits)

    def pdf(self, x: Number, *, digits: Number | None = None) -> Enclosure:
        """The density at x.

        Parameters
        ----------
        x : number
            Exact as typed. It may be infinite.
        digits : int, optional
            Significant digits, in place of the law's own.

        Returns
        -------
        Enclosure
            Of the density, which is exactly zero for x ≤ 0.

        Raises
        ------
        ValueError
            If an argument is malformed or past a limit.
        Undecided
            If the law's budget runs out.

        Examples
        --------
        >>> import certify
        >>> print(certify.LimitLaw(3, 1).pdf(0.5, digits=6))
        2.60565
        """
        return super().pdf(x, digits=digits)

    def ppf(self, p: Number, *, digits: Number | None = None) -> Enclosure:
        """The x with P(T ≤ x) = p.

        Parameters
        ----------
        p : number
            A probability from 0 to 1, exact as typed.
        digits : int, optional
            Significant digits, in place of the law's own.

        Returns
        -------
        Enclosure
            Of the quantile, which is 0 at p = 0 and infinite at p = 1.

        Raises
        ------
        ValueError
            If an argument is malformed or past a limit.
        Undecided
            If the law's budget runs out.

        Examples
        --------
        >>> import certify
        >>> print(certify.LimitLaw(3, 1).ppf(0.95, digits=6))
        6.84926e-1
        """
        return super().ppf(p, digits=digits)

    def isf(self, p: Number, *, digits: Number | None = None) -> Enclosure:
        """The x with P(T > x) = p: the critical value at level p.

        Parameters
        ----------
        p : number
            A probability from 0 to 1, exact as typed.
        digits : int, optional
            Significant digits, in place of the law's own.

        Returns
        -------
        Enclosure
            Of the quantile, which is infinite at p = 0 and 0 at p = 1.

        Raises
        ------
        ValueError
            If an argument is malformed or past a limit.
        Undecided
            If the law's budget runs out.

        Examples
        --------
        >>> import certify
        >>> print(certify.LimitLaw(3, 1).isf(0.05, digits=6))
        6.84926e-1
        """
        return super().isf(p, digits=digits)

    def mean(self, *, digits: Number | None = None) -> Enclosure:
        """The mean Σ λ_j, which is the trace of the operator.

        Parameters
        ----------
        digits : int, optional
            Significant digits, in place of the law's own.

        Returns
        -------
        Enclosure
            Of the mean.

        Raises
        ------
        ValueError
            If an argument is malformed or past a limit.
        Undecided
            If the law's budget runs out.

        Examples
        --------
        >>> import certify
        >>> print(certify.LimitLaw(3, 1).mean(digits=6))
        4.54725e-1
        """
        return super().mean(digits=digits)

    def var(self, *, digits: Number | None = None) -> Enclosure:
        """The variance 2 Σ λ_j².

        Parameters
        ----------
        digits : int, optional
            Significant digits, in place of the law's own.

        Returns
        -------
        Enclosure
            Of the variance.

        Raises
        ------
        ValueError
            If an argument is malformed or past a limit.
        Undecided
            If the law's budget runs out.

        Examples
        --------
        >>> import certify
        >>> print(certify.LimitLaw(3, 1).var(digits=6))
        1.57007e-2
        """
        return super().var(digits=digits)
