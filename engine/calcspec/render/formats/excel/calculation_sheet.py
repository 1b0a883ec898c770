"""The first sheet: the title block, the verdict, and then a row for each input, step and claim."""

from __future__ import annotations

import math
from collections.abc import Sequence

from calcspec.render.document import Document, Heading, Step
from calcspec.render.formats.excel.array_sheets import ArraySheets, Listed
from calcspec.render.formats.excel.book import Book
from calcspec.render.formats.excel.claims import Judgement
from calcspec.render.formats.excel.expressions import Block, Cell, Expr, cell_of
from calcspec.render.formats.excel.items import Item, Store
from calcspec.render.formats.excel.labels import Labels, flat
from calcspec.render.formats.excel.layout import Anchor, Layout, Link, Rule, Sheet, Symbol
from calcspec.render.formats.excel.names import Names
from calcspec.render.formats.excel.outcome import Outcome
from calcspec.render.formats.excel.quantities import Quantity
from calcspec.spec.model import NO_DISPLAY, Display

NUMBER, ITEM, SYMBOL, FORMULA, VALUE, UNIT, SOURCE, STATE = range(8)

_WIDTHS = [7.0, 27.0, 9.0, 33.0, 15.0, 9.0, 14.0, 12.0]
_HEADS = (
    "head_row",
    "head_item",
    "head_symbol",
    "excel_head_formula",
    "head_value",
    "excel_head_unit",
    "head_source",
    "excel_head_state",
)
_STEP_OF_CLAIMS = {"requires": "requirements:", "limits": "limits:"}
_INPUTS, _OTHERS = "inputs:", "others:"
_RATIO = Display(decimals=3)
_MOST_RESULTS = 30
_LINE = 13.0

Entry = Item | Judgement


