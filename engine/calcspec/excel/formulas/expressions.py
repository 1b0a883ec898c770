"""This module builds Excel formulas, each with the value that it has in this case.

A formula is written before any cell has an address, so it names a cell by a mark that the writer resolves.
A part that would make it too long or too deep moves to a *working cell* of its own.
"""

from __future__ import annotations

import cmath
import hashlib
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple

from calcspec.compact import frozen, replace
from calcspec.render.characters import showable
from calcspec.render.maths.precedence import Precedence

Kind = Literal["number", "complex", "truth", "text"]
Role = Literal["formula", "input", "held", "stated"]
Position = tuple[int, int]
CellValue = float | complex | bool | str | None
"""None stands for an error in a formula, or for an empty cell."""

ABSENT = "—"
"""This is shown in place of a value whose section does not apply."""
UNAVAILABLE = "n/a"
"""This is shown in place of an error in a cell that this case does not need."""
OPEN, APART, CLOSE = "\x02", "\x1f", "\x03"
LONGEST_NAME = 60
ENDLESS = 1e307

# Excel allows 8,192 characters, 64 levels, 255 arguments and 255 characters between quotation marks.
_LONGEST, _DEEPEST, _MOST_ARGUMENTS, _LONGEST_TEXT = 7000, 40, 30, 120
_SHORT = 24
_KINDS: dict[type, Kind] = {bool: "truth", str: "text", complex: "complex"}


@frozen
class Expr:
    """This is the text of a formula, and the value that it has in this case."""

    text: str
    value: CellValue
    kind: Kind = "number"
    binding: Precedence = Precedence.ATOM
    depth: int = 0
    blocks: tuple[CellBlock, ...] = ()
    fixed: bool = True
    """If this is true, no input can change the value."""
    whole: bool = False
    soft: bool = False
    """If this is true, it may be `ABSENT` or `UNAVAILABLE`. Arithmetic refuses those texts, but MAX and `<` would not."""
    position: Position | None = None
    """Where the formula is just one cell, this is the place of that cell in its block."""
    is_literal: bool = False
    entries: tuple[CellValue, ...] | None = None
    """Where the formula is a range of cells that all have values, these are the values."""
    inputs: tuple[Expr, ...] = ()
    """These are the input cells that it reads without a test.

    Excel would read an empty one as 0, so `guarded` tests them.
    """

    @property
    def number(self) -> float | None:
        return self.value if isinstance(self.value, float) else None

    def is_always(self, value: CellValue) -> bool:
        return self.fixed and self.value == value


class FormulaCell(NamedTuple):
    """Without a formula, `value` is typed in. Otherwise it is what a viewer shows before it recalculates."""

    formula: Expr | None
    value: CellValue
    role: Role = "formula"


@dataclass(eq=False)
class CellBlock:
    """A block holds cells that lie together. Working blocks with the same `key` have the same cells."""

    key: str
    cells: dict[Position, FormulaCell] = field(default_factory=dict)
    purpose: str = "part"
    owner: str = ""

    @property
    def shape(self) -> Position:
        return max(row for row, _ in self.cells) + 1, max(column for _, column in self.cells) + 1

    def mark(self, first: Position, last: Position | None = None) -> str:
        (top, left), (bottom, right) = first, last or first
        return f"{OPEN}{self.key}{APART}{top}{APART}{left}{APART}{bottom}{APART}{right}{CLOSE}"


def kind_of(value: CellValue) -> Kind:
    return _KINDS.get(type(value), "number")


def number_text(number: float) -> str:
    plain = repr(number).removesuffix(".0")
    short = f"{number:.15E}".partition("E")
    power = f"{short[0].rstrip('0').rstrip('.')}E{int(short[2]):+d}"
    return power if float(power) == number and len(power) + 2 < len(plain) else plain.upper()


def literal(value: CellValue) -> Expr:
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, complex):
        text = f"COMPLEX({number_text(value.real)},{number_text(value.imag)})"
        return Expr(text, value, "complex", depth=1, is_literal=True)
    assert value is not None
    return _number(max(-ENDLESS, min(ENDLESS, float(value))) + 0.0)


@lru_cache(maxsize=1024)
def _text(value: str) -> Expr:
    value = showable(value)
    if len(value) > _LONGEST // 4:
        block = CellBlock(_digest(value), {(0, 0): FormulaCell(None, value, "stated")})
        return reference(block, (0, 0), "text", True)
    pieces = [value[at : at + _LONGEST_TEXT] for at in range(0, len(value) or 1, _LONGEST_TEXT)]
    text = "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)
    return Expr(f"({text})" if pieces[1:] else text, value, "text", is_literal=True)


@lru_cache(maxsize=4096)
def _number(number: float) -> Expr:
    binding = Precedence.SIGNED if number < 0 else Precedence.ATOM
    return Expr(number_text(number), number, binding=binding, whole=number.is_integer(), is_literal=True)


