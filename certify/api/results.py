"""What all results share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any, TypeVar

from certify.output.documents.document import Document
from certify.rigor.progress import Progress

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


class Result(ABC):
    """An answer together with its question, so that it can be shown without further arguments.

    One that has a picture adds `figure()`, and one that has a certificate `certificate_text()`.
    """

    @abstractmethod
    def document(self) -> Document: ...

    def render(self, format: str) -> str:
        return self.document().render(format)


def extended(kind: Callable[..., Outcome], found: Any, **more: object) -> Outcome:
    """One of the engine's dataclasses as an instance of its subclass `kind`."""
    return kind(**{each.name: getattr(found, each.name) for each in fields(found)}, **more)


def map_with_progress(
    step: Callable[[Item], Outcome], items: Sequence[Item], progress: Progress
) -> tuple[Outcome, ...]:
    outcomes = []
    for item in items:
        outcomes.append(step(item))
        progress(len(outcomes), len(items))
    return tuple(outcomes)
