"""This module finds what differs between two revisions of a method, and of each method that it uses."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calcspec.evaluate.failures import in_words
from calcspec.formula import tree
from calcspec.formula.tree import Node
from calcspec.formula.values import Value
from calcspec.plan.model import KernelPlan, Plan
from calcspec.prose import Prose
from calcspec.review.difference.spelling import (
    claim_text,
    content,
    equation_text,
    facing_up,
    in_order,
    written,
)
from calcspec.spec.model import Claim, Display, Equation, Input, Spec
from calcspec.spec.open_prose import as_authored
from calcspec.units import Unit

_Nodes = Sequence[Node | None]
SAME_VALUE = ("reordered", "rewritten")


@dataclass(eq=False)
class Change:
    """`name` is a path without indices, such as `side.k`.

    `kind` is one of: input, default, declaration, formula, condition, checks, limits, requires, identities,
    results, wording, exhibit, example, project, record.
    `status` is one of: changed, added, removed, reordered, rewritten, numerical.
    """

    kind: str
    name: str
    status: str = "changed"
    old: Any = ""
    new: Any = ""
    """This is text or, for an input or a default, an `InputValue` or None."""
    steps: tuple[str, ...] = ()
    """These are the paths whose values it may move directly."""
    place: str = ""
    methods: tuple[str, ...] = ()
    """These are the paths of the runs whose method has the change: "" for the first method, or such as `side.`."""


@dataclass(frozen=True, eq=False)
class InputValue:
    value: Value
    declared: Input
    is_default: bool = False


def _status(old: object, new: object) -> str:
    return "added" if old is None else "removed" if new is None else "changed"


def _both(text: Callable[[Any], str], old: object, new: object) -> tuple[str, str]:
    return text(old) if old else "", text(new) if new else ""


def _default(declared: Input) -> InputValue | None:
    return None if declared.default is None else InputValue(declared.default, declared)


def _place(part: Equation | Claim | Input | None) -> str:
    return f"{part.span.source.name}:{part.span.line}" if part and part.span else ""


def method_changes(old: Plan, new: Plan) -> list[Change]:
    """A method that is used several times has each change once, named by its first use."""
    found: dict[tuple[Plan, Plan], list[Change]] = {}
    changes: dict[int, Change] = {}
    pending = [(old, new, "")]
    for before, after, prefix in pending:
        if (before, after) not in found:
            found[before, after] = list(_Revisions(before, after).changes())
        for each in found[before, after]:
            name = prefix + each.name if each.name else prefix.rstrip(".")
            first = changes.setdefault(
                id(each), Change(each.kind, name, each.status, each.old, each.new, (), each.place)
            )
            first.steps += tuple(prefix + step for step in each.steps)
            first.methods += (prefix,)
        for name, used in after.uses.items():
            earlier = before.uses.get(name)
            if isinstance(earlier, Plan) and isinstance(used, Plan) and _texts(earlier) != _texts(used):
                pending.append((earlier, used, f"{prefix}{name}."))
    return list(changes.values())


def _texts(plan: Plan) -> list[object]:
    return [(each.spec.source.text, content(list(each.tables.values()))) for each in plan.family()]


def _paired(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    return ((name, old.get(name), new.get(name)) for name in {**new, **old})


def _likeness(old: _Nodes, new: _Nodes, closer: Callable[[], str]) -> str | None:
    if content(old) == content(new):
        return None
    ordered = (content([node and in_order(node) for node in nodes]) for nodes in (old, new))
    return "reordered" if next(ordered) == next(ordered) else closer()


class _Revisions:
    def __init__(self, old: Plan, new: Plan) -> None:
        self.old, self.new = old, new

    def changes(self) -> Iterator[Change]:
        old, new = self.old.spec, self.new.spec
        yield from self._inputs()
        for name, before, after in _paired(old.equations, new.equations):
            yield from self._equation(name, before, after)
        yield from self._conditions()
        claims = ({f"{each.kind} {each.name}": each for each in spec.claims} for spec in (old, new))
        for _, before, after in _paired(*claims):
            yield from self._claim(before, after)
        results = _both(lambda spec: ", ".join(sorted(map(written, spec.results or ()))), old, new)
        if results[0] != results[1]:
            yield Change("results", "", "changed", *results)
        exhibits = (
            {each.name: each for section in spec.sections for each in section.exhibits} for spec in (old, new)
        )
        examples = ({name: _example(each) for name, each in spec.examples.items()} for spec in (old, new))
        for kind, parts in (("exhibit", exhibits), ("example", examples)):
            for name, before, after in _paired(*parts):
                if content(before) != content(after):
                    yield Change(kind, name, _status(before, after))
        for name, before, after in _paired(_wording(old, new), _wording(new, old)):
            if content(before or "") != content(after or ""):
                yield Change("wording", name, "changed", before or "", after or "")

    def _inputs(self) -> Iterator[Change]:
        for name, before, after in _paired(_declared(self.old.spec), _declared(self.new.spec)):
            texts = _both(_declaration, before, after)
            if not before or not after or _allowed(before) != _allowed(after):
                yield Change(
                    "declaration", name, _status(before, after), *texts, (name,), _place(after or before)
                )
            if before and after and content(before.default) != content(after.default):
                values = _default(before), _default(after)
                yield Change("default", name, _status(*values), *values, (name,), _place(after))

    def _equation(self, name: str, old: Equation | None, new: Equation | None) -> Iterator[Change]:
        texts = _both(equation_text, old, new)
        if not old or not new:
            yield Change("formula", name, _status(old, new), *texts, (name,), _place(new or old))
            return
        status = "changed" if self._frame(self.old, old) != self._frame(self.new, new) else None
        status = status or _likeness(_formulas(old), _formulas(new), lambda: self._equations_alike(name))
        if status:
            yield Change("formula", name, status, *texts, (name, f"{name}.*"), _place(new))
        for key, before, after in _paired(old.use.bindings, new.use.bindings) if old.use and new.use else ():
            if before and after:
                status = _likeness([before], [after], lambda: self._alike([(before, after)], old, new))  # noqa: B023
            else:
                status = _status(before, after)
            if status:
                path = f"{name}.{key}"
                yield Change(
                    "formula",
                    path,
                    status,
                    written(before),
                    written(after),
                    (path, f"{name}.inputs.{key}"),
                    _place(new),
                )

    def _frame(self, plan: Plan, equation: Equation) -> object:
        """A method that is only found under another name is compared by what it says."""
        used = plan.uses.get(equation.name)
        method = used.key if isinstance(used, KernelPlan) else used and used.spec.name
        return method, equation.use and equation.use.with_checks, bool(equation.columns)

    def _equations_alike(self, name: str) -> str:
        from calcspec.review.difference.equivalence import equations_alike

        return equations_alike(self.old, self.new, name)

    def _alike(self, pairs: Sequence[tuple[Node, Node]], old: Equation | Claim, new: Equation | Claim) -> str:
        from calcspec.review.difference.equivalence import formulas_alike

        if (
            content(old.loops) != content(new.loops)
            or getattr(new, "continuous", None)
            or getattr(new, "at", None)
        ):
            return "changed"
        return formulas_alike(self.old, self.new, pairs, new.loops)

    def _conditions(self) -> Iterator[Change]:
        """Conditions are compared by the steps that they govern, since sections have no names and may be reordered."""
        changes: dict[tuple[str, str], Change] = {}
        for name in (name for name in self.new.spec.equations if name in self.old.spec.equations):
            old, new = (section_condition(plan.spec, name) for plan in (self.old, self.new))
            if status := _likeness([old], [new], lambda: _status(old, new)):  # noqa: B023
                texts = written(old), written(new)
                changes.setdefault(texts, Change("condition", name, status, *texts)).steps += (name,)
        yield from changes.values()

    def _claim(self, old: Claim | None, new: Claim | None) -> Iterator[Change]:
        claim = new or old
        assert claim is not None
        status: str | None = _status(old, new)
        if old and new:
            status = _likeness(
                _claim_formulas(old), _claim_formulas(new), lambda: self._claims_alike(old, new)
            )
        if status:
            texts = _both(claim_text, old, new)
            yield Change(claim.kind, claim.name, status, *texts, (claim.name,), _place(claim))

    def _claims_alike(self, old: Claim, new: Claim) -> str:
        """Claims are compared side by side, since the ratio of a check must stay the same too."""
        one, other = tree.ungrouped(old.that), tree.ungrouped(new.that)
        if not (isinstance(one, tree.Compare) and isinstance(other, tree.Compare)):
            return "changed"
        one, other = facing_up(one), facing_up(other)
        if one.operators != other.operators or content(_claim_formulas(old)[1:]) != content(
            _claim_formulas(new)[1:]
        ):
            return "changed"
        return self._alike(list(zip(one.operands, other.operands, strict=True)), old, new)


def section_condition(spec: Spec, name: str) -> Node | None:
    equation = spec.equations.get(name)
    return spec.condition_of(equation.section) if equation else None


def _formulas(equation: Equation) -> _Nodes:
    parts = [node for each in equation.branches for node in (each.when, each.left, each.formula)]
    return [*map(tree.Name, equation.arguments), *equation.loops, *parts, *equation.between, equation.guess]


def _claim_formulas(claim: Claim) -> _Nodes:
    held = [node for name in sorted(claim.at) for node in (tree.Name(name), claim.at[name])]
    return [claim.that, claim.when, *claim.loops, *held]


def _example(example: Any) -> object:
    return (
        example.inputs,
        {written(node) or repr(node): item for node, item in example.expect},
        example.tolerance,
        example.source,
    )


def _declared(spec: Spec) -> dict[str, Input]:
    inputs = spec.settable()
    return inputs | {
        f"{name}.{key}": column for name, each in inputs.items() for key, column in each.columns.items()
    }


def _allowed(declared: Input) -> object:
    bounds = sorted(bound[:2] for bound in declared.bounds)
    return (
        declared.kind,
        declared.rank,
        declared.unit,
        bounds,
        set(declared.choices),
        declared.optional,
        declared.key,
        declared.one_of,
    )


def _declaration(declared: Input) -> str:
    kind = (declared.kind, "list", "matrix")[declared.rank]
    bounds = [f"{sign} {in_words(value, declared.unit, 12)}" for sign, value, _ in declared.bounds]
    parts = [kind, declared.unit.text, *bounds, " | ".join(declared.choices), "optional" * declared.optional]
    parts += [
        f"key: {declared.key}" * bool(declared.key),
        f"one_of: {declared.one_of}" * bool(declared.one_of),
    ]
    return ", ".join(filter(None, parts))


def _wording(spec: Spec, other: Spec) -> dict[str, str]:
    """Returns all that is only printed, for the parts that both revisions have."""
    prose: dict[str, Any] = {"method": spec.name, "title": spec.title, "about": spec.about}
    prose |= {f"sources: {key}": text for key, text in spec.sources.items()}
    prose |= {f"labels: {key}": text for key, text in spec.labels.items()}
    prose |= {
        f"section {as_authored(each.title).text('en')}": each.text or each.title for each in spec.sections
    }
    prose |= {f"{each.kind}.{each.name}: message": each.message for each in spec.claims if each.message}
    prose |= {f"{each.kind}.{each.name}: place": each.place for each in spec.claims if each.place}
    displays, shared = _displays(spec), _displays(other)
    for name, (display, unit) in displays.items():
        if name in shared:
            prose |= {f"{name}: {key}": text for key, text in display._asdict().items()}
            prose[f"{name}: unit"] = unit.text if unit else ""
    for name, declared in _declared(spec).items():
        prose |= {f"{name}: {word}": label for word, label in declared.choices.items() if name in shared}
    return {
        name: " / ".join(filter(None, as_authored(text)))
        if isinstance(text, Prose)
        else ""
        if text is None
        else str(text)
        for name, text in prose.items()
    }


def _displays(spec: Spec) -> dict[str, tuple[Display, Unit | None]]:
    displays: dict[str, tuple[Display, Unit | None]] = {
        name: (each.display, None) for name, each in _declared(spec).items()
    }
    for name, equation in spec.equations.items():
        displays[name] = equation.display, None if equation.override else equation.unit
        cases = (each for each in equation.branches if len(equation.branches) > 1)
        displays |= {f"{name} ({written(each.when) or 'else'})": (each.display, None) for each in cases}
    return displays | {f"{each.kind}.{each.name}": (each.display, None) for each in spec.claims}