TRUE, FALSE = (Expr(str(each).upper(), each, "truth", is_literal=True) for each in (True, False))
NOT_AVAILABLE = Expr("NA()", None, depth=1)


def reference(block: CellBlock, at: Position, kind: Kind, fixed: bool, soft: bool = False) -> Expr:
    value = block.cells[at].value
    value = None if soft and value in (ABSENT, UNAVAILABLE) else value
    whole = fixed and type(value) is float and value.is_integer()
    return Expr(block.mark(at), value, kind, Precedence.ATOM, 0, (block,), fixed, whole, soft, at)


def written(
    template: str,
    operands: Sequence[Expr],
    value: CellValue,
    kind: Kind = "number",
    binding: Precedence = Precedence.ATOM,
) -> Expr:
    """Fills the operands into the `{0}`, `{1}` … of `template`."""
    depth, fixed, texts, has_repeats = 0, True, [], False
    blocks: tuple[CellBlock, ...] = ()
    inputs: tuple[Expr, ...] = ()
    for each in operands:
        texts.append(each.text)
        if each.depth > depth:
            depth = each.depth
        if not each.fixed:
            fixed = False
        if each.blocks:
            has_repeats = bool(blocks)
            blocks += each.blocks
        if each.inputs:
            inputs += each.inputs
    if depth > _DEEPEST:
        shallow = [working(each) if each.depth > _DEEPEST else each for each in operands]
        return written(template, shallow, value, kind, binding)
    text = template.format(*texts)
    if _length(text) > _LONGEST:
        return written(template, _shortened(template, operands), value, kind, binding)
    if has_repeats:
        blocks = (*dict.fromkeys(blocks),)
    if inputs and len(operands) > 1:
        inputs = (*{cell.text: cell for cell in inputs}.values(),)
    return Expr(text, value, kind, binding, depth + min(template.count("("), 4), blocks, fixed, inputs=inputs)


def _shortened(template: str, operands: Sequence[Expr]) -> list[Expr]:
    """Moves the longest operands to working cells, until the formula is short enough."""
    operands = list(operands)
    while _length(template.format(*[each.text for each in operands])) > _LONGEST:
        longest = max(range(len(operands)), key=lambda place: _length(operands[place].text))
        operands[longest] = _in_cell(operands[longest], "part")
    return operands


def as_input(cells: Expr) -> Expr:
    """Marks a cell or a range that must not be empty when it is read."""
    return replace(cells, inputs=(cells,))


def guarded(expr: Expr, tested: Sequence[Expr] = ()) -> Expr:
    """Gives an error while an input that `expr` reads is empty. Those in `tested` are known to be filled."""
    if not expr.inputs:
        return expr
    known, bare = {each.text for each in tested}, replace(expr, inputs=())
    cells, tests = [each for each in expr.inputs if each.text not in known], []
    for at in range(0, len(cells), _MOST_ARGUMENTS):
        group = cells[at : at + _MOST_ARGUMENTS]
        count = call(
            "COUNT" if all(each.kind == "number" for each in group) else "COUNTA", group, lambda *_: 0.0
        )
        size = sum(len(each.entries or "1") for each in group)
        tests.append(written(f"{{0}}={size}", [count], True, "truth", Precedence.COMPARE))
    return choice(all_of(tests), bare, NOT_AVAILABLE)


def computed(compute: Callable[..., CellValue], operands: Iterable[Expr]) -> CellValue:
    """Returns the value that Excel would give, or None where it would give an error."""
    values = [each.entries or each.value for each in operands]
    if None in values:
        return None
    try:
        result = compute(*values)
    except (ArithmeticError, ValueError, TypeError):
        return None
    return None if isinstance(result, (float, complex)) and not cmath.isfinite(result) else result


def call(
    name: str, operands: Sequence[Expr], compute: Callable[..., CellValue], kind: Kind = "number"
) -> Expr:
    return written(f"{name}({places(len(operands))})", operands, computed(compute, operands), kind)


@lru_cache
def places(count: int) -> str:
    """Returns the arguments of a function, as `written` takes them."""
    return ",".join(f"{{{place}}}" for place in range(count))


def bracketed(expr: Expr, needed: Precedence) -> Expr:
    return expr if expr.binding >= needed else written("({0})", [expr], expr.value, expr.kind)


def strict(expr: Expr) -> Expr:
    """Gives an error in place of `ABSENT` and `UNAVAILABLE`."""
    if not expr.soft:
        return expr
    if expr.kind == "number":
        return written("{0}*1", [expr], expr.value, binding=Precedence.PRODUCT)
    if expr.kind == "truth":
        return written("IF(ISLOGICAL({0}),{0},NA())", [expr], expr.value, "truth")
    return written(
        f'IF(OR({{0}}="{ABSENT}",{{0}}="{UNAVAILABLE}"),NA(),{{0}})', [expr], expr.value, expr.kind
    )


