"""This module says what a user may type in an input's cell. Pasting is not validated, so the cell's state tests it too."""

from __future__ import annotations

from collections.abc import Mapping

from calcspec.excel.formulas.expressions import ENDLESS, CellBlock, FormulaCell, number_text, working_block
from calcspec.excel.translation.inputs import choices_of
from calcspec.render.characters import showable
from calcspec.spec.model import Input

_LONGEST_LIST = 250


def list_block(declared: Input) -> CellBlock | None:
    """Returns the choices as cells, if they cannot be written as a list with commas."""
    words = _as_words(declared)
    if len(",".join(words)) <= _LONGEST_LIST and not any(
        set(word) & set(',;"') or word[0] in "=+-@" for word in words
    ):
        return None
    return working_block([[FormulaCell(None, each, "stated")] for each in choices_of(declared)], "choices")


def validation(
    declared: Input, cell: str, listed_at: str | None, words: Mapping[str, str]
) -> dict[str, object]:
    message = {"error_title": words["excel_not_allowed"][:32], "error_message": words["excel_invalid"][:255]}
    if listed_at or declared.choices or declared.kind == "boolean":
        source = f"={listed_at}" if listed_at else _as_words(declared) or ["TRUE", "FALSE"]
        return {"validate": "list", "source": source, **message}
    if declared.kind == "text":
        return {"validate": "any"}
    bounds = sorted(
        ((sign, declared.unit.from_si(value)) for sign, value, _ in declared.bounds), reverse=True
    )
    kind = "integer" if declared.kind == "integer" else "decimal"
    if len(bounds) < 2:
        sign, value = bounds[0] if bounds else (">=", -ENDLESS)
        return {"validate": kind, "criteria": sign, "value": value, **message}
    if [sign for sign, _ in bounds] == [">=", "<="]:
        return {
            "validate": kind,
            "criteria": "between",
            "minimum": bounds[0][1],
            "maximum": bounds[1][1],
            **message,
        }
    tests = [f"ISNUMBER({cell})", *(f"{cell}{sign}{number_text(value)}" for sign, value in bounds)]
    tests += [f"{cell}=INT({cell})"] if kind == "integer" else []
    return {"validate": "custom", "value": f"=AND({','.join(tests)})", **message}


def _as_words(declared: Input) -> list[str]:
    return [showable(each) if isinstance(each, str) else number_text(each) for each in choices_of(declared)]
