"""The secular function, the eigenvalue count, and the one step that turns them into a proof.

At x = ρ^anchor·(1 + δ), with w the anchor's weight and R_j as in `series`:

    g = δ·Q_0             = δ R_0 − w
    f = δ·(Q_0 Q_2 − Q_1²) = g R_2 − δ R_1²      (radial; in sectors 1 and 2, f = g)

Both are analytic across the pole, and the zeros of f are exactly the sector's eigenvalues, those
on the pole included. See "The count" and "Proving a root" in docs/proofs/spectrum.md.
"""

from collections.abc import Sequence

from flint import arb

from certify.rigor.balls import plus_minus, sign
from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.secular.series import Real, Series, Tables


def secular(weight: Real, offset: Real, values: Sequence[Real]) -> tuple[Real, Real]:
    """g and f."""
    g = offset * values[0] - weight
    if len(values) == 1:
        return g, g
    return g, g * values[2] - offset * values[1] * values[1]


def secular_slope(g: Real, offset: Real, values: Sequence[Real], slopes: Sequence[Real]) -> Real:
    """df/dδ."""
    g_slope = values[0] + offset * slopes[0]
    if len(values) == 1:
        return g_slope
    return g_slope * values[2] + g * slopes[2] - values[1] * (values[1] + 2 * offset * slopes[1])


def count(anchor: int, offset_sign: int, g_sign: int, f_sign: int | None = None) -> int:
    """How many eigenvalues of one angular copy lie above x. Only the radial sector has `f_sign`.

    It is the number of poles above x, less one if Q_0 > 0, less one if the Schur complement f/g
    of Q_0 is positive. Where g < 0, which holds at the pole, the sign of the offset drops out.
    """
    above = anchor if g_sign < 0 else anchor - offset_sign
    return above - (f_sign == g_sign)


def over_region(
    series: Series, anchor: int, centre: arb, values: Sequence[arb], region: arb
) -> tuple[arb, arb]:
    """g and df/dδ on all of a ball, from the `values` of R_j at a centre within it."""
    slopes, shift = series.slopes(anchor, region), region - centre
    # By the mean value theorem, these hold R_j on the whole region.
    values = [value + slope * shift for value, slope in zip(values, slopes, strict=True)]
    g = region * values[0] - series.weight(anchor)
    return g, secular_slope(g, region, values, slopes)


def prove_root(tables: Tables, anchor: int, centre: arb, slope_estimate: arb) -> tuple[int, arb]:
    """The index of an eigenvalue, and a ball that holds its offset, by one interval Newton step.

    If centre − f(centre)/f'(X) lies within a ball X that holds the centre, it holds the only zero
    of f in X. The count just above that zero is its index. The centre must be exact, and needs
    half the accuracy that is wanted. So does f', which makes f(centre) the one costly evaluation.
    """
    plan = tables.plan
    if anchor not in plan.anchors or not centre.is_exact():
        raise Imprecise("an estimate is outside the range that the series bounds")
    with working_precision(plan.bits):
        series = tables.whole
        values = series.values(anchor, centre)
        _, residual = secular(series.weight(anchor), centre, values)
        region = centre + plus_minus(2 * residual / slope_estimate)
        if not tables.rho < 1 + region < tables.inverse_rho:
            raise Imprecise("a root is not told from the neighbouring poles")

        with working_precision(plan.slope_bits):
            g, slope = over_region(tables.series(plan.slope_bits), anchor, centre, values, region)
            step = residual / slope
        root = centre - step
        if not region.contains(root):
            raise Imprecise("a root is not isolated")

    # Just above a zero, the increasing function that vanishes there is positive: Q_0 = g/δ in
    # sectors 1 and 2, and f/g in the radial sector.
    what = "the secular function at a root"
    if len(values) == 1:
        side = sign(root, what)
        return count(anchor, side, side), root
    # At the pole g < 0. So where the side matters, the whole region is on that of its centre.
    g_sign, side = sign(g, what), int(centre.sgn().fmpz())
    return count(anchor, side, g_sign, g_sign), root
