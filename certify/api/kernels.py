"""The kernels K and h* of the two operators, and the feature ζ that factors both."""

from certify.rigor.enclosure import Enclosure
from certify.rigor.exact import Number
from certify.spectral.eigenfunctions import kernels as engine
from certify.spectral.eigenfunctions.points import PointLike


def henze_wagner_kernel(
    s: PointLike, t: PointLike, *, digits: Number = 50, max_bits: Number | None = None
) -> Enclosure:
    """K(s, t) = {exp(sᵀt) − 1 − sᵀt − (sᵀt)²/2} exp(−(‖s‖² + ‖t‖²)/2).

    Parameters
    ----------
    s, t : sequence of numbers
        Two points with the same number of coordinates, exact as typed.
    digits : int, default 50
        Significant digits to prove.
    max_bits : int, optional
        The working precision at which to give up. By default it is automatic.

    Returns
    -------
    Enclosure
        Of the value.

    Raises
    ------
    ValueError
        If the points differ in length, or an argument is malformed or past a limit.
    Undecided
        If the budget runs out before the digits are proved.

    Examples
    --------
    >>> import certify
    >>> print(certify.henze_wagner_kernel([1, 0], [1, "1/2"], digits=10))
    7.086573419e-2
    """
    return engine.henze_wagner_kernel(s, t, digits=digits, max_bits=max_bits)


def henze_zirkler_kernel(
    x: PointLike,
    y: PointLike,
    beta: Number = 1,
    *,
    digits: Number = 50,
    max_bits: Number | None = None,
) -> Enclosure:
    """h*(x, y) = ∫ ζ(x, t) ζ(y, t) dμ_β(t), where ζ is `feature`.

    Parameters
    ----------
    x, y : sequence of numbers
        Two points with the same number of coordinates, exact as typed.
    beta : number, default 1
        The smoothing parameter, exact as typed: 0.25, an expression such as "2/3" or
        "pi/sqrt(2)", "hz:N", "bandwidth:H" or "exceptional:M".
    digits : int, default 50
        Significant digits to prove.
    max_bits : int, optional
        The working precision at which to give up. By default it is automatic.

    Returns
    -------
    Enclosure
        Of the value.

    Raises
    ------
    ValueError
        If the points differ in length, or an argument is malformed or past a limit.
    Undecided
        If the budget runs out before the digits are proved.

    Examples
    --------
    >>> import certify
    >>> print(certify.henze_zirkler_kernel([1, 0], [1, "1/2"], beta=2, digits=10))
    2.838766234e-1
    """
    return engine.henze_zirkler_kernel(x, y, beta, digits=digits, max_bits=max_bits)


def feature(
    x: PointLike, t: PointLike, *, digits: Number = 50, max_bits: Number | None = None
) -> Enclosure:
    """ζ(x, t) = cos tᵀx + sin tᵀx − exp(−‖t‖²/2) [1 + tᵀx − {(tᵀx)² − ‖t‖²}/2].

    Parameters
    ----------
    x, t : sequence of numbers
        Two points with the same number of coordinates, exact as typed.
    digits : int, default 50
        Significant digits to prove.
    max_bits : int, optional
        The working precision at which to give up. By default it is automatic.

    Returns
    -------
    Enclosure
        Of the value.

    Raises
    ------
    ValueError
        If the points differ in length, or an argument is malformed or past a limit.
    Undecided
        If the budget runs out before the digits are proved.

    Examples
    --------
    >>> import certify
    >>> print(certify.feature([1, 0], [1, "1/2"], digits=10))
    2.443427551e-1
    """
    return engine.feature(x, t, digits=digits, max_bits=max_bits)
