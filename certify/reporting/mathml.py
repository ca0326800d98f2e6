"""LaTeX formulas as MathML, which browsers set without any script."""

import html
import re
from collections.abc import Iterator
from itertools import pairwise
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

_RELATIONS = frozenset("=<>≤≥≠∼→⇒")
_SIGNS = frozenset("+−±")
_OPENING, _CLOSING, _BARS = frozenset("([{⟨"), frozenset(")]}⟩"), frozenset("|‖")
_ORDINARY = _BARS | frozenset("/⊤∇∞#!")
_SCRIPTED = ("msub", "msup", "msubsup")
_TIGHT = {"lspace": "0", "rspace": "0"}


def inline(latex: str) -> str:
    """Raises ValueError if the formula cannot be converted."""
    return _math(_terms(latex, "inline"))


def displayed(latex: str) -> list[list[str]]:
    """The statements of a line, each in pieces between which a narrow window may break it.

    Browsers never break a `math` element themselves. Raises ValueError like `inline`.
    """
    statements: list[list[Element]] = [[]]
    for term in _terms(latex, "block"):
        if term.tag == "mspace" and term.get("width") in ("1em", "2em"):
            statements.append([])
        else:
            statements[-1].append(term)
    return [[_math(piece, displaystyle="true") for piece in _pieces(s)] for s in statements if s]


def _terms(latex: str, display: str) -> list[Element]:
    try:
        (row,) = convert_to_element(latex, display=display)
    except Exception as error:  # The library's errors have no common base.
        raise ValueError(f"cannot convert {latex}: {error!r}") from None
    for element in row.iter():
        # The library stores character references as text. `tostring` does all the escaping here.
        element.text = html.unescape(element.text or "")
        if element.text.startswith("\\"):
            raise ValueError(f"cannot convert {latex}: {element.text} is not known")
    # MathML's default shapes and spaces differ from TeX's in a few places.
    for element in row.iter():
        _mend_symbol(element)
    for element in list(row.iter()):
        _mend_spaces(element)
    return list(row)


def _mend_symbol(element: Element) -> None:
    match element.tag, element.text or "":
        case "mi", "~" | "∼":
            element.tag, element.text = "mo", "∼"
        case "mi", ":":
            element.tag = "mo"
        case "mi", letter if re.fullmatch("[Γ-Ω∇]", letter):
            element.set("mathvariant", "normal")
        case "mo", "det":
            element.tag, element.attrib = "mi", {}
        case "mo", sign if sign in _ORDINARY:
            element.attrib.update(_TIGHT)
        case "msub", _ if element[0].text in ("∑", "∏", "lim"):
            element.tag = "munder"


def _mend_spaces(element: Element) -> None:
    if element.tag in (*_SCRIPTED, "munder", "munderover"):
        for script in element[1:]:
            for operator in script.iter("mo"):
                operator.attrib.update(_TIGHT)
    if element.tag == "mrow":
        for place, (before, after) in reversed(list(enumerate(pairwise(element), start=1))):
            if after.text in _SIGNS and before.text in _RELATIONS | _OPENING | {","}:
                after.set("form", "prefix")
            if _is_spaced(before, after):
                element.insert(place, Element("mspace", width="0.167em"))


def _is_spaced(before: Element, after: Element) -> bool:
    """A name such as exp keeps a thin space from its operands."""
    if _is_name(after):
        return _is_operand(before) or _base(before).text in _CLOSING
    return _is_name(before) and _is_operand(after)


def _is_name(element: Element) -> bool:
    base = _base(element)
    return base.tag == "mi" and bool(re.fullmatch("[a-z]{2,}", base.text or ""))


def _is_operand(element: Element) -> bool:
    return _base(element).tag not in ("mo", "mspace")


def _base(element: Element) -> Element:
    return element[0] if element.tag in _SCRIPTED else element


def _pieces(terms: list[Element]) -> Iterator[list[Element]]:
    """Break before each relation and each binary sign that is outside all brackets."""
    piece: list[Element] = []
    depth, bars = 0, set[str]()
    for term in terms:
        sign = _base(term).text or ""
        depth += (sign in _OPENING) - (sign in _CLOSING)
        bars ^= {sign} & _BARS
        is_binary = term.text in _RELATIONS | _SIGNS and term.get("form") != "prefix"
        if piece and is_binary and not depth and not bars:
            yield piece
            piece = []
            term.set("form", "infix")
        piece.append(term)
    yield piece


def _math(terms: list[Element], **attributes: str) -> str:
    math = Element("math", attributes)
    math.extend(terms)
    return tostring(math, encoding="unicode", short_empty_elements=False)
