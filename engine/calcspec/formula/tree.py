"""This module holds the syntax tree. The same tree is checked, evaluated and printed, so the three cannot disagree.

Nodes compare by structure; their place in the source does not count.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import field, fields
from functools import cache

from calcspec.compact import compact
from calcspec.diagnostics import Span
from calcspec.units import Unit

UNKNOWN = "?"
"""This is the local name under which an `Unknown` finds its type, or its trial value."""


class _Remembering:
    __slots__ = ("known_kinds",)
    known_kinds: frozenset[type] | None


@compact
class Node(_Remembering):
    span: Span | None = field(default=None, compare=False, repr=False, kw_only=True)


@compact
class Number(Node):
    """`text` is the number as written (`0.30`, `2.5e7`, `2j`), and `value` is in SI.

    A number substituted for a name may also have a minus sign and thousands separators: `-10,416,667`.
    """

    text: str
    value: float | complex
    unit: Unit | None = None


@compact
class Constant(Node):
    """This is `pi` or `inf`."""

    name: str


@compact
class Boolean(Node):
    value: bool


@compact
class Text(Node):
    value: str


@compact
class Name(Node):
    """This is a name, perhaps with dots: `tw`, `layers.d`, `frame.members.M`."""

    name: str

    @property
    def root(self) -> str:
        return self.name.partition(".")[0]


@compact
class Unknown(Node):
    """This is what an equation is solved for. It prints as `shown`: `K`, `x[i]` or `y(z)`."""

    shown: Node


@compact
class Group(Node):
    """These are the author's own brackets."""

    inner: Node


@compact
class Negate(Node):
    operand: Node


@compact
class Not(Node):
    operand: Node


@compact
class Chain(Node):
    """A chain has operands that are read from left to right, with one operator between each pair.

    A long sum is one flat node, so the depth of a tree is only that of its brackets.
    """

    operands: tuple[Node, ...]
    operators: tuple[str, ...]


@compact
class Sum(Chain):
    """Its operators are `+` and `-`."""


@compact
class Product(Chain):
    """Its operators are `*`, `/` and `@`."""


@compact
class Compare(Chain):
    """Its operators are `<`, `<=`, `>`, `>=`, `==` and `!=`. The chain `a < b < c` holds if each pair does."""


@compact
class Logic(Chain):
    """Its operators are all `and`, or all `or`."""


@compact
class Power(Node):
    base: Node
    exponent: Node


@compact
class Call(Node):
    """This is a call of a built-in function."""

    function: str
    arguments: tuple[Node, ...]


@compact
class Apply(Node):
    """This is a call of a function that a spec defines with `args`."""

    function: Name
    arguments: tuple[Node, ...]


@compact
class Conditional(Node):
    """This is `if(condition, then, otherwise)`."""

    condition: Node
    then: Node
    otherwise: Node


@compact
class Given(Node):
    """This is `given(x)` or `given(layers.d[i])`."""

    target: Node


@compact
class Range(Node):
    """This is `low..high`, which includes both ends."""

    low: Node
    high: Node


@compact
class Index(Node):
    """This is `x[i]`, `A[i, j]`, or with a `Range` a slice."""

    base: Node
    indices: tuple[Node, ...]


@compact
class ArrayLiteral(Node):
    """This is a vector, or a matrix if the items are vectors."""

    items: tuple[Node, ...]


@compact
class Loop(Node):
    """This is `variable in low..high`."""

    variable: str
    low: Node
    high: Node
    is_continuous: bool = field(default=False, compare=False, repr=False)
    """This says whether a check or a search takes every value between the ends. The checker sets it, from their units."""

    over_rows: bool = field(default=False, repr=False)
    """If this is true, the range was written `row in table`, which stands for `row in 1..count(table)`."""

    def mark_continuous(self) -> None:
        object.__setattr__(self, "is_continuous", True)


@compact
class Reduce(Node):
    """This is `sum`, `min`, `max`, `argmin`, `argmax` or `integral` of `body` over `loops`, where `condition` holds."""

    operation: str
    body: Node
    loops: tuple[Loop, ...]
    condition: Node | None = None

    @property
    def extreme(self) -> str:
        """Returns `min` or `max`, if it looks for one. Otherwise it is empty."""
        return self.operation[-3:] if self.operation[-3:] in ("min", "max") else ""

    @property
    def gives_place(self) -> bool:
        return self.operation.startswith("arg")

    @property
    def is_search(self) -> bool:
        """Returns whether it looks for an extreme over a continuous range."""
        return any(loop.is_continuous for loop in self.loops)


