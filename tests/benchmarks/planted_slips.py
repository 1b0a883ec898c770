"""Plants slips in workbooks, one at a time, and counts those that `import` finds.

    python tests/benchmarks/planted_slips.py [BOOK.xlsx ...]

Without books it uses the sample books of the tests. The seed is fixed. No file is changed.
"""

import random
import re
import sys
import tempfile
from collections import Counter
from copy import copy
from dataclasses import replace
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from calcspec.files.xlsx import read_book
from calcspec.importing.findings import PatternSlips
from calcspec.importing.graph import CellGraph
from calcspec.importing.importer import translate_book
from calcspec.importing.reading.labels import SheetLabels
from calcspec.units import parse_unit
from support.imported_books import calculated
from support.sample_books import HONEST, sample

EACH = 5
"""At most this many slips of each kind are planted in one book."""
UNITS = [
    "m",
    "mm",
    "m2",
    "mm2",
    "m3",
    "mm4",
    "kN",
    "N",
    "kN/m",
    "kN-m",
    "N-mm",
    "kPa",
    "MPa",
    "m/s",
    "m3/s",
    "ft",
    "psf",
]
RANGE = re.compile(r"(SUM\(\$?[A-Z]+\$?(\d+):\$?[A-Z]+\$?)(\d+)\)")
REFERENCE = re.compile(r"(?<![\w$])(\$?[A-Z]{1,2})(\d+)(?![\w(:])")
FACTOR = re.compile(r"(?<=[*/])\d+\.?\d*(?![\w.:])")


def changed(book, target, **changes):
    """Returns a copy of the book in which one cell is changed."""
    sheets = {
        title: replace(sheet, cells={place: copy(cell) for place, cell in sheet.cells.items()})
        for title, sheet in book.sheets.items()
    }
    sheets[target.sheet].cells[target.row, target.column] = replace(target, **changes)
    return replace(book, sheets=sheets)


def filled_cells(graph):
    """Returns the numeric cells of columns in which at least four cells, one below the other, have one formula."""

    def is_filled(cell):
        cells = graph.book.sheets[cell.sheet].cells
        alike = (
            graph.shapes.get(cells.get((cell.row + at, cell.column))) is graph.shapes[cell]
            for at in range(-3, 4)
        )
        return "yyyy" in "".join("y" if each else "n" for each in alike)

    return [cell for cell in graph.shapes if cell.is_number and not cell.array and is_filled(cell)]


def typed_over(book, graph, _):
    for cell in filled_cells(graph):
        yield cell, cell, {"formula": ""}


def one_row_changed(book, graph, chance):
    for cell in filled_cells(graph):
        text = cell.formula
        versions = {
            text.replace("*", "/", 1),
            text.replace("+", "-", 1),
            FACTOR.sub(lambda found: f"{1.1 * float(found[0]):g}", text, count=1),
            REFERENCE.sub(lambda found: f"{found[1]}{int(found[2]) + 1}", text, count=1),
        }
        if versions := sorted(versions - {text}):
            yield cell, cell, {"formula": chance.choice(versions)}


def ends_in_a_number(graph, total):
    """To leave out an empty or spare row changes nothing, and is no slip."""
    sheet, area = graph.areas[total][0]
    return graph.cell(sheet, area.bottom, area.right).is_number


def short_sum(book, graph, _):
    for cell in graph.shapes:
        found = RANGE.fullmatch(cell.formula)
        if found and cell.is_number and int(found[3]) - int(found[2]) >= 2 and ends_in_a_number(graph, cell):
            yield cell, cell, {"formula": cell.formula.replace(found[0], f"{found[1]}{int(found[3]) - 1})")}


def stale_value(book, graph, _):
    for cell in graph.shapes:
        if cell.is_number and cell.value and not cell.array and cell not in graph.loops:
            yield cell, cell, {"formula": f"({cell.formula})*1.02"}


def wrong_unit(book, graph, chance):
    labels = {title: SheetLabels(book, sheet) for title, sheet in book.sheets.items()}
    for cell in graph.shapes:
        unit = labels[cell.sheet].unit_after(cell)
        if cell.is_number and unit and unit.factors:
            others = [
                each
                for each in UNITS
                if parse_unit(each).scale != unit.scale or parse_unit(each).dimension != unit.dimension
            ]
            text = chance.choice(others)
            yield cell, labels[cell.sheet].neighbour(cell, 1), {"value": text, "text": text}


def in_patterns(book):
    """The saved values are not recalculated, so a changed formula must be found by its pattern alone."""
    return {cell.address for cell, _ in PatternSlips(CellGraph(book)).findings()}


def in_whole_import(book):
    """A changed formula may also be unlike its neighbours, which does not count as finding it stale."""
    return {each.cell for each in translate_book(book).findings if each.remark.kind != "odd"}


KINDS = {
    "a formula of a filled column, replaced by its value": (typed_over, in_patterns),
    "an operator, a factor or a reference changed in one row": (one_row_changed, in_patterns),
    "a SUM without its last cell": (short_sum, in_patterns),
    "a formula changed by 2 %, and its saved value kept": (stale_value, in_whole_import),
    "a wrong unit beside a formula": (wrong_unit, in_whole_import),
}


def trials(path, kinds=KINDS):
    """Yields the kind of each slip, its cell, the change, whether it is found, and the new findings at other cells."""
    book, before = read_book(path), {}
    graph = CellGraph(book)
    for kind, (plant, find) in kinds.items():
        chance = random.Random(kind)
        slips = list(plant(book, graph, chance))
        for cell, target, changes in chance.sample(slips, min(EACH, len(slips))):
            if find not in before:
                before[find] = find(changed(book, cell))
            found = find(changed(book, target, **changes))
            yield kind, cell, changes, cell.address in found, found - before[find] - {cell.address}


def main(paths):
    counts = Counter()
    for path in paths:
        for kind, cell, changes, is_found, others in trials(path):
            counts.update({(kind, "planted"): 1, (kind, "found"): is_found, (kind, "others"): len(others)})
            if others or not is_found:
                print(
                    f"{path.name} {cell.address} {changes}: {'found' if is_found else 'missed'}",
                    *sorted(others)[:4],
                )
    for kind in KINDS:
        print(f"| {kind} | {counts[kind, 'found']} of {counts[kind, 'planted']} | {counts[kind, 'others']} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name) / "books"
        folder.mkdir()
        given = [Path(each) for each in sys.argv[1:]]
        main(given or calculated({each: sample(each) for each in HONEST}, folder).values())
