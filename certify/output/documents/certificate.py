"""A result as a certificate: a file that the independent checker can prove again.

docs/certificates.md specifies the format. Nothing here is trusted by the checker. A `bracket`
encloses an exceptional β, and is None for any other.
"""

import json
import re
from collections.abc import Sequence

from certify.rigor.enclosure import Enclosure
from certify.rigor.errors import InputError
from certify.rigor.exact import integer_text, number_text, quoted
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


def spectrum_certificate(spectrum: Spectrum, bracket: Enclosure | None) -> str:
    levels = [
        {
            "rank": level.rank,
            "eigenvalue": level.eigenvalue.to_json(),
            "multiplicity": integer_text(level.multiplicity),
            "families": [family.to_json() for family in level.families],
        }
        for level in spectrum
    ]
    beta = _beta_fields(spectrum.model, bracket)
    body: dict[str, object] = {**beta, "count": len(levels), "levels": levels}
    return _text("spectrum", spectrum.model.dimension, spectrum.digits, body)


def roots_certificate(roots: Roots, bracket: Enclosure | None) -> str:
    body = {
        **_beta_fields(roots.model, bracket),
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


def exceptional_certificate(
    dimension: int, coincidences: Sequence[Coincidence], brackets: Sequence[Enclosure]
) -> str:
    entries = [
        {
            "m": found.m,
            "beta": found.beta.to_json(),
            "rho": found.rho.to_json(),
            "eigenvalue": found.eigenvalue.to_json(),
            "multiplicity": integer_text(found.multiplicity),
            "bracket": _ends(bracket),
        }
        for found, bracket in zip(coincidences, brackets, strict=True)
    ]
    body: dict[str, object] = {"m": [found.m for found in coincidences], "coincidences": entries}
    return _text("exceptional", dimension, coincidences[0].beta.digits, body)


def _text(kind: str, dimension: int, digits: int, body: dict[str, object]) -> str:
    head = {"format": "bhep-certificate", "version": 1, "kind": kind, "claim": _CLAIMS[kind]}
    return json.dumps({**head, "dimension": dimension, "digits": digits, **body}, indent=2) + "\n"


def stated_beta(model: Model) -> str:
    """β in one of the few forms that the format allows, which keeps a checker's parser small."""
    beta = model.beta
    if beta.square_term is not None:
        raise InputError(
            f"no certificate can be written for beta {quoted(beta.text)}: the checker takes "
            "only a rational, the square root of one, or exceptional:M"
        )
    if beta.square is None or re.fullmatch(r"[0-9]+(\.[0-9]+)?", beta.text):
        return beta.text
    if root := rational_root(beta.square):
        return number_text(root, "beta")
    return f"sqrt({number_text(beta.square, 'beta')})"


def _beta_fields(model: Model, bracket: Enclosure | None) -> dict[str, object]:
    if model.beta.exceptional is None:
        return {"beta": stated_beta(model)}
    if bracket is None:
        raise TypeError("an exceptional beta needs its bracket")
    return {"beta": stated_beta(model), "bracket": _ends(bracket)}


def _ends(bracket: Enclosure) -> dict[str, str | None]:
    ends = bracket.to_json()
    return {"lower": ends["lower"], "upper": ends["upper"]}
