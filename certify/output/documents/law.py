"""The documents of the limit law: cumulants, p-values and quantiles."""

from collections.abc import Sequence

from certify.output.documents.document import Document
from certify.rigor.enclosure import Enclosure
from certify.spectral.parameters.model import Model


def cumulants_document(model: Model, found: Sequence[Enclosure]) -> Document:
    return Document(
        {**model.to_json(), "order": len(found), "digits": found[0].digits, "cumulants": found},
        f"Cumulants of the limit law at {model}",
        ["order", "cumulant"],
        list(enumerate(found, start=1)),
    )


def pvalue_document(model: Model, rows: Sequence[tuple[str, Enclosure, Enclosure]]) -> Document:
    """A row is x as typed, P(T > x) and P(T ≤ x)."""
    columns = ["x", "sf", "cdf"]
    results = [dict(zip(columns, row, strict=True)) for row in rows]
    return Document(
        {**model.to_json(), "digits": rows[0][1].digits, "results": results},
        f"Tails of the limit law at {model}: sf = P(T > x), cdf = P(T ≤ x)",
        columns,
        rows,
    )


def quantile_document(
    model: Model, rows: Sequence[tuple[str, Enclosure]], upper: bool = False
) -> Document:
    """A row is p as typed, and the x whose lower tail is p, or whose `upper` tail is."""
    columns = ["p", "quantile"]
    results = [dict(zip(columns, row, strict=True)) for row in rows]
    inputs = {**model.to_json(), "tail": "upper" if upper else "lower", "digits": rows[0][1].digits}
    return Document(
        {**inputs, "results": results},
        f"Quantiles of the limit law at {model}: P(T {'>' if upper else '≤'} quantile) = p",
        columns,
        rows,
    )
