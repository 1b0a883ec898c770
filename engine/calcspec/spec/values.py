"""This module reads the value of a declared input, from a case, an example, a default or a table's file."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable
from collections.abc import Mapping as AnyMapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from calcspec.cautions import Caution, caution
from calcspec.diagnostics import CalcError, Faults, Span, did_you_mean, fault, faults_at, listed
from calcspec.files.remarks import TableRemarks
from calcspec.formula.arithmetic import compare
from calcspec.formula.meaning import is_difference
from calcspec.formula.row_names import require_distinct
from calcspec.formula.values import Array, Table, Value, Varying, as_number, as_table, as_text, require_size
from calcspec.lazy import lazy_pattern, np
from calcspec.prose import NO_PROSE
from calcspec.spec.fields import prose_of, text_of
from calcspec.spec.model import GivenInput, Input, Supplied
from calcspec.spec.nodes import Item, Mapping, Scalar, Sequence, is_null
from calcspec.spec.table_cautions import table_cautions
from calcspec.spec.validation import unknown_key
from calcspec.units import Quantity, Unit, parse_quantity, read_value, si_value
from calcspec.units.notations import read_notation
from calcspec.units.signs import plain_signs

TableReader = Callable[[str, Input], Table]
"""This function reads the table in the file that a spec or a case names."""
GivenTableReader = Callable[[str, Input, Path | None], Table]
"""This is a `TableReader` that also takes the folder of a `GivenInput`."""

_TRUTHS = {
    "true": True,
    "yes": True,
    "on": True,
    "1": True,
    "false": False,
    "no": False,
    "off": False,
    "0": False,
}
LIST_WITH_UNIT = lazy_pattern(r"\[([^\[\]]*)\]\s*(?:\[([^\[\]]+)\]|([^\[\],\s][^\[\],]*))")
"""This matches a list with a unit, such as `[5, 15][m]` or `[5, 15] m`."""
_LOG_KEYS = ("file", "add", "top", "N_max")
_BOUND_WORDS = {">=": "at least", "<=": "at most", ">": "above", "<": "below"}


def read_inputs(
    declared: AnyMapping[str, Input],
    given: AnyMapping[str, GivenInput],
    read_table: GivenTableReader,
    computed: AnyMapping[str, object],
    faults: Faults,
) -> dict[str, Supplied | None]:
    """None stands for an input whose fault is in `faults`. One that is left empty is not given."""
    supplied: dict[str, Supplied | None] = {}
    for name, (item, span, folder) in given.items():
        if name not in declared:
            faults.add(unknown_input(name, declared, computed).at(span))
            continue
        try:
            value, source = _with_source(item, declared[name])
            if value is not None:
                found = read_item(value, declared[name], _in_folder(read_table, folder))
                cautions = found.cautions if isinstance(found, Table) else _as_written(value, declared[name])
                supplied[name] = Supplied(
                    found, prose_of(source) if source else NO_PROSE, value.span, cautions
                )
        except CalcError as error:
            faults.add(error.at(item.span, f"input `{name}`: "))
            supplied[name] = None
    return supplied


def _in_folder(read_table: GivenTableReader, folder: Path | None) -> TableReader:
    return lambda written, declared: read_table(written, declared, folder)


def unknown_input(
    name: str, declared: AnyMapping[str, Input], computed: AnyMapping[str, object]
) -> CalcError:
    if name in computed:
        hint = "leave it out; only an equation with  overridable: true  can be given"
        return fault(f"`{name}` is computed by the method, and cannot be given", hint=hint)
    hint = did_you_mean(name, declared) or f"its inputs are {listed(declared, 40) or 'none'}"
    return fault(f"the method has no input `{name}`", hint=hint)


def _with_source(item: Item, declared: Input) -> tuple[Item | None, Item | None]:
    if not isinstance(item, Mapping):
        return (None if is_null(item) else item), None
    if declared.columns and "value" not in item.values:
        return item, item.get("source")
    for key in item.values:
        if key not in ("value", "source"):
            raise unknown_key(item, key, ["value", "source"])
    if "value" not in item.values:
        raise fault("this needs the key `value`", hint="write  {value: 350 mm, source: Drawing S-04}")
    return item.get("value"), item.get("source")


def read_item(item: Item, declared: Input, read_table: TableReader) -> Value:
    with faults_at(item.span):
        if declared.columns and isinstance(item, Mapping) and item.values.keys() & _LOG_KEYS:
            return _log_table(item, declared, read_table)
        if declared.columns:
            return (
                read_table(item.text.strip(), declared)
                if isinstance(item, Scalar)
                else _table(item, declared)
            )
        return read_written(item, declared, declared.rank)


def is_log(written: str) -> bool:
    return written.lower().endswith(".xml")


def with_log_options(declared: Input, item: Item | None) -> Input:
    """Returns `declared`, for a boring log that is to be read as `item` says, whichever file `item` itself names."""
    if isinstance(item, Mapping) and "value" in item.values:
        item = item.values["value"]
    if not isinstance(item, Mapping):
        return declared
    for key in item.values:
        if key not in (*_LOG_KEYS, "source"):
            raise unknown_key(item, key, [*_LOG_KEYS, "source"])
    return replace(declared, log_options=item)


def _log_table(item: Mapping, declared: Input, read_table: TableReader) -> Table:
    declared, file = with_log_options(declared, item), item.get("file")
    if file is None or not text_of(file):
        raise fault("this needs the key `file`", item.span, hint="write  file: BED0001.XML")
    if not is_log(text_of(file)) and (extra := [key for key in _LOG_KEYS[1:] if key in item.values]):
        message = f"`{extra[0]}` is only for a boring log, whose name ends in .xml"
        raise fault(message, item.keys[extra[0]].span, hint="write the values in the table's own file")
    with faults_at(file.span):
        return read_table(text_of(file), declared)


def read_written(item: Item, declared: Input, rank: int = 0) -> Value:
    """Returns a single value or, by `rank`, a list or a matrix of them."""
    if rank == 0:
        if not isinstance(item, Scalar) or item.is_null:
            raise fault("a single value is needed here", item.span, hint=f"write {example_value(declared)}")
        try:
            return read_scalar(item.text, declared)
        except CalcError as error:
            raise error.at(item.span) from None
    if rank == 1 and isinstance(item, Scalar) and (found := LIST_WITH_UNIT.fullmatch(item.text.strip())):
        if re.search(r"\d,\d{3}(?!\d)", found[1]):
            raise fault("a comma here could group thousands", item.span, hint="put a space after each comma")
        unit = found[2] or found[3]
        item = Sequence(
            [Scalar(f"{each.strip()} [{unit}]", item.span, '"') for each in found[1].split(",")], item.span
        )
    if not isinstance(item, Sequence):
        raise fault("a list is needed here", item.span, hint="write it in square brackets, as in [1.5, 2, 4]")
    require_size(len(item.items))
    _refuse_split_numbers(item)
    if rank == 2 and not item.items:
        raise fault("a matrix needs a row", item.span, hint="write it as [[1, 0], [0, 1]]")
    return _array([read_written(part, declared, rank - 1) for part in item.items], declared)


def _refuse_split_numbers(sequence: Sequence) -> None:
    """In `[1,200 mm, 900 mm]` YAML sees three values where a person sees two."""
    spans = [
        item.span for item in sequence.items if isinstance(item, Scalar) and item.span and not item.style
    ]
    pairs = list(pairwise(spans))
    tight = [(one, other) for one, other in pairs if other.start == one.end + 1]
    for one, other in tight:
        grouped = other.text[:3].isdecimal() and len(other.text) > 2 and not other.text[3:4].isdecimal()
        odd = len(tight) < len(pairs) or other.text[0] == "0" or other.text[3:].lstrip(".0123456789")
        if one.text.lstrip("+-").isdecimal() and len(one.text) <= 4 and grouped and odd:
            raise fault(
                "YAML splits this at the comma, so it would be read as two values",
                one._replace(end=other.end),
                hint=f"write {one.text}{other.text} for one value, or put a space after the comma for two",
            )


def _array(cells: list[Value], declared: Input) -> Array:
    array = Array.of(cells)
    if declared.kind == "text" and array.data.dtype != object:
        return Array(np.full(array.data.shape, None, dtype=object))
    return array


def read_scalar(text: str, declared: Input) -> Value:
    if declared.kind == "text":
        return _choice(text.strip(), declared)
    if declared.kind == "boolean":
        truth = _TRUTHS.get(_folded(text))
        if truth is None:
            raise fault(f"`{text}` is neither true nor false", hint="write true or false")
        return truth
    return require_allowed(read_value(text, declared.unit, is_difference=_is_difference(declared)), declared)


def _is_difference(declared: Input) -> bool:
    words = " ".join((declared.display.symbol, *declared.display.about))
    return bool(declared.unit.dimension.temperature) and is_difference(declared.name, words)


def value_in(number: float, unit: Unit, declared: Input) -> float:
    """Returns the SI value of a number that is given for an input in `unit`."""
    return si_value(number, unit, declared.unit, _is_difference(declared))


def _as_written(item: Item, declared: Input) -> tuple[Caution, ...]:
    """The report shows a decimal number in the input's own unit, so a checker is told what was written."""
    if not isinstance(item, Scalar) or not declared.is_number:
        return ()
    own = parse_quantity(item.text).unit
    is_shifted = (
        own and own.flavour != declared.unit.flavour and "fahrenheit" in (own.flavour, declared.unit.flavour)
    )
    if not is_shifted and not read_notation(plain_signs(item.text).strip()):
        return ()
    key = "kind_written_slope" if own and own.flavour in ("slope", "odds") else "kind_written"
    return (caution("note", key, text=item.text.strip()),)


