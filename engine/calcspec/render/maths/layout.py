"""This module turns a syntax tree into boxes. Brackets are decided here, once, for every notation.

Nothing is reordered, cancelled or added. The author's brackets stay, except for one pair whose work is done
by a fraction bar or an exponent.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, ClassVar

from calcspec.formula import tree
from calcspec.formula.functions import called
from calcspec.formula.templates import template_in
from calcspec.formula.tree import Node
from calcspec.render.maths import notations
from calcspec.render.maths.boxes import Big, Box, BoxRow, Fence, Fraction, Grid, Letters, Scripts, Sign, Words
from calcspec.render.maths.notations import DOT, TIMES
from calcspec.render.maths.precedence import Precedence, precedence, shown
from calcspec.render.maths.rows import EQUALS, MINUS, SLASH, items_of, joined, row, scripted
from calcspec.render.maths.symbols import quantity_box, symbol_box
from calcspec.words import report_words

_ADDING = {"+": Sign("+", "binary"), "-": Sign("−", "binary")}
_SYMBOLS = frozenset([tree.Name, tree.Unknown])
_NUMBERS = frozenset([tree.Number])
_RELATIONS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_JAPANESE_RELATIONS = _RELATIONS | {"<=": "≦", ">=": "≧"}


def typeset(
    node: Node,
    symbol: Callable[[str], Box],
    lang: str,
    words: Mapping[str, str] | None = None,
    inline: bool = False,
) -> Box:
    """`symbol` gives the box of each free name. `words` are a firm's, in place of our own.

    `inline` is for a line of text, where a division takes a slash so that its digits stay large.
    """
    typesetter = _Typesetter(symbol, lang, words or report_words(lang), shown(node))
    typesetter.in_script = inline
    return typesetter.box(node)


def relation_sign(operator: str, lang: str) -> Sign:
    """Returns the sign of a comparison such as `<=`."""
    return Sign((_JAPANESE_RELATIONS if lang == "ja" else _RELATIONS).get(operator, operator), "relation")


class _Typesetter:
    def __init__(
        self, symbol: Callable[[str], Box], lang: str, words: Mapping[str, str], whole: Node
    ) -> None:
        self.symbol = symbol
        self.lang = lang
        self.words = words
        self.whole = whole
        self.bound: list[str] = []
        self.in_script = False

    def box(self, node: Node) -> Box:
        if type(node) not in self._KINDS:
            node = shown(node)
        return self._KINDS[type(node)](self, node)

    def operand(self, node: Node, least: Precedence, leading: bool = True) -> Box:
        """Only a `leading` operand, with no operator before it, may begin with a minus sign."""
        if type(node) is tree.Number and node.text[0].isdigit():
            return quantity_box(node.text, node.unit)
        if type(node) not in self._KINDS:
            node = shown(node)
        if type(node) is not tree.Name and precedence(node) < least:
            return Fence(self.box(node))
        if type(node) is tree.Product:
            return self.product(node, leading)
        box = self._KINDS[type(node)](self, node)
        return Fence(box) if not leading and type(box) is BoxRow and box.items[:1] == (MINUS,) else box

    def enclosed(self, node: Node) -> Box:
        """Typesets a part that its place already sets apart, so that one pair of brackets would be redundant."""
        node = shown(node)
        return self.box(node.inner if isinstance(node, tree.Group) else node)

    def template(self, node: tree.Call) -> Box:
        """The words stand in quotation marks, and each formula in braces among them."""
        opening, _, closing = self.words["maths_text"].partition("{}")
        words = list(template_in(node).words)
        words[0] = opening + words[0]
        words[-1] += closing
        parts: list[Box] = [Words(words[0])]
        with self.script():
            for formula, after in zip(node.arguments[1:], words[1:], strict=True):
                parts += [Fence(self.box(formula), "{", "}"), *([Words(after)] if after else [])]
        return row(*parts)

    def listed(self, nodes: Sequence[Node]) -> Box:
        if len(nodes) == 1:
            return self.box(nodes[0])
        return joined(self.operand(node, Precedence.OR) for node in nodes)

    @contextmanager
    def script(self) -> Iterator[None]:
        """Within a script, a division takes a slash."""
        before, self.in_script = self.in_script, True
        yield
        self.in_script = before

    def phrase(self, key: str, box: Box) -> Box:
        before, _, after = self.words[f"maths_{key}"].partition("{}")
        return row(*([Words(before)] if before else []), box, *([Words(after)] if after else []))

    def membership(self, sign: str, x: Node, choices: Node) -> Box:
        is_listed = isinstance(choices, tree.ArrayLiteral)
        among = (
            Fence(self.listed([*tree.children(choices)]), "{", "}")
            if is_listed
            else self.operand(choices, Precedence.SUM)
        )
        return row(self.operand(x, Precedence.SUM), Sign(sign, "relation"), among)

    def denial(self, node: tree.Not) -> Box:
        if called(node.operand).notation.form == "member":
            return self.membership("∉", *tree.children(node.operand))
        if isinstance(node.operand, tree.Given):
            return self.phrase("not_given", self.box(node.operand.target))
        return self.phrase("not", self.operand(node.operand, Precedence.ATOM))

    def name(self, node: tree.Name) -> Box:
        box = symbol_box(node.name) if node.name in self.bound else self.symbol(node.name)
        return Fence(box) if node is not self.whole and notations.is_compound(box) else box

    def text(self, node: tree.Text) -> Box:
        return Words(self.words["maths_text"].replace("{}", node.value))

    def negate(self, node: tree.Negate) -> Box:
        return row(MINUS, self.operand(node.operand, Precedence.PRODUCT, leading=False))

    def sum(self, node: tree.Sum) -> Box:
        parts = [self.operand(node.operands[0], Precedence.SUM)]
        for place, operator in enumerate(node.operators, 1):
            parts += _ADDING[operator], self.operand(node.operands[place], Precedence.PRODUCT, False)
        return row(*parts)

    def compare(self, node: tree.Compare) -> Box:
        parts = [self.operand(node.operands[0], Precedence.SUM)]
        for operator, side in zip(node.operators, node.operands[1:], strict=True):
            parts += [relation_sign(operator, self.lang), self.operand(side, Precedence.SUM)]
        return row(*parts)

    def logic(self, node: tree.Logic) -> Box:
        # Few readers know that `and` binds before `or`, or how far a `not` reaches.
        parts = (self.operand(part, Precedence.COMPARE) for part in node.operands)
        return joined(parts, Words(f" {self.words[f'maths_{node.operators[0]}']} "))

    def product(self, node: tree.Product, leading: bool = True) -> Box:
        """A bar takes the factors since the last bar as its numerator: `1/2*g*h/3` is ½ · gh/3."""
        operators = ("*", *node.operators, "*", "*")
        kinds = set(map(type, node.operands))
        is_evident = kinds == _NUMBERS or not kinds.isdisjoint(_SYMBOLS)
        has_symbols = not _SYMBOLS.isdisjoint(kinds if is_evident else map(type, tree.walk(node)))
        parts: list[Box] = []
        numerator = 0
        for place, operand in enumerate(node.operands):
            operator, following, next_but_one = operators[place : place + 3]
            if operator == "/" and (self.in_script or following == "/"):
                parts[-1] = notations.beside_slash(parts[-1])
                parts += [SLASH, notations.beside_slash(self.operand(operand, Precedence.POWER))]
            elif operator == "/":
                parts[numerator:] = [Fraction(row(*parts[numerator:]), self.enclosed(operand))]
                # A matrix product does not commute with a division entry by entry.
                numerator = 0 if "@" in operators else len(parts) + 1
            else:
                if parts:
                    parts[-1] = notations.closed(parts[-1])
                    is_cross = (
                        not has_symbols
                        or (_is_number(operand) and _is_number(node.operands[place - 1]))
                        or notations.ends_in_unit(parts[-1])
                    )
                    parts.append(TIMES if is_cross and operator != "@" else DOT)
                is_over_bar = following == "/" and next_but_one != "/" and not self.in_script
                if is_over_bar and len(parts) == numerator:
                    parts.append(self.enclosed(operand))
                elif operator == "@":
                    parts.append(notations.column(self.operand(operand, Precedence.POWER)))
                else:
                    parts.append(self.operand(operand, Precedence.PRODUCT, leading and not place))
        return row(*parts)

    def power(self, node: tree.Power) -> Box:
        base, exponent = shown(node.base), shown(node.exponent)
        box = self.operand(base, Precedence.ATOM)
        with self.script():
            above = self.enclosed(exponent)
        if notations.takes_power_on_name(base, exponent):
            function, argument = items_of(box)
            return BoxRow((Scripts(function, above=above), argument))
        return notations.raised(box, above, is_symbol=isinstance(base, tree.Apply))

    def index(self, node: tree.Index) -> Box:
        base = shown(node.base)
        box = self.box(base)
        if not isinstance(base, tree.Name | tree.Index | tree.Group | tree.ArrayLiteral):
            box = Fence(box)
        with self.script():
            if any(isinstance(each, tree.Text) for each in node.indices):
                # The name of a row needs no quotation marks in a subscript.
                names = (
                    Words(each.value) if isinstance(each, tree.Text) else self.box(each)
                    for each in node.indices
                )
                return scripted(box, below=joined(names))
            return scripted(box, below=self.listed(node.indices))

    def range(self, node: tree.Range) -> Box:
        low, high = (self.operand(end, Precedence.PRODUCT) for end in (node.low, node.high))
        return row(low, Sign("…"), high)

    def call(self, node: tree.Call) -> Box:
        notation = called(node).notation
        match notation.form, node.arguments:
            case "exponential", (exponent,) if notations.suits_exponent(exponent):
                with self.script():
                    return Scripts(Letters(notation.text, upright=True), above=self.box(exponent))
            case "inverse", (_, _):
                box = notations.solution(*(self.operand(each, Precedence.ATOM) for each in node.arguments))
                return box if node is self.whole else Fence(box)
            case "superscript", (base,):
                return notations.raised(
                    self.operand(base, Precedence.ATOM), Letters(notation.text, upright=True)
                )
            case "member", (x, choices):
                return self.membership("∈", x, choices)
            case "template", _:
                return self.template(node)
            case "bar", (base,):
                return notations.barred(node, self.operand(base, Precedence.ATOM))
        whole = self.whole
        if called(node.arguments[0]).notation.form == "inverse":
            # The function's own brackets set the inverse apart.
            self.whole = shown(node.arguments[0])
        arguments = self.listed(node.arguments)
        self.whole = whole
        return notations.function(node, arguments)

    def conditional(self, node: tree.Conditional) -> Box:
        rows: list[tuple[Box, ...]] = []
        rest: Node = node
        while isinstance(rest, tree.Conditional):
            condition = self.phrase("if", self.operand(rest.condition, Precedence.OR))
            rows.append((self.operand(rest.then, Precedence.OR), condition))
            rest = shown(rest.otherwise)
        rows.append((self.box(rest), Words(self.words["maths_otherwise"])))
        return Fence(Grid(tuple(rows), flush_left=True), "{", "")

    def array(self, node: tree.ArrayLiteral) -> Box:
        rows = [item.items for item in node.items if isinstance(item, tree.ArrayLiteral)]
        if len(rows) == len(node.items) and len({len(entries) for entries in rows}) == 1:
            return Fence(Grid(tuple(tuple(map(self.box, entries)) for entries in rows)), "[", "]")
        return Fence(self.listed(node.items), "[", "]")

    def reduce(self, node: tree.Reduce) -> Box:
        ranges = []
        with self.script():
            for loop in node.loops:
                ranges.append((symbol_box(loop.variable), self.box(loop.low), self.box(loop.high)))
                self.bound.append(loop.variable)
            condition = self.box(node.condition) if node.condition else None
        least = Precedence.ATOM if node.extreme else Precedence.PRODUCT
        body = self.operand(node.body, least, leading=False)
        del self.bound[-len(node.loops) :]
        if node.operation == "sum":
            return notations.summation(ranges, condition, body)
        if node.operation == "integral":
            if condition:
                body = Fence(joined([body, self.phrase("if", condition)]))
            return notations.integral(ranges, body)
        at_most = relation_sign("<=", self.lang)
        limits = [
            row(low, at_most, variable, at_most, high)
            if loop.is_continuous
            else row(variable, EQUALS, joined([low, Sign("…"), high]))
            for loop, (variable, low, high) in zip(node.loops, ranges, strict=True)
        ]
        return Big(node.operation, joined([*limits, *([condition] if condition else [])]), None, body)

    def derivative(self, node: tree.Derivative) -> Box:
        is_symbol = isinstance(shown(node.body), tree.Name | tree.Index | tree.Apply)
        body = self.box(node.body) if is_symbol else self.enclosed(node.body)
        return notations.derivative(body, self.name(node.variable), node.order, is_symbol)

    _KINDS: ClassVar[dict[type, Callable[[_Typesetter, Any], Box]]] = {
        tree.Number: lambda self, node: quantity_box(node.text, node.unit),
        tree.Constant: lambda self, node: Letters("π") if node.name == "pi" else Sign("∞"),
        tree.Boolean: lambda self, node: Words(self.words["maths_true" if node.value else "maths_false"]),
        tree.Text: text,
        tree.Name: name,
        tree.Group: lambda self, node: Fence(self.box(node.inner)),
        tree.Negate: negate,
        tree.Not: denial,
        tree.Sum: sum,
        tree.Product: product,
        tree.Compare: compare,
        tree.Logic: logic,
        tree.Power: power,
        tree.Call: call,
        tree.Apply: lambda self, node: row(self.name(node.function), Fence(self.listed(node.arguments))),
        tree.Conditional: conditional,
        tree.Given: lambda self, node: self.phrase("given", self.box(node.target)),
        tree.Range: range,
        tree.Index: index,
        tree.ArrayLiteral: array,
        tree.Reduce: reduce,
        tree.Derivative: derivative,
    }


def _is_number(node: Node) -> bool:
    node = shown(node)
    return isinstance(shown(node.base) if isinstance(node, tree.Power) else node, tree.Number)
