"""The three kinds of claim, and the check of every statement in each."""

from decimal import ROUND_HALF_EVEN
from fractions import Fraction
from itertools import pairwise
from math import comb

from .counting import Model
from .errors import require
from .interval import Interval, context
from .reader import Fields
from .work import length_of


def unchanged_multiplicity(dimension: int, n: int) -> int:
    """The multiplicity of c q^n among the sectors of degree 3 and more (Corollary 3.2)."""
    affected = dimension if n % 2 else comb(dimension + 1, 2)
    return comb(n + dimension - 1, n) - affected if n >= 3 else 0


def multiplicity(dimension: int, family: Fields) -> int:
    if family["sector"] == "unchanged":
        return unchanged_multiplicity(dimension, family["index"])
    return [1, dimension, (dimension - 1) * (dimension + 2) // 2][int(family["sector"])]


def check_digits(enclosure: Fields, digits: int, name: str) -> None:
    """Rounding is monotone, so if both ends round to the value, all between them does."""
    value, lower, upper = enclosure["value"], enclosure["lower"], enclosure["upper"]
    require(len(value.as_tuple().digits) == digits, f"{name}: the value must have {digits} digits")
    rounded = context(digits, ROUND_HALF_EVEN).plus
    require(
        rounded(lower) == value == rounded(upper), f"{name}: the ends do not round to the value"
    )
    exact = context(length_of(enclosure) + 2, ROUND_HALF_EVEN)
    width = exact.scaleb(exact.subtract(upper, lower), digits)
    require(0 <= width <= lower, f"{name}: the interval is reversed or too wide")


def check_inside(truth: Interval, enclosure: Fields, name: str) -> None:
    inside = enclosure["lower"] <= truth.lower and truth.upper <= enclosure["upper"]
    require(inside, f"{name}: the interval does not hold the true value")


def ends(model: Model, enclosure: Fields, sector: int) -> tuple[Interval, Interval]:
    """The ends of an eigenvalue's enclosure, as values of x."""
    scale = model.scale(sector)
    return model.number(enclosure["lower"]) / scale, model.number(enclosure["upper"]) / scale


def check_root(
    model: Model, sector: int, index: int, lower: Interval, upper: Interval, name: str
) -> None:
    holds = model.has_count(sector, lower, index + 1) and model.has_count(sector, upper, index)
    require(holds, f"{name}: the interval does not hold eigenvalue {sector}:{index}")


def exceptional_model(dimension: int, m: int, bracket: Fields, length: int, cap: int) -> Model:
    """F_m has one zero, and is positive before it and negative after it."""
    low, high = (Fraction(bracket[end]) ** 2 for end in ("lower", "upper"))
    require(0 < high - low < low / 10**20, f"the bracket of m = {m} is reversed or too wide")
    digits = length_of(bracket)
    for square, sign in (low, 1), (high, -1):
        found = Model(dimension, square, square, digits, digits).criterion(m).sign()
        require(found == sign, f"the bracket does not hold the exceptional beta of m = {m}")
    return Model(dimension, low, high, length, cap)


def model_of(certificate: Fields, cap: int) -> Model:
    dimension, beta, length = certificate["dimension"], certificate["beta"], length_of(certificate)
    if beta.exceptional:
        return exceptional_model(dimension, beta.exceptional, certificate["bracket"], length, cap)
    return Model(dimension, beta.squared, beta.squared, length, cap)


def check_spectrum(certificate: Fields, cap: int) -> str:
    dimension, levels = certificate["dimension"], certificate["levels"]
    m = certificate["beta"].exceptional
    ranks = [level["rank"] for level in levels]
    require(ranks == list(range(1, certificate["count"] + 1)), "the ranks are not 1 to count")
    merged = m and [{"sector": 0, "index": m - 1}, {"sector": "unchanged", "index": 2 * m}]
    for level in levels:
        name, families = f"level {level['rank']}", level["families"]
        check_digits(level["eigenvalue"], certificate["digits"], name)
        equal = len(families) == 1 or (m and merged in (families, families[::-1]))
        require(equal, f"{name}: it needs one family, or two that are equal by a theorem")
        parts = [multiplicity(dimension, family) for family in families]
        require(all(parts), f"{name}: there is no such family in dimension {dimension}")
        require(level["multiplicity"] == sum(parts), f"{name}: the multiplicity is wrong")
    for above, below in pairwise(levels):
        apart = above["eigenvalue"]["lower"] > below["eigenvalue"]["upper"]
        require(apart, f"level {below['rank']} is not below level {above['rank']}")

    model = model_of(certificate, cap)
    listed = dict.fromkeys([0, 1, 2, "unchanged"], 0)
    for level in levels:
        name, enclosure = f"level {level['rank']}", level["eigenvalue"]
        for family in level["families"]:
            sector, index = family["sector"], family["index"]
            listed[sector] += 1
            if sector == "unchanged":
                check_inside(model.scale(index), enclosure, name)
            else:
                check_root(model, sector, index, *ends(model, enclosure, sector), name)

    # The listed families are all different and at or above `floor`. No others may be.
    floor = model.number(levels[-1]["eigenvalue"]["lower"])
    for sector in range(3 if dimension > 1 else 2):
        complete = model.has_count(sector, floor / model.scale(sector), listed[sector])
        require(complete, f"an eigenvalue of sector {sector} is missing")
    complete = dimension == 1 or model.scale(3 + listed["unchanged"]).upper < floor.lower
    require(complete, "an unchanged eigenvalue is missing")
    return (
        f"the listed levels, 1 to {len(levels)}, are the largest distinct eigenvalues of the BHEP "
        "operator, in order and with none missing; their families and multiplicities are right"
    )


def radial_interval(model: Model, index: int, m: int | None, x: Fields) -> int | None:
    """A radial root is within one interval of the pole ρ^(index + 1). On which side is it?"""
    if m == index + 1:
        return None
    pole = model.rho ** (index + 1)
    if x["lower"] > pole.upper or x["upper"] < pole.lower:
        return index if x["lower"] > pole.upper else index + 1
    return index if model.criterion(index + 1).sign() < 0 else index + 1


def check_roots(certificate: Fields, cap: int) -> str:
    sector, first, roots = certificate["sector"], certificate["first"], certificate["roots"]
    indices, m = range(first, first + certificate["count"]), certificate["beta"].exceptional
    require([root["index"] for root in roots] == list(indices), "the indices are not those claimed")
    require(sector < 2 or certificate["dimension"] > 1, "there is no sector 2 in dimension 1")
    for root in roots:
        for key in "x", "eigenvalue":
            check_digits(root[key], certificate["digits"], f"root {root['index']}, {key}")

    model = model_of(certificate, cap)
    for index, root in zip(indices, roots, strict=True):
        # The root is in both enclosures if it is between their inner ends.
        low, high = ends(model, root["eigenvalue"], sector)
        lower = model.number(max(low.upper, root["x"]["lower"]))
        upper = model.number(min(high.lower, root["x"]["upper"]))
        check_root(model, sector, index, lower, upper, f"root {index}")
        interval = index if sector else radial_interval(model, index, m, root["x"])
        require(root["interval"] == interval, f"root {index}: the interval number is wrong")

    # The indices are consecutive, so no other root lies between those listed.
    taken = {root["interval"] for root in roots}
    places = [m if root["interval"] is None else root["interval"] for root in roots]
    empty = [k for k in range(places[0] if first else 0, places[-1]) if k not in taken]
    require(certificate["empty_intervals"] == empty, "the list of empty intervals is wrong")
    return (
        f"the listed roots are numbers {first} to {indices[-1]} of sector {sector} of the BHEP "
        "operator; their eigenvalues, their intervals and the empty intervals are right"
    )


def check_exceptional(certificate: Fields, cap: int) -> str:
    dimension, coincidences = certificate["dimension"], certificate["coincidences"]
    listed = [coincidence["m"] for coincidence in coincidences]
    require(listed == certificate["m"] != [], "the coincidences are not those of the claimed m")
    require(len(set(listed)) == len(listed), "a coincidence is repeated")
    for m, coincidence in zip(listed, coincidences, strict=True):
        for key in "beta", "rho", "eigenvalue":
            check_digits(coincidence[key], certificate["digits"], f"m = {m}, {key}")
        total = 1 + unchanged_multiplicity(dimension, 2 * m)
        require(coincidence["multiplicity"] == total, f"m = {m}: the multiplicity is wrong")
        bracket = coincidence["bracket"]
        model = exceptional_model(dimension, m, bracket, length_of(coincidence), cap)
        beta = model.number(bracket["lower"], bracket["upper"])
        for key, truth in ("beta", beta), ("rho", model.rho), ("eigenvalue", model.scale(2 * m)):
            check_inside(truth, coincidence[key], f"m = {m}, {key}")
        # cρ^m is a pole of sector 2, and a count that succeeds shows it is no root of sector 1.
        model.count(1, model.q ** (2 * m - 1))
    return (
        f"for each listed m ({len(listed)} in all), the listed beta is the only one at which "
        "c rho^m is a radial eigenvalue of the BHEP operator; rho, that eigenvalue and its total "
        "multiplicity are right"
    )
