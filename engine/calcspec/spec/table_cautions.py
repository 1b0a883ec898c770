"""This module turns what the reader of a table passed over or filled in into notes and doubts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from calcspec.cautions import Caution, caution
from calcspec.files.remarks import TableRemark
from calcspec.prose import LANGUAGES, Prose
from calcspec.spec.model import Input
from calcspec.words import report_words


def _with_meaning(key: str, parts: Mapping[str, str], declared: Input) -> Mapping[str, Prose]:
    """A note on a default is read beside the printed table, whose heads give meanings and not names."""
    column = declared.columns.get(parts.get("column", ""))
    if key not in ("default_column", "default_rows") or column is None:
        return {}
    found, about = {}, column.display.about
    if isinstance(column.default, bool):
        found["default"] = Prose(
            *(report_words(lang)["yes" if column.default else "no"] for lang in LANGUAGES)
        )
    if about.text("en"):
        found["column"] = Prose(f"{about.text('en')} ({column.name})", f"{about.text('ja')}（{column.name}）")
    return found


def table_cautions(remarks: Iterable[TableRemark], declared: Input) -> tuple[Caution, ...]:
    def with_default(parts: Mapping[str, str]) -> Mapping[str, str]:
        column = declared.columns.get(parts.get("column", ""))
        if column is None or column.default is None:
            return parts
        if column.is_number:
            return {
                **parts,
                "default": f"{column.unit.from_si(column.default):.12g} {column.unit.pretty}".strip(),
            }
        return {
            **parts,
            "default": str(column.default) if column.kind == "text" else str(column.default).lower(),
        }

    return tuple(
        caution(
            "doubt" if is_doubt else "note",
            f"caution_table_{key}",
            table=declared.name,
            **{**with_default(parts), **_with_meaning(key, parts, declared)},
        )
        for key, parts, is_doubt in remarks
    )
