"""The entries of a table in the file, against what we compute for its caption's d and β.

A reference value must be the proved value, rounded to the digits it shows, and a multiplicity must
be exact. The other two columns are what two numerical methods give, which is not the true value.
We run those methods again, in floating point, so a refutation there is evidence and no proof.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from certify.law.cumulants import cumulants
from certify.rigor.enclosure import Enclosure
from certify.rigor.errors import InputError, Undecided
from certify.spectral.spectrum.levels import spectrum
from proofs_checks.numerics import Approximation, nystrom, rayleigh_ritz
from proofs_checks.source.findings import Finding
from proofs_checks.source.fingerprints import Fingerprint, digest
from proofs_checks.source.statements import Statement
from proofs_checks.source.tabular import Entry, Tabular, read_tabular

NOISE = Fraction(1, 10**10)
"""The relative error allowed to our floating-point run. It is at most a hundredth of a unit in the
eighth digit, and far above the rounding of a double."""

ACCURACY = Fraction(1, 10**6)
"""The distance from the true value that the paper promises for both numerical columns."""

_GUARD_DIGITS = 12
"""Beyond the longest entry, so that an enclosure hardly ever straddles a rounding boundary."""

_LIMITS = {"dimension": 100, "cutoff": 120, "nodes": 64}
_HIGHEST = {"nu": 30, "kappa": 8}
"""With `_LIMITS`, about twice the paper's sizes or more. They keep a table to about a second."""

_SYMBOLS = {"nu": "ν", "kappa": "κ"}


@dataclass(frozen=True)
class _Quantity:
    proved: Enclosure
    multiplicity: int | None
    approximations: dict[str, Decimal | None]


def check_table(statement: Statement, known: Fingerprint) -> Finding:
    table = read_tabular(statement)
    try:
        quantities = _quantities(table)
    except (InputError, Undecided, ValueError) as error:
        return Finding(None, f"its entries were not checked: {error}")
    outcomes = [(e, *_judge(e, quantities[e.quantity, e.number])) for e in table.entries]
    held = sum(bool(holds) and entry.column != "multiplicity" for entry, holds, _ in outcomes)
    for sought in (False, None):
        if faults := [(entry, why) for entry, holds, why in outcomes if holds is sought]:
            reason = "; ".join(f"{_name(entry)} {why}" for entry, why in faults[:3])
            more = f"; and {len(faults) - 3} more" if len(faults) > 3 else ""
            return Finding(sought, reason + more, line=faults[0][0].place.line, entries=held)
    if digest(table.frame) != known.opening:
        reason = "the entries that were read hold, but its caption, rows or digits are not the same"
        return Finding(None, reason, entries=held)
    reason = (
        f"{held} entries and {len(outcomes) - held} multiplicities agree with ours: the reference "
        "column and the multiplicities by proof, the two numerical columns in floating point"
    )
    return Finding(True, reason, entries=held)


def _quantities(table: Tabular) -> dict[tuple[str, int], _Quantity]:
    if missing := {"beta", *_LIMITS} - table.settings.keys():
        raise ValueError(f"the caption does not give the {min(missing)}")
    sizes = {name: int(table.settings[name]) for name in _LIMITS}
    highest = {
        quantity: max((e.number for e in table.entries if e.quantity == quantity), default=1)
        for quantity in _HIGHEST
    }
    for name, size in (sizes | highest).items():
        if size > (limit := (_LIMITS | _HIGHEST)[name]):
            raise ValueError(f"{_SYMBOLS.get(name, name)} goes to {size}, and we stop at {limit}")
    d, beta = sizes["dimension"], table.settings["beta"]
    digits = max((len(e.value.as_tuple().digits) for e in table.entries), default=0) + _GUARD_DIGITS
    methods: dict[str, Approximation] = {
        "Rayleigh–Ritz": rayleigh_ritz(d, float(beta), sizes["cutoff"]),
        "Nyström": nystrom(d, float(beta), sizes["nodes"]),
    }

    def found() -> Iterator[tuple[tuple[str, int], _Quantity]]:
        for level in spectrum(d, beta, highest["nu"], digits):
            sector, index = level.families[0].sector, level.families[0].index
            # An unchanged level N is the top of the block of degree N.
            place = (index, 0) if isinstance(sector, str) else (sector, index)
            values = {name: method.eigenvalue(*place) for name, method in methods.items()}
            yield ("nu", level.rank), _Quantity(level.eigenvalue, level.multiplicity, values)
        for r, kappa in enumerate(cumulants(d, beta, order=highest["kappa"], digits=digits), 1):
            values = {name: method.cumulant(r) for name, method in methods.items()}
            yield ("kappa", r), _Quantity(kappa, None, values)

    return dict(found())


def _judge(entry: Entry, quantity: _Quantity) -> tuple[bool | None, str]:
    """Whether the entry holds, and what to say if it does not."""
    if entry.column == "multiplicity":
        return (
            entry.value == quantity.multiplicity,
            f"but the multiplicity is {quantity.multiplicity}",
        )
    printed, digits = Fraction(entry.value), len(entry.value.as_tuple().digits)
    half_unit = Fraction(10) ** (entry.value.adjusted() - digits + 1) / 2
    lower, upper = quantity.proved.lower, quantity.proved.upper
    farthest = max(abs(printed - lower), abs(printed - upper))
    proved = f"the proved value is {quantity.proved.value:.{max(digits, 8) + 1}e}"
    if entry.column == "reference":
        if printed < lower - half_unit or printed > upper + half_unit:
            return False, f"but {proved}"
        return farthest <= half_unit or None, f"and {proved}, too near halfway to round"
    ours = quantity.approximations[entry.column]
    if ours is None:
        return None, "but at that size the method does not reach this level"
    if abs(printed - Fraction(ours)) > half_unit + NOISE * abs(Fraction(ours)):
        return False, f"but the method gives {ours:.9e} in floating point ({proved})"
    return farthest <= ACCURACY or None, f"as the method gives, but {proved}: not within 1e-6"


def _name(entry: Entry) -> str:
    value = entry.value if entry.column == "multiplicity" else f"{entry.value:e}"
    name = f"{_SYMBOLS[entry.quantity]}{entry.number}"
    return f"the {entry.column} entry of {name} at line {entry.place.line} is {value},"