def read_cell(text: str, declared: Input, unit: Unit | None, quantity: Callable[[str], Quantity]) -> Value:
    """Returns a cell of a table's file, whose column may have a `unit` in its head."""
    if declared.kind in ("text", "boolean"):
        return read_scalar(text, declared)
    number, own, _ = quantity(text)
    written = unit or declared.unit
    if own and own.flavour == "vulgar" and unit:
        # A fraction without a unit is in that of its column.
        number, own = unit.from_si(si_value(number, own, unit)), None
    value = value_in(number, own or written, declared)
    if math.isinf(value):
        raise fault(f"`{text}` is too large to calculate with", hint="check its exponent")
    return require_allowed(value, declared)


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip().casefold()


def _choice(text: str, declared: Input) -> str:
    if not declared.choices or text in declared.choices:
        return text
    fitting = [
        word for word, label in declared.choices.items() if _folded(text) in map(_folded, (word, *label))
    ]
    if text and len(fitting) == 1:
        return fitting[0]
    hint = f"{did_you_mean(text, declared.choices)} The choices are {listed(declared.choices)}".strip()
    raise fault(f"`{text}` is not one of the choices", hint=hint)


def require_allowed(value: Value, declared: Input) -> Value:
    """Returns `value` if it meets all that the input declares, and raises a fault otherwise."""
    if declared.columns:
        value = as_table(value)
        if declared.key:
            require_distinct(list(value.columns[declared.key].entries()))
        for name, column in value.columns.items():
            with faults_at(None, f"column `{name}`: "):
                require_allowed(column, declared.columns[name])
    elif isinstance(value, Array):
        if declared.bounds or declared.choices or declared.kind == "integer":
            for entry in value.entries():
                if entry is not None:
                    require_allowed(entry, declared)
    elif declared.kind == "text":
        return _choice(as_text(value), declared)
    elif declared.kind != "boolean":
        return _allowed_number(value, declared)
    return value


