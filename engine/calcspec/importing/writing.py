"""This module writes a draft as the text of a spec."""

from __future__ import annotations

import math
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import PurePath

from calcspec.files.book import Cell
from calcspec.importing.blocks import line_of
from calcspec.importing.dimensioning import Dimensioning
from calcspec.importing.drafting import Draft
from calcspec.importing.fields import Fields, display, flow, in_both_languages, saved_text, scalar, unmarked
from calcspec.importing.formulas.failures import has_failure, outcomes
from calcspec.importing.formulas.terms import ONE, TRUE, Term
from calcspec.importing.model import FilledBlock, ImportedCheck, Series, UnitStyle
from calcspec.importing.naming import give_names
from calcspec.importing.printing import FormulaPrinter, number_text, unit_text
from calcspec.importing.remarks import Untranslatable, remark
from calcspec.importing.staleness import warnings_of
from calcspec.importing.verdicts import saved_verdict
from calcspec.prose import LANGUAGES

_WIDTH, _MOST_CASES = 110, 200


def _unnumbered(heading: str) -> str:
    """Removes the number of a heading, since the report numbers its sections itself."""
    return re.sub(r"^(?:\d+(?:[.-]\d+)*[.)]?\s+|\d+(?:\.\d+)*[.)](?!\d)|\(\d+\))\s*", "", heading)


