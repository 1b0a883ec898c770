"""This module finds the steps in which float residue could pass for a number. Only their formulas need to remove it."""

from collections.abc import Iterable, Iterator

from calcspec.excel.formulas.functions import OF_SIGN
from calcspec.excel.formulas.quantities import ResidueCare
from calcspec.formula import tree
from calcspec.formula.constants import is_zero
from calcspec.formula.functions import called
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.plan.model import Plan, closure, kept_with_plan
from calcspec.plan.questions import computing_formulas


@kept_with_plan
def care_of_names(plan: Plan, tied_outside: frozenset[str]) -> dict[str, ResidueCare]:
    """Returns the care that each name needs. `tied_outside` are the names that a calling method compares or rounds."""
    spec = plan.spec
    parts = [part for node in computing_formulas(spec) for part in tree.walk(node)]
    tests = [(care, part) for part in parts if (care := care_within(part))]
    tied = [*tied_outside, *_exact_names(part for _, part in tests)]
    for name, used in plan.uses.items():
        if isinstance(used, Plan) and (use := spec.equations[name].use):
            tied += _exact_names(
                node for port, node in use.bindings.items() if port in care_of_names(used, frozenset())
            )
    links = {name: [*each.columns, *_exact_names(each.nodes())] for name, each in spec.equations.items()}
    links |= {
        name: [spec.owner(name)] for names in [tied, *links.values()] for name in names if name not in links
    }
    tested = [
        spec.owner(each.name) for care, part in tests if care == ResidueCare.SIGN for each in free_names(part)
    ]
    behind = (spec.equations[name] for name in closure(tested, plan.graph) if name in spec.equations)
    tested += [each.name for each in behind if any(map(_has_circular, each.nodes()))]
    return dict.fromkeys(closure(tied, links), ResidueCare.TIE) | dict.fromkeys(tested, ResidueCare.SIGN)


def care_within(node: Node) -> ResidueCare:
    """Returns the care that a comparison or a function asks of its operands."""
    if isinstance(node, tree.Compare):
        return ResidueCare.SIGN if any(map(is_zero, node.operands)) else ResidueCare.TIE
    if isinstance(node, tree.Call) and node.function == OF_SIGN:
        return ResidueCare.SIGN
    return ResidueCare.TIE if called(node).has_step else ResidueCare.NONE


def keeps_decimals(node: Node) -> bool:
    """Returns whether a node turns short decimals into short decimals.

    A root or a sine does not, so it cannot tie with a limit.
    """
    if isinstance(node, tree.Call):
        return called(node).degree == 1 or called(node).arrays != "entrywise"
    return not isinstance(node, tree.Power) or (
        isinstance(node.exponent, tree.Number) and node.exponent.value.real % 1 == 0
    )


def _exact_names(nodes: Iterable[Node]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, tree.Name):
            yield node.name
        elif keeps_decimals(node) or care_within(node):
            yield from _exact_names(tree.children(node))


def _has_circular(node: Node) -> bool:
    return any(called(part).angle == "takes" for part in tree.walk(node))
