"""What a claim displays, printed from the expressions that it checks.

A line is a template, a `Name` (shown with its definition), or a tuple of them. A template types
only names, relations and signs such as ∫ or Σ. Each formula in it is a placeholder, «key» or
«key[0]», for one of the claim's `stated` values or `terms`.
"""

import inspect
import re
from collections.abc import Mapping
from typing import Any, TypeAlias

from proofs_checks.claims.tools.latex import latex
from proofs_checks.claims.tools.names import Name

Line: TypeAlias = str | Name | tuple[str | Name, ...]

PLACEHOLDER = re.compile(r"«(\w+)(?:\[(\d+)\])?»")


def printed(line: Line, stated: Mapping[str, Any], terms: Mapping[str, Any] | None = None) -> str:
    """A term that is a function is called with the stated values that its parameters name."""
    if isinstance(line, tuple):
        return r", \quad ".join(printed(part, stated, terms) for part in line)
    if isinstance(line, Name):
        return f"{latex(line)} = {latex(line.value)}"

    def fill(placeholder: re.Match[str]) -> str:
        key, index = placeholder.groups()
        value = terms[key] if terms and key in terms else stated[key]
        if inspect.isfunction(value):
            value = value(**{name: stated[name] for name in inspect.signature(value).parameters})
        before = placeholder.string[: placeholder.start()]
        value = value if index is None else value[int(index)]
        if isinstance(value, str | float):  # The name of a vector, or a tolerance such as 1e-9.
            return re.sub(r"^1e-0*(\d+)$", r"10^{-\1}", str(value))
        text = latex(value, in_script=before.count("{") > before.count("}"))
        is_operand = re.search(r"\\(sum|prod|int|lim)(_\S+|_\{[^«]*\})? ?$", before)
        return rf"\left({text}\right)" if is_operand and _is_sum(value, text) else text

    return PLACEHOLDER.sub(fill, line)


def _is_sum(value: Any, text: str) -> bool:
    return bool(getattr(value, "is_Add", False)) or text.startswith("-")
