"""A result as a certificate: a file that the independent checker can prove again.

docs/certificates.md specifies the format. Nothing here is trusted by the checker.
"""

import json
import math
import re
from collections.abc import Iterable, Sequence

from certify.rigor.enclosure import Enclosure, enclose
from certify.rigor.exact import integer_text, number_text
from certify.rigor.precision import bits_for, refine
from certify.spectral.coincidences.exceptional import Coincidence
from certify.spectral.parameters.model import Model, rational_root
from certify.spectral.spectrum.levels import Spectrum
from certify.spectral.spectrum.roots import Roots

_CLAIMS = {
    "spectrum": "These are the largest distinct eigenvalues of the BHEP operator, in order, "
    "with their multiplicities, and none is missing.",
    "roots": "These are consecutive eigenvalues of one sector of the BHEP operator, "
    "with their indices and their places among the poles.",
    "exceptional": "For each m this is the only beta at which c rho^m is a radial eigenvalue "
    "of the BHEP operator, with the total multiplicity of that eigenvalue.",
}
_GUARD_BITS = 32


def spectrum_certificate(spectrum: Spectrum) -> str:
    levels = [
        {
            "rank": level.rank,
            "eigenvalue": level.eigenvalue.to_json(),
            "multiplicity": integer_text(level.multiplicity),
            "families": [family.to_json() for family in level.families],
        }
        for level in spectrum
    ]
    beta = _beta_fields(spectrum.model, [level.eigenvalue for level in spectrum])
    body: dict[str, object] = {**beta, "count": len(levels), "levels": levels}
    return _text("spectrum", spectrum.model.dimension, spectrum.digits, body)


def roots_certificate(roots: Roots) -> str:
    enclosures = [enclosure for root in roots for enclosure in (root.x, root.eigenvalue)]
    body = {
        **_beta_fields(roots.model, enclosures),
        "sector": roots.sector,
        "first": roots[0].index,
        "count": len(roots),
        "roots": [
            {
                "index": root.index,
                "interval": root.interval,
                "x": root.x.to_json(),
                "eigenvalue": root.eigenvalue.to_json(),
            }
            for root in roots
        ],
        "empty_intervals": list(roots.empty_intervals),
    }
    return _text("roots", roots.model.dimension, roots.digits, body)


def exceptional_certificate(dimension: int, coincidences: Sequence[Coincidence]) -> str:
    entries = [
        {
            "m": found.m,
            "beta": found.beta.to_json(),
            "rho": found.rho.to_json(),
            "eigenvalue": found.eigenvalue.to_json(),
            "multiplicity": integer_text(found.multiplicity),
            "bracket": _bracket(
                Model.checked(dimension, f"exceptional:{found.m}"),
                [found.beta, found.rho, found.eigenvalue],
            ),
        }
        for found in coincidences
    ]
    body: dict[str, object] = {"m": [found.m for found in coincidences], "coincidences": entries}
    return _text("exceptional", dimension, coincidences[0].beta.digits, body)


def _text(kind: str, dimension: int, digits: int, body: dict[str, object]) -> str:
    head = {"format": "bhep-certificate", "version": 1, "kind": kind, "claim": _CLAIMS[kind]}
    return json.dumps({**head, "dimension": dimension, "digits": digits, **body}, indent=2) + "\n"


def _beta_fields(model: Model, enclosures: Iterable[Enclosure]) -> dict[str, object]:
    if model.beta.square is None:
        return {"beta": model.beta.text, "bracket": _bracket(model, enclosures)}
    # The format allows few forms of β, which keeps a checker's parser small.
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", model.beta.text):
        return {"beta": model.beta.text}
    if root := rational_root(model.beta.square):
        return {"beta": number_text(root, "beta")}
    return {"beta": f"sqrt({number_text(model.beta.square, 'beta')})"}


def _bracket(model: Model, enclosures: Iterable[Enclosure]) -> dict[str, str | None]:
    """An exceptional β, so narrowly that a checker can confirm `enclosures` over all of it."""
    length = max(len(end or "") for each in enclosures for end in each.to_json().values())
    digits = length + 40 + math.ceil(10 * math.sqrt(length))
    ends = refine(
        lambda _: enclose(model.beta_ball(), digits), bits_for(digits) + _GUARD_BITS
    ).to_json()
    return {"lower": ends["lower"], "upper": ends["upper"]}
