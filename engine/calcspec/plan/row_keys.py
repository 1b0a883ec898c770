"""This module finds the table whose rows an index counts, so that the index can be given and printed as a name.

A *key* here is the full name of the column that holds the names, such as `members.mark`, or "" if there is none.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from calcspec.diagnostics import fault
from calcspec.formula import tree
from calcspec.formula.functions import FUNCTIONS, called
from calcspec.formula.tree import Loop, Node
from calcspec.spec.model import Claim, Equation, Input

Keys = tuple[str, ...]
"""This is one key for each axis of an array. The axes at the end may be left out if they have none."""

_DEEPEST = 40


class RowKeys:
    def __init__(
        self, inputs: Mapping[str, Input], equations: Mapping[str, Equation], used: Mapping[str, RowKeys]
    ) -> None:
        self._inputs, self._equations, self._used = inputs, equations, used
        own: tuple[Input | Equation, ...] = (*inputs.values(), *equations.values())
        self.exist: bool = any(each.key for each in own) or any(each.exist for each in used.values())
        self._found: dict[str, Keys] = {}
        self._of_claims: dict[tuple[str, str], dict[str, str]] = {}
        self._depth = 0
        # Asking in the spec's own order keeps the answers the same whichever is asked for first.
        for name in equations if self.exist else ():
            self.of_table(name)
            self.of_name(name)

    def of_table(self, name: str) -> str:
        """Returns the key of a table: its own, or that of the table over whose rows it is computed."""
        root, _, rest = name.partition(".")
        if rest:
            is_single = root in self._used and not self._equations[root].loops
            return _within(root, self._used[root].of_table(rest)) if is_single else ""
        if name in self._inputs:
            return _within(name, self._inputs[name].key)
        equation = self._equations.get(name)
        if equation is None or equation.key:
            return _within(name, equation.key) if equation else ""
        if equation.columns:
            columns = [self._equations[column] for column in equation.columns]
            return self._guarded(name, lambda: self._of_columns(columns))[0]
        return self._guarded(name, lambda: self._of_choice(equation))[0]

    def of_name(self, name: str) -> Keys:
        if not self.exist:
            return ()
        root, _, rest = name.partition(".")
        equation = self._equations.get(root)
        if equation and equation.use:
            if equation.loops:
                return tuple(self.of_equation(equation).get(loop.variable, "") for loop in equation.loops)
            inner = self._used[root].of_name(rest) if root in self._used and rest else ()
            return tuple(_within(root, key) for key in inner)
        if rest:
            return (self.of_table(root),)
        return self._guarded(f"{name}[]", lambda: self._of_array(equation)) if equation else ()

    def at(self, base: Node, axis: int) -> str:
        """Returns the key of one axis of `base`, if that is a name."""
        keys = self.of_name(base.name) if isinstance(base, tree.Name) else ()
        return keys[axis] if axis < len(keys) else ""

    def of_formula(self, node: Node) -> Keys:
        """Only an operation that goes entry by entry keeps the names of its operands' rows."""
        match node:
            case tree.Name():
                return self.of_name(node.name)
            case tree.Product() if "@" in node.operators:
                return ()
            case tree.Call() if node.function not in FUNCTIONS or not is_entrywise(node):
                return ()
            case tree.Chain() | tree.Power() | tree.Group() | tree.Negate() | tree.Not() | tree.Call():
                pass
            case tree.Conditional() | tree.InUnit() | tree.OfUnit() | tree.Given():
                pass
            case _:
                return ()
        return next((keys for keys in map(self.of_formula, tree.children(node)) if any(keys)), ())

    def of_loops(self, loops: Sequence[Loop], nodes: Iterable[Node]) -> dict[str, str]:
        """Returns the key of each variable that runs over a table, or that `nodes` use as an index of named rows.

        A range that is merely as long as a table is not enough: modes are counted like storeys.
        """
        if not self.exist or not loops:
            return {}
        indexed: dict[str, list[str]] = {}
        for node in nodes:
            for variable, key, _ in self._indexed(node, frozenset(loop.variable for loop in loops)):
                indexed.setdefault(variable, []).append(key)
        found = {}
        for loop in loops:
            counted, keys = self._counted(loop), indexed.get(loop.variable, [])
            if key := counted if loop.over_rows or counted in keys else next(iter(keys), ""):
                found[loop.variable] = key
        return found

    def of_equation(self, equation: Equation) -> dict[str, str]:
        table = equation.name.rpartition(".")[0]
        if table and equation.loops:
            key = self.of_table(table)
            return {equation.loops[0].variable: key} if key else {}
        return self.of_loops(equation.loops, equation.nodes())

    def of_claim(self, claim: Claim) -> dict[str, str]:
        place = claim.kind, claim.name
        if place not in self._of_claims:
            counted = [loop for loop in claim.loops if loop.variable not in claim.continuous]
            self._of_claims[place] = self.of_loops(counted, filter(None, (claim.that, claim.when)))
        return self._of_claims[place]

    def read_by(self, node: Node, bound: frozenset[str]) -> Iterator[str]:
        """Returns the keys in which `node` may look a name up."""
        for part in tree.walk(node) if self.exist else ():
            if isinstance(part, tree.Reduce | tree.Row):
                bound |= {loop.variable for loop in part.loops}
            for axis, index in enumerate(part.indices) if isinstance(part, tree.Index) else ():
                is_number = isinstance(index, tree.Number | tree.Chain | tree.Range | tree.Call | tree.Reduce)
                if isinstance(part, tree.Index) and not is_number and getattr(index, "name", "") not in bound:
                    yield from filter(None, [self.at(part.base, axis)])

    def refuse_other_tables(self, loops: Sequence[Loop], nodes: Sequence[Node]) -> None:
        """A row of one table is no index of another, whose rows may stand in another order."""
        for loop in loops:
            own = self._counted(loop) if loop.over_rows else ""
            for node in nodes if own else ():
                for variable, key, place in self._indexed(node, frozenset([loop.variable])):
                    if self._origin(key) != self._origin(own):
                        raise fault(
                            f"`{variable}` is a row of `{_table_of(own)}`, and not of `{_table_of(key)}`",
                            place.span,
                            hint=f"read it by the row's name: {tree.as_written(place.base)}[{own}[{variable}]]",
                        )
        for part in tree.walk(*nodes) if self.exist else ():
            if isinstance(part, tree.Reduce | tree.Row) and any(loop.over_rows for loop in part.loops):
                self.refuse_other_tables(part.loops, list(tree.children(part)))

    def _origin(self, key: str) -> str:
        """Returns the key of the table from which a computed table has its rows."""
        seen = set()
        while key not in seen and key in self._equations:
            seen.add(key)
            column = self._equations[key]
            key = self._of_columns([column])[0] or key
        return key

    def _indexed(self, node: Node, variables: frozenset[str]) -> Iterator[tuple[str, str, tree.Index]]:
        if isinstance(node, tree.Reduce | tree.Row):
            variables -= {loop.variable for loop in node.loops}
        if isinstance(node, tree.Index):
            for axis, index in enumerate(node.indices):
                if (
                    isinstance(index, tree.Name)
                    and index.name in variables
                    and (key := self.at(node.base, axis))
                ):
                    yield index.name, key, node
        for child in tree.children(node):
            yield from self._indexed(child, variables)

    def _counted(self, loop: Loop) -> str:
        match loop.high:
            case tree.Call(arguments=(tree.Name() as counted,)) if called(loop.high).counts:
                return self.of_table(counted.name) or self.at(counted, 0)
        return ""

    def _of_columns(self, columns: Sequence[Equation]) -> Keys:
        nodes = [node for column in columns for node in column.nodes()]
        if loops := columns[0].loops:
            return (self.of_loops(loops, nodes).get(loops[0].variable, ""),)
        return next((keys for keys in map(self.of_formula, nodes) if any(keys)), ("",))

    def _of_choice(self, equation: Equation) -> Keys:
        """A name for one of several tables has their key, if that is the same column of each."""
        columns = set()
        for outcome in (each for branch in equation.branches for each in tree.alternatives(branch.formula)):
            key = self.of_table(outcome.name) if isinstance(outcome, tree.Name) else ""
            columns.add(key.rpartition(".")[2] if _table_of(key) == tree.as_written(outcome) else "")
        return (_within(equation.name, columns.pop()) if len(columns) == 1 else "",)

    def _of_array(self, equation: Equation) -> Keys:
        if equation.loops:
            found = self.of_equation(equation)
            return tuple(found.get(loop.variable, "") for loop in equation.loops)
        keys = {self.of_formula(branch.formula) for branch in equation.branches if not branch.left}
        return keys.pop() if len(keys) == 1 and not equation.arguments else ()

    def _guarded(self, name: str, find: Callable[[], Keys]) -> Keys:
        """Guards against an equation that reads itself, which can learn no key from that."""
        if name not in self._found and self.exist and self._depth < _DEEPEST:
            self._found[name] = ("",)
            self._depth += 1
            self._found[name] = find() or ("",)
            self._depth -= 1
        return self._found.get(name, ("",))


def _within(owner: str, name: str) -> str:
    return f"{owner}.{name}" if name else ""


def _table_of(key: str) -> str:
    return key.rpartition(".")[0]


def is_entrywise(node: tree.Call) -> bool:
    arrays = FUNCTIONS[node.function].arrays
    return arrays == "entrywise" or (arrays == "extreme" and len(node.arguments) > 1)