def _allowed_number(value: Value, declared: Input) -> Value:
    def refusal(reason: str, hint: str) -> CalcError:
        return fault(f"{declared.unit.from_si(value):.12g} {declared.unit.text}".strip() + reason, hint=hint)

    if declared.kind == "integer":
        number = declared.unit.from_si(as_number(value))
        if not isinstance(number, float | Varying) or not compare("==", number, float(round(number))):
            raise refusal(" is not a whole number", "give a whole number")
        value = declared.unit.to_si(float(round(number)))
    for sign, bound, text in declared.bounds:
        if not compare(sign, value, bound):
            shown = text if parse_quantity(text).unit else f"{text} {declared.unit.text}".strip()
            raise refusal(
                f" is out of range: it must be {_BOUND_WORDS[sign]} {shown}", "check it, and its unit"
            )
    if declared.choices and not any(
        compare("==", value, read_value(c, declared.unit)) for c in declared.choices
    ):
        raise refusal(" is not one of the choices", f"the choices are {listed(declared.choices)}")
    return value


def _table(item: Sequence | Mapping, declared: Input) -> Table:
    hint = f"write a list of rows such as  - {example_row(declared)}, or the path of a CSV or xlsx file"
    if isinstance(item, Mapping):
        raise fault("a table is a list of rows", item.span, hint=hint)
    faults, defaulted = Faults(), dict[str, list[int]]()
    cells: dict[str, list[Value]] = {name: [] for name in declared.columns}
    for number, row in enumerate(item.items):
        if not isinstance(row, Mapping):
            raise fault("a row is a mapping of columns to values", row.span, hint=hint)
        unknown = [key for key in row.values if key not in declared.columns]
        for key in unknown:
            faults.add(unknown_key(row, key, list(declared.columns)))
        for name, column in () if unknown else declared.columns.items():
            with faults.gather(row.span):
                cell = row.get(name)
                empty = cell is None or (isinstance(cell, Scalar) and not text_of(cell))
                cells[name].append(empty_cell(column) if empty or not cell else read_written(cell, column))
                if empty and column.default is not None:
                    defaulted.setdefault(name, []).append(number)
    faults.raise_any()
    table, remarks = table_of(cells, declared, lambda row: item.items[row].span), TableRemarks()
    for name, rows in defaulted.items():
        for at in rows:
            key = "default_column" if len(rows) == len(table) else "default_rows"
            remarks.add(key, cells[declared.key][at] if declared.key else at + 1, column=name)
    return replace(table, cautions=table_cautions(remarks, declared))


def empty_cell(column: Input) -> Value:
    if column.must_be_given:
        raise fault(f"this row has no `{column.name}`", hint=f"give it {example_value(column)}")
    return column.default


def table_of(
    cells: AnyMapping[str, list[Value]], declared: Input, place: Callable[[int], Span | None] = lambda _: None
) -> Table:
    """`place` tells where a row stands, counted from 0."""
    if declared.key:
        require_distinct(cells[declared.key], place)
    return Table({name: _array(cells[name], column) for name, column in declared.columns.items()})


def example_value(declared: Input) -> str:
    """Returns what to write for an input, in words."""
    if declared.columns:
        return f"a list of rows such as {example_row(declared)}"
    if declared.one_of:
        what = f"the name of a row of `{declared.one_of}`"
    elif declared.choices:
        what = f"one of {listed(declared.choices)}"
    else:
        words = {"boolean": "true or false", "text": "text", "integer": "a whole number"}
        what = (
            f"a value in {declared.unit.text}"
            if declared.unit.factors
            else words.get(declared.kind, "a number")
        )
    return f"a list, each entry {what}" if declared.rank else what


def example_row(declared: Input) -> str:
    return "{" + ", ".join(f"{name}: …" for name in declared.columns) + "}"
