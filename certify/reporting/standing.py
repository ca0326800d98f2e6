"""How far each of the paper's eleven results is checked, and what is left to the reader."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from certify.output.documents.audit import Claim, outcome
from proofs_checks.claims.labels import LABELS
from proofs_checks.source.fingerprints import known_paper

# Each result with our name for it, and those on which its proof builds by the paper's Figure 1.
_RESULTS = {
    "Theorem 3.1": (
        "the complete spectrum",
        ("Proposition 4.2", "Proposition 4.3", "Proposition 4.4", "Proposition 4.5", "Lemma 4.7"),
    ),
    "Corollary 3.2": ("the multiplicities", ("Theorem 3.1", "Proposition 4.1")),
    "Theorem 3.3": ("the Henze–Zirkler operator", ("Theorem 3.1", "Proposition 4.4")),
    "Proposition 4.1": ("the Hermite basis", ()),
    "Proposition 4.2": ("the Laguerre basis", ("Proposition 4.1",)),
    "Proposition 4.3": ("the blocks", ("Proposition 4.2",)),
    "Proposition 4.4": ("positivity and the trace", ()),
    "Proposition 4.5": ("the radial determinant", ("Proposition 4.3",)),
    "Corollary 4.6": ("exceptional β", ("Theorem 3.1",)),
    "Lemma 4.7": ("compression", ()),
    "Proposition 4.8": (
        "the eigenfunctions",
        ("Theorem 3.1", "Proposition 4.2", "Proposition 4.3"),
    ),
}


@dataclass(frozen=True)
class Standing:
    """One result. Its claims are those that cover it, or an equation inside it."""

    label: str
    number: str
    subject: str
    claims: Sequence[Claim]
    builds_on: Sequence[str]

    def having(self, *outcomes: str) -> list[Claim]:
        return [claim for claim in self.claims if outcome(claim) in outcomes]

    @property
    def gaps(self) -> list[Claim]:
        """The claims that leave a step to the reader."""
        return [claim for claim in self.claims if claim["gap"]]

    @property
    def left_to_the_reader(self) -> list[str]:
        return list(dict.fromkeys(claim["gap"] for claim in self.gaps))

    @property
    def assumes(self) -> list[str]:
        return list(dict.fromkeys(fact for claim in self.claims for fact in claim["assumes"]))

    def to_json(self) -> dict[str, object]:
        def ids(claims: Iterable[Claim]) -> list[str]:
            return [claim["id"] for claim in claims]

        return {
            "label": self.label,
            "number": self.number,
            "proved": ids(self.having("proved")),
            "proved_in_part": ids(self.having("in-part")),
            "at_points": ids(self.having("at-points")),
            "floating_point": ids(self.having("floating-point")),
            "in_doubt": ids(self.having("fails", "undecided")),
            "left_to_the_reader": ids(self.gaps),
            "assumes": self.assumes,
            "builds_on": self.builds_on,
        }


def standings(claims: Sequence[Claim]) -> list[Standing]:
    found = []
    for label, place in LABELS.items():
        if place.number in _RESULTS:
            parts = {label, *(each.identity for each in known_paper() if each.theorem == label)}
            covering = [claim for claim in claims if parts.intersection(claim["labels"])]
            subject, builds_on = _RESULTS[place.number]
            found.append(Standing(label, place.number, subject, covering, builds_on))
    return found


def resting_on_arguments(results: Sequence[Standing]) -> tuple[int, int]:
    """How many results have a step that no program checks, and how many more build on one."""
    by_number = {result.number: result for result in results}
    own = [result for result in results if result.gaps or not result.claims]
    inherited = [
        result
        for result in results
        if result not in own and any(each in own for each in _foundations(result, by_number))
    ]
    return len(own), len(inherited)


def _foundations(result: Standing, by_number: Mapping[str, Standing]) -> Iterator[Standing]:
    for number in result.builds_on:
        yield by_number[number]
        yield from _foundations(by_number[number], by_number)


def caveat(results: Sequence[Standing]) -> str:
    """What a clean audit does not show, as a clause."""
    if resting := sum(resting_on_arguments(results)):
        verb = "rests" if resting == 1 else "rest"
        share = f"{resting} of the paper's {len(results)}"
        share = f"all {resting} of the paper's" if resting == len(results) else share
        return f"{share} results {verb} on an argument that no program checks"
    return "the checks take textbook theorems for granted"


def results_summary(results: Sequence[Standing]) -> str:
    own, inherited = resting_on_arguments(results)
    return (
        f"This is no machine proof of the paper. Of its {len(results)} results, {own} leave a step "
        "of their own proof to the reader"
        + (f", and {inherited} more {'builds' if inherited == 1 else 'build'} on those")
        * bool(inherited)
        + ". The checks also take for granted the textbook facts that they list."
    )
