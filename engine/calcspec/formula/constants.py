"""This module recognises the parts of a formula that are plain numbers."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from calcspec import limits
from calcspec.formula import tree
from calcspec.formula.tree import Node

_MOST_BITS = 4096
_MAY_STAND_ALONE = frozenset([tree.Number, tree.Constant, tree.Group, tree.Negate])


def exact_value(node: Node) -> Fraction | None:
    """Returns the value of arithmetic on bare literals, such as `-3/4` or `0.666`; None for anything else."""
    match node:
        case tree.Number(unit=None, value=float()):
            return Fraction(node.text) if node.value else Fraction(0)
        case tree.Group():
            return exact_value(node.inner)
        case tree.Negate():
            inner = exact_value(node.operand)
            return None if inner is None else -inner
        case tree.Sum() | tree.Product():
            result = exact_value(node.operands[0])
            for sign, operand in zip(node.operators, node.operands[1:], strict=True):
                value = None if result is None or _bits(result) > _MOST_BITS else exact_value(operand)
                if result is None or value is None or sign == "@" or (sign == "/" and not value):
                    return None
                value = -value if sign == "-" else 1 / value if sign == "/" else value
                result = result + value if sign in "+-" else result * value
            return result
        case tree.Power():
            base = exact_value(node.base)
            exponent = None if base is None else exact_value(node.exponent)
            if base is None or exponent is None or exponent.denominator != 1 or (not base and exponent < 0):
                return None
            small = abs(exponent) <= limits.EXPONENT and _bits(base) * abs(exponent) <= _MOST_BITS
            return base ** int(exponent) if small else None
    return None


def holds_bare_number(node: Node) -> bool:
    """Returns whether this is a nonzero number that is written without a unit, or an array with such an entry."""
    node = tree.ungrouped(node)
    if isinstance(node, tree.ArrayLiteral):
        return any(map(holds_bare_number, node.items))
    return bool(exact_value(node))


def adds_bare_number(node: Node, terms_of: Callable[[tree.Call], Sequence[Node]]) -> bool:
    """Returns whether a bare number other than 1 is added in this formula or limits it, as in `min(sqrt(20*N) + 15, 45)`."""
    parts: Sequence[Node]
    match node := tree.ungrouped(node):
        case tree.Sum():
            parts = [part for part in node.operands if exact_value(part) != 1]
        case tree.Conditional():
            parts = (node.then, node.otherwise)
        case tree.Call():
            parts = terms_of(node)
        case _:
            return False
    return any(holds_bare_number(part) or adds_bare_number(part, terms_of) for part in parts)


def is_zero(node: Node) -> bool:
    """Returns whether this is a literal 0 standing alone, which fits any dimension."""
    if type(node) is not tree.Number:
        node = tree.ungrouped(node.operand if isinstance(node, tree.Negate) else node)
    return isinstance(node, tree.Number) and node.unit is None and node.value == 0


def is_infinity(node: Node) -> bool:
    node = tree.ungrouped(node.operand if isinstance(node, tree.Negate) else node)
    return isinstance(node, tree.Constant) and node.name == "inf"


def fits_any_dimension(node: Node) -> bool:
    return type(node) in _MAY_STAND_ALONE and (is_zero(node) or is_infinity(node))


def _bits(number: Fraction) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())
