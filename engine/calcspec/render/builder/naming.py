"""This module chooses the symbol of each value. Those of a used method are marked where another run has the same one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cache, cached_property

from calcspec.evaluate.trace import Entry, KernelRun, Run, Trace, use_name
from calcspec.formula import tree
from calcspec.formula.names import free_names
from calcspec.formula.values import as_float
from calcspec.plan.model import KernelPlan, Plan, kept_with_plan
from calcspec.render.builder.choices import COUNT_OF
from calcspec.render.builder.order import step_of
from calcspec.render.builder.origins import taken_formula
from calcspec.render.builder.ports import is_joined
from calcspec.render.maths.boxes import Box, Digits, Named, Words
from calcspec.render.maths.names import subscript_box
from calcspec.render.maths.rows import joined, scripted
from calcspec.render.maths.symbols import distinct_symbols, symbol_box
from calcspec.render.maths.widths import text_width

_WIDEST_MEANING = 14.0
_NAMED_BY_WORDS = frozenset(["table", "text", "truth", "boolean"])


class Naming:
    def __init__(self, trace: Trace, read_outside: Collection[str], lang: str) -> None:
        self.lang = lang
        self.trace = trace
        self.read_outside = read_outside
        self.boxes: dict[str, Box] = {}

    def box(self, run: Run | KernelRun, name: str) -> Box:
        """Returns the box of a name as a formula of `run` holds it."""
        path = run.path + name
        if path not in self.boxes:
            entry = self.trace.entries.get(path)
            if entry and entry.origin != "gathered":
                run, name = entry.run, entry.name
            box = symbol_or_meaning(run.plan, name, self.lang)
            if isinstance(run, KernelRun) and "." in name and self._has_twin(run, name):
                table = step_of(name)
                box = scripted(box, below=subscript_box(run.plan.display_of(table).symbol or table))
            if run.parent and path in self._confusable:
                box = scripted(box, below=self.mark(self._confusable[path]))
            self.boxes[path] = Named(box, path)
        return self.boxes[path]

    def _has_twin(self, run: KernelRun, column: str) -> bool:
        """Returns whether a column that is read looks like one that is read from another of the kernel's tables."""
        box = own_symbol(run.plan, column)
        read = [name for name, entry in run.entries.items() if entry.path in self.read_outside]
        return column in read and sum(own_symbol(run.plan, name) == box for name in read) > 1

    def mark(self, run: Run | KernelRun) -> Box:
        """Returns the `use` that made `run`, and the values of its loop variables."""
        assert run.parent
        is_nested = run.parent.parent and not run.parent.local
        marks = [self.mark(run.parent)] if is_nested and len(self._callers[_own_mark(run)]) > 1 else []
        marks.append(_own_mark(run))
        return joined(
            [
                *marks,
                *(
                    Digits(f"{at:.0f}") if at >= 0 else Words(f"−{-at:.0f}")
                    for at in map(as_float, run.local.values())
                ),
            ]
        )

    @cached_property
    def _callers(self) -> dict[Box, set[str]]:
        """Returns the runs that have a `use` with each mark. A mark that only one of them has needs no other before it."""
        callers: dict[Box, set[str]] = defaultdict(set)
        for run in self.trace.top.family():
            if run.parent:
                callers[_own_mark(run)].add(run.parent.path)
        return callers

    @cached_property
    def _confusable(self) -> dict[str, Run | KernelRun]:
        """Returns the values that need a mark, each with the run in which it arose.

        A value that is only handed on keeps its symbol. So do the inner values of a method's later runs.
        """
        looks: dict[int, list[Entry]] = defaultdict(list)
        meanings: dict[str, str] = {}
        # The runs of a method share their symbols, and hashing a box is slow, so each gets a number once.
        numbers: dict[Box, int] = {}
        number_of = cache(lambda plan, name: numbers.setdefault(own_symbol(plan, name), len(numbers)))
        for entry in self.trace.entries.values():
            look = number_of(entry.run.plan, entry.name)
            above = same_value(entry)
            if above and above.path in meanings and number_of(above.run.plan, above.name) == look:
                meanings[entry.path] = meanings[above.path]
            else:
                meanings[entry.path] = entry.path
                looks[look].append(entry)
        marked: set[str] = set()
        for entries in looks.values():
            if len({entry.run.path for entry in entries}) > 1:
                is_one_name = len({(entry.run.plan.key, entry.name) for entry in entries}) == 1
                paths = {entry.path for entry in entries if entry.run.parent}
                marked |= {path for path in paths if not is_one_name or path in self.read_outside}
        known = self.trace.entries
        return {
            path: known[first].run
            for path, first in meanings.items()
            if first in marked and _needs_mark(known[path])
        }


def _own_mark(run: Run | KernelRun) -> Box:
    assert run.parent
    return _mark_of_use(run.parent.plan, use_name(run))


def _needs_mark(entry: Entry) -> bool:
    """Other steps name the values of a `use` with `for` as vectors, so its runs can clash only with what `with` names."""
    caller = entry.run.parent
    if not entry.run.local or not caller:
        return True
    bound = frozenset(entry.run.local)
    return own_symbol(entry.run.plan, entry.name) in _named_by_with(caller.plan, use_name(entry.run), bound)