class SpecWriter:
    def __init__(self, draft: Draft, units: Dimensioning) -> None:
        self.draft, self.units = draft, units
        self.lines: list[str] = []
        self.owners: list[Series | ImportedCheck | None] = []
        """This says what each line is about, so that a fault in the spec can be traced to its cells."""
        self.headings = {
            title: {row: unmarked(text) for row, text in labels.headings().items()}
            for title, labels in draft.labels.items()
        }
        self.heading_rows = {title: list(each) for title, each in self.headings.items()}
        self.columns: dict[FilledBlock, list[Series]] = defaultdict(list)
        for series in draft.series:
            if series.block:
                self.columns[series.block].append(series)
        tables = {block: (self.heading(each[0].first, 4), each) for block, each in self.columns.items()}
        self.counters = give_names(draft.series, draft.checks, tables)
        self.verdicts = {each.series for each in draft.checks}
        self.names = {each.name for each in draft.series if not each.block}
        self.names |= {name for block in self.columns for name in (block.name, block.data_name)}
        self.write_head()
        self.write_inputs()
        self.write_sections()
        self.write_checks()
        self.write_warnings()

    def add(self, depth: int, text: str, owner: Series | ImportedCheck | None = None) -> None:
        self.lines.append("  " * depth + text)
        self.owners.append(owner)

    def add_fields(
        self,
        depth: int,
        key: str,
        fields: Fields,
        owner: Series | ImportedCheck | None,
        cases: Iterable[Fields] = (),
    ) -> None:
        """Adds a mapping, on one line if it fits and otherwise with a line for each field."""
        listed = [flow(each) for each in cases]
        if not listed and len(line := f"{key}: {flow(fields)}") + 2 * depth <= _WIDTH:
            return self.add(depth, line, owner)
        self.add(depth, f"{key}:", owner)
        for text in ["cases:", *(f"  - {each}" for each in listed)] if listed else []:
            self.add(depth + 1, text, owner)
        for name, value in fields.items():
            if value:
                self.add(depth + 1, f"{name}: {value}", owner)
        return None

    def heading(self, cell: Cell, reach: float = math.inf) -> str:
        """Returns the nearest heading above a cell, within `reach` rows."""
        rows = self.heading_rows[cell.sheet]
        count = bisect_right(rows, cell.row)
        return (
            self.headings[cell.sheet][rows[count - 1]]
            if count and cell.row - rows[count - 1] <= reach
            else ""
        )

    def write_head(self) -> None:
        file = PurePath(self.draft.graph.book.name.replace("\\", "/"))
        first = next(iter(self.headings.values()))
        title = next((text for row, text in first.items() if row <= 3 and len(text) <= 50), file.stem)
        self.add(0, "format: 1")
        self.add(0, f"method: {re.sub(r'[^a-z0-9]+', '-', file.stem.lower()).strip('-') or 'workbook'}")
        self.add(0, f"title: {scalar(title)}")
        self.add(0, f"about: {in_both_languages('about', file=file.name)}")
        listed = {
            "not_covered": [cell for cell in self.draft.held if self.is_in_spec(cell)],
            "linked": [
                each.first for each in self.draft.series if each.first.sheet in self.draft.graph.book.linked
            ],
        }
        if any(listed.values()):
            self.add(0, "not_covered:")
        for kind, cells in listed.items():
            addresses = ", ".join(each.address for each in cells[:8]) + " …" * (len(cells) > 8)
            for lang in LANGUAGES if cells else ():
                text = scalar(remark(kind, count=len(cells), cells=addresses).text(lang))
                self.add(1, f"{'-' if lang == LANGUAGES[0] else ' '} {lang}: {text}")

    def is_in_spec(self, cell: Cell) -> bool:
        return cell in self.draft.homes and self.draft.homes[cell].series in self.draft.operands

    def declaration(self, series: Series) -> Fields:
        return {"type": {"text": "text", "truth": "boolean"}.get(series.kind, "")} | display(
            series, self.draft.held
        )

    def write_inputs(self) -> None:
        inputs = [each for each in self.draft.series if not each.cases]
        if inputs:
            self.add(0, "")
            self.add(0, "inputs:")
        group = ""
        for series in inputs:
            block = series.block
            if block is None:
                heading = self.heading(series.first)
                fields = {"default": saved_text(series, series.first)} | self.declaration(series)
                if heading != group and len(self.headings[series.first.sheet]) > 1:
                    group, fields["group"] = heading, heading and scalar(_unnumbered(heading))
                self.add_fields(1, series.name, fields, series)
            elif series is (columns := [each for each in self.columns[block] if not each.cases])[0]:
                self.add(1, f"{block.data_name}:", series)
                self.add(2, f"about: {self.caption(block)}", series)
                if block.key:
                    self.add(2, f"key: {block.key.name}", block.key)
                self.add(2, "columns:", series)
                for each in columns:
                    self.add_fields(3, each.name, self.declaration(each), each)
                self.add(2, "default:", series)
                for place in range(len(block)):
                    self.add(
                        3,
                        "- " + flow({each.name: saved_text(each, each.cells[place]) for each in columns}),
                        series,
                    )

    def write_sections(self) -> None:
        section, written = None, set[FilledBlock]()
        for series in self.draft.series:
            if not series.cases or series.block in written:
                continue
            if section is None:
                self.add(0, "")
                self.add(0, "sections:")
            heading, sheet = self.heading(series.first), series.first.sheet
            if (sheet, heading) != section:
                section = sheet, heading
                title = _unnumbered(heading) or sheet
                self.add(1, f"- title: {scalar(title)}")
                self.add(2, "equations:")
            if series.block is None:
                self.write_equation(3, series)
                continue
            written.add(series.block)
            self.add(3, f"{series.block.name}:", series)
            self.add(4, f"about: {self.caption(series.block)}", series)
            self.add(4, f"for: {self.range_of(series.block)}", series)
            self.add(4, "columns:", series)
            for column in self.columns[series.block]:
                if column.cases:
                    self.write_equation(5, column)
        if section is None:
            # A spec needs an equation, even if every formula of the book is held.
            self.add(0, "equations:")
            self.add_fields(
                1, "_held", {"eq": str(len(self.draft.held)), "about": in_both_languages("held_count")}, None
            )

    def caption(self, block: FilledBlock) -> str:
        """Returns the heading over a table, or else where the table stands."""
        first, last = self.columns[block][0], self.columns[block][-1]
        corner = self.draft.graph.cell(block.sheet, *block.place(block.last, line_of(last.first, block.axis)))
        return scalar(
            _unnumbered(self.heading(first.first, 4)) or f"{first.first.address}:{corner.coordinate}"
        )

    def range_of(self, block: FilledBlock) -> str:
        has_data = not all(each.cases for each in self.columns[block])
        return f"{self.counters[0]} in 1..{f'count({block.data_name})' if has_data else len(block)}"

    def printer(self, series: Series, style: UnitStyle) -> FormulaPrinter:
        return FormulaPrinter(self.draft, series, self.counters, self.names, style)

    def write_equation(self, depth: int, series: Series) -> None:
        printer = self.printer(series, series.style)
        cases = self.cases(series, printer)
        if series.style == "empirical" and (not printer.bare or series.kind != "number"):
            printer = self.printer(series, "divided")
            cases = self.cases(series, printer)
        is_single = len(cases) == 1 and not cases[0]["when"]
        fields = {"eq": cases[0]["eq"] if is_single else ""}
        if printer.bare:
            fields["empirical"] = flow({name: scalar(unit_text(unit)) for name, unit in printer.bare.items()})
        if series.loop:
            cells = [
                each for each in series.cells if each in self.draft.graph.loops and each and each.is_number
            ]
            fields["guess"] = saved_text(series, cells[len(cells) // 2] if cells else series.first)
        fields |= display(series, self.draft.held)
        if series.first in self.draft.decisions.stated and series.kind == "number":
            fields["unit"] = fields["unit"] or "1"
        if not series.block and series.kind == "number" and not self.draft.operands[series]:
            fields["overridable"] = "true"
        if not series.block and (series.role or series in self.verdicts or self.draft.repeated(series.first)):
            fields["report"] = "listing"
        self.add_fields(depth, series.name, fields, series, () if is_single else cases)

    def cases(self, series: Series, printer: FormulaPrinter) -> list[Fields]:
        """Returns the cases of a series. The commonest formula of a column comes last, so that it needs no condition."""
        alike: dict[tuple[tuple[str, str], ...], list[int]] = defaultdict(list)
        for term, indices in series.cases:
            printer.index = indices[0]
            try:
                alike[tuple(self.branches(series, term, printer))] += indices
            except (Untranslatable, RecursionError) as problem:
                reason = problem.reason if isinstance(problem, Untranslatable) else remark("too_large")
                self.draft.held |= {cell: reason for index in indices if (cell := series.cells[index - 1])}
        if len(alike) > _MOST_CASES:
            self.draft.decisions.apart.update(each for each in series.cells if each)
        gaps = set(range(1, len(series.cells) + 1)).difference(*alike.values())
        if gaps:
            alike[(("", {"text": "''", "truth": "false"}.get(series.kind, "0")),)] += gaps
        ranked = sorted(alike.items(), key=lambda entry: (len(entry[1]), min(entry[1])))
        is_open = any(branches[-1][0] for branches, _ in ranked)
        cases = []
        for place, (branches, indices) in enumerate(ranked, 1):
            rows = printer.entries(indices) if place < len(ranked) or (is_open and place > 1) else ""
            for when, formula in branches:
                both = f"({rows}) and ({when})" if rows and when else rows or when
                cases.append({"when": both and scalar(both), "eq": scalar(formula)})
        return cases

    def branches(self, series: Series, term: Term, printer: FormulaPrinter) -> Iterator[tuple[str, str]]:
        """Yields each condition with its formula. None of them applies where the formula spells out an error."""
        if has_failure(term):
            tester = self.printer(series, "quantities" if printer.style == "quantities" else "divided")
            tester.index = printer.index
            for condition, outcome in outcomes(term):
                yield (
                    "" if condition == TRUE else tester.text(condition),
                    self.formula(series, outcome, printer),
                )
            return
        while (
            term.op == "if" and printer.style == "quantities" and len(series.cases) == 1 and not series.loop
        ):
            yield printer.text(term.args[0]), printer.text(term.args[1])
            term = term.args[2]
        yield "", self.formula(series, term, printer)

    def formula(self, series: Series, term: Term, printer: FormulaPrinter) -> str:
        if printer.style == "divided" and series.has_unit:
            term = Term("*", (term, Term("constant", number=ONE.number, unit=series.unit)))
        is_implicit = (
            series.loop
            and series.block
            and any(each.cell in series.cells for each in term.walk() if each.cell)
        )
        return f"{series.name} = {printer.text(term)}" if is_implicit else printer.text(term)

    def write_checks(self) -> None:
        self.checks: dict[str, ImportedCheck] = {}
        alike: dict[tuple[Series, str, str], ImportedCheck] = {}
        for check in self.draft.checks:
            printer = self.printer(
                check.series, "divided" if check in self.units.bare_checks else "quantities"
            )
            printer.index, printer.is_column = check.indices[0], False
            try:
                key = (
                    check.series,
                    printer.text(check.that),
                    "" if check.when == TRUE else printer.text(check.when),
                )
            except Untranslatable:
                continue
            if alike.setdefault(key, check) is not check:
                alike[key].indices = sorted(alike[key].indices + check.indices)
        if alike:
            self.add(0, "")
            self.add(0, "checks:")
        for (series, that, when), check in alike.items():
            loop, first, last = "", check.indices[0], check.indices[-1]
            if series.block:
                is_whole = len(check.indices) == len(series.block)
                loop = self.range_of(series.block) if is_whole else f"{self.counters[0]} in {first}..{last}"
                if len(check.indices) <= last - first:
                    rows = self.printer(series, "quantities").entries(check.indices)
                    when = f"({rows}) and ({when})" if when else rows
            shown = display(series, self.draft.held)
            fields = {"that": scalar(that), "for": loop, "when": when and scalar(when)}
            fields["about"] = shown["about"] or (series.label.description and scalar(series.name))
            self.add_fields(1, check.name, fields | {"ref": shown["ref"]}, check)
            self.checks[check.name] = check

    def write_warnings(self) -> None:
        found = list(warnings_of(self.draft)) if self.draft.decisions.has_warnings else []
        if found:
            self.add(0, "")
            self.add(0, "warnings:")
        for count, fields in enumerate(found, 1):
            self.add_fields(1, f"held_value_{count}", fields, None)

    def text(self) -> str:
        return "\n".join(self.lines) + "\n"

    def example(self, tolerance: float, margins: Mapping[Cell, float], made: Iterable[str]) -> str:
        """Returns the saved values as the spec's example. `margins` are for those that the tolerance does not cover."""

        def expected(series: Series, cell: Cell | None) -> str:
            if cell is None or not cell.is_number or not cell.formula:
                return "~"
            return saved_text(series, cell) + (f" ± {number_text(margins[cell])}" if cell in margins else "")

        lines = []
        for series in self.draft.series:
            if series.cases and series.kind == "number" and series.role != "gathered":
                figures = [expected(series, each) for each in series.cells]
                rows = [", ".join(figures[at : at + 5]) for at in range(0, len(figures), 5)]
                if series.block:
                    lines.append(f"{series.path}: [" + ",\n        ".join(rows) + "]")
                elif figures != ["~"]:
                    lines.append(f"{series.name}: {figures[0]}")
        lines += [f"{name}: {'OK' if saved_verdict(self.checks[name]) else 'NG'}" for name in made]
        head = ["", "examples:", "  workbook:", f"    source: {in_both_languages('source')}"]
        head.append(f"    tolerance: {100 * tolerance:.7f}".rstrip("0") + "%")
        return "\n".join([*head, "    expect:", *(f"      {each}" for each in lines)]) + "\n" if lines else ""
