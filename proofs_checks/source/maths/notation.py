"""What the paper's symbols mean. The formulas are those of `claims.notation`, or derived from them.

A key is a name with its scripts. A dot stands for an index, and its entry is a function of the
indices: "L_·^(·)" is L_k^(α). A value that is itself a function takes the brackets that follow.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import sympy as sp

from proofs_checks.claims import notation as paper
from proofs_checks.claims.notation import beta, c, d, q, rho
from proofs_checks.claims.tools.gaussian import dot, square
from proofs_checks.source.maths import spectrum
from proofs_checks.source.maths.algebra import Normal, Polynomials, power, scalar, times
from proofs_checks.source.maths.integrals import gaussian, spherical
from proofs_checks.source.maths.limits import Unread, modest
from proofs_checks.source.maths.operators import Operator, conjugate
from proofs_checks.source.maths.series import NOTHING, infinite_product, infinite_sum
from proofs_checks.source.maths.syntax import styled
from proofs_checks.source.maths.variables import (
    MULTI_INDEX,
    SAMPLES,
    coordinate_index,
    index,
    number,
    running_index,
    whole,
)
from proofs_checks.source.maths.vectors import (
    HERE,
    IDENTITY,
    THERE,
    Tensor,
    at,
    axis,
    laplacian,
    vector,
)

# Where both occur, k and m differ in every sample.
k, m, n = index("k", "2 0 1 3"), index("m", "1 2 0 0"), index("n", "3 0 1 2 4")
ell = index("ℓ", "1 2 0 3")
i, j = coordinate_index("i"), coordinate_index("j")
x = number("x", "2/7 5/7 1/23 9/11", positive=True)
z = number("z", "7/3 -5/2 0 31")
alpha = number("α + 1", "7/3 1/4 1 9/2", positive=True) - 1

_here = vector(HERE)
_k = running_index()


def of_vectors(kernel: Callable[..., Any]) -> Callable[..., Any]:
    """A function of `claims.notation`, which takes names, as a function of any two vectors."""
    return lambda a, b: at(kernel("a", "b"), {"a": a, "b": b})


def random(**variances: Any) -> dict[str, Any]:
    """The entries for independent centered Gaussian vectors, and for E."""

    def expectation(value: Any) -> Any:
        if scalar(value).has(spectrum.LIMIT) and not value.diff(spectrum.LIMIT).has(spectrum.LIMIT):
            value = value.xreplace({spectrum.LIMIT: spectrum.A.trace()})
        for name, variance in variances.items():
            value = gaussian(value, name, variance)
        return value

    return {"𝖤": expectation} | {str(styled(name, "BOLD")): vector(name) for name in variances}


def only_at(value: Any, *expected: Any) -> Callable[..., Any]:
    """For a name such as T_β(d), whose brackets only repeat the parameters."""

    def checked(*arguments: Any) -> Any:
        if arguments != expected:
            raise Unread("a name has other parameters than those of the model")
        return value

    return checked


def _order(value: Any) -> Any:
    """A polynomial's degree: a number, unless it is the index of a series."""
    is_running = scalar(value).is_Dummy and value.is_integer and value not in SAMPLES
    return value if is_running else sp.Integer(_natural(value))


def _natural(value: Any) -> int:
    if (found := whole(scalar(value))) < 0:
        raise Unread("an index is negative")
    return found


def _count(value: Any) -> Any:
    return modest(value, "an index")


def _trace(value: Any) -> Any:
    if not isinstance(value, Operator | Tensor | sp.Matrix):
        raise Unread("only an operator or a matrix has a trace")
    return value.trace()


def _determinant(matrix: Any) -> Any:
    if not (isinstance(matrix, sp.Matrix) and matrix.shape == (2, 2)):
        raise Unread("only a 2 × 2 determinant is read")
    return times(matrix[0], matrix[3]) - times(matrix[1], matrix[2])


