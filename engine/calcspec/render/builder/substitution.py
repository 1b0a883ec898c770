"""This module makes sure that the printed digits of a substitution give its printed result on a calculator.

A substitution is a tree whose names stand for `Operand`s. It is evaluated from their printed digits, and
they get more until it agrees with the result to within one unit of the result's last digit.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from calcspec.compact import mutable
from calcspec.diagnostics import CalcError
from calcspec.formula import tree
from calcspec.formula.constants import exact_value, is_infinity
from calcspec.formula.functions import called
from calcspec.formula.interpreter import Interpreter
from calcspec.formula.tree import Node
from calcspec.formula.values import as_complex
from calcspec.numbers import MOST_DIGITS, SIGNIFICANT, Rounded, widened
from calcspec.render.maths.boxes import Box, Fence, Sign
from calcspec.render.maths.rows import SPACE, row
from calcspec.render.maths.symbols import number_box, quantity_box, unit_box
from calcspec.units import DIMENSIONLESS, Unit

_MOST_TRIMMED = 16
_WITHIN = 0.999
_CALCULATOR = Interpreter()
_CALCULATOR.work.left = math.inf
"""A substitution has no loops, so its work needs no limit."""


@mutable
class Operand:
    """`number` is in `unit`, unrounded."""

    number: float
    unit: Unit
    printed: Rounded
    is_imaginary: bool = False

    @property
    def value(self) -> float | complex:
        """Returns the value in SI, as a reader would key it in from its printed digits."""
        value = self.printed.value * self.unit.scale
        return value * 1j if self.is_imaginary else value

    @property
    def keeps_unit(self) -> bool:
        """Degrees and per cent are part of the number, even among bare ones."""
        return self.unit.scale != 1 and self.unit.dimension == DIMENSIONLESS


def calculator_true(
    node: Node, operands: Mapping[str, Operand], result: Sequence[Rounded], unit: Unit
) -> Node | None:
    """Returns `node` with numbers for its names, or None if no number of digits gives `result`."""
    if not _with_enough_digits(node, operands, result, unit):
        return None
    is_pure = unit.scale == 1 or (unit.dimension == DIMENSIONLESS and not isinstance(node, tree.OfUnit))
    wanted = 1.0 if is_pure else unit.scale
    scale = _scale(node, operands)
    is_one_power = isinstance(node, tree.Power) and isinstance(node.base, tree.Name)
    is_bare = (scale is None or math.isclose(scale, wanted)) and not is_one_power
    numbers = {
        name: tree.Number(
            operand.printed.text + "j" * operand.is_imaginary,
            operand.value,
            operand.unit if operand.unit.factors and (not is_bare or operand.keeps_unit) else None,
        )
        for name, operand in operands.items()
    }
    return _with_numbers(node, numbers, is_listed=False)


def figures_box(parts: Sequence[Rounded], unit: Unit) -> Box:
    """Returns a real or complex number with its unit."""
    if len(parts) == 1:
        return quantity_box(parts[0].text, unit)
    real, imaginary = parts
    sign = Sign("−" if imaginary.value < 0 else "+", "binary")
    box = row(number_box(real.text), sign, number_box(imaginary.text.lstrip("-") + "j"))
    return row(Fence(box), SPACE, unit_box(unit)) if unit.factors else box


def _with_numbers(node: Node, numbers: Mapping[str, tree.Number], is_listed: bool) -> Node:
    """In a list such as max(1000, 200), a thousands separator could be taken for the comma."""
    if type(node) is tree.Name:
        number = numbers[node.name]
        return replace(number, text=number.text.replace(",", "")) if is_listed else number
    if type(node) is tree.Number:
        return node
    if isinstance(node, tree.Chain):
        return type(node)(
            tuple([_with_numbers(each, numbers, is_listed) for each in node.operands]), node.operators
        )
    is_listed = is_listed or (isinstance(node, tree.Call) and len(node.arguments) > 1)
    return tree.rebuild(node, lambda child: _with_numbers(child, numbers, is_listed))


def _with_enough_digits(
    node: Node, operands: Mapping[str, Operand], result: Sequence[Rounded], unit: Unit
) -> bool:
    def agrees() -> bool:
        try:
            value = _CALCULATOR.value(node, {name: each.value for name, each in operands.items()})
        except CalcError:
            return False
        number = as_complex(value) / unit.scale
        return _is_shown_as(number.real, result[0]) and (
            len(result) == 1 or _is_shown_as(number.imag, result[1])
        )

    if agrees():
        return True
    inexact = [(each, each.printed) for each in operands.values() if each.printed.value != each.number]
    for digits in range(SIGNIFICANT, MOST_DIGITS + 1):
        for operand, usual in inexact:
            operand.printed = widened(operand.number, usual, digits)
        if agrees():
            break
    else:
        return False
    # An operand is easier to find again with its usual digits, so only those that must keep more do.
    for operand, usual in inexact if 1 < len(inexact) <= _MOST_TRIMMED else ():
        longer, operand.printed = operand.printed, usual
        if longer != usual and not agrees():
            operand.printed = longer
    return True


def _is_shown_as(number: float, printed: Rounded) -> bool:
    return abs(number - printed.value) <= max(_WITHIN * printed.last, 4e-16 * abs(printed.value))


def _scale(node: Node, operands: Mapping[str, Operand]) -> float | None:
    """Returns the SI size of the unit that bare numbers would give: NaN if they mix units, None if any will do.

    This goes by the units and not by the values, which may agree by chance.
    """
    if isinstance(node, tree.Name):
        operand = operands[node.name]
        return 1.0 if operand.keeps_unit else operand.unit.scale
    if isinstance(node, tree.Number):
        return None if node.value == 0 and node.unit is None else 1.0
    if isinstance(node, tree.Constant):
        return None if is_infinity(node) else 1.0
    scales = [_scale(child, operands) for child in tree.children(node)]
    if scales.count(1.0) == len(scales) and not isinstance(node, tree.OfUnit):
        return 1.0
    sizes = [1.0 if scale is None else scale for scale in scales]
    match node:
        case tree.Product():
            size = sizes[0]
            for sign, factor in zip(node.operators, sizes[1:], strict=True):
                size = size / factor if sign == "/" else size * factor
            return size or math.nan
        case tree.Power():
            exponent = exact_value(node.exponent) if sizes[0] != 1 else None
            if exponent is None:
                return _pure(sizes)
            try:
                return math.pow(sizes[0], exponent) or math.nan
            except OverflowError:
                return math.nan
        case tree.Call():
            degree = called(node).degree
            if degree is None:
                return _pure(sizes)
            if degree != 1:
                shared = _shared(scales) or 1.0
                return math.nan if math.isnan(shared) else math.pow(shared, degree)
        case tree.OfUnit():
            return _pure(sizes) * node.unit.scale
    return _shared(scales) if scales else 1.0


def _shared(scales: Sequence[float | None]) -> float | None:
    known = [scale for scale in scales if scale is not None]
    if not known:
        return None
    return known[0] if all(math.isclose(scale, known[0]) for scale in known) else math.nan


def _pure(sizes: Sequence[float]) -> float:
    return 1.0 if all(math.isclose(size, 1.0) for size in sizes) else math.nan
