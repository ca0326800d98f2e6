"""The secular function, the eigenvalue count, and the one step that turns them into a proof.

At x = ρ^anchor·(1 + δ), with w the anchor's weight and R_j as in `series`:

    g = δ·Q_0             = δ R_0 − w
    f = δ·(Q_0 Q_2 − Q_1²) = g R_2 − δ R_1²      (radial; in sectors 1 and 2, f = g)

Both are analytic across the pole, and the zeros of f are exactly the sector's eigenvalues, those
on the pole included. See "The count" and "Proving a root" in docs/proofs/spectrum.md.
"""

from collections.abc import Iterable, Sequence
from itertools import repeat, starmap
from operator import add, mul
from typing import TypeAlias

from flint import arb

from certify.rigor.balls import sign
from certify.rigor.errors import Imprecise
from certify.rigor.precision import working_precision
from certify.spectral.secular.series import Real, Tables

Estimate: TypeAlias = tuple[int, Real, Real]
"""An anchor, an offset and the slope of the secular function there. None of it is trusted."""

_FOUR, _TWICE_EITHER_WAY = arb(4), arb(0, 2)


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


def drift_bound(tables: Tables, centre: arb, shift: arb) -> arb:
    """A ball that holds the relative change of each term of a slope, from the centre to its shift.

    A term is a constant over the square of a gap. If the shift is at most ε ≤ 1/4 of the gap, the
    term changes by at most 4ε of its size. No gap is less than room/span.
    """
    lowest, highest, span = tables.neighbours
    room, reach = (centre - lowest) * (highest - centre), shift * span * _FOUR
    if not room > reach:
        raise Imprecise("a root is not told from the neighbouring poles")
    return reach / room


def over_region(
    values: list[arb], slopes: list[arb], shift: arb, drift: arb
) -> tuple[list[arb], list[arb]]:
    """R_j and their slopes on all of centre + shift, from those at the centre."""
    # The terms of the slopes of R_0 and R_2 are positive. Those of R_1 are no larger than R_2's.
    mass = slopes[0] + slopes[0] * drift
    if len(values) == 1:
        return [values[0] + mass * shift], [mass]
    spread = slopes[2] * drift
    slopes = [mass, slopes[1] + spread, slopes[2] + spread]
    return list(map(add, values, map(mul, slopes, repeat(shift)))), slopes


def prove_roots(tables: Tables, estimates: Iterable[Estimate[arb]]) -> list[tuple[int, arb]]:
    """For each, the index of an eigenvalue and a ball that holds its offset, by one Newton step.

    If centre − f(centre)/f'(X) lies within a ball X that holds the centre, it holds the only zero
    of f in X. The count just above that zero is its index. The centre must be exact, and needs
    half the accuracy that is wanted. So does f', which makes f(centre) the one costly evaluation.
    """
    plan, whole = tables.plan, tables.whole
    with working_precision(plan.bits):
        evaluated, steps = [], []
        for anchor, centre, slope_estimate in estimates:
            if anchor not in plan.anchors or not centre.is_exact():
                raise Imprecise("an estimate is outside the range that the series bounds")
            point = whole.point(anchor, centre)
            values, weight = whole.values(point), whole.weight(anchor)
            _, residual = secular(weight, centre, values)
            evaluated.append((anchor, centre, slope_estimate, point, values, weight, residual))

        with working_precision(plan.slope_bits):
            shorter = tables.series(plan.slope_bits)
            for anchor, centre, slope_estimate, point, values, weight, residual in evaluated:
                shift = residual / slope_estimate * _TWICE_EITHER_WAY
                region, drift = centre + shift, drift_bound(tables, centre, shift)
                values, slopes = over_region(values, shorter.slopes(point), shift, drift)
                g = region * values[0] - weight
                step = residual / secular_slope(g, region, values, slopes)
                if step not in shift:
                    raise Imprecise("a root is not isolated")
                steps.append((anchor, centre, step, g if len(values) > 1 else None))
        return list(starmap(_indexed, steps))


def _indexed(anchor: int, centre: arb, step: arb, radial_g: arb | None) -> tuple[int, arb]:
    """Just above a zero, the increasing function that vanishes there is positive.

    That is Q_0 = g/δ in sectors 1 and 2, and f/g in the radial sector.
    """
    root, what = centre - step, "the secular function at a root"
    if radial_g is None:
        side = sign(root, what)
        return count(anchor, side, side), root
    # At the pole g < 0. So where the side matters, the whole region is on that of its centre.
    g_sign, side = sign(radial_g, what), int(centre.sgn().fmpz())
    return count(anchor, side, g_sign, g_sign), root