def _normal(centre: Any, covariance: Any) -> Normal:
    if not (isinstance(centre, Tensor) and not centre.terms and isinstance(covariance, Tensor)):
        raise Unread("only a centered normal law is read")
    return Normal(covariance)


# Hermite functions and the Henze–Zirkler operator


def _hermite_function(orders: Any) -> Any:
    """e_ν. With one index it is the function of one variable."""
    nu = list(orders) if isinstance(orders, sp.Tuple) else [orders]
    pairs = [(_order(order), dot(f"e{a}", HERE)) for a, order in enumerate(nu, start=1)]
    polynomial = sp.Mul(
        *(paper.hermite_function(n, t) / paper.hermite_function(0, t) for n, t in pairs)
    )
    return polynomial * paper.Omega ** (d / 4) * sp.exp(-square(HERE) / (paper.Omega + 1))


@cache
def _projection(degree: int) -> Operator:
    """Π_{≤degree}. The Hermite polynomials are the means of the powers of x + iZ."""
    if degree > 3:
        raise Unread("projections are read up to degree 3")
    x, y = (vector(a) + vector(b).scaled(sp.I) for a, b in ((HERE, "a"), (THERE, "b")))
    series = sum((x.T @ y) ** n / sp.factorial(n) for n in range(degree + 1))
    return Operator(gaussian(gaussian(sp.S(series), "a", 1), "b", 1), 1, 1)


HZ = Operator(paper.h_star(HERE, THERE), 1, 1)
X = Operator(paper.zeta(THERE, HERE), 1, beta**2)
_IDENTITY = Operator(sp.S.Zero, 1, 1, sp.S.One)


def _null_space(operator: Any) -> Polynomials:
    if operator != HZ:
        raise Unread("only the null space of Ã is read")
    return spectrum.polynomial_null_space(operator)


def _dimension(space: Any) -> Any:
    if not isinstance(space, Polynomials):
        raise Unread("only a space of polynomials has a dimension here")
    return sp.binomial(d + space.degree, space.degree)


def statistic(size: Any) -> Any:
    """T_{n,β}, for any vectors Y_1 to Y_n."""
    gap = empirical(size) - sp.exp(-square(HERE) / 2)
    return size * gaussian(gap * conjugate(gap), HERE, beta**2)


def empirical(size: Any) -> Any:
    return sum(sp.exp(sp.I * dot(f"Y{a + 1}", HERE)) for a in range(whole(size))) / size


# Spherical harmonics


def _traceless(number: Any) -> Any:
    """E_j. For each b ≥ 2 come those that pair e_b with an earlier axis, then a diagonal one."""
    position, b = _natural(number - 1), 2
    while position >= b:
        position, b = position - b, b + 1
    if position < b - 1:
        pair = axis(position + 1) @ axis(b).T
        return (pair + pair.T).scaled(1 / sp.sqrt(2))
    diagonal = Tensor(((f"e{a}", f"e{a}"), 1 if a < b else 1 - b) for a in range(1, b + 1))
    return diagonal.scaled(1 / sp.sqrt(b * (b - 1)))


@cache
def _harmonic(degree: int, number: int) -> Any:
    """Y_{ℓ,j} as a homogeneous polynomial, scaled here so that its square has integral 1."""
    if degree == 0 and number == 1:
        polynomial = sp.S.One
    elif degree == 1:
        polynomial = axis(number).T @ _here
    elif degree == 2:
        polynomial = _here.T @ _traceless(sp.Integer(number)) @ _here
    elif 2 < degree < 6 and number in (1, 2):
        w = sp.expand((dot("e1", HERE) + sp.I * dot("e2", HERE)) ** degree)
        polynomial = w.as_real_imag()[number - 1]
    else:
        raise Unread(f"no spherical harmonic is numbered {degree}, {number}")
    share = sp.factor(spherical(polynomial**2, HERE) / paper.sphere_area)
    return polynomial / sp.sqrt(share) / sp.sqrt(paper.sphere_area)