@kept_with_plan
def _named_by_with(plan: Plan, name: str, bound: frozenset[str]) -> set[Box]:
    use = plan.spec.equations[name].use
    assert use
    names = {each.name for node in use.bindings.values() for each in free_names(node, bound)}
    return {own_symbol(plan, each) for each in names if not plan.type_of(each).rank}


def same_value(entry: Entry) -> Entry | None:
    """Returns the value of another run that `entry` is: one that `with` passes by name, or a result that it takes over."""
    if entry.origin == "computed" and isinstance(entry.run, Run) and entry.run.uses:
        formula = taken_formula(entry)
        source = entry.run.plan.spec.owner(formula.name) if isinstance(formula, tree.Name) else ""
        runs = entry.run.uses.get(source, ())
        if isinstance(formula, tree.Name) and len(runs) == 1 and not runs[0].local:
            return runs[0].entries.get(formula.name.removeprefix(f"{source}."))
    table, _, column = entry.name.rpartition(".")
    whole = entry.run.entries.get(table) if table else entry
    if whole and whole.origin == "passed" and isinstance(whole.formula, tree.Name) and entry.run.parent:
        return entry.run.parent.entries.get(whole.formula.name + (f".{column}" if table else ""))
    return None


def symbol_or_meaning(plan: Plan | KernelPlan, name: str, lang: str) -> Box:
    """A choice, a switch or a table has no customary symbol, so it goes by its meaning if that is brief."""
    if name.startswith(COUNT_OF):
        return scripted(symbol_box("n"), below=subscript_box(name.removeprefix(COUNT_OF).replace("_", " ")))
    box = own_symbol(plan, name)
    if box != Words(name) or name not in plan.types or plan.types[name].kind not in _NAMED_BY_WORDS:
        return box
    about = plan.display_of(name).about.text(lang).strip()
    return Words(about) if about and text_width(about) <= _WIDEST_MEANING else box


def own_symbol(plan: Plan | KernelPlan, name: str) -> Box:
    if isinstance(plan, KernelPlan):
        port, _, column = name.removeprefix("inputs.").partition(".")
        declared = (not name.startswith("inputs.") and plan.outputs.get(port)) or plan.inputs[port]
        declared = declared.columns[column] if column else declared
        if declared.kind in _NAMED_BY_WORDS and not declared.display.symbol:
            return Words(column or port)
        return symbol_box(declared.display.symbol or column or port)
    symbols = _symbols(plan)
    if name not in symbols:
        owner = plan.spec.owner(name)
        if owner in plan.uses and owner != name:
            inner = own_symbol(plan.uses[owner], name[len(owner) + 1 :])
            symbols[name] = scripted(inner, below=_mark_of_use(plan, owner))
        else:
            symbols[name] = symbol_box(name)
    return symbols[name]


def _mark_of_use(plan: Plan, name: str) -> Box:
    written = plan.spec.equations[name].display.symbol
    return (
        subscript_box(written or name)
        if (written or name).isalnum()
        else symbol_box(written)
        if written
        else Words(name)
    )


@kept_with_plan
def _symbols(plan: Plan) -> dict[str, Box]:
    """A column prints without its table's name unless another value would then look the same."""
    written = {name: plan.display_of(name).symbol for name in _names(plan)}
    texts = {name: symbol or name.rpartition(".")[2] for name, symbol in written.items()}
    alike: dict[Box, list[str]] = defaultdict(list)
    for name, text in texts.items():
        is_word = not written[name] and plan.type_of(name).kind in _NAMED_BY_WORDS
        alike[Words(text) if is_word else symbol_box(text)].append(name)
    symbols: dict[str, Box] = {}
    for box, names in alike.items():
        symbols |= dict.fromkeys(names, box)
        if len(names) == 1:
            continue
        plain = [name for name in names if "." not in name]
        chosen = [name for name in plain if written[name]]
        symbols |= (
            {name: Words(name) for name in plain if not written[name]} if chosen else distinct_symbols(plain)
        )
        for name in names:
            if "." in name and (plain or not written[name]) and _meets_another(plan, name, names):
                symbols[name] = scripted(box, below=subscript_box(name.partition(".")[0]))
    return symbols


@kept_with_plan
def _readers(plan: Plan) -> dict[str, set[str]]:
    """Returns the steps whose formulas hold each name. The claims are listed as ""."""
    readers: dict[str, set[str]] = {}
    formulas = [(step_of(name), node) for name, each in plan.spec.equations.items() for node in each.nodes()]
    for step, node in (*formulas, *(("", claim.that) for claim in plan.spec.claims)):
        for name in free_names(node):
            readers.setdefault(name.name, set()).add(step)
    return readers


def _meets_another(plan: Plan, column: str, alike: Collection[str]) -> bool:
    """Returns whether a column is named away from its table, or its table names a value that looks the same.

    The columns of `rows` stand only at the head of their table, where nothing can be taken for them.
    """
    table, readers = step_of(column), _readers(plan)
    if readers.get(column, set()) - {table}:
        return True
    others = (other for other in alike if other != column)
    return not is_joined(plan, table) and any(table in readers.get(other, ()) for other in others)


def _names(plan: Plan) -> Iterator[str]:
    for name in dict.fromkeys([*plan.spec.inputs, *plan.spec.equations]):
        if name not in plan.uses:
            yield name
            if "." not in name and plan.types[name].kind == "table":
                yield from (f"{name}.{column}" for column in plan.types[name].members)
