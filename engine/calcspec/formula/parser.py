"""This module turns text into a syntax tree. Nothing here is ever handed to Python or to sympy's parser.

equation   = formula ["=" formula]
formula    = conjunction {"or" conjunction}
conjunction= negation {"and" negation}
negation   = "not" negation | comparison
comparison = sum {("<" | "<=" | ">" | ">=" | "==" | "!=") sum} | sum ["not"] "in" sum
sum        = product {("+" | "-") product}
product    = signed {("*" | "/" | "@") signed}
signed     = ("-" | "+") signed | power
power      = indexed ["^" signed]
indexed    = atom {"[" index {"," index} "]"}
index      = sum [".." sum]
atom       = number ["[" unit "]"] | text | "pi" | "inf" | "true" | "false" | name
           | name "(" formula {"," formula} ")"
           | name "(" formula "for" loop {"," loop} ["if" formula] ")"
           | "(" formula ")" | "[" formula {"," formula} "]" ["[" unit "]"]
loop       = name "in" (sum ".." sum | name)
"""

from __future__ import annotations

import math
from collections.abc import Callable, Container
from dataclasses import replace
from typing import TypeVar

from calcspec import limits
from calcspec.diagnostics import CalcError, Source, Span, fault
from calcspec.formula import tree
from calcspec.formula.templates import Blank, read_template
from calcspec.formula.tokens import Locate, Token, tokenize
from calcspec.formula.tree import Node
from calcspec.lazy import lazy_pattern
from calcspec.units import Unit, is_unit, parse_unit

_Result = TypeVar("_Result")
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_OF_CONDITIONS = frozenset([*_COMPARISONS, "and", "or", "not", "in"])
_REDUCTIONS = ("sum", "min", "max", "argmin", "argmax", "integral")
_HIGHEST_DERIVATIVE = 8
_RAISED_FUNCTION = lazy_pattern(r"\b(sinh?|cosh?|tanh?|ln)\s*\^\s*-?\d+\s*$")


def parse_formula(
    text: str, locate: Locate | None = None, functions: Container[str] = (), variables: Container[str] = ()
) -> Node:
    """`functions` are the spec's own, which hide built-in ones of the same name.

    `variables` are the names that could be an index, and so are no unit in `[5, 15][m]`.
    """
    parser = _FormulaParser(text, locate, functions, variables)
    return parser.whole(parser.formula)


def parse_equation(
    text: str, locate: Locate | None = None, functions: Container[str] = (), variables: Container[str] = ()
) -> tuple[Node | None, Node]:
    """Returns the two sides of an equation. A plain formula has no left side."""
    parser = _FormulaParser(text, locate, functions, variables)
    return parser.whole(parser.equation)


def parse_loop(
    text: str, locate: Locate | None = None, functions: Container[str] = (), variables: Container[str] = ()
) -> tuple[tree.Loop, ...]:
    parser = _FormulaParser(text, locate, functions, variables)
    return parser.whole(parser.loops)


def parse_template(text: str, locate: Locate, functions: Container[str] = ()) -> tree.Call:
    """Returns a call of `text`, whose arguments are the template as written and then the formula of each blank."""

    def formula(blank: Blank) -> Node:
        return parse_formula(blank.formula, lambda a, b: locate(blank.start + a, blank.start + b), functions)

    return tree.Call("text", (tree.Text(text), *map(formula, read_template(text, locate).blanks)))


def _in_unit(node: Node, unit: Unit) -> Node:
    """Applies the unit that follows a list to one of its entries."""
    if isinstance(node, tree.Negate | tree.ArrayLiteral):
        return tree.rebuild(node, lambda part: _in_unit(part, unit))
    if not isinstance(node, tree.Number) or node.unit:
        hint = f"give each entry its own unit, or multiply the list by 1[{unit.text}]"
        raise fault("a unit can follow a list only if its entries are bare numbers", node.span, hint=hint)
    value = unit.to_si(node.value)
    if math.isinf(abs(value)):
        raise fault(f"the number {node.text[:30]} is out of range", node.span, hint="check its exponent")
    return tree.Number(node.text, value, unit, span=node.span)


