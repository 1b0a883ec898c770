"""This module parses a formula by Excel's rules, in which `-4^2` is 16 and `2^3^2` is 64.

References are kept as offsets from the formula's own cell, so all the cells of a filled block share one `FormulaShape`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from calcspec.files.book import Area, Book, Cell, ListTable, Place, column_number
from calcspec.importing.remarks import Remark, Untranslatable, remark

ARITHMETIC = frozenset(["+", "-", "*", "/", "^", "neg"])
_LEVELS = {"=": 1, "<>": 1, "<": 1, "<=": 1, ">": 1, ">=": 1, "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}
_IN_TEXT = re.compile(
    r""""(?:[^"]|"")*"|'[^']*'|\[[^\]]*\]|(?<![\w.])(\$?)([A-Z]{1,3})(\$?)(\d+)(?![\w(!.\[])|(\s+)"""
)
_WHOLE_LINES = re.compile(r"(?<![\w$])\$?[A-Z]{1,3}:\$?[A-Z]{1,3}(?![\w$(])|(?<![\w$])\$?\d+:\$?\d+")
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)(\d{1,7}))?")
_ON_A_SHEET = re.compile(r"(?:'((?:[^']|'')+)'|([^'!]+))!(.+)")
_PREFIX = re.compile(r"_xl(?:fn|ws|pm|udf)\.", re.IGNORECASE)
_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_OF_POSITION = ("ROW", "COLUMN", "ROWS", "COLUMNS")
_DEEPEST_NAME = 8
_UNREADABLE = (TokenizerError, IndexError, ValueError, RecursionError)


class Reference(NamedTuple):
    """This is a cell or a range. `fixed` says which of its four edges are marked with $."""

    sheet: str
    edges: Area
    """A fixed edge is a row or a column. Any other edge is an offset from the formula's cell."""
    fixed: tuple[bool, ...]

    @property
    def is_one_cell(self) -> bool:
        return self.edges[:2] == self.edges[2:] and self.fixed[:2] == self.fixed[2:]

    def area(self, row: int, column: int) -> Area:
        (top, left, bottom, right), fixed = self.edges, self.fixed
        top, bottom = top if fixed[0] else top + row, bottom if fixed[2] else bottom + row
        left, right = left if fixed[1] else left + column, right if fixed[3] else right + column
        if top > bottom or left > right:
            return Area(min(top, bottom), min(left, right), max(top, bottom), max(left, right))
        return Area(top, left, bottom, right)


class ExcelNode(NamedTuple):
    op: str
    """This is an operator, or one of number, text, truth, error, missing, reference, name, call, array, row and entry."""
    args: tuple[ExcelNode, ...] = ()
    word: str = ""
    reference: Reference | None = None

    def walk(self) -> Iterator[ExcelNode]:
        """Yields the nodes in the order of writing. It leaves out the arguments of ROW and its like, which are not read."""
        stack = [self]
        while stack:
            yield (node := stack.pop())
            if node.op != "call" or node.word not in _OF_POSITION:
                stack += reversed(node.args)


@dataclass(eq=False)
class FormulaShape:
    """This is a parsed formula, shared by all the cells that it was filled into."""

    tree: ExcelNode
    problem: Remark | None = None
    """This says why the formula could not be read."""
    references: list[Reference] = field(default_factory=list)
    functions: frozenset[str] = frozenset()
    is_arithmetic: bool = False
    """This is true if it only calculates with numbers and single cells."""


