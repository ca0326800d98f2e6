"""The inversion integrals on a hyperbola, by the trapezoid rule with every error bounded.

With f(z) = exp(−(L(z) + zx)/2), upwards along z(u) = origin + scale·sin(α + iu),

    (1/2πi) ∫ f dz/2 = pdf(x),      (1/2πi) ∫ f dz/z = sf(x) right of 0, or −cdf(x) left of it.

The strip |Im u| ≤ 3/8 is the union of the hyperbolas with angles γ from α − 3/8 to α + 3/8 < π/4.
Their vertices v run from `left` to `right`, and `slack` = x + L′(right) is positive. Both bounds
come from one fact, proved in docs/proofs/limit-law.md: away from the vertex along each hyperbola,

    |f(z)| · exp(slack · Re z/2) never increases.                                              (∗)
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from flint import acb, arb

from certify.law.saddle import Tilt
from certify.law.transform import Transform
from certify.rigor.balls import plus_minus
from certify.rigor.errors import Imprecise

# Dyadic, so that the floats are exact.
_ANGLE = 13 / 32
_HALF_STRIP = 12 / 32

_MAX_PARAMETER = 40  # By this u, a contour that is placed well has long decayed.


@dataclass(frozen=True)
class Values:
    """Enclosures of the law's three functions at one point."""

    cdf: arb
    sf: arb
    pdf: arb


@dataclass(frozen=True)
class _Node:
    z: acb
    log_det: acb
    tangent: acb
    """z′(u)/i."""


class Contour:
    """A contour made for `accuracy` bits at x. It is sound at any x, and tight near this one."""

    def __init__(self, transform: Transform, saddle: Tilt, x: arb, accuracy: int) -> None:
        self._transform = transform
        self._tolerance = saddle.width * arb(2) ** -(accuracy + 3)
        self._saddle = saddle

        # The strip lies left of the saddle, and on the saddle's side of 0 if there is room.
        if saddle.z > 1.5 * saddle.width:
            unit = saddle.width.min(saddle.z / 3).mid()
            near = saddle.z - unit
        else:
            unit = saddle.width
            near = saddle.z.min(arb(0)) - unit
        self._scale = (2 * unit).mid()
        self._origin = (near - self._scale * arb(_ANGLE + _HALF_STRIP).sin()).mid()

        self._left, right = self._vertex(_ANGLE - _HALF_STRIP), self._vertex(_ANGLE + _HALF_STRIP)
        self._is_right_of_zero = self._left > 0
        if not (self._is_right_of_zero or right < 0):
            raise Imprecise("the contour is not proved to avoid the pole at 0")
        # Every hyperbola keeps Re z − v ≤ |Im z|, so |z| is at least this in the strip.
        self._clearance = self._left if self._is_right_of_zero else -right / arb(2).sqrt()
        self._log_det_left = transform.on_axis(self._left)
        # −L is convex, so the slope of a chord from `right` is at least −L′(right).
        chord = unit / 8
        self._mean_bound = (transform.on_axis(right) - transform.on_axis(right + chord)) / chord

        # The step at which `discretisation_bound` meets the tolerance.
        excess = self._edge_integral(x) / (arb.pi() * self._target(x))
        self._step = (2 * arb.pi() * _HALF_STRIP / (excess + 8).log()).mid()
        if not self._step > 0:
            raise Imprecise("the step along the contour is not found")
        self._nodes: list[_Node] = []

    def values(self, x: arb) -> Values:
        """The trapezoid sums at x, with both errors inside the balls."""
        tail, density = arb(0), arb(0)
        target, rest_per_size = self._target(x), self._truncation_factor(x)
        for index, node in enumerate(self._all_nodes()):
            f = (-(node.log_det + node.z * x) / 2).exp()
            term = f * node.tangent
            if index == 0:  # Every other node stands for its mirror image too.
                term /= 2
            tail += (term / node.z).real
            density += term.real
            rest = rest_per_size * f.abs_upper()
            if not rest > target:
                break
        error = plus_minus(self._discretisation_bound(x) + rest)
        tail = tail * self._step / arb.pi() + error / self._clearance
        density = (density * self._step / arb.pi() + error) / 2
        if self._is_right_of_zero:
            return Values(1 - tail, tail, density)
        return Values(-tail, 1 + tail, density)

    def _discretisation_bound(self, x: arb) -> arb:
        """The trapezoid rule's error in (1/2πi) ∫ f·k dz, for any k analytic with |k| ≤ 1.

        In a strip of half-width a, on whose lines the integral of the modulus is at most M, the
        rule with step h errs by at most 2M/(exp(2πa/h) − 1).
        """
        ratio = 2 * arb.pi() * _HALF_STRIP / self._step
        return self._edge_integral(x) / (arb.pi() * ratio.expm1())

    def _edge_integral(self, x: arb) -> arb:
        """M ≥ ∫ |f| |dz| along every hyperbola of the strip.

        f falls along the real axis up to `right`, so by (∗), |f| ≤ f(left)·exp(−b(cosh u − 1)).
        """
        size = (-(self._log_det_left + self._left * x) / 2).exp()
        return 2 * size * self._decay_integral(x, _ANGLE - _HALF_STRIP)

    def _truncation_factor(self, x: arb) -> arb:
        """Times |f| at a node, a bound on what all later nodes and their mirror images add.

        By (∗), |f| falls from the node u₀ at least like exp(−b(cosh u − cosh u₀)), and the term at
        a node is at most exp(h) times the integral of that bound over the step before it.
        """
        return self._step.exp() * self._decay_integral(x, _ANGLE) / arb.pi()

    def _decay_integral(self, x: arb, angle: float) -> arb:
        """A bound on ∫ exp(−b(cosh u − cosh u₀)) |dz| over u ≥ u₀ ≥ 0, b = slack·scale·sin γ/2.

        |dz/du| ≤ scale·cosh u = scale·(sinh u + exp(−u)), which integrates to scale·(1/b + 1).
        """
        slack = x - self._mean_bound
        if not slack > 0:
            raise Imprecise("the contour is not proved to lie left of the saddle point")
        return self._scale + 2 / (slack * arb(angle).sin())

    def _target(self, x: arb) -> arb:
        """The error to allow: the integral is about f at the saddle, times its width."""
        return (self._saddle.log_integrand(x).exp() * self._tolerance).mid()

    def _vertex(self, angle: float) -> arb:
        return self._origin + self._scale * arb(angle).sin()

    def _all_nodes(self) -> Iterator[_Node]:
        """The nodes at u = 0, h, 2h, …. They do not depend on x, and are kept."""
        for index in itertools.count():
            if index == len(self._nodes):
                self._nodes.append(self._node(self._step * index))
            yield self._nodes[index]

    def _node(self, u: arb) -> _Node:
        if u > _MAX_PARAMETER:
            raise Imprecise("the integrand is not seen to decay")
        sine, cosine = acb(_ANGLE, u).sin_cos()
        z = self._origin + self._scale * sine
        above_axis, on_axis = self._transform.above_axis, self._transform.on_axis
        return _Node(
            z, acb(on_axis(z.real)) if u.is_zero() else above_axis(z), self._scale * cosine
        )
