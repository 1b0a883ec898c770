"""This module holds the shapes that mathematics gives to functions and operators, made from boxes that are already typeset."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from calcspec.formula import tree
from calcspec.formula.functions import called
from calcspec.formula.tree import Node
from calcspec.render.maths.boxes import (
    Accent,
    Big,
    Box,
    BoxRow,
    Digits,
    Fence,
    Fraction,
    Grid,
    Letters,
    Named,
    Radical,
    Scripts,
    Sign,
    Words,
)
from calcspec.render.maths.rows import COMMA, EQUALS, MINUS, SPACE, items_of, row, scripted, unnamed

DOT = Sign("·", "binary")
TIMES = Sign("×", "binary")

Ranges = Sequence[tuple[Box, Box, Box]]
"""This holds each loop's variable, low end and high end, from the outermost."""

_D = Letters("d", upright=True)
_MOST_NODES_IN_EXPONENT = 8
_TALLEST_COLUMN = 8


def function(call: tree.Call, arguments: Box) -> Box:
    notation = called(call).notation
    if len(call.arguments) == 1 and notation.form == "radical":
        return Radical(arguments, notation.text)
    if len(call.arguments) == 1 and notation.form == "fences":
        return Fence(arguments, *notation.text)
    name = Letters(
        notation.text if notation.form == "name" and notation.text else call.function, upright=True
    )
    return BoxRow((Scripts(name, Digits(notation.below)) if notation.below else name, Fence(arguments)))


def takes_power_on_name(base: Node, exponent: Node) -> bool:
    """Returns whether the power stands on the name, as in tan²(x).

    Any other exponent there could be taken for the inverse function.
    """
    is_whole = isinstance(exponent, tree.Number) and exponent.text.isdecimal() and exponent.unit is None
    return is_whole and called(base).notation.power_on_name


def suits_exponent(node: Node) -> bool:
    """Returns whether exp(node) can be read as a power of e."""
    nodes = list(islice(tree.walk(node), _MOST_NODES_IN_EXPONENT + 1))
    is_flat = not any(isinstance(part, tree.Call | tree.Power | tree.Reduce) for part in nodes)
    return is_flat and len(nodes) <= _MOST_NODES_IN_EXPONENT


def raised(base: Box, above: Box, is_symbol: bool = False) -> Box:
    """Returns `base` to a power, in brackets unless the exponent clearly belongs to all of it."""
    inner = unnamed(base)
    if isinstance(inner, Scripts):
        is_clear = inner.above is None and not isinstance(unnamed(inner.base), BoxRow)
    else:
        is_clear = is_symbol or isinstance(inner, Letters | Digits | Words | Sign | Fence | Accent)
    return scripted(base if is_clear else Fence(base), above=above)


def barred(call: tree.Call, argument: Box) -> Box:
    """A bar fits only over a single symbol. Anything wider is written with the function's name."""
    if isinstance(argument, Named):
        inner = barred(call, argument.inner)
        return function(call, argument) if isinstance(inner, BoxRow) else Named(inner, argument.name)
    if isinstance(argument, Letters):
        return Accent(argument, "bar")
    if isinstance(argument, Scripts) and isinstance(unnamed(argument.base), Letters):
        return Scripts(Accent(argument.base, "bar"), argument.below, argument.above)
    is_bracketed = isinstance(argument, Fence) and argument.open == "("
    return BoxRow((Letters(call.function, upright=True), argument if is_bracketed else Fence(argument)))


def solution(matrix: Box, vector: Box) -> Box:
    return row(raised(matrix, BoxRow((MINUS, Digits("1")))), DOT, column(vector))


def column(box: Box) -> Box:
    """A short vector that a matrix multiplies stands upright."""
    if not (isinstance(box, Fence) and box.open == "[" and isinstance(box.inner, BoxRow)):
        return box
    entries: list[list[Box]] = [[]]
    for item in box.inner.items:
        if item == COMMA:
            entries.append([])
        else:
            entries[-1].append(item)
    if len(entries) > _TALLEST_COLUMN:
        return box
    return Fence(Grid(tuple((row(*entry),) for entry in entries)), "[", "]")


def summation(ranges: Ranges, condition: Box | None, body: Box) -> Box:
    for variable, low, high in reversed(ranges):
        below = row(variable, EQUALS, low, *((COMMA, condition) if condition else ()))
        body, condition = Big("∑", below, high, body), None
    return body


def integral(ranges: Ranges, body: Box) -> Box:
    for variable, low, high in reversed(ranges):
        body = Big("∫", low, high, row(body, SPACE, _D, variable))
    return body


def derivative(body: Box, variable: Box, order: int, is_symbol: bool) -> Box:
    above: Box = _D
    if order > 1:
        above, variable = Scripts(_D, above=Digits(str(order))), raised(variable, Digits(str(order)))
    if is_symbol:
        return Fraction(row(above, body), row(_D, variable))
    return BoxRow((Fraction(above, row(_D, variable)), Fence(body)))


def is_compound(symbol: Box) -> bool:
    """Returns whether an author's symbol, such as `L/h`, holds an operator."""
    inner = unnamed(symbol)
    return type(inner) is BoxRow and any(type(item) is Sign and item.role == "binary" for item in inner.items)


def closed(factor: Box) -> Box:
    """Brackets a factor that another follows, where a ∑ would otherwise include that one too."""
    return Fence(factor) if isinstance(items_of(factor)[-1], Big) else factor


def beside_slash(factor: Box) -> Box:
    """A number with a unit or a power of ten must not run into a slash."""
    items = items_of(factor)
    items = items[1:] if items[0] == MINUS else items
    is_loose = len(items) > 1 and any(isinstance(item, Digits | Fraction) for item in items[:2])
    return Fence(factor) if is_loose or isinstance(unnamed(factor), Fraction) else closed(factor)


def ends_in_unit(factor: Box) -> bool:
    """A dot after it would seem to continue the unit."""
    if type(factor) is not BoxRow or SPACE not in factor.items:
        return False
    return isinstance(factor.items[1 if factor.items[0] == MINUS else 0], Digits)
