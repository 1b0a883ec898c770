"""This module tells a column that labels the cases from one that was meant as an input."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from difflib import get_close_matches

from calcspec.diagnostics import CalcError, Faults, did_you_mean, fault, listed
from calcspec.files.header import TableColumn
from calcspec.spec.model import Input, Spec
from calcspec.spec.values import unknown_input
from calcspec.units import parse_quantity

_LABEL = re.compile(
    r"(?:^|[\W_])(?:case|name|id|label|tag|title|notes?|remarks?|comments?|description|memo|scenario)(?:$|[\W_])"
    r"|^(?:no\.?|nr\.?|#|number|row|index|run|case[a-z]*)$|ケース|(?:名|名称|番号|記号|符号|備考|摘要|メモ)$",
    re.IGNORECASE,
)


def require_labels(
    others: Mapping[TableColumn, Sequence[str]], spec: Spec, present: Collection[str], named: Collection[str]
) -> None:
    """`others` are the columns that name no input, with their first cells. The user has `named` some as labels."""
    faults, settable = Faults(), spec.settable()
    absent = {name: each for name, each in settable.items() if name not in present}
    for name in set(named) - {column.name for column in others}:
        hint = did_you_mean(name, (column.name for column in others)) or "look at the table's header"
        faults.add(fault(f"the table has no column `{name}`", hint=hint))
    for column, cells in others.items():
        name, filled = column.name, set(filter(None, cells))
        if name in named:
            continue
        meant = _inputs_meant(column, filled, absent)
        is_data = column.unit or (not _LABEL.search(name) and any(map(_is_quantity, filled)))
        if meant or is_data or name in spec.equations:
            found = unknown_input(name, settable, spec.equations).diagnostics[0]
            mend = meant if meant and name not in spec.equations else found.hint
            hint = f"{mend}\nto carry the column through as a label, add  --label {_quoted(name)}"
            faults.add(fault(found.message, column.span, hint=hint))
    faults.raise_any()


def _inputs_meant(column: TableColumn, cells: set[str], absent: Mapping[str, Input]) -> str:
    """Returns a hint at the inputs that have a name like this column's, or whose words it holds."""
    name, is_words = column.name, bool(cells) and not any(map(_is_quantity, cells))
    alike = [each for each, declared in absent.items() if not (is_words and declared.is_number)]
    if _LABEL.search(name):
        # `case` is too usual to be taken for a misspelt `base`.
        alike = get_close_matches(name, alike, cutoff=0.8)
    truths = {cell.lower() for cell in cells} <= {"true", "false", "yes", "no"}
    fitting = [
        f"`{each}`"
        for each, declared in absent.items()
        if is_words and (truths if declared.kind == "boolean" else cells <= _words_of(declared))
    ]
    return did_you_mean(name, alike) or (f"its cells would fit {listed(fitting)}" if fitting else "")


def _words_of(declared: Input) -> set[str]:
    return {word for choice, label in declared.choices.items() for word in (choice, *label)}


def _is_quantity(cell: str) -> bool:
    try:
        parse_quantity(cell.replace(",", "").replace(".", ""))
    except CalcError:
        return False
    return True


def _quoted(name: str) -> str:
    return name if re.fullmatch(r"\w+", name) else f'"{name}"'
