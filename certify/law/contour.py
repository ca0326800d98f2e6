"""The inversion integrals by the trapezoid rule, with both of its errors bounded.

With f(z) = exp(−(L(z) + zx)/2), upwards along the middle of a `Strip`,

    (1/2πi) ∫ f dz/2 = pdf(x),      (1/2πi) ∫ f dz/z = sf(x) right of 0, or −cdf(x) left of it.
"""

from typing import NamedTuple

from flint import acb, arb

from certify.law.strip import ANGLE, HALF_STRIP, Strip
from certify.rigor.balls import plus_minus
from certify.rigor.errors import Imprecise


class Values(NamedTuple):
    """Enclosures of the law's three functions at one point."""

    cdf: arb
    sf: arb
    pdf: arb


class Rule(NamedTuple):
    """Which nodes to take. Any rule is sound or refused."""

    step: arb
    tolerance: arb
    """The sums stop once the bound on their rest is below this."""
    most_nodes: int


class Node(NamedTuple):
    z: acb
    log_det: acb
    tangent: acb
    """z′(u)/i."""


class Contour:
    """The nodes at u = 0, h, 2h, …. They do not depend on x, and are kept."""

    def __init__(self, strip: Strip, rule: Rule) -> None:
        if not rule.step > 0:
            raise Imprecise("the step along the contour is not proved positive")
        self._strip, self._rule = strip, rule
        self._nodes: list[Node] = []

    @property
    def nodes(self) -> list[Node]:
        """Those that some x has needed so far."""
        return self._nodes

    def values(self, x: arb) -> Values:
        """The trapezoid sums at x, with both errors inside the balls."""
        strip, (step, tolerance, most_nodes) = self._strip, self._rule
        # The nodes at u and −u are conjugate, so these sums over u ≥ 0 are half of the whole.
        tail, density = arb(0), arb(0)
        rest_per_size = strip.truncation_bound(x, step)
        for index in range(max(1, most_nodes)):
            node = self._node(index)
            f = (-(node.log_det + node.z * x) / 2).exp()
            term = f * node.tangent if index else f * node.tangent / 2
            tail += (term / node.z).real
            density += term.real
            rest = rest_per_size * f.abs_upper()
            if not rest > tolerance:
                break
        error = plus_minus(half_discretisation_bound(strip.edge_integral_bound(x), step) + rest)
        tail = (tail * step + error * strip.reciprocal_bound) / arb.pi()
        density = (density * step + error) / (2 * arb.pi())
        if strip.is_right_of_zero:
            return Values(1 - tail, tail, density)
        return Values(-tail, 1 + tail, density)

    def _node(self, index: int) -> Node:
        if index == len(self._nodes):
            strip, transform = self._strip, self._strip.transform
            sine, cosine = acb(ANGLE, self._rule.step * index).sin_cos()
            z = strip.origin + strip.scale * sine
            log_det = transform.above_axis(z) if index else acb(transform.on_axis(z.real))
            self._nodes.append(Node(z, log_det, strip.scale * cosine))
        return self._nodes[index]


def half_discretisation_bound(edge_integral: arb, step: arb) -> arb:
    """At least half the error of the trapezoid rule with step h on the whole real line.

    If the integrand is analytic in a strip of half-width a, on whose lines the integral of its
    modulus is at most M, the rule errs by at most 2M/(exp(2πa/h) − 1).
    """
    return edge_integral / (2 * arb.pi() * HALF_STRIP / step).expm1()