def _laguerre_function(degree: Any, order: Any, number: Any) -> Any:
    """ψ_{ℓ,k,j}."""
    ell, k, rr = _natural(degree), _order(order), square(HERE)
    radial = sp.assoc_laguerre(k, ell + d / 2 - 1, paper.omega * rr) * sp.exp(-(1 - q) * rr / 2)
    return paper.laguerre_normalizer(ell, k) * radial * _harmonic(ell, whole(number))


def removed(degree: Any) -> Any:
    """The polynomial in the first function that the correction takes from sector ℓ."""
    if not 0 <= whole(degree) <= 2:
        raise Unread("the correction has degrees 0, 1 and 2 only")
    quadratic = _here.T @ _traceless(sp.S.One) @ _here / sp.sqrt(2)
    return (sp.S.One, dot("e1", HERE), quadratic)[whole(degree)]


def angular_factor(degree: Any) -> Any:
    return spherical(removed(degree) * _harmonic(whole(degree), 1), HERE)


def coefficient(degree: Any, order: Any) -> Any:
    """b_{ℓ,k}, as an inner product."""
    basis = _laguerre_function(degree, order, sp.S.One)
    return gaussian(removed(degree) * sp.exp(-square(HERE) / 2) * basis, HERE, beta**2)


def oscillator(function: Any) -> Any:
    """−Δ + 2z·∇."""
    scale = sp.Dummy(positive=True)
    radial = at(scalar(function), {HERE: _here.scaled(scale)}).diff(scale).subs(scale, 1)
    return 2 * radial - laplacian(function)


# The radial sector, with vectors in R²


def _b(order: Any) -> sp.Matrix:
    return sp.sqrt(paper.level(0, _count(order)) * paper.weight(0, order)) * paper.v(order)


def w(order: Any) -> sp.Matrix:
    return sp.Matrix([paper.y(order), -1])


def resolvent(eigenvalue: Any, omitted: Any = NOTHING) -> sp.Matrix:
    """I − Σ b_k b_kᵀ/(d_k − λ), which is S_m on the pole d_m."""
    term = _b(_k) * _b(_k).T / (paper.level(0, _k) - eigenvalue)
    return sp.eye(2) - term.applyfunc(lambda entry: infinite_sum(entry, _k, 0, omitted))


def _Q(a: Any, j: Any, x: Any, omitted: Any = NOTHING) -> Any:
    return infinite_sum(paper.Q_term(scalar(a), _natural(j), scalar(x)), paper.k, 0, omitted)


def _level(order: Any) -> Any:
    return paper.level(0, _count(order))


