"""The raised and lowered parts of plain text such as ρ^m, D^(1/2), F_0 and h_{d,ℓ}."""

import re
from collections.abc import Iterator

_SCRIPT = re.compile(r"(?<=[^\s_^])([_^])(?:\{([^{}]*)\}|\(([^()]*)\)|(\d+k?|[^\W\d_])(?![^\W_]))")


def with_scripts(text: str) -> Iterator[tuple[str, str]]:
    """Each piece with "sub", "sup" or "". What is unclear stays as it is."""
    end = 0
    for match in _SCRIPT.finditer(text):
        yield "", text[end : match.start()]
        yield "sub" if match[1] == "_" else "sup", match[2] or match[3] or match[4] or ""
        end = match.end()
    yield "", text[end:]