def choice(condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    if condition.fixed:
        return NOT_AVAILABLE if condition.value is None else then if condition.value else otherwise
    if then.is_always(True) and otherwise.is_always(False) and then.kind == "truth":
        return strict(condition)
    value = None if condition.value is None else (then if condition.value else otherwise).value
    is_complex = "complex" in (then.kind, otherwise.kind)
    kind = "complex" if is_complex else otherwise.kind if then is NOT_AVAILABLE else then.kind
    # An input that only one arm reads may be empty while the other arm is taken.
    arms = [
        each if otherwise is NOT_AVAILABLE else guarded(each, condition.inputs) for each in (then, otherwise)
    ]
    found = written("IF({0},{1},{2})", [strict(condition), strict(arms[0]), strict(arms[1])], value, kind)
    is_whole = (then.whole or then is NOT_AVAILABLE) and (otherwise.whole or otherwise is NOT_AVAILABLE)
    return replace(found, whole=True) if is_whole else found


def or_else(expr: Expr, instead: CellValue) -> Expr:
    """Gives `instead` in place of an error."""
    if expr.is_literal or expr is NOT_AVAILABLE or (expr.fixed and expr.kind == "truth"):
        return literal(instead if expr.value is None else expr.value)
    value = instead if expr.value is None else expr.value
    return written("IFERROR({0},{1})", [guarded(strict(expr)), literal(instead)], value, expr.kind)


def negation(truth: Expr) -> Expr:
    if truth.fixed and truth.value is not None:
        return literal(not truth.value)
    found = call("NOT", [strict(truth)], lambda holds: not holds, "truth")
    if truth.text.startswith("NOT(") and truth.binding == Precedence.ATOM:
        return replace(found, text=truth.text[4:-1], binding=Precedence.COMPARE)
    return found


def all_of(truths: Iterable[Expr]) -> Expr:
    return _logic("AND", all, True, truths)


def any_of(truths: Iterable[Expr]) -> Expr:
    return _logic("OR", any, False, truths)


def _logic(
    name: str, compute: Callable[[Iterable[bool]], bool], neutral: bool, truths: Iterable[Expr]
) -> Expr:
    parts = [*{each.text: strict(each) for each in truths if not each.is_always(neutral)}.values()]
    for each in parts:
        if each.is_always(not neutral):
            return literal(not neutral)
    while len(parts) > 1:
        groups = (parts[at : at + _MOST_ARGUMENTS] for at in range(0, len(parts), _MOST_ARGUMENTS))
        parts = [call(name, group, lambda *values: compute(values), "truth") for group in groups]
    return parts[0] if parts else literal(neutral)


def joined(texts: Iterable[Expr]) -> Expr:
    found, *others = [strict(each) for each in texts if not each.is_always("")] or [literal("")]
    for each in others:
        text = computed(operator.add, [found, each])
        found = written("{0}&{1}", [found, each], text, "text", Precedence.COMPARE)
    return bracketed(found, Precedence.ATOM)


def cell_of(expr: Expr) -> FormulaCell:
    """Returns a cell for the formula. If this case gives it no value, it shows `UNAVAILABLE` and not an error."""
    formula = guarded(strict(expr)) if expr.value is not None else or_else(expr, UNAVAILABLE)
    return FormulaCell(formula, formula.value)


def working(expr: Expr, purpose: str = "part", owner: str = "") -> Expr:
    """Moves `expr` to a working cell, and refers to that cell."""
    return expr if expr.position or expr.is_literal else _in_cell(expr, purpose, owner)


def reusable(expr: Expr) -> Expr:
    """Makes `expr` short enough to be written several times."""
    marks = expr.text.count(OPEN)
    return expr if marks <= 3 and expr.depth <= 2 and (marks or len(expr.text) < _SHORT) else working(expr)


def working_block(rows: Sequence[Sequence[FormulaCell]], purpose: str) -> CellBlock:
    cells = {(row, column): cell for row, line in enumerate(rows) for column, cell in enumerate(line)}
    contents = [(at, cell.formula.text if cell.formula else cell[1:]) for at, cell in cells.items()]
    return CellBlock(_digest(repr(contents)), cells, purpose)


def _in_cell(expr: Expr, purpose: str, owner: str = "") -> Expr:
    block = working_block([[cell_of(expr)]], purpose)
    block.owner = owner
    return replace(
        strict(reference(block, (0, 0), expr.kind, expr.fixed, expr.value is None)), whole=expr.whole
    )


def _length(text: str) -> int:
    return len(text) + LONGEST_NAME * text.count(OPEN)


def _digest(text: str) -> str:
    return "#" + hashlib.blake2b(text.encode("utf-8", "replace"), digest_size=8).hexdigest()