COMMON: dict[str, Any] = {
    # Numbers and elementary functions
    "e": sp.E,
    "π": sp.pi,
    "ⅈ": sp.I,
    "∞": sp.oo,
    "𝟎": Tensor([]),
    "exp": lambda value: power(sp.E, value),
    "cos": lambda value: sp.cos(scalar(value)),
    "sin": lambda value: sp.sin(scalar(value)),
    "Γ": lambda value: sp.gamma(modest(value, "the argument of Γ")),
    "δ_··": lambda a, b: sp.Integer(whole(a) == whole(b)),
    "H_·": lambda n: lambda x: sp.hermite(_order(n), scalar(x)),
    "L_·^(·)": lambda k, a: lambda u: sp.assoc_laguerre(_order(k), scalar(a), scalar(u)),
    "tr": _trace,
    "det": _determinant,
    "ker": _null_space,
    "dim": _dimension,
    "N_d": _normal,
    "I_d": Tensor([((IDENTITY, IDENTITY), sp.S.One)]),
    "I_2": sp.eye(2),
    # Parameters and variables
    "d": d,
    "β": beta,
    "q": q,
    "ρ": rho,
    "Ω": paper.Omega,
    "ω": paper.omega,
    "c_β": c,
    "τ_β,1": paper.tau1,
    "τ_β,2": paper.tau2,
    "γ_β": paper.tau1 / 2,
    "k": k,
    "m": m,
    "n": n,
    "ℓ": ell,
    "i": i,
    "j": j,
    "α": alpha,
    "x": x,
    "z": z,
    "𝐱": vector("x"),
    "𝐲": vector("y"),
    "𝐬": vector("s"),
    "𝐭": vector("t"),
    "𝛎": MULTI_INDEX,
    # Any function: what is linear in it need only be shown for these, whose span is dense.
    "f": sp.exp(dot("u", HERE)),
    # Kernels and operators
    "K": of_vectors(paper.K),
    "h_β,d^*": of_vectors(paper.h_star),
    "ζ": of_vectors(paper.zeta),
    "k_β": of_vectors(paper.hz_first_term),
    "Φ_·": lambda t: of_vectors(paper.Phi)(_here, t),
    "φ_·": lambda width: paper.density(scalar(width) ** 2, square(HERE)),
    "A_β,d": spectrum.A,
    "~A_β,d": HZ,
    "𝒳_β,d": X,
    "B_β,d": Operator(paper.gaussian_kernel(HERE, THERE), beta**2, beta**2),
    "~B_β,d": Operator(paper.hz_first_term(HERE, THERE), 1, 1),
    "Π_≤·": lambda degree: _projection(_natural(degree)),
    "Π_≥·": lambda degree: _IDENTITY + _projection(_natural(degree - 1)).scaled(-1),
    "𝒫_≤·": lambda degree: Polynomials(sp.Integer(_natural(degree))),
    # Sectors
    "h_··": lambda dimension, degree: sp.S(paper.harmonic_dimension(dimension, _natural(degree))),
    "Λ_··": lambda degree, order: paper.level(_count(degree), _count(order)),
    "π_··": lambda degree, order: paper.weight(_count(degree), _count(order)),
    "𝒬_··": lambda a, j: lambda x: _Q(a, j, x),
    "λ_··": lambda degree, order: spectrum.Eigenvalue(_natural(degree), scalar(order)),
}

SECTORS = COMMON | {
    "g": sp.exp(-square(HERE) / 2),
    "𝛉": vector("θ"),
    "σ_d-1": paper.sphere_area,
    "e_·": _hermite_function,
    "ψ_···": _laguerre_function,
    "E_·": _traceless,
    "Y_··": lambda degree, j: lambda on: at(_harmonic(_natural(degree), whole(j)), {HERE: on}),
    "y_·": lambda order: paper.y(scalar(order)),
}

RADIAL: dict[str, Any] = SECTORS | {
    "𝐯_·": lambda order: paper.v(scalar(order)),
    "𝐛_·": _b,
    "𝐰_·": w,
    "d_·": _level,
    "λ": c * x,
    "a_0": paper.y(0),
    "b_0": paper.y(0) - paper.y(1),
    "S_·": lambda pole: resolvent(_level(pole), pole),
    "𝒟_0": lambda z: spectrum.Determinant(scalar(z)),
    "p_·": lambda order: lambda z: 1 - scalar(z) * _level(order),
    "P": lambda z: infinite_product(1 - scalar(z) * _level(_k), _k, 0),
    "G_0": lambda z: power((1 - rho) / (1 - rho * scalar(z)), d / 2),
}

FEATURES = COMMON | {
    **random(X=1, G=beta**2),
    "r": of_vectors(paper.r),
    "p_≤·": lambda degree: (
        lambda x, y: at(_projection(_natural(degree)).kernel, {HERE: x, THERE: y})
    ),
    "J_00": of_vectors(paper.hz_first_term),
    "J_11": of_vectors(paper.hz_last_term),
    "J_01": of_vectors(paper.hz_cross_term),
    "J_10": of_vectors(lambda x, y: paper.hz_cross_term(y, x)),
}

LIMIT_LAW = COMMON | {
    **random(),
    "T_β": only_at(spectrum.LIMIT, d),
    "λ_·": lambda j: only_at(spectrum.Weight(j), beta, d),
    "G": of_vectors(paper.gaussian_kernel),
    "R": of_vectors(paper.correction_kernel),
}
