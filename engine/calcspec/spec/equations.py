"""This module reads an equation, in any of its forms."""

from __future__ import annotations

from collections.abc import Collection
from collections.abc import Mapping as AnyMapping
from typing import get_args

from calcspec.compact import replace
from calcspec.diagnostics import Faults, fault
from calcspec.formula import tree
from calcspec.formula.functions import called
from calcspec.formula.names import free_names, substituted
from calcspec.formula.tree import Node
from calcspec.spec.empirical import with_bare_numbers
from calcspec.spec.fields import (
    Formulas,
    as_mapping,
    display_of,
    entries_of,
    flag_of,
    given_entries,
    in_unit,
    items_of,
    name_of,
    text_of,
    unit_of,
)
from calcspec.spec.inputs import read_bounds
from calcspec.spec.model import Branch, Equation, Input, Tier, Use
from calcspec.spec.nodes import Item, Mapping, Scalar, is_null
from calcspec.units import PURE, Unit, parse_unit

_FORMS = ("eq", "cases", "columns", "rows", "use")
_BOUNDS = ("min", "max", "above", "below")
_OF_A_FORMULA = ("unit", "empirical", "between", "guess", "args", "overridable", "optional", *_BOUNDS)
_OF_A_USE = ("with", "checks", "force_unit")
_TIERS: dict[str, Tier] = {tier: tier for tier in get_args(Tier)}
_UNFIT = {
    "eq": (*_OF_A_USE, "key"),
    "cases": (*_OF_A_USE, "key"),
    "columns": (*_OF_A_FORMULA, *_OF_A_USE),
    "rows": (*_OF_A_FORMULA, *_OF_A_USE, "for"),
    "use": (*_OF_A_FORMULA, "key"),
}


def read_equations(key: Scalar, item: Item, section: int, formulas: Formulas) -> list[Equation]:
    """Returns one equation or, for a computed table, one for each column and then the table."""
    if isinstance(item, Scalar) and not item.is_null:
        name, (left, right) = name_of(key), formulas.equation(item, None)
        if left is None:
            return [Equation(name, key.span, section, branches=(Branch(right),))]
    mapping = as_mapping(item, "eq")
    loops = formulas.loops(mapping.get("for"))
    bare = Equation(name_of(key), key.span, section, display_of(mapping), loops=loops)
    form = _form(key, mapping)
    bare = replace(bare, tier=_tier(mapping, form))
    if form == "use":
        return [replace(bare, use=_use(mapping, formulas, bare.bound))]
    if form == "rows":
        rows = formulas.rows(mapping.values["rows"], ())
        return [replace(bare, branches=(Branch(rows),), key=text_of(mapping.get("key")))]
    if form == "columns":
        return _table(replace(bare, key=text_of(mapping.get("key"))), mapping, formulas)
    return [_with_formulas(bare, mapping, formulas, {})]


def _tier(mapping: Mapping, form: str) -> Tier | None:
    written = text_of(mapping.get("report"))
    if written and written not in _TIERS and form != "use":
        hint = "write  report: appendix,  listing  or  body"
        raise fault(f"`report: {written}` is only for a `use`", mapping.values["report"].span, hint=hint)
    return _TIERS.get(written)


def _form(key: Scalar, mapping: Mapping) -> str:
    forms = [form for form in _FORMS if mapping.get(form)]
    if not forms:
        hint = (
            "give it `eq`, `cases`, `columns`, `rows` or `use`; a value that a case gives goes under `inputs`"
        )
        raise fault(f"`{key.text}` has no formula", key.span, hint=hint)
    for other in (*forms[1:], *_UNFIT[forms[0]]):
        if mapping.get(other):
            message = f"`{other}` does not go with `{forms[0]}`"
            raise fault(
                message, mapping.keys[other].span, hint="remove it, or make it an equation of its own"
            )
    return forms[0]


def _use(mapping: Mapping, formulas: Formulas, local: Collection[str]) -> Use:
    faults, bindings, keys = Faults(), {}, {}
    for key, item in given_entries(mapping.get("with")):
        if not is_null(item):
            with faults.gather():
                bindings[key.text], keys[key.text] = formulas.formula(item, local), key.span
    faults.raise_any()
    target = mapping.values["use"]
    with_checks = not mapping.get("checks") or flag_of(mapping.get("checks"))
    report, force = text_of(mapping.get("report")), mapping.get("force_unit")
    report = "" if report in _TIERS else report
    if force and unit_of(force).dimension != parse_unit("N").dimension:
        raise fault(
            f"`{text_of(force)}` is not a unit of force", force.span, hint="write one such as tf or kip"
        )
    return Use(
        text_of(target), target.span, bindings, keys, report, with_checks, unit_of(force) if force else None
    )


def _table(table: Equation, mapping: Mapping, formulas: Formulas) -> list[Equation]:
    entries = entries_of(mapping.get("columns"))
    if len(table.loops) > 1 or not entries:
        raise fault("a table has one range and at least one column", table.span, hint="write  for: i in 1..n")
    indices = tuple(tree.Name(loop.variable) for loop in table.loops)
    faults, columns = Faults(), []
    for key, item in entries:
        with faults.gather():
            own = as_mapping(item, "eq")
            for unfit in ("for", "args", "overridable", "use", "columns", "rows", "report"):
                if own.get(unfit):
                    raise fault(f"a column cannot have `{unfit}`", own.keys[unfit].span, hint="remove it")
            _form(key, own)
            # A column's bare name is its cell in this row, unless the spec has that name too.
            siblings: dict[str, Node] = {}
            for other, _ in entries:
                if other.text not in formulas.names and other.text not in table.bound:
                    whole = tree.Name(f"{table.name}.{other.text}", span=other.span)
                    siblings[other.text] = tree.Index(whole, indices, span=other.span) if indices else whole
            name = f"{table.name}.{name_of(key)}"
            column = Equation(name, key.span, table.section, display_of(own), loops=table.loops)
            columns.append(_with_formulas(column, own, formulas, siblings))
    faults.raise_any()
    return [*columns, replace(table, loops=(), columns=tuple(column.name for column in columns))]