class CalculationSheet:
    def __init__(self, book: Book, document: Document) -> None:
        self.book, self.document, self.words = book, document, document.words
        self.labels, self.outcome = Labels(book.trace, document), Outcome(book, document.words)
        self.sheet = Sheet(self.words["excel_sheet_calculation"], _WIDTHS)
        self.layout = Layout([self.sheet])
        self.arrays = ArraySheets(self.layout, self.labels)
        self.names = Names()
        self.heading = ""

    def laid_out(self) -> Layout:
        self._name_values()
        steps = self._by_step()
        self._opening(steps)
        self._body(steps)
        self.arrays.finish()
        self.sheet.rules.append(Rule((1, VALUE), (self.sheet.row, VALUE), (1, STATE), by_row=True))
        self._references()
        self.layout.sheets += [each for each in (self.arrays.tables, self.arrays.matrices) if each.puts]
        return self.layout

    def _name_values(self) -> None:
        """Inputs choose first, and then the values of the method itself."""
        items = [
            each
            for item in self.book.items
            for each in (item, *item.columns)
            if each.store and each.store.blocks
        ]
        items.sort(key=lambda each: (each.role != "input" or bool(each.suffix), bool(each.prefix)))
        wishes = [
            (block, "_".join(filter(None, [item.path, item.suffix, part])))
            for item in items
            if item.store
            for block, part in zip(
                item.store.blocks, ("re", "im") if item.store.blocks[1:] else ("",), strict=True
            )
        ]
        exact = [self.names.exact(wish) for _, wish in wishes]
        for (block, wish), name in zip(wishes, exact, strict=True):
            self._name(block, name or self.names.like(wish))

    def _name(self, block: Block, name: str) -> None:
        rows, columns = block.shape
        self.layout.names[block.key] = name, (rows - 1, columns - 1)

    def _by_step(self) -> dict[str, list[Entry]]:
        """What the document has no step for is not needed by this case."""
        steps = {block.name for block in self.document.blocks() if isinstance(block, Step)}
        symbols, found = self.document.symbols, dict[str, list[Entry]]()
        traced = {run.path for run in self.book.trace.top.family()}
        waiting: list[Entry] = []
        for item in self.book.items:
            if item.role == "input":
                step = f"input:{item.path}" if f"input:{item.path}" in steps else _INPUTS
            else:
                step = symbols[item.path].step if item.path in symbols else _OTHERS
            if item.role == "section":
                waiting.append(item)
            elif (
                step in steps
                and step.startswith(("input:", _INPUTS))
                and not item.prefix
                and item.role != "input"
            ):
                found.setdefault(_INPUTS, []).append(item)
            elif item.role == "input":
                found.setdefault(step, []).append(item)
            else:
                found.setdefault(step if step in steps else _OTHERS, []).extend([*waiting, item])
                waiting = []
        found.setdefault(_OTHERS, []).extend(waiting)
        for each in self.book.judgements:
            step = _STEP_OF_CLAIMS.get(each.claim.kind, f"check:{each.path}")
            found.setdefault(step if step in steps and each.prefix in traced else _OTHERS, []).append(each)
        return found

    def _opening(self, steps: dict[str, list[Entry]]) -> None:
        sheet, document = self.sheet, self.document
        banner = Block("banner", {(0, 0): cell_of(self.outcome.banner())})
        self.layout.anchors[banner.key] = Anchor(sheet, 0, 0)
        self.layout.banner = banner
        self._across(document.subtitle, "subtitle")
        self._across(document.title, "title", 2.0)
        for label, text in document.title_entries():
            sheet.put(NUMBER, label, "label", 2)
            sheet.put(SYMBOL, text, "text", 6)
            sheet.heights[sheet.row] = 3 + _LINE * max(
                _lines(text, sum(_WIDTHS[SYMBOL:])), _lines(label, sum(_WIDTHS[:SYMBOL]))
            )
            sheet.row += 1
        sheet.row += 1
        sheet.put(NUMBER, self.words["excel_overall"], "overall_label", 3)
        self._named_cell("verdict", self.outcome.overall(), FORMULA, "overall", self.words["excel_overall"])
        sheet.heights[sheet.row] = 24
        sheet.row += 2
        for style, key in (("input", "excel_legend_input"), ("held", "excel_legend_held")):
            if style == "input" or any(each.reasons for each in (*self.book.items, *self.book.judgements)):
                sheet.put(NUMBER, "", style)
                sheet.put(ITEM, self.words[key], "note", 7)
                sheet.heights[sheet.row] = 2 + _LINE * _lines(self.words[key], sum(_WIDTHS[ITEM:]))
                sheet.row += 1
        self._key_results()

    def _key_results(self) -> None:
        items = {
            each.path: each for each in self.book.items if each.role != "input" and each.suffix != "given"
        }
        results = [items[path] for path in self.document.results if path in items][:_MOST_RESULTS]
        results = [
            each for each in results if isinstance(each.value, Quantity) and each.store and each.store.blocks
        ]
        numbers = {block.name: block.number for block in self.document.blocks() if isinstance(block, Step)}
        if results:
            self._heading(1, "", self.words["key_results"])
        for item in results:
            assert item.store
            for block in item.store.blocks:
                cell = Expr(block.mark((0, 0)), block.cells[0, 0].value, blocks=(block,))
                self.layout.place(
                    Block(f"{block.key}#result", {(0, 0): Cell(cell, cell.value)}),
                    self._anchor(),
                    "result",
                    item.display,
                )
                number = numbers.get(self.document.symbols[item.path].step, "")
                self._row(
                    number,
                    self.labels.meaning(item) + self._part(item.store, block),
                    self.labels.symbol(item),
                    "",
                    item.store.unit.pretty,
                    "",
                    self.outcome.state(item),
                    item.path,
                )

    def _body(self, steps: dict[str, list[Entry]]) -> None:
        blocks = [block for block in self.document.body if isinstance(block, Heading | Step)]
        names = {block.name for block in blocks if isinstance(block, Step)}
        loose = [] if _INPUTS in names else steps.pop(_INPUTS, [])
        if loose and not any(name.startswith("input:") for name in names):
            self._heading(1, "", self.words["chapter_conditions"])
            self._step("", "", "", loose)
            loose = []
        waiting: list[Heading] = []
        for block in blocks:
            if isinstance(block, Heading):
                waiting = [*(each for each in waiting if block.number.startswith(each.number + ".")), block]
            elif entries := steps.pop(block.name, []):
                for heading in waiting:
                    self._heading(heading.level, heading.number, heading.text)
                self._step("", "", "", loose)
                waiting, loose = [], []
                self._step(block.number, block.title, flat(block.source), entries)
        if others := steps.get(_OTHERS):
            self._heading(1, "", self.words["excel_others"], self.words["excel_others_note"])
            prefix = ""
            for entry in sorted(others, key=lambda each: bool(each.prefix) and isinstance(each, Judgement)):
                if entry.prefix != prefix:
                    prefix = entry.prefix
                    title = entry.plan.spec.title if hasattr(entry.plan, "spec") else entry.plan.title
                    self._heading(
                        2,
                        "",
                        " ".join(filter(None, [self.labels.line(title), prefix and f"({prefix[:-1]})"])),
                    )
                self._step("", "", "", [entry])

    def _step(self, number: str, title: str, source: str, entries: Sequence[Entry]) -> None:
        own = [each for each in entries if not (isinstance(each, Item) and each.role == "section")]
        is_alone = len(own) == 1 and title not in (
            self.words[key] for key in ("inputs", "requirements", "limits")
        )
        if title and not is_alone:
            self.sheet.put(NUMBER, number, "step")
            self.sheet.put(ITEM, title, "step", 5)
            self.sheet.put(SOURCE, source, "step", 2)
            self.sheet.heights[self.sheet.row] = 3 + _LINE * max(
                _lines(title, sum(_WIDTHS[ITEM:SOURCE])), _lines(source, sum(_WIDTHS[SOURCE:]))
            )
            self.sheet.row += 1
        for entry in entries:
            shown = number if is_alone and entry is own[0] else ""
            if isinstance(entry, Item):
                self._item(entry, shown, number)
            else:
                self._claim(entry, shown, title if shown else "")

    def _item(self, item: Item, shown: str, number: str) -> None:
        labels, store, state = self.labels, item.store, self.outcome.state(item)
        meaning, unit = labels.meaning(item), store.unit.pretty if store else ""
        arrays = [each for each in (item, *item.columns) if each.store and each.store.ranges]
        if store and not store.ranges:
            for block in store.blocks:
                style = "held" if item.reasons and item.role != "input" else "value"
                self.layout.place(block, self._anchor(), style, item.display, item.path)
                if item.role == "input" and item.declared:
                    self.sheet.validations.append(
                        ((self.sheet.row, VALUE), (self.sheet.row, VALUE), item.declared)
                    )
                formula = labels.formula(item) if block is store.real else ""
                self._row(
                    shown,
                    meaning + self._part(store, block),
                    labels.symbol(item),
                    formula,
                    unit,
                    labels.source(item),
                    state,
                    item.path,
                )
            return
        formula = labels.formula(item)
        if arrays:
            is_own = bool(item.columns) or item.role == "input"
            title = " ".join(filter(None, [number, meaning or item.path])) if is_own else self.heading
            self.arrays.add(
                [Listed(each, number, state) for each in arrays],
                title,
                item if is_own else (item.prefix, title),
            )
            first = arrays[0].store
            assert first
            size = " × ".join(f"{len(each):,}" for each in first.ranges)
            text = labels.say("excel_see", sheet=self.arrays.sheet_of(arrays[0]).name, size=size)
            self.sheet.put(VALUE, Link(text, first.real), "input_link" if item.role == "input" else "link")
        else:
            self.sheet.put(VALUE, "", "value")
            if item.role == "input" and not item.reasons:
                formula = self.words["excel_no_array"]
        self._row(shown, meaning, labels.symbol(item), formula, unit, labels.source(item), state, item.path)

    def _claim(self, judgement: Judgement, number: str, title: str) -> None:
        labels, outcome, claim, path = self.labels, self.outcome, judgement.claim, judgement.path
        title = title or labels.line(claim.display.about) or claim.name
        if judgement.prefix and not number:
            title = labels.say("labelled", label=judgement.prefix[:-1], text=title)
        notes = [self.words[f"excel_held_{reason}"] for reason in judgement.reasons]
        state = outcome.state_of_claim(judgement)
        self._named_cell(path, outcome.verdict(judgement), VALUE, "verdict", path)
        condition = "\n".join([labels.condition(judgement.plan, claim), *notes])
        self._row(
            number, title, "", condition, "", labels.cited(judgement.plan, [claim.display.ref]), state, path
        )
        for place, (node, store) in enumerate(judgement.sides):
            store.only_if(outcome.made[judgement])
            self.layout.place(store.real, self._anchor(), "value", owner=path)
            side = (
                "excel_left"
                if not place
                else "excel_right"
                if place == len(judgement.sides) - 1
                else "excel_middle"
            )
            self._row(
                "",
                self.words[side],
                "",
                labels.text(judgement.plan, node),
                store.unit.pretty,
                "",
                state,
                path,
            )
        if judgement.ratio and claim.kind == "checks":
            self._named_cell(
                f"{path}_ratio", outcome.if_made(judgement, judgement.ratio), VALUE, "ratio", path, _RATIO
            )
            self._row("", self.words["excel_ratio"], "", "", "", "", state, path)

    def _named_cell(
        self, wish: str, expr: Expr, column: int, style: str, owner: str, display: Display = NO_DISPLAY
    ) -> None:
        name = self.names.like(wish)
        block = Block(f"{name}#named", {(0, 0): cell_of(expr)})
        self.layout.place(block, Anchor(self.sheet, self.sheet.row, column), style, display, owner)
        self._name(block, name)

    def _row(
        self,
        number: str,
        meaning: str,
        symbol: Symbol | str,
        formula: str,
        unit: str,
        source: str,
        state: Expr,
        owner: str,
    ) -> None:
        """All of a row but its value."""
        sheet = self.sheet
        for column, content, style in (
            (NUMBER, number, "text"),
            (ITEM, meaning, "text"),
            (SYMBOL, symbol, "symbol"),
            (FORMULA, formula, "text"),
            (UNIT, unit, "text"),
            (SOURCE, source, "small"),
        ):
            sheet.put(column, content, style)
        sheet.put(STATE, state, "state", owner=owner)
        sheet.row += 1

    def _heading(self, level: int, number: str, text: str, note: str = "") -> None:
        self.sheet.row += level == 1
        self.heading = f"{number} {text}".strip()
        self._across(self.heading, "heading1" if level == 1 else "heading2", 1.4 if level == 1 else 1.2)
        if note:
            self._across(note, "note")
        if level == 1:
            for column, key in enumerate(_HEADS):
                self.sheet.put(column, self.words[key], "head")
            self.sheet.row += 1

    def _references(self) -> None:
        if references := self.labels.citations.references(only_cited=False):
            self.sheet.row += 1
            self._across(self.words["chapter_references"], "heading1", 1.4)
        for paragraph in references:
            self._across(flat(paragraph.content), "note")

    def _across(self, text: str, style: str, size: float = 1.0) -> None:
        self.sheet.put(0, text, style, len(_WIDTHS))
        self.sheet.heights[self.sheet.row] = 2 + _LINE * size * _lines(text, sum(_WIDTHS) / size)
        self.sheet.row += 1

    def _anchor(self) -> Anchor:
        return Anchor(self.sheet, self.sheet.row, VALUE)

    def _part(self, store: Store, block: Block) -> str:
        return (
            self.words["excel_real" if block is store.real else "excel_imaginary"] if store.blocks[1:] else ""
        )


def _lines(text: str, width: float) -> int:
    """Merged cells do not find their own height."""
    return min(max(math.ceil(sum(1.8 if ord(each) > 0x2E7F else 0.95 for each in text) / width), 1), 20)
