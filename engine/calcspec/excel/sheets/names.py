"""This module chooses the workbook's defined names. A value keeps its own name wherever Excel allows it."""

from __future__ import annotations

import re
import unicodedata
from itertools import count

from calcspec.excel.formulas.expressions import LONGEST_NAME

# These are cell references in the A1 and R1C1 styles. Excel also refuses a name that only begins like the latter.
_LIKE_A_CELL = re.compile(r"[a-z]{1,3}\d+|[rc]|rc|(r|c|rc)\d.*", re.IGNORECASE)
_RESERVED = re.compile(r"true|false|print_area|print_titles|_xl.*|_filterdatabase", re.IGNORECASE)
_PATH_SIGNS = re.compile(r"[\[\],. ]+")


class Names:
    def __init__(self) -> None:
        self._taken: set[str] = set()

    def exact(self, name: str) -> str | None:
        """Returns `name` itself, if Excel allows it and it is free."""
        return name if _allowed(name) == name and self._take(name) else None

    def like(self, path: str) -> str:
        """Returns a free name that resembles `path`. Excel does not tell `K` from `k`, so the later one is numbered."""
        stem = _allowed(path)
        return next(filter(self._take, (f"{stem}_{number}" if number > 1 else stem for number in count(1))))

    def _take(self, name: str) -> bool:
        is_free = _key(name) not in self._taken
        self._taken.add(_key(name))
        return is_free


def _allowed(path: str) -> str:
    spaced = _PATH_SIGNS.sub("_", path.rstrip("]"))
    name = "".join(each if _is_letter(each) or each in "_0123456789" else "_" for each in spaced)[
        : LONGEST_NAME - 8
    ]
    is_refused = _LIKE_A_CELL.fullmatch(name) or _RESERVED.fullmatch(name) or name[:1].isdigit()
    return "_" + name if is_refused or name in ("", "_") else name


def _is_letter(character: str) -> bool:
    return character.isalpha() and ord(character) < 0x10000


def _key(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()