def _with_formulas(
    bare: Equation, mapping: Mapping, formulas: Formulas, siblings: AnyMapping[str, Node]
) -> Equation:
    written, guess = mapping.get("unit"), formulas.optional(mapping.get("guess"))
    unit = unit_of(written) if written else None
    arguments = {name_of(key): unit_of(item) for key, item in entries_of(mapping.get("args"))}
    if mapping.get("args") and (not arguments or bare.loops or flag_of(mapping.get("overridable"))):
        hint = "write  args: {z: m}, without `for` or `overridable`"
        raise fault("a function has arguments, and no range or given value", bare.span, hint=hint)
    has_gaps = flag_of(mapping.get("optional"))
    if has_gaps and not (bare.loops and mapping.get("cases")):
        hint = "add `for` and `cases`; a whole step is made optional by its section's `when`"
        raise fault("only the entries of an array can be optional", mapping.keys["optional"].span, hint=hint)
    between = [in_unit(formulas.formula(end), unit) for end in items_of(mapping.get("between"))]
    equation = replace(
        bare,
        unit=unit,
        arguments=arguments,
        has_gaps=has_gaps,
        between=tuple(_in_row(end, siblings) for end in between),
        guess=guess and _in_row(in_unit(guess, unit), siblings),
        override=_override(bare, mapping, unit or PURE),
    )
    cases = items_of(mapping.get("cases"))
    faults, branches = Faults(), []
    for position, case in enumerate(cases or [mapping]):
        assert isinstance(case, Mapping)
        with faults.gather():
            if position < len(cases) - 1 and not case.get("when"):
                raise fault(
                    "only the last case may go without `when`", case.span, hint="add  when: condition"
                )
            words = [*equation.bound, *siblings] if cases or "." in bare.name else None
            left, right = formulas.equation(case.values["eq"], words)
            when = formulas.optional(case.get("when")) if cases else None
            left, when = (node and _in_row(node, siblings) for node in (left, when))
            branch = _solved_for(equation, left, _in_row(right, siblings))
            if cases:
                branch = replace(
                    branch, when=when, display=display_of(case), is_guard=flag_of(case.get("guard"))
                )
            branches.append(branch)
    faults.raise_any()
    equation = replace(equation, branches=tuple(branches))
    empirical = mapping.get("empirical")
    return (
        with_bare_numbers(equation, entries_of(empirical), siblings, formulas.names)
        if empirical
        else equation
    )


def _in_row(node: Node, siblings: AnyMapping[str, Node]) -> Node:
    """Returns `node` with the bare name of each other column as that column's cell in this row."""
    if not siblings:
        return node
    for part in tree.walk(node):
        if isinstance(part, tree.Reduce):
            bound = {loop.variable for loop in part.loops}
            for used in free_names(part):
                cell = siblings.get(used.name)
                if cell and (hidden := bound & {index.name for index in free_names(cell)}):
                    message = f"this range hides the row's own `{min(hidden)}`, which `{used.name}` needs"
                    raise fault(message, part.span, hint="give the range's variable another name")
    return substituted(node, siblings)


def _override(equation: Equation, mapping: Mapping, unit: Unit) -> Input | None:
    if flag_of(mapping.get("overridable")):
        bounds = read_bounds(mapping, unit)
        return Input(equation.name, equation.span, unit=unit, bounds=bounds, display=equation.display)
    for key in _BOUNDS:
        if mapping.get(key):
            hint = "add  overridable: true, or write a claim under `requires` or `limits`"
            raise fault(f"`{key}` bounds only a value that a case gives", mapping.keys[key].span, hint=hint)
    return None


def _solved_for(equation: Equation, left: Node | None, right: Node) -> Branch:
    if left is None and not equation.has_start:
        return Branch(right)
    whole = tree.Name(equation.name, span=equation.span)
    shown: Node = whole
    if equation.loops:
        shown = tree.Index(whole, tuple(tree.Name(loop.variable) for loop in equation.loops))
    elif equation.arguments:
        shown = tree.Apply(whole, tuple(map(tree.Name, equation.arguments)))
    hidden = {equation.name, *(loop.variable for loop in equation.loops)}

    def marked(node: Node) -> Node:
        if node == shown or (node == whole and left is not None):
            return tree.Unknown(shown, span=node.span)
        if isinstance(node, tree.Index) and node.base == whole:
            return node
        if isinstance(node, tree.Reduce) and any(loop.variable in hidden for loop in node.loops):
            return node
        if isinstance(node, tree.Derivative) and node.variable == whole:
            # The key keeps its name, so that the derivative passes through the steps that depend on it.
            return node
        if isinstance(node, tree.Apply):
            return replace(node, arguments=tuple(map(marked, node.arguments)))
        if called(node).adds_up and equation.loops:
            return node
        return tree.rebuild(node, marked)

    sides = [marked(left) if left else tree.Unknown(shown, span=equation.span), marked(right)]
    for one, other in ((0, 1), (1, 0)):
        if isinstance(sides[one], tree.Unknown) and not tree.holds(tree.Unknown, sides[other]):
            return Branch(sides[other])
    return Branch(sides[1], sides[0])
