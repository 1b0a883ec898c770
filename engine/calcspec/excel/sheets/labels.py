"""This module holds the words beside a value: its symbol, its formula as the author wrote it, its source and its bounds."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from calcspec.evaluate.trace import Trace
from calcspec.excel.formulas.expressions import CellBlock
from calcspec.excel.sheets.layout import SymbolText
from calcspec.excel.sheets.scripts import BACK, flat, marked, script_text
from calcspec.excel.translation.items import Item
from calcspec.formula import tree
from calcspec.formula.tree import Node
from calcspec.numbers import shown_value
from calcspec.plan.model import KernelPlan, Plan
from calcspec.prose import Prose
from calcspec.render import document
from calcspec.render.builder.choices import with_counts_named
from calcspec.render.builder.citations import Citations
from calcspec.render.builder.naming import own_symbol, symbol_or_meaning
from calcspec.render.builder.wording import Wording
from calcspec.render.maths.boxes import Box, BoxRow, Letters, Named, Scripts
from calcspec.render.maths.layout import typeset
from calcspec.render.maths.plain import plain
from calcspec.render.maths.symbols import symbol_box
from calcspec.spec.model import Branch, Claim, Equation, Input

_LONGEST_FORMULA = 500
_SIGNS = {">=": "≥", "<=": "≤"}


class Labels(Wording):
    def __init__(self, trace: Trace, report: document.Document) -> None:
        super().__init__(report.lang, report.words)
        self.trace = trace
        self._equations: dict[tuple[Plan, str], list[str]] = {}
        """A method that is run many times has the same formulas in each run."""
        traced = (run.plan for run in trace.runs.values())
        # The sources keep the numbers that they have in the other formats.
        self.citations = Citations([*traced, *trace.plan.family()], self)

    def symbol(self, item: Item) -> SymbolText:
        """A choice or a switch that goes by its meaning in formulas has no symbol."""
        box = None if item.role == "section" else own_symbol(item.plan, item.name)
        is_symbol = box and box == symbol_or_meaning(item.plan, item.name, self.lang)
        return SymbolText(tuple(_runs(box)) if box and is_symbol else ())

    def symbol_of(self, written: str) -> SymbolText | str:
        return SymbolText(tuple(_runs(symbol_box(written)))) if written else ""

    def meaning(self, item: Item) -> str:
        about = self.line(item.display.about)
        if item.role == "section":
            return self.say("excel_section", title=about or item.name.rpartition(" ")[2])
        if item.suffix == "given" or (item.role == "input" and item.name in getattr(item.plan, "graph", ())):
            return self.say("bracketed", text=about or item.name, note=self.words["excel_instead"])
        return about

    def part(self, item: Item, block: CellBlock) -> str:
        """Returns which part of a complex value `block` has, or an empty string for a real value."""
        if not item.store or len(item.store.blocks) < 2:
            return ""
        return self.words["excel_real" if block is item.store.real else "excel_imaginary"]

    def meaning_of_block(self, item: Item, block: CellBlock) -> str:
        return self.meaning(item) + self.part(item, block)

    def formula(self, item: Item) -> str:
        lines = [self.words[f"excel_held_{reason}"] for reason in item.reasons]
        if item.role == "input" and item.declared:
            lines += self._allowed(item.declared)
        elif item.role == "default":
            lines.append(self.words["default"])
        elif item.formula and not isinstance(item.formula[1], tree.Rows):
            lines.insert(0, self.text(*item.formula))
        elif item.equation and isinstance(item.plan, Plan):
            if (key := (item.plan, item.equation.name)) not in self._equations:
                self._equations[key] = list(self._equation(item.plan, item.equation))
            lines[:0] = self._equations[key]
        return "\n".join(filter(None, lines))

    def condition(self, plan: Plan, claim: Claim) -> str:
        local = [loop.variable for loop in claim.loops]
        when = [self.say("excel_when", condition=self.text(plan, claim.when, local))] if claim.when else []
        return "\n".join([self.text(plan, claim.that, local), *self._ranges(plan, claim.loops, local), *when])

    def source(self, item: Item) -> str:
        supplied = self.trace.supplied.get(item.name) if item.role == "input" else None
        if supplied and supplied.source:
            return self.line(supplied.source)
        branches = item.equation.branches if item.equation and item.equation.branches[1:] else ()
        return self.cited(item.plan, [item.display.ref, *(branch.display.ref for branch in branches)])

    def cited(self, plan: Plan | KernelPlan, refs: Iterable[Prose]) -> str:
        return flat(
            self.listed((self.citations.of_ref(plan, ref) for ref in dict.fromkeys(refs)), "semicolon")
        )

    def text(self, plan: Plan, node: Node, local: Sequence[str] = ()) -> str:
        def symbol(name: str) -> Box:
            return symbol_box(name) if name in local else symbol_or_meaning(plan, name, self.lang)

        text = marked(typeset(with_counts_named(node), symbol, self.lang, self.words, inline=True))
        return text if len(text) <= _LONGEST_FORMULA else text[:_LONGEST_FORMULA] + BACK + "…"

    def _equation(self, plan: Plan, equation: Equation) -> Iterator[str]:
        local = sorted(equation.bound)
        branches = _as_cases(equation.branches)
        for branch in branches:
            if isinstance(branch.formula, tree.Rows):
                continue
            text = " = ".join(self.text(plan, side, local) for side in branch.sides)
            if branch.when:
                when = self.say("excel_when", condition=self.text(plan, branch.when, local))
                text = self.say("bracketed", text=text, note=when)
            elif branches[1:]:
                text = self.say("bracketed", text=text, note=self.words["maths_otherwise"])
            yield text
        yield from self._ranges(plan, equation.loops, local)
        if equation.arguments:
            yield self.say(
                "excel_function", arguments=", ".join(marked(symbol_box(each)) for each in equation.arguments)
            )
        if equation.empirical:
            units = (
                f"{self.text(plan, tree.Name(name), local)} [{unit.pretty}]"
                for name, unit in equation.empirical.items()
            )
            yield self.say("excel_empirical", names=", ".join(units))

    def _ranges(self, plan: Plan, loops: Sequence[tree.Loop], local: Sequence[str]) -> list[str]:
        ranges = (
            f"{marked(symbol_box(each.variable))} = {self.text(plan, each.low, local)} … {self.text(plan, each.high, local)}"
            for each in loops
        )
        return [", ".join(ranges)] if loops else []

    def _allowed(self, declared: Input) -> list[str]:
        unit = declared.unit
        bounds = [
            f"{_SIGNS.get(each.sign, each.sign)} {unit.from_si(each.value):.12g}"
            for each in sorted(declared.bounds, key=lambda bound: "<" in bound.sign)
        ]
        whole = [self.words["excel_whole"]] if declared.kind == "integer" and not declared.choices else []
        labelled = any(declared.choices.values())
        choices = [
            self.say("labelled", label=word, text=self.line(label)) if label else word
            for word, label in declared.choices.items()
        ]
        lines = [self.words["comma"].join([*whole, *bounds]), ("\n" if labelled else " / ").join(choices)]
        lines += [self.say("excel_one_of", table=declared.one_of)] if declared.one_of else []
        if isinstance(declared.default, float | str | bool):
            default = shown_value(declared.default, unit, lang=self.lang, given=True)
            lines.append(self.say("labelled", label=self.words["default"], text=default))
        return [self.words["semicolon"].join(filter(None, lines))] if not labelled else lines


def _as_cases(branches: Sequence[Branch]) -> Sequence[Branch]:
    """A formula that is one `if` reads better with each of its branches on a line."""
    *others, last = branches
    if last.when or last.left or not isinstance(formula := last.formula, tree.Conditional):
        return branches
    return _as_cases([*others, Branch(formula.then, when=formula.condition), Branch(formula.otherwise)])


def _runs(box: Box) -> Iterator[tuple[str, str]]:
    if isinstance(box, Named):
        yield from _runs(box.inner)
    elif isinstance(box, BoxRow):
        for part in box.items:
            yield from _runs(part)
    elif isinstance(box, Scripts):
        yield from _runs(box.base)
        if box.above:
            text = script_text(box.above)
            yield ("plain" if text.startswith("′") else "above"), text
        if box.below:
            yield "below", script_text(box.below)
    else:
        yield ("italic" if isinstance(box, Letters) and not box.upright else "plain"), plain(box) or " "
