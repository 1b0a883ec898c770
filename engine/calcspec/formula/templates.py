"""This module reads text with values in braces, such as `{n} D{d/1[mm]}` or `{M:kN*m:.1f}`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from calcspec.compact import NamedTuple
from calcspec.diagnostics import Source, Span, fault, faults_at
from calcspec.formula import tree
from calcspec.formula.names import free_names
from calcspec.formula.tokens import Locate
from calcspec.formula.tree import Node
from calcspec.formula.type_matching import LocalTypes, TypeMatcher, mend_for
from calcspec.formula.types import Type
from calcspec.lazy import lazy_pattern
from calcspec.units import Unit, parse_unit

_BRACES = lazy_pattern(r"\{\{|\}\}|\{[^{}]*\}|[{}]")
_OPTION = lazy_pattern(r""":([^:'"]*)$""")
_ROUNDING = lazy_pattern(r"\.([0-9]{1,2})([fg])")
_MOST_DIGITS = 17
_HOW = "write {x}, {x:mm}, {x:.2f} for decimals, {x:.3g} for digits, or {x:mm:.1f}"


class Blank(NamedTuple):
    """This is the place of one value. Its `formula` begins at `start` in the template."""

    formula: str
    start: int
    unit: Unit | None = None
    digits: int | None = None
    decimals: int | None = None


class Template(NamedTuple):
    """The `blanks` stand between the pieces of `words`, so there is one more piece than there are blanks."""

    words: tuple[str, ...]
    blanks: tuple[Blank, ...]

    def filled(self, values: list[str]) -> str:
        return "".join(words + value for words, value in zip(self.words, [*values, ""], strict=True))

    def unfilled(self) -> str:
        """Returns the text with each formula in place of its value, for a place that belongs to no single case."""
        return self.filled([blank.formula.strip() for blank in self.blanks])


def read_template(text: str, locate: Locate) -> Template:
    words, blanks, position = [""], [], 0
    for match in _BRACES.finditer(text):
        words[-1] += text[position : match.start()]
        position = match.end()
        if match[0] in ("{{", "}}"):
            words[-1] += match[0][0]
            continue
        with faults_at(locate(*match.span())):
            blanks.append(_blank(match[0], match.start()))
        words.append("")
    words[-1] += text[position:]
    return Template(tuple(words), tuple(blanks))


@lru_cache(maxsize=1024)
def template_of(text: str) -> Template:
    """This is for text that `read_template` has accepted before."""
    return read_template(text, lambda start, end: Span(Source("text", text), start, end))


def _blank(braced: str, start: int) -> Blank:
    if len(braced) == 1:
        raise fault(f"this `{braced}` has no partner", hint=f"write {braced * 2} for the brace itself")
    blank = Blank(braced[1:-1], start + 1)
    if (option := _OPTION.search(blank.formula)) and option[1].strip().startswith("."):
        rounding = _ROUNDING.fullmatch(option[1].strip())
        if not rounding or not (rounding[2] == "g") <= int(rounding[1]) <= _MOST_DIGITS:
            raise fault(f"`{option[1]}` does not say how to round", hint=_HOW)
        count, rest = int(rounding[1]), blank.formula[: option.start()]
        blank = Blank(rest, blank.start, None, *((count, None) if rounding[2] == "g" else (None, count)))
    if option := _OPTION.search(blank.formula):
        blank = blank._replace(formula=blank.formula[: option.start()], unit=parse_unit(option[1].strip()))
    if not blank.formula.strip():
        raise fault("these braces hold no formula", hint=_HOW)
    return blank


def blanks_of(call: tree.Call) -> Iterator[tuple[Blank, Node]]:
    """Returns each blank of a parsed template, with its formula."""
    return zip(template_in(call).blanks, call.arguments[1:], strict=True)


def template_in(call: tree.Call) -> Template:
    """Returns the template of a call of `text`, whose first argument is the template as it was written."""
    written = call.arguments[0]
    assert isinstance(written, tree.Text)
    return template_of(written.value)


def blank_types(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> list[Type]:
    """Checks that each blank holds a value, and that a unit which it asks for fits."""
    types = []
    for blank, node in blanks_of(call):
        found = checker.type_of(node, local)
        if blank.unit or blank.digits or blank.decimals is not None:
            checker.number(node, local)
        elif found.kind not in ("number", "text", "truth"):
            raise fault(
                f"a value is needed here, not {found.describe()}", node.span, hint=mend_for(node, found)
            )
        if blank.unit:
            checker.fit(node, found, Type.of_unit(blank.unit), f"to be shown in {blank.unit.text}, this")
        types.append(checker.ranked(node, found, "a value among words", 0, 1))
    return types


def text_type(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    for (blank, node), found in zip(blanks_of(call), blank_types(checker, call, local), strict=True):
        checker.ranked(node, found, "a value in a text", 0)
        if found.kind == "truth":
            raise fault(
                "a condition has no words of its own", node.span, hint="write if(condition, 'a', 'b')"
            )
        # Which unit a local name is shown in is not known when the text is put together.
        units = (local[name.name].unit for name in free_names(node) if name.name in local)
        unit = next((unit for unit in units if unit and unit.factors), None)
        if unit and not blank.unit and found.kind == "number":
            hint = f"write it after a colon, as in {{{blank.formula.strip()}:{unit.text}}}; that of a bare number is 1"
            raise fault("say in which unit this is shown", node.span, hint=hint)
    return Type("text")
