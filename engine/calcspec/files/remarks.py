"""This module holds what the reader of a table passed over or took for granted. The caller tells the user."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from calcspec.compact import NamedTuple
from calcspec.diagnostics import listed

_MOST_LISTED = 12
_MOST_QUOTED = 120


class TableRemark(NamedTuple):
    key: str
    """With `caution_table_` before it, this is the entry of `reports/words/` that holds the sentence."""
    parts: Mapping[str, str]
    is_doubt: bool = False


class TableRemarks:
    """Remarks of one kind are gathered into one, whose part `items` lists what they are about."""

    def __init__(self) -> None:
        self._items: dict[tuple[str, bool, tuple[tuple[str, str], ...]], dict[str, None]] = {}

    def add(self, key: str, item: object = "", *, is_doubt: bool = False, **parts: str) -> None:
        self._items.setdefault((key, is_doubt, tuple(parts.items())), {})[str(item)] = None

    def __iter__(self) -> Iterator[TableRemark]:
        for (key, is_doubt, parts), items in self._items.items():
            shown = listed(list(items)[:_MOST_LISTED]) + f", … ({len(items):,})" * (len(items) > _MOST_LISTED)
            yield TableRemark(key, {"items": shown, **dict(parts)}, is_doubt)


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f"“{text[:_MOST_QUOTED]}{'…' * (len(text) > _MOST_QUOTED)}”"
