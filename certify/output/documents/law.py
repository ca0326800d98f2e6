"""The documents of the limit law: cumulants, p-values and quantiles."""

from collections.abc import Sequence
from typing import cast

from certify.output.documents.document import Document
from certify.rigor.enclosure import Enclosure
from certify.spectral.parameters.model import Model


def cumulants_document(model: Model, found: Sequence[Enclosure]) -> Document:
    return Document(
        {**model.to_json(), "order": len(found), "digits": found[0].digits, "cumulants": [*found]},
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
    model: Model,
    rows: Sequence[tuple[str, Enclosure]],
    upper: bool = False,
    telling_digits: int | None = None,
) -> Document:
    """A row is p as typed, and the x whose lower tail is p, or whose `upper` tail is."""
    columns = ["p", "quantile"]
    results = [dict(zip(columns, row, strict=True)) for row in rows]
    inputs = {**model.to_json(), "tail": "upper" if upper else "lower", "digits": rows[0][1].digits}
    data, notes = {**inputs, "results": results}, []
    if telling_digits is not None:
        data["digits_to_tell_apart"] = telling_digits
        notes.append(
            f"At {model}, quantiles print alike: about --digits {telling_digits} would tell "
            "them apart."
        )
    title = f"Quantiles of the limit law at {model}: {_meaning(upper)}"
    return Document(data, title, columns, rows, notes)


def quantile_table_document(points: Sequence[Document], upper: bool) -> Document:
    """A row for each document of `quantile_document`, and a column for each p."""
    return Document(
        {"points": [point.data for point in points]},
        f"Quantiles of the limit law, a column for each p: {_meaning(upper)}",
        ["dimension", "beta", *(str(p) for p, _ in points[0].rows)],
        [
            [
                cast(int, point.data["dimension"]),
                str(point.data["beta"]),
                *(quantile for _, quantile in point.rows),
            ]
            for point in points
        ],
        [note for point in points for note in point.notes],
    )


def _meaning(upper: bool) -> str:
    return f"P(T {'>' if upper else '≤'} quantile) = p"
