"""This module writes the first sheet: the title block, the verdict, and then a row for each input, step and claim."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cached_property

from calcspec.excel.formulas.expressions import CellBlock, Expr, FormulaCell, cell_of
from calcspec.excel.formulas.quantities import CellQuantity
from calcspec.excel.sheets.figures import figure_sheet
from calcspec.excel.sheets.layout import Anchor, Layout, StaleRule
from calcspec.excel.sheets.rows import FORMULA, ITEM, NUMBER, STATE, SYMBOL, VALUE, RowContent, RowWriter
from calcspec.excel.sheets.scripts import flat
from calcspec.excel.translation.items import Alert, ClaimFormulas
from calcspec.plan.model import Plan
from calcspec.render.document import Heading, StepBlock

_STEP_OF_CLAIMS = {"requires": "requirements:", "limits": "limits:"}
_INPUTS, _OTHERS = "inputs:", "others:"
_MOST_RESULTS = 30


class CalculationSheet(RowWriter):
    def laid_out(self) -> Layout:
        self.name_values()
        self._opening()
        self._body(self._by_step())
        self.arrays.finish()
        for table in self.book.tables:
            self.arrays.display_table(table, self.states.state_of_table(table.conditions))
        if quiet := [each for each in self.book.alerts if not self.states.is_raised(each).value]:
            self.sheet.row += 1
            self.across(self.words["excel_other_warnings"], "heading1")
            self._alerts(quiet)
        self.sheet.rules.append(StaleRule((1, VALUE), (self.sheet.row, VALUE), (1, STATE), by_row=True))
        # The notes say, for example, which columns of a file were not read.
        notes = (each.caution for each in self.book.trace.cautions if each.caution.level == "note")
        self._listed("excel_notes", dict.fromkeys(each.text(self.labels.lang, self.words) for each in notes))
        references = self.labels.citations.references(only_cited=False)
        self._listed("chapter_references", [flat(each.content) for each in references])
        figures = figure_sheet(self.document, self.states.state_of_snapshot())
        self.layout.sheets += [
            each for each in (figures, self.arrays.tables, self.arrays.matrices) if each.puts
        ]
        return self.layout

    @cached_property
    def _numbers(self) -> dict[str, str]:
        """Returns the number of each step of the document, by its name."""
        return {block.name: block.number for block in self.document.blocks() if isinstance(block, StepBlock)}

    def _by_step(self) -> dict[str, list[RowContent]]:
        """Groups the values and claims by their step in the document. Those that this case does not need have none."""
        steps, symbols = self._numbers, self.document.symbols
        traced = {run.path for run in self.book.trace.top.family()}
        found: dict[str, list[RowContent]] = defaultdict(list)
        waiting: list[RowContent] = []
        for item in self.book.items:
            step = symbols[item.path].step if item.path in symbols else _OTHERS
            if item.role == "input":
                found[f"input:{item.path}" if f"input:{item.path}" in steps else _INPUTS].append(item)
            elif item.role == "section":
                waiting.append(item)
            elif step in steps and step.startswith(("input:", _INPUTS)) and not item.prefix:
                found[_INPUTS].append(item)
            else:
                found[step if step in steps else _OTHERS] += [*waiting, item]
                waiting = []
        found[_OTHERS] += waiting
        for each in self.book.judgements:
            step = _STEP_OF_CLAIMS.get(each.claim.kind, f"check:{each.path}")
            found[step if step in steps and each.prefix in traced else _OTHERS].append(each)
        return found

    def _opening(self) -> None:
        sheet, document = self.sheet, self.document
        banner = CellBlock("banner", {(0, 0): cell_of(self.states.banner())})
        self.layout.anchors[banner.key] = Anchor(sheet, 0, 0)
        self.layout.banner = banner
        self.across(document.subtitle, "subtitle")
        self.across(document.title, "title")
        for label, text in document.title_entries():
            sheet.put(NUMBER, label, "label", 2)
            sheet.put(SYMBOL, text, "text", 6)
            sheet.row += 1
        sheet.row += 1
        sheet.put(NUMBER, self.words["excel_overall"], "overall_label", 3)
        self.named_cell("verdict", self.states.overall(), FORMULA, "overall", self.words["excel_overall"])
        sheet.put(VALUE, self.states.reasons(), "reason", 4)
        sheet.row += 1
        self._alerts([each for each in self.book.alerts if self.states.is_raised(each).value])
        for claim in self.book.refuted:
            name = self.labels.line(claim.display.about) or claim.name
            self.across(self.labels.say("warning_identity", identity=name), "text")
        self._left_out()
        sheet.row += 1
        for style, key in (("input", "excel_legend_input"), ("held", "excel_legend_held")):
            if style == "input" or any(each.reasons for each in self.book.entries()):
                sheet.put(NUMBER, "", style)
                sheet.put(ITEM, self.words[key], "note", 7)
                sheet.row += 1
        self._key_results()

    def _alerts(self, alerts: Sequence[Alert]) -> None:
        for alert in alerts:
            text = alert.caution.text(self.labels.lang, self.words)
            text = self.labels.say("labelled", label=alert.prefix[:-1], text=text) if alert.prefix else text
            self.sheet.put(NUMBER, text, "text", STATE)
            self.sheet.put(STATE, self.states.state_of_alert(alert), "state")
            self.sheet.row += 1

    def _left_out(self) -> None:
        """Lists what this case leaves out. These rows are struck through once the inputs change."""
        trace, labels, sheet = self.book.trace, self.labels, self.sheet
        comma = self.words["comma"]
        titles = {each.path: labels.line(each.claim.display.about) for each in trace.verdicts}
        lines = [
            labels.say("not_made_for", claims=titles.get(path) or path, inputs=comma.join(names))
            for path, names in trace.not_made.items()
        ]
        lines += [labels.say("unused_inputs", inputs=comma.join(trace.unused))] if trace.unused else []
        for line in lines:
            sheet.put(NUMBER, line, "text", STATE)
            sheet.put(STATE, self.states.state_of_snapshot(), "state")
            sheet.rules.append(StaleRule((sheet.row, NUMBER), (sheet.row, NUMBER), (sheet.row, STATE)))
            sheet.row += 1
        if trace.not_covered:
            items = self.words["semicolon"].join(map(labels.line, trace.not_covered))
            self.across(self.words["not_covered"] + items, "text")

    def _key_results(self) -> None:
        items = {
            each.path: each for each in self.book.items if each.role != "input" and each.suffix != "given"
        }
        first = [items[path] for path in self.document.results if path in items][:_MOST_RESULTS]
        singles = (each for each in first if isinstance(each.value, CellQuantity))
        results = [(item, item.store) for item in singles if item.store and item.store.blocks]
        if results:
            self.heading(1, "", self.words["key_results"])
        for item, store in results:
            for block in store.blocks:
                cell = Expr(block.mark((0, 0)), block.cells[0, 0].value, blocks=(block,))
                copy = CellBlock(f"{block.key}#result", {(0, 0): FormulaCell(cell, cell.value)})
                self.layout.place(copy, self.anchor(), "result", item.display)
                number = self._numbers.get(self.document.symbols[item.path].step, "")
                about, symbol = self.labels.meaning_of_block(item, block), self.labels.symbol(item)
                self.row(self.states.state(item), item.path, number, about, symbol, unit=store.unit.pretty)

    def _body(self, steps: dict[str, list[RowContent]]) -> None:
        blocks = [block for block in self.document.body if isinstance(block, Heading | StepBlock)]
        names = {block.name for block in blocks if isinstance(block, StepBlock)}
        loose = [] if _INPUTS in names else steps.pop(_INPUTS, [])
        if loose and not any(name.startswith("input:") for name in names):
            self.heading(1, "", self.words["chapter_conditions"])
            self.step("", "", "", loose)
            loose = []
        waiting: list[Heading] = []
        for block in blocks:
            if isinstance(block, Heading):
                waiting = [*(each for each in waiting if each.level < block.level), block]
            elif entries := steps.pop(block.name, []):
                for heading in waiting:
                    self.heading(heading.level, heading.number, heading.text)
                self.step("", "", "", loose)
                waiting, loose = [], []
                self.step(block.number, block.title, flat(block.source), entries)
        if others := steps.get(_OTHERS):
            self.heading(1, "", self.words["excel_others"], self.words["excel_others_note"])
            prefix = ""
            for entry in sorted(
                others, key=lambda each: bool(each.prefix) and isinstance(each, ClaimFormulas)
            ):
                if entry.prefix != prefix:
                    prefix = entry.prefix
                    title = entry.plan.spec.title if isinstance(entry.plan, Plan) else entry.plan.title
                    parts = [self.labels.line(title), prefix and f"({prefix[:-1]})"]
                    self.heading(2, "", " ".join(filter(None, parts)))
                self.step("", "", "", [entry])

    def _listed(self, key: str, texts: Collection[str]) -> None:
        if texts:
            self.sheet.row += 1
            self.across(self.words[key], "heading1")
        for text in texts:
            self.across(text, "note")
