"""This module turns what the reader of a table passed over or filled in into notes and doubts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from calcspec.cautions import Caution, caution
from calcspec.files.remarks import TableRemark
from calcspec.prose import LANGUAGES, Prose
from calcspec.spec.model import Input
from calcspec.words import report_words


def _with_default(key: str, parts: Mapping[str, str], declared: Input) -> Mapping[str, str | Prose]:
    """A note on a default is read beside the printed table, whose heads give meanings and not names."""
    column = declared.columns.get(parts.get("column", ""))
    if column is None or column.default is None:
        return parts
    default, about = column.default, column.display.about
    found: dict[str, str | Prose] = {
        **parts,
        "default": str(default) if column.kind == "text" else str(default).lower(),
    }
    if column.is_number:
        found["default"] = f"{column.unit.from_si(default):.12g} {column.unit.pretty}".strip()
    if key in ("default_column", "default_rows"):
        if isinstance(default, bool):
            found["default"] = Prose(*(report_words(lang)["yes" if default else "no"] for lang in LANGUAGES))
        if about.text("en"):
            found["column"] = Prose(
                f"{about.text('en')} ({column.name})", f"{about.text('ja')}（{column.name}）"
            )
    return found


def table_cautions(remarks: Iterable[TableRemark], declared: Input) -> tuple[Caution, ...]:
    return tuple(
        caution(
            "doubt" if is_doubt else "note",
            f"caution_table_{key}",
            table=declared.name,
            **_with_default(key, parts, declared),
        )
        for key, parts, is_doubt in remarks
    )
