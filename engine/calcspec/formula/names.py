"""Which names a formula uses."""

from collections.abc import Iterator

from calcspec.formula import tree
from calcspec.formula.tree import Node


def free_names(node: Node, bound: frozenset[str] = frozenset(), certain: bool = False) -> Iterator[tree.Name]:
    """Each use of a name that no range binds. With `certain`, only those read whichever branch is taken."""
    match node:
        case tree.Name():
            if node.name not in bound:
                yield node
        case tree.Number():
            pass
        case tree.Apply():
            yield node.function
            for argument in node.arguments:
                yield from free_names(argument, bound, certain)
        case tree.Reduce():
            for loop in node.loops:
                yield from free_names(loop, bound, certain)
                bound |= {loop.variable}
            if not certain:
                for part in filter(None, (node.body, node.condition)):
                    yield from free_names(part, bound)
        case tree.Conditional() if certain:
            yield from free_names(node.condition, bound, certain)
        case tree.Logic() if certain:
            yield from free_names(node.operands[0], bound, certain)
        case tree.Given(target=tree.Name()) if certain:
            pass
        case _:
            for child in tree.children(node):
                yield from free_names(child, bound, certain)


def root_names(*nodes: Node, bound: frozenset[str] = frozenset(), certain: bool = False) -> tuple[str, ...]:
    """The inputs and equations that the formulas use, each once, in reading order."""
    return tuple(dict.fromkeys(name.root for node in nodes for name in free_names(node, bound, certain)))
