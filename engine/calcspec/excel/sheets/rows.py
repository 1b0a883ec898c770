"""This module writes the rows of the first sheet: a value or a claim with its number, meaning, symbol, formula and source."""

from __future__ import annotations

from collections.abc import Sequence

from calcspec.excel.formulas.expressions import CellBlock, Expr, cell_of
from calcspec.excel.sheets.arrays import ArraySheets, ListedArray
from calcspec.excel.sheets.labels import Labels
from calcspec.excel.sheets.layout import Anchor, Layout, OutputSheet, SheetLink, SymbolText, Validation
from calcspec.excel.sheets.names import Names
from calcspec.excel.translation.items import ClaimFormulas, Item
from calcspec.excel.translation.states import States
from calcspec.excel.translation.workbook_state import WorkbookState
from calcspec.render.document import Document
from calcspec.spec.model import NO_DISPLAY, Display

NUMBER, ITEM, SYMBOL, FORMULA, VALUE, UNIT, SOURCE, STATE = range(8)

_WIDTHS = [6.5, 25.0, 8.0, 30.0, 12.5, 8.5, 11.0, 10.0]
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
_MOST_NAMED_ROWS = 500
_RATIO = Display(decimals=3)

RowContent = Item | ClaimFormulas


class RowWriter:
    def __init__(self, book: WorkbookState, document: Document) -> None:
        self.book, self.document, self.words = book, document, document.words
        self.labels, self.states = Labels(book.trace, document), States(book, document.words)
        self.sheet = OutputSheet(self.words["excel_sheet_calculation"], _WIDTHS)
        self.layout = Layout([self.sheet])
        self.arrays = ArraySheets(self.layout, self.labels)
        self.names = Names()
        self.title = ""
        """This is the title of the latest heading."""

    def name_values(self) -> None:
        """Gives the cells their defined names.

        Inputs choose first, and then the method's own values, and last those of used methods.
        """
        stores = [each for item in self.book.items for each in item.stores()]
        stores.sort(key=lambda each: (each[0].role != "input" or bool(each[0].suffix), bool(each[0].prefix)))
        wishes = [
            (block, "_".join(filter(None, [item.path, item.suffix, part])))
            for item, store in stores
            for block, part in zip(store.blocks, ("re", "im") if store.blocks[1:] else ("",), strict=False)
        ]
        exact = [self.names.exact(wish) for _, wish in wishes]
        for (block, wish), name in zip(wishes, exact, strict=True):
            self._name(block, name or self.names.like(wish))

    def _name(self, block: CellBlock, name: str) -> None:
        rows, columns = block.shape
        self.layout.names[block.key] = name, (rows - 1, columns - 1)

    def _item(self, item: Item, shown: str, number: str) -> None:
        labels, store, state = self.labels, item.store, self.states.state(item)
        meaning, unit = labels.meaning(item), store.unit_text if store else ""
        arrays = [ListedArray(each, cells, number, state) for each, cells in item.stores() if cells.ranges]
        if store and not store.ranges:
            for block in store.blocks:
                style = "held" if item.reasons and item.role != "input" else "value"
                self.layout.place(block, self.anchor(), style, item.display, item.path)
                if item.role == "input" and item.declared:
                    cell = (self.sheet.row, VALUE)
                    self.sheet.validations.append(Validation(cell, cell, item.declared, item.options))
                formula = labels.formula(item) if block is store.real else ""
                about = labels.meaning_of_block(item, block)
                self.row(
                    state, item.path, shown, about, labels.symbol(item), formula, unit, labels.source(item)
                )
            return
        formula = labels.formula(item)
        if arrays:
            is_own = bool(item.columns) or item.role == "input"
            title = " ".join(filter(None, [number, meaning or item.path])) if is_own else self.title
            self.arrays.add(arrays, title, item if is_own else (item.prefix, title))
            first = arrays[0].store
            size = " × ".join(f"{len(each):,}" for each in first.ranges)
            text = labels.say("excel_see", sheet=self.arrays.sheet_of(first).name, size=size)
            self.sheet.put(
                VALUE, SheetLink(text, first.real), "input_link" if item.role == "input" else "link"
            )
        else:
            self.sheet.put(VALUE, "", "value")
            if item.role == "input" and not item.reasons:
                formula = self.words["excel_no_array"]
        self.row(state, item.path, shown, meaning, labels.symbol(item), formula, unit, labels.source(item))

    def _claim(self, judgement: ClaimFormulas, number: str, title: str) -> None:
        labels, states, claim, path = self.labels, self.states, judgement.claim, judgement.path
        title = title or labels.line(claim.display.about) or claim.name
        if judgement.prefix and not number:
            title = labels.say("labelled", label=judgement.prefix[:-1], text=title)
        notes = [self.words[f"excel_held_{reason}"] for reason in judgement.reasons]
        state = states.state_of_claim(judgement)
        self.named_cell(path, states.verdict(judgement), VALUE, "verdict", path)
        condition = "\n".join([labels.condition(judgement.plan, claim), *notes])
        source = labels.cited(judgement.plan, [claim.display.ref])
        self.row(state, path, number, title, formula=condition, source=source)
        for place, (node, store) in enumerate(judgement.sides):
            store.only_if(states.made[judgement])
            self.layout.place(store.real, self.anchor(), "value", owner=path)
            side = "left" if not place else "right" if place == len(judgement.sides) - 1 else "middle"
            formula = labels.text(judgement.plan, node)
            self.row(state, path, "", self.words[f"excel_{side}"], formula=formula, unit=store.unit.pretty)
        if 0 < len(judgement.rows) <= _MOST_NAMED_ROWS:
            self.sheet.put(VALUE, "", "value")
            self.row(state, path, "", self.words["excel_failing"], formula=states.failing_rows(judgement))
        if judgement.ratio and claim.kind == "checks":
            self.named_cell(
                f"{path}_ratio", states.if_made(judgement, judgement.ratio), VALUE, "ratio", path, _RATIO
            )
            self.row(state, path, "", self.words["excel_ratio"])

    def named_cell(
        self, wish: str, expr: Expr, column: int, style: str, owner: str, display: Display = NO_DISPLAY
    ) -> None:
        name = self.names.like(wish)
        block = CellBlock(f"{name}#named", {(0, 0): cell_of(expr)})
        self.layout.place(block, Anchor(self.sheet, self.sheet.row, column), style, display, owner)
        self._name(block, name)

    def row(
        self,
        state: Expr,
        owner: str,
        number: str,
        meaning: str,
        symbol: SymbolText | str = "",
        formula: str | Expr = "",
        unit: str = "",
        source: str = "",
    ) -> None:
        """Writes all of a row but its value."""
        sheet = self.sheet
        for column, content, style in (
            (NUMBER, number, "text"),
            (ITEM, meaning, "text"),
            (SYMBOL, symbol, "symbol"),
            (FORMULA, formula, "text"),
            (UNIT, unit, "unit"),
            (SOURCE, source, "small"),
        ):
            sheet.put(column, content, style)
        sheet.put(STATE, state, "state", owner=owner)
        sheet.row += 1

    def heading(self, level: int, number: str, text: str, note: str = "") -> None:
        self.sheet.row += level == 1
        self.title = f"{number} {text}".strip()
        self.across(self.title, "heading1" if level == 1 else "heading2")
        if note:
            self.across(note, "note")
        if level == 1:
            self.sheet.head(self.words[key] for key in _HEADS)

    def across(self, text: str, style: str) -> None:
        self.sheet.line(text, style, len(_WIDTHS))

    def anchor(self) -> Anchor:
        return Anchor(self.sheet, self.sheet.row, VALUE)

    def step(self, number: str, title: str, source: str, entries: Sequence[RowContent]) -> None:
        own = [each for each in entries if not (isinstance(each, Item) and each.role == "section")]
        is_alone = len(own) == 1 and title not in (
            self.words[key] for key in ("inputs", "requirements", "limits")
        )
        if title and not is_alone:
            self.sheet.put(NUMBER, number, "step")
            self.sheet.put(ITEM, title, "step", 5)
            self.sheet.put(SOURCE, source, "step", 2)
            self.sheet.row += 1
        for entry in entries:
            shown = number if is_alone and entry is own[0] else ""
            if isinstance(entry, Item):
                self._item(entry, shown, number)
            else:
                self._claim(entry, shown, title if shown else "")
