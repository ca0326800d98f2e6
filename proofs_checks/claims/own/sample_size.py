"""The exact mean and variance of the statistic at a sample size: docs/proofs/sample-size.md."""

from collections import Counter
from itertools import combinations

import sympy as sp

from proofs_checks.claims.claim import checked
from proofs_checks.claims.notation import half, m
from proofs_checks.claims.notation import sample_size as n
from proofs_checks.claims.working import Working

a, b, s, j, t, tau, A = sp.symbols("a b s j t τ A", positive=True)
k = sp.Symbol("k", integer=True, positive=True)
c = a + b
DEGREES = 1, 2, 3


def moment(power: int, shift: int = 0) -> sp.Expr:
    """E X^power under Beta(a + shift, b + shift)."""
    return sp.rf(a + shift, power) / sp.rf(c + 2 * shift, power)


def _reduced(expression: sp.Expr) -> sp.Expr:
    """In lowest terms, by polynomial arithmetic, which is quicker here than the normal form."""
    return sp.factor(sp.QQ.frac_field(a, b).from_sympy(expression).as_expr())


def _norm(top: sp.Expr) -> sp.Expr:
    return sp.rf(a, k) * sp.rf(b, k) / (sp.factorial(k) * sp.rf(c, 2 * k) * sp.rf(top, k))


NORM = _norm(c + k - 1)


@checked(
    "own.size-coefficients",
    "instances",
    "Under Beta(a, b), exp(−sX) has the coefficient (−s)^k √h_k ₁F₁(a + k; a + b + 2k; −s) on the "
    "orthonormal polynomial of degree k.",
    formulas=["h_k = «norm»"],
    scope="every a > 0 and b > 0, for k = 1, 2 and 3 and up to the power k + 1 of s",
    stated={"norm": NORM},
    wrong={"norm": _norm(c + k)},
)
def coefficients(work: Working, norm: sp.Expr) -> None:
    for degree in DEGREES:
        # The monic Jacobi polynomial, from its leading coefficient down.
        monic = {degree: sp.S.One}
        for i in range(degree, 0, -1):
            monic[i - 1] = -monic[i] * i * (a + i - 1) / ((degree - i + 1) * (c + degree + i - 2))
        with work.summary(f"k = {degree}: its integrals against the powers of X"):
            for power in range(degree + 2):
                derived = sum(each * moment(i + power) for i, each in monic.items())
                # The squared norm of the monic polynomial is k!² h_k.
                expected = sp.factorial(degree) ** 2 * norm.subs(k, degree)
                expected *= sp.binomial(power, degree) * moment(max(power - degree, 0), degree)
                work.equal(f"X^{power}", _reduced(derived), _reduced(expected))


def _gegenbauer_term(top: sp.Expr) -> sp.Expr:
    return sp.rf(-k, j) * sp.rf(top, j) * (1 - tau) ** j / (sp.rf(c - half, j) * sp.factorial(j))


@checked(
    "own.size-covariance",
    "instances",
    "Two directions at a squared cosine τ share each coefficient by the Gegenbauer polynomial of "
    "twice its degree. This is the Funk–Hecke formula, checked on the mixed moments.",
    formulas=[r"G_{2k} = \sum_j «term»"],
    scope="d = 1 and every n and τ, for the mixed moments up to the third power of each",
    assumes=["a standard normal vector is its length times an independent uniform direction"],
    uses=["own.size-coefficients"],
    stated={"term": _gegenbauer_term(k + c - 1)},
    wrong={"term": _gegenbauer_term(k + c)},
)
def covariance(work: Working, term: sp.Expr) -> None:
    def normal(power: int) -> sp.Expr:
        """E Z^(2·power)."""
        return sp.factorial2(2 * power - 1)

    def coefficient(power: int, degree: int) -> sp.Expr:
        return sp.ff(power, degree) * moment(power - degree, degree)

    for p, q in ((1, 1), (1, 3), (2, 2), (2, 3), (3, 3)):
        # The second projection is √τ Z + √(1 − τ) Z′, and E |Z|^(2p + 2q) = 2^(p + q) (c)_(p + q).
        derived = sum(
            sp.binomial(2 * q, 2 * i)
            * tau**i
            * (1 - tau) ** (q - i)
            * normal(p + i)
            * normal(q - i)
            for i in range(q + 1)
        ) / (2 ** (p + q) * sp.rf(c, p + q))
        series = sum(
            (NORM * term).subs({k: degree, j: i}) * coefficient(p, degree) * coefficient(q, degree)
            for degree in range(1, p + 1)
            for i in range(degree + 1)
        )
        derived -= moment(p) * moment(q)
        work.equal(f"Cov(X^{p}, X′^{q})", *sp.Tuple(derived, series).subs(a, half))


C = sp.symbols("C_1:8", positive=True)


def _variance(disjoint: sp.Expr) -> sp.Expr:
    return (
        2 * (n - 1) / n * (C[0] + 2 * (n - 2) * C[1] + disjoint * C[2])
        - 4 * A * (n - 1) * (2 * C[3] + (n - 2) * C[4])
        + 4 * A**2 * n * (C[5] + (n - 1) * C[6])
    )


