"""Tells a column that labels the cases from one that was meant as an input."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence

from calcspec.diagnostics import CalcError, Faults, did_you_mean, fault, listed
from calcspec.files.table import TableColumn
from calcspec.spec.model import Spec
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
        if name in named or (_LABEL.search(name) and not column.unit and name not in spec.equations):
            continue
        chosen = [each for each, declared in absent.items() if filled and filled <= declared.choices.keys()]
        truths = filled and {cell.lower() for cell in filled} <= {"true", "false", "yes", "no"}
        chosen += [each for each, declared in absent.items() if truths and declared.kind == "boolean"]
        near = did_you_mean(name, absent)
        if near or chosen or column.unit or name in spec.equations or any(map(_is_quantity, filled)):
            found = unknown_input(name, settable, spec.equations).diagnostics[0]
            mend = found.hint if name in spec.equations or not (near or chosen) else near
            mend = mend or f"its cells would fit {listed(f'`{each}`' for each in chosen)}"
            hint = f"{mend}\nto carry the column through as a label, add  --label {_quoted(name)}"
            faults.add(fault(found.message, column.span, hint=hint))
    faults.raise_any()


def _is_quantity(cell: str) -> bool:
    try:
        parse_quantity(cell.replace(",", "").replace(".", ""))
    except CalcError:
        return False
    return True


def _quoted(name: str) -> str:
    return name if re.fullmatch(r"\w+", name) else f'"{name}"'