@compact
class Derivative(Node):
    """This is `diff(body, variable, order)`. `worked` is the derivative as a formula, where sympy found one."""

    body: Node
    variable: Name
    order: int = 1
    worked: Node | None = None


@compact
class InUnit(Node):
    """This is the bare number that `operand` is in `unit`, in an empirical formula. It prints as `operand`."""

    operand: Node
    unit: Unit


@compact
class OfUnit(Node):
    """This is the result of an empirical formula: the bare number `operand`, in `unit`. It prints as `operand`."""

    operand: Node
    unit: Unit


@compact
class Row(Node):
    """This is one row of a table, or with `loops` many, where `condition` holds."""

    loops: tuple[Loop, ...]
    condition: Node | None
    names: tuple[str, ...]
    cells: tuple[Node, ...]


@compact
class Rows(Node):
    """This is a table joined from tables and `Row`s. Reports show it as a table, never as a formula."""

    parts: tuple[Node, ...]


_FIELD_NAMES: dict[type, tuple[str, ...]] = {}
_LEAVES = frozenset([Name, Number, Constant, Boolean, Text, Unknown])


def _field_names(kind: type) -> tuple[str, ...]:
    if kind not in _FIELD_NAMES:
        _FIELD_NAMES[kind] = tuple(item.name for item in fields(kind) if item.name != "span")
    return _FIELD_NAMES[kind]


def _holds_nodes(part: object) -> bool:
    return type(part) is tuple and bool(part) and isinstance(part[0], Node)


def children(node: Node) -> Sequence[Node]:
    if type(node) in _LEAVES:
        return ()
    if isinstance(node, Chain):
        return node.operands
    found: list[Node] = []
    for name in _field_names(type(node)):
        part = getattr(node, name)
        if isinstance(part, Node):
            found.append(part)
        elif _holds_nodes(part):
            found += part
    return found


def walk(*nodes: Node) -> list[Node]:
    """Returns the nodes and all below them, in reading order."""
    found, pending = [], list(nodes[::-1])
    while pending:
        found.append(current := pending.pop())
        if type(current) not in _LEAVES:
            pending += children(current)[::-1]
    return found


def names_in(nodes: Iterable[Node]) -> set[str]:
    """Returns every name in the formulas, those of their own ranges too."""
    return {part.name for part in walk(*nodes) if isinstance(part, Name)}


def kinds_in(node: Node) -> frozenset[type]:
    """Returns the classes of `node` and of all below it. Most passes over a formula can then be skipped."""
    if (kinds := node.known_kinds) is None:
        remembering: _Remembering = node
        remembering.known_kinds = kinds = _shared(frozenset(map(type, walk(node))))
    return kinds


def holds(kind: type[Node], *nodes: Node) -> bool:
    """Returns whether a node of this class is among the nodes, or below one of them."""
    return any(kind in kinds_in(node) for node in nodes)


@cache
def _shared(kinds: frozenset[type]) -> frozenset[type]:
    return kinds


def rebuild(node: Node, change: Callable[[Node], Node]) -> Node:
    """Returns `node` with `change` applied to each of its children."""
    if type(node) in _LEAVES:
        return node
    if isinstance(node, Chain):
        return type(node)(tuple(map(change, node.operands)), node.operators, span=node.span)
    parts = []
    for name in _field_names(type(node)):
        part = getattr(node, name)
        if isinstance(part, Node):
            part = change(part)
        elif _holds_nodes(part):
            part = tuple(map(change, part))
        parts.append(part)
    return type(node)(*parts, span=node.span)


def ungrouped(node: Node) -> Node:
    while isinstance(node, Group):
        node = node.inner
    return node


def alternatives(node: Node) -> Iterator[Node]:
    """Yields each formula that a nest of `if`s can give. Any other node is its own only alternative."""
    if isinstance(node, Conditional):
        yield from alternatives(node.then)
        yield from alternatives(node.otherwise)
    else:
        yield node


def as_written(node: Node) -> str:
    """Returns the author's text. A node that was not read from a spec has text only if it is a name."""
    return node.span.text if node.span else getattr(node, "name", "")
