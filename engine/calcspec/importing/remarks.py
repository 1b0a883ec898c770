"""This module holds what an import says about a cell. The sentences are in `reports/words/import.*.toml`."""

from __future__ import annotations

from typing import NamedTuple

from calcspec.words import filled, report_words


class Remark(NamedTuple):
    """This is a sentence that can still be given in either language."""

    kind: str
    parts: tuple[tuple[str, str], ...] = ()

    def text(self, lang: str = "en") -> str:
        return filled(report_words(lang)[f"import_{self.kind}"], dict(self.parts))


def remark(kind: str, **parts: object) -> Remark:
    texts = ((key, f"{part:.10g}" if isinstance(part, float) else str(part)) for key, part in parts.items())
    return Remark(kind, tuple(texts))


class Untranslatable(Exception):
    """This is raised when a formula has no counterpart in a spec, so that its cell must be held."""

    def __init__(self, kind: str, **parts: object) -> None:
        self.reason = remark(kind, **parts)