class _FormulaParser:
    def __init__(
        self, text: str, locate: Locate | None, functions: Container[str], variables: Container[str]
    ) -> None:
        self.locate = locate or (lambda start, end: Span(Source("formula", text), start, end))
        self.text = text
        self.functions = functions
        self.tokens = tokenize(text, self.locate, variables)
        self.position = 0
        self.next = self.tokens[0]
        self.depth = 0
        self.is_arithmetic = _OF_CONDITIONS.isdisjoint([token.kind for token in self.tokens])
        """Most formulas have no condition, and need not descend through the rules for one."""

    def whole(self, rule: Callable[[], _Result]) -> _Result:
        result = rule()
        if self.next.kind != "end":
            raise self.unexpected("an operator")
        return result

    def take(self) -> Token:
        token = self.next
        self.position += 1
        self.next = self.tokens[self.position]
        return token

    def accept(self, kind: str) -> bool:
        found = self.next.kind == kind
        if found:
            self.take()
        return found

    def expect(self, kind: str, hint: str = "") -> Token:
        if self.next.kind != kind:
            raise self.unexpected("a name" if kind == "name" else f"`{kind}`", hint)
        return self.take()

    def close(self, opening: Token, closing: str) -> None:
        if self.next.kind == "end":
            place = self.locate(opening.start, opening.end)
            raise fault(f"this `{opening.text}` is never closed", place, hint=f"add `{closing}`")
        self.expect(closing)

    def since(self, first: Token) -> Span:
        return self.locate(first.start, self.tokens[self.position - 1].end)

    def unexpected(self, wanted: str, hint: str = "") -> CalcError:
        token, before = self.next, self.tokens[self.position - 1]
        place = self.locate(token.start, token.end)
        if token.kind == "end":
            return fault(f"the formula ends where {wanted} should follow", place, hint=hint or "complete it")
        found = self.text[token.start : token.end]
        if token.kind in ("name", "number", "(", "pi") and before.kind in (
            "name",
            "number",
            "unit",
            ")",
            "]",
            "pi",
        ):
            if token.kind == "(" and (raised := _RAISED_FUNCTION.search(self.text[: token.start])):
                hint = f"the power follows the brackets: {raised[1]}(x)^2; an inverse is asin, acos or atan"
            hint = hint or f"there is no implicit product: write `*` before `{found}`"
            if before.kind == "number" and token.kind == "name" and is_unit(found):
                hint += f"; a unit goes in square brackets, as in {before.text}[{found}]"
        elif token.kind == "=":
            hint = "compare with `==`; an equation has one `=`"
        elif token.kind == "," and before.kind == "number" and not hint:
            hint = "write numbers in a formula with a decimal point and no thousands separators"
        elif token.kind in (")", "]"):
            hint = hint or "look for a missing operand or an unpaired bracket"
        elif token.kind in ("in", "for", "and", "or", "not"):
            hint = hint or f"`{found}` is a reserved word"
        return fault(f"expected {wanted}, found `{found}`", place, hint=hint or f"put {wanted} here")

    def nested(self, rule: Callable[[], Node]) -> Node:
        self.descend()
        node = rule()
        self.depth -= 1
        return node

    def descend(self) -> None:
        self.depth += 1
        if self.depth > limits.FORMULA_DEPTH:
            raise fault(
                f"this formula is nested deeper than the limit of {limits.FORMULA_DEPTH} levels",
                self.locate(self.next.start, self.next.end),
                hint="give an inner part a name of its own",
            )

    def chain(self, kind: type[tree.Chain], signs: Container[str], operand: Callable[[], Node]) -> Node:
        first = self.next
        node = operand()
        if self.next.kind not in signs:
            return node
        operands, operators = [node], []
        while self.next.kind in signs:
            operators.append(self.take().kind)
            operands.append(operand())
        return kind(tuple(operands), tuple(operators), span=self.since(first))

    def separated(self, rule: Callable[[], Node]) -> tuple[Node, ...]:
        items = [self.nested(rule)]
        while self.accept(","):
            items.append(self.nested(rule))
        return tuple(items)

    def equation(self) -> tuple[Node | None, Node]:
        first = self.formula()
        return (first, self.formula()) if self.accept("=") else (None, first)

    def formula(self) -> Node:
        if self.is_arithmetic:
            return self.sum()
        return self.chain(tree.Logic, ("or",), self.conjunction)

    def conjunction(self) -> Node:
        return self.chain(tree.Logic, ("and",), self.negation)

    def negation(self) -> Node:
        first = self.next
        if self.accept("not"):
            return tree.Not(self.nested(self.negation), span=self.since(first))
        node = self.chain(tree.Compare, _COMPARISONS, self.sum)
        return self.membership(first, node) if self.next.kind in ("in", "not") else node

    def membership(self, first: Token, left: Node) -> Node:
        is_denied = self.next.kind == "not"
        ahead = [token.kind for token in self.tokens[self.position + is_denied :][:2]]
        # What follows a number may also be the inch, written without its brackets.
        is_inch = self.tokens[self.position - 1].kind == "number" and ahead[1:] not in (["["], ["name"])
        if ahead[0] != "in" or is_inch or isinstance(left, tree.Compare):
            return left
        self.accept("not")
        self.take()
        choices = self.nested(self.sum)
        if self.next.kind == "..":
            raise self.unexpected("a list", "for a range, write a comparison such as  1 <= x <= 5")
        node = tree.Call("in", (left, choices), span=self.since(first))
        return tree.Not(node, span=node.span) if is_denied else node

    def sum(self) -> Node:
        return self.chain(tree.Sum, ("+", "-"), self.product)

    def product(self) -> Node:
        return self.chain(tree.Product, ("*", "/", "@"), self.signed)

    def signed(self) -> Node:
        first = self.next
        if first.kind in ("-", "+"):
            self.take()
            operand = self.nested(self.signed)
            return tree.Negate(operand, span=self.since(first)) if first.kind == "-" else operand
        node = self.indexed()
        if self.next.kind == "^":
            self.take()
            return tree.Power(node, self.nested(self.signed), span=self.since(first))
        return node

    def indexed(self) -> Node:
        first, depth = self.next, self.depth
        node = self.atom()
        while self.next.kind == "[":
            opening = self.take()
            indices = self.separated(self.index)
            self.close(opening, "]")
            node = tree.Index(node, indices, span=self.since(first))
            self.descend()
        self.depth = depth
        return node

    def index(self) -> Node:
        first = self.next
        low = self.sum()
        return tree.Range(low, self.sum(), span=self.since(first)) if self.accept("..") else low

    def loops(self) -> tuple[tree.Loop, ...]:
        loops = [self.loop()]
        while self.accept(",") or self.accept("for"):
            self.descend()
            loops.append(self.loop())
        self.depth -= len(loops) - 1
        return tuple(loops)

    def loop(self) -> tree.Loop:
        hint = "write a range as  i in 1..n"
        first = self.expect("name", hint)
        if "." in first.text:
            raise fault(f"`{first.text}` cannot be a range's variable", self.since(first), hint=hint)
        self.expect("in", hint)
        low = self.nested(self.sum)
        if isinstance(low, tree.Name) and self.next.kind != "..":
            count = tree.Call("count", (low,), span=low.span)
            return tree.Loop(first.text, tree.Number("1", 1.0), count, over_rows=True, span=self.since(first))
        self.expect("..", hint)
        return tree.Loop(first.text, low, self.nested(self.sum), span=self.since(first))

    def atom(self) -> Node:
        first = self.next
        if first.kind == "name":
            name = tree.Name(self.take().text, span=self.locate(first.start, first.end))
            return self.call(first, name) if self.next.kind == "(" else name
        if first.kind == "number":
            return self.number(self.take())
        if self.accept("("):
            inner = self.nested(self.formula)
            if self.next.kind == "," and self.text[: first.start].endswith((" in ", " in")):
                raise self.unexpected("`)`", "a list stands in square brackets: x in [a, b]")
            self.close(first, ")")
            return tree.Group(inner, span=self.since(first))
        if self.accept("["):
            items = self.separated(self.formula)
            self.close(first, "]")
            if self.next.kind == "unit":
                unit = parse_unit(self.take().text)
                items = tuple(_in_unit(item, unit) for item in items)
            return tree.ArrayLiteral(items, span=self.since(first))
        if self.accept("text"):
            return tree.Text(first.text, span=self.since(first))
        if self.accept("pi") or self.accept("inf"):
            return tree.Constant(first.kind, span=self.since(first))
        if self.accept("true") or self.accept("false"):
            return tree.Boolean(first.kind == "true", span=self.since(first))
        raise self.unexpected("a name or a number")

    def number(self, token: Token) -> Node:
        digits = token.text.removesuffix("j")
        size = float(digits)
        unit = None
        if self.next.kind == "unit":
            written = self.take()
            try:
                unit = parse_unit(written.text)
            except CalcError as error:
                raise error.at(self.locate(written.start, written.end)) from None
            size = unit.to_si(size)
        mantissa, _, exponent = digits.lower().partition("e")
        if (
            math.isinf(size)
            or (size == 0 and mantissa.strip("0."))
            or len(exponent) > 5
            or len(mantissa) > 400
        ):
            hint = "numbers lie between 1e-308 and 1e308"
            raise fault(f"the number {token.text[:30]} is out of range", self.since(token), hint=hint)
        value = complex(0, size) if token.text.endswith("j") else size
        return tree.Number(token.text, value, unit, span=self.since(token))

    def call(self, first: Token, name: tree.Name) -> Node:
        opening = self.take()
        arguments = () if self.next.kind == ")" else self.separated(self.formula)
        if self.next.kind == "for" and len(arguments) == 1:
            return self.reduction(first, opening, arguments[0])
        self.close(opening, ")")
        span = self.since(first)
        if name.name in self.functions or "." in name.name:
            return tree.Apply(name, arguments, span=span)
        match name.name, arguments:
            case "text", (tree.Text(value=text),):
                start = (
                    next(each.start for each in self.tokens[self.position :: -1] if each.kind == "text") + 1
                )
                inner = parse_template(text, lambda a, b: self.locate(start + a, start + b), self.functions)
                return replace(inner, span=span)
            case "text", _:
                hint = "write the values in braces inside one text, as in  text('{n} D{d/1[mm]}')"
                raise fault("`text` cannot take these arguments", span, hint=hint)
            case "if", (condition, then, otherwise):
                return tree.Conditional(condition, then, otherwise, span=span)
            case "given", (tree.Name() | tree.Index(base=tree.Name()) as target,):
                return tree.Given(target, span=span)
            case "diff", (body, tree.Name() as variable):
                return tree.Derivative(body, variable, span=span)
            case "diff", (body, tree.Name() as variable, tree.Number(text=order, unit=None)) if (
                order.isdigit() and 1 <= int(order) <= _HIGHEST_DERIVATIVE
            ):
                return tree.Derivative(body, variable, int(order), span=span)
        return tree.Call(name.name, arguments, span=span)

    def reduction(self, first: Token, opening: Token, body: Node) -> Node:
        if first.text not in (*_REDUCTIONS, "mean"):
            hint = "`for` goes inside sum, mean, min, max, argmin, argmax or integral"
            raise fault(f"`{first.text}` cannot run over a range", self.since(first), hint=hint)
        self.take()
        loops = self.loops()
        condition = None
        if self.next.text == "if" and self.accept("name"):
            condition = self.nested(self.formula)
        self.close(opening, ")")
        span = self.since(first)
        if first.text == "mean":
            terms = (body, tree.Number("1", 1.0, span=span))
            sums = tuple(tree.Reduce("sum", term, loops, condition, span=span) for term in terms)
            return tree.Product(sums, ("/",), span=span)
        return tree.Reduce(first.text, body, loops, condition, span=span)