class FormulaShapes:
    """This parses each different formula of a book once."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.known: dict[tuple[str, str], FormulaShape] = {}
        self.keys: dict[tuple[str, Place], str] = {}
        self.sheets = {title.lower(): title for title in book.sheets}
        self.names = {(sheet, name.lower()): text for (sheet, name), text in book.names.items()}

    def of(self, cell: Cell) -> FormulaShape:
        is_spread = cell.array is not None and cell.array[:2] != cell.array[2:]
        written = (cell.formula, cell.origin)
        key = self.keys.get(written) or self.keys.setdefault(written, _relative_text(*written))
        if is_spread:
            key = f"{cell.coordinate} {key}"
        elif cell.array:
            key = "{" + key
        if (cell.sheet, key) not in self.known:
            self.known[cell.sheet, key] = self.parsed(cell, is_spread)
        return self.known[cell.sheet, key]

    def parsed(self, cell: Cell, is_spread: bool) -> FormulaShape:
        try:
            tree = _ExcelParser(self, cell.formula, cell.sheet, cell.origin, is_spread).whole()
        except Untranslatable as problem:
            return FormulaShape(ExcelNode("missing"), problem.reason)
        except _UNREADABLE:
            return FormulaShape(ExcelNode("missing"), remark("unreadable"))
        if cell.array:
            offsets = (cell.row - cell.array.top, cell.column - cell.array.left)
            tree = ExcelNode("entry", (tree, *(ExcelNode("number", word=str(each)) for each in offsets)))
        nodes = list(tree.walk())
        references = list(dict.fromkeys(each.reference for each in nodes if each.reference))
        is_arithmetic = {each.op for each in nodes} - ARITHMETIC <= {"number", "reference"}
        functions = frozenset(each.word for each in nodes if each.op == "call")
        return FormulaShape(
            tree, None, references, functions, is_arithmetic and all(each.is_one_cell for each in references)
        )

    def reference_in(self, address: str, reader: Cell) -> Reference | None:
        """Returns the range that an address or a defined name means in the sheet of `reader`."""
        try:
            return (
                _ExcelParser(self, address, reader.sheet, (reader.row, reader.column), True).whole().reference
            )
        except (*_UNREADABLE, Untranslatable):
            return None


def _relative_text(formula: str, origin: Place) -> str:
    """Returns a text that is the same for a formula and for its filled copies."""

    def relative(found: re.Match[str]) -> str:
        if not found[2]:
            return "" if found[5] else found[0]
        column = found[2] if found[1] else column_number(found[2]) - origin[1]
        return f"\0{column},{found[3]}{found[4] if found[3] else int(found[4]) - origin[0]}\0"

    text = _IN_TEXT.sub(relative, formula)
    if ":" in formula and (lines := _WHOLE_LINES.search(formula)):
        return f"{text}\0{origin[0] if lines[0][-1].isdigit() else origin[1]}"
    return text


def _whole_number(node: ExcelNode) -> int | None:
    if node.op == "neg" and (inner := _whole_number(node.args[0])) is not None:
        return -inner
    return 0 if node.op == "missing" else int(float(node.word)) if node.op == "number" else None


class _ExcelParser:
    def __init__(
        self, shapes: FormulaShapes, text: str, sheet: str, origin: Place, is_fixed: bool, depth: int = 0
    ) -> None:
        self.shapes, self.sheet, self.origin = shapes, sheet, origin
        self.is_fixed, self.depth = is_fixed, depth
        tokens = Tokenizer("=" + text.strip()).items
        self.tokens = [each for each in reversed(tokens) if each.type != Token.WSPACE and each.value.strip()]

    def whole(self) -> ExcelNode:
        tree = self.binary(1)
        if self.tokens:
            raise Untranslatable("unreadable")
        return tree

    def next_is(self, kind: str, subtype: str = "") -> bool:
        return bool(self.tokens) and self.tokens[-1].type == kind and subtype in ("", self.tokens[-1].subtype)

    def binary(self, level: int) -> ExcelNode:
        left, tokens = self.signed(), self.tokens
        while tokens and tokens[-1].type == Token.OP_IN and _LEVELS.get(tokens[-1].value, 0) >= level:
            sign = tokens.pop().value
            right = self.binary(_LEVELS[sign] + 1)
            if (
                left.word == "LEN"
                and left.op == "call"
                and sign in ("=", "<>", ">")
                and right[:3] == ("number", (), "0")
            ):
                # This is a test for an empty cell, which holds for numbers too.
                sign, left, right = "=" if sign == "=" else "<>", left.args[0], ExcelNode("text")
            left = ExcelNode(sign, (left, right))
        return left

    def signed(self) -> ExcelNode:
        if self.tokens[-1].type == Token.OP_PRE:
            return ExcelNode("neg", (self.signed(),)) if self.tokens.pop().value == "-" else self.signed()
        node = self.atom()
        while self.next_is(Token.OP_POST):
            self.tokens.pop()
            node = ExcelNode("/", (node, ExcelNode("number", word="100")))
        if self.next_is(Token.FUNC, Token.OPEN) and self.tokens[-1].value.startswith(":"):
            self.tokens[-1].value = self.tokens[-1].value[1:]
            node = ExcelNode("call", (node, self.atom()), ":")
        return node

    def atom(self) -> ExcelNode:
        token = self.tokens.pop()
        text = token.value.strip()
        if token.type == Token.OPERAND:
            if token.subtype == Token.TEXT:
                return ExcelNode("text", word=text[1:-1].replace('""', '"'))
            if token.subtype == Token.ERROR or text.endswith("#REF!"):
                return ExcelNode("error")
            if text.upper() in ("TRUE", "FALSE"):
                return ExcelNode("truth", word=text.upper())
            return (
                ExcelNode("number", word=text)
                if text[0] in "0123456789." and ":" not in text
                else self.named(text)
            )
        if token.subtype != Token.OPEN:
            raise Untranslatable("unreadable")
        rows = self.arguments()
        if token.type == Token.ARRAY:
            return ExcelNode("array", tuple(ExcelNode("row", tuple(row)) for row in rows))
        if token.type == Token.FUNC:
            # The tokenizer takes the start of a range such as A1:INDEX(…) for a part of the function's name.
            start, _, name = text[:-1].rpartition(":")
            called = self.call(_PREFIX.sub("", name).upper(), rows[0])
            return ExcelNode("call", (self.named(start), called), ":") if start else called
        if len(rows[0]) != 1:
            raise Untranslatable("unreadable")
        return rows[0][0]

    def call(self, name: str, arguments: list[ExcelNode]) -> ExcelNode:
        """INDIRECT and OFFSET read cells that their arguments do not name, so those cells are found here if possible."""
        if name == "INDIRECT" and len(arguments) == 1 and arguments[0].op == "text":
            return _ExcelParser(
                self.shapes, arguments[0].word, self.sheet, self.origin, True, self.depth + 1
            ).whole()
        if name == "OFFSET" and len(arguments) >= 3 and (base := arguments[0].reference):
            arguments = self.widened(
                base, arguments[1:3], [*arguments[3:], ExcelNode("missing"), ExcelNode("missing")]
            )
        return ExcelNode("call", tuple(arguments), name)

    def widened(self, base: Reference, shifts: list[ExcelNode], sizes: list[ExcelNode]) -> list[ExcelNode]:
        """Returns the arguments of OFFSET, with a range that holds every window which it can give."""
        area, edges = base.area(*self.origin), list(base.edges)
        cells, open_axes = self.shapes.book.sheets[base.sheet].cells, []
        for axis in (0, 1):
            length, shift = area[axis + 2] - area[axis] + 1, _whole_number(shifts[axis])
            if sizes[axis].op == "missing":
                sizes[axis] = ExcelNode("number", word=str(length))
            size = _whole_number(sizes[axis])
            if shift is not None:
                edges[axis] += shift
                edges[axis + 2] += shift + (size or length) - length
                shifts[axis] = ExcelNode("number", word="0")
            if shift is None or size is None:
                open_axes.append(axis)
        for axis in open_axes:
            area = base._replace(edges=Area(*edges)).area(*self.origin)
            place = [area.bottom, area.left] if axis == 0 else [area.top, area.right]
            while True:
                place[axis] += 1
                if (place[0], place[1]) not in cells or (base.sheet, *place) == (self.sheet, *self.origin):
                    break
                edges[axis + 2] += 1
        return [ExcelNode("reference", reference=base._replace(edges=Area(*edges))), *shifts, *sizes[:2]]

    def arguments(self) -> list[list[ExcelNode]]:
        rows: list[list[ExcelNode]] = [[]]
        while True:
            is_last = self.tokens[-1].subtype == Token.CLOSE
            if not is_last and not self.next_is(Token.SEP):
                rows[-1].append(self.binary(1))
            elif rows[-1] or not is_last:
                rows[-1].append(ExcelNode("missing"))
            after = self.tokens.pop()
            if after.subtype == Token.CLOSE:
                return rows
            if after.type != Token.SEP:
                raise Untranslatable("unreadable")
            rows += [[]] * (after.subtype == Token.ROW)

    def named(self, text: str) -> ExcelNode:
        sheet = self.sheet
        if "!" in text and (found := _ON_A_SHEET.fullmatch(text)):
            title = found[2] or found[1].replace("''", "'")
            if title.lower() not in self.shapes.sheets:
                raise Untranslatable("link") if "]" in title else Untranslatable("name", name=title)
            sheet, text = self.shapes.sheets[title.lower()], found[3].replace(found[0][: found.start(3)], "")
        if reference := self.reference(sheet, text):
            return ExcelNode("reference", reference=reference)
        if table := self.shapes.book.tables.get(text.partition("[")[0].lower()):
            return ExcelNode("reference", reference=self.part_of(table, text))
        defined = self.shapes.names.get((sheet, text.lower())) or self.shapes.names.get(("", text.lower()))
        if defined and self.depth < _DEEPEST_NAME:
            tree = _ExcelParser(self.shapes, defined, self.sheet, (1, 1), False, self.depth + 1).whole()
            if sum(1 for _ in tree.walk()) < 1000:
                return tree
        return ExcelNode("name", word=_PREFIX.sub("", text))

    def reference(self, sheet: str, text: str) -> Reference | None:
        if (
            (found := _CORNER.fullmatch(text))
            and found[2]
            and found[4]
            and column_number(found[2]) <= _LAST_COLUMN
        ):
            is_fixed = bool(found[3]) or self.is_fixed, bool(found[1]) or self.is_fixed
            row = int(found[4]) - (0 if is_fixed[0] else self.origin[0])
            column = column_number(found[2]) - (0 if is_fixed[1] else self.origin[1])
            return Reference(sheet, Area(row, column, row, column), is_fixed * 2)
        corners = [found.groups() for part in text.split(":") if (found := _CORNER.fullmatch(part))]
        if len(corners) != 2 or text.count(":") != 1:
            return None
        edges, fixed = list[int](), list[bool]()
        for (column_mark, letters, row_mark, digits), ends in (
            (corners[0], (1, 1)),
            (corners[-1], (_LAST_ROW, _LAST_COLUMN)),
        ):
            if letters and column_number(letters) > _LAST_COLUMN:
                return None
            places = (int(digits or 0), column_number(letters or ""))
            for place, mark, end, own in zip(places, (row_mark, column_mark), ends, self.origin, strict=True):
                fixed.append(bool(mark) or not place or self.is_fixed)
                edges.append((place or end) - (0 if fixed[-1] else own))
        return Reference(sheet, Area(*edges), tuple(fixed))

    def part_of(self, table: ListTable, text: str) -> Reference:
        """Returns the range that a reference such as `bars[[#This Row],[A]]` means."""
        parts = [re.sub("'(.)", r"\1", each).lower() for each in re.findall(r"\[((?:'.|[^\[\]'])+)\]", text)]
        headers = [each.lower() for each in table.columns]
        columns = [table.area.left + headers.index(each) for each in parts if each in headers]
        top, left, bottom, right = table.area
        left, right = min(columns, default=left), max(columns, default=right)
        if "#this row" in parts:
            return Reference(table.sheet, Area(0, left, 0, right), (False, True, False, True))
        if "#headers" in parts or "#all" in parts:
            top, bottom = top - 1, bottom if "#all" in parts or "#data" in parts else top - 1
        elif "#totals" in parts:
            top = bottom = bottom + 1
        return Reference(table.sheet, Area(top, left, bottom, right), (True,) * 4)