@checked(
    "own.size-variance",
    "instances",
    "The variance at size n sums seven covariances: of two pairs of rows at the squared cosines 1, "
    "1/4 and 0, of a pair and a row at n/(2n − 2) and 0, and of two rows at 1 and 1/(n − 1)².",
    formulas=[r"\mathrm{Var}\,T = «variance»"],
    scope="n from 3 to 7, by listing every two terms of T",
    uses=["own.size-covariance"],
    stated={"variance": _variance((n - 2) * (n - 3) / 2)},
    wrong={"variance": _variance((n - 2) * (n - 3))},
)
def counted_variance(work: Working, variance: sp.Expr) -> None:
    for size in range(3, 8):
        rows = [[size * (i == row) - 1 for i in range(size)] for row in range(size)]
        pairs = [[x - y for x, y in zip(*two, strict=True)] for two in combinations(rows, 2)]
        terms = [(1, each) for each in pairs] + [(0, each) for each in rows]
        found = Counter((p + q, _squared_cosine(u, v)) for p, u in terms for q, v in terms)
        cosines = 1, half**2, 0, half * size / (size - 1), 0, 1, sp.Rational(1, (size - 1) ** 2)
        names = dict(zip(zip((2, 2, 2, 1, 1, 0, 0), cosines, strict=True), C, strict=True))
        derived = sum(
            count * sp.Rational(2, size) ** among * (-2 * A) ** (2 - among) * names[among, cosine]
            for (among, cosine), count in found.items()
        )
        work.equal(f"n = {size}", derived, variance.subs(n, size))


def _squared_cosine(u: list[int], v: list[int]) -> sp.Rational:
    uv, uu, vv = (sum(map(int.__mul__, x, y)) for x, y in ((u, v), (u, u), (v, v)))
    return sp.Rational(uv * uv, uu * vv)


@checked(
    "own.size-recurrences",
    "symbolic",
    "The mean M(a, b) of exp(−sX) under Beta(a, b) follows from that of its neighbours.",
    formulas=[
        "M(a-1, b-1) = (1 + «slope») M(a, b) + «curvature» M(a+1, b+1)",
        "M(a, b) = M(a+1, b) + «right» M(a+1, b+1)",
        "M(a, b) = M(a, b+1) - «left» M(a+1, b+1)",
    ],
    scope="every a, b and s, by the coefficient of each power of s",
    stated={
        "slope": s * (b - a) / (c * (c - 2)),
        "curvature": s**2 * a * b / (c**2 * (c**2 - 1)),
        "right": s * b / (c * (c + 1)),
        "left": s * a / (c * (c + 1)),
    },
    wrong={"slope": s * (b - a) / c**2, "right": s * a / (c * (c + 1))},
)
def recurrences(
    work: Working, slope: sp.Expr, curvature: sp.Expr, right: sp.Expr, left: sp.Expr
) -> None:
    def rising(x: sp.Expr, start: int, end: int) -> sp.Expr:
        """(x + start)_(j + end − start)/(x)_j."""
        return sp.rf(x + j, end) / sp.rf(x, start)

    def term(up_a: int, up_b: int, power: int = 0) -> sp.Expr:
        """The term in s^(j − power) of M(a + up_a, b + up_b), over that in s^j of M(a, b)."""
        ratio = rising(a, up_a, up_a - power) / rising(c, up_a + up_b, up_a + up_b - power)
        return ratio * sp.ff(j, power) / (-s) ** power

    work.equal("both lowered", term(-1, -1), 1 + slope * term(0, 0, 1) + curvature * term(1, 1, 2))
    work.equal("a raised", term(1, 0) + right * term(1, 1, 1), 1)
    work.equal("b raised", term(0, 1) - left * term(1, 1, 1), 1)


@checked(
    "own.size-rest",
    "symbolic",
    "A step of the Gegenbauer recurrence shrinks S_j by θ and then turns the vector (G_j, S_j). So "
    "the length of that vector bounds every later polynomial, and no rounding error grows.",
    formulas=[r"\theta = «shrink»", r"S_j \sin\varphi = G_{j-1} - G_j \cos\varphi"],
    scope="every degree j ≥ 1, angle 0 < φ < π and sample size n = m + 3 ≥ 3",
    assumes=["the three-term recurrence of the Gegenbauer polynomials"],
    stated={"shrink": j / (j + m)},
    wrong={"shrink": j / (j + m + 1)},
)
def rest(work: Working, shrink: sp.Expr) -> None:
    G, S = sp.symbols("G S", real=True)
    cosine, sine = (1 - t**2) / (1 + t**2), 2 * t / (1 + t**2)
    next_G = ((2 * j + m) * cosine * G - j * (cosine * G + sine * S)) / (j + m)
    next_S = (G - cosine * next_G) / sine
    work.equal("the next G", next_G, cosine * G - sine * shrink * S)
    work.equal("the next S", next_S, sine * G + cosine * shrink * S)
    work.equal("their squared length", next_G**2 + next_S**2, G**2 + shrink**2 * S**2)
    work.at_most("θ", shrink, 1)
