"""A caution is what a stage wants the reader to know about a calculation that it has not refused.

| level | in the record | in the report | a check that rests on it |
|---|---|---|---|
| `doubt` | `warnings` | on the first page | makes the verdict `incomplete` |
| `warning` | `warnings` | on the first page | is not affected |
| `note` | `notes` | beside the value | is not affected |

The sentence is an entry of `reports/words/`, so that it is printed in the report's language.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Literal

from calcspec.compact import NamedTuple
from calcspec.diagnostics import Diagnostic, Span, warning
from calcspec.prose import Prose, as_prose
from calcspec.words import filled, report_words

Level = Literal["doubt", "warning", "note"]


class Caution(NamedTuple):
    level: Level
    key: str
    """This is the entry of `reports/words/` that holds the sentence."""
    parts: tuple[tuple[str, Prose], ...] = ()
    """These fill the sentence's placeholders."""
    span: Span | None = None
    names: tuple[str, ...] = ()
    """These are the inputs, equations or claims that the caution is about, by their names in the spec."""

    def about(self, *names: str) -> Caution:
        return self._replace(names=names)

    def text(self, lang: str = "en", words: Mapping[str, str] | None = None) -> str:
        """Returns the sentence, followed on the same line by the rows of its table, if it has one."""
        heads, *rows = self.table(lang) or [[]]
        cells = (zip(heads, row, strict=False) for row in rows)
        lines = (", ".join(f"{head}: {cell}" for head, cell in row if cell) for row in cells)
        return " ".join([self.sentence(lang, words), *(f"[{line}]" for line in lines)])

    def table(self, lang: str) -> list[list[str]]:
        """Returns the heads and the rows that follow the sentence, if it has the part `tabulated`."""
        rows = dict(self.parts).get("tabulated")
        return [line.split("\t") for line in rows.text(lang).split("\n")] if rows else []

    def sentence(self, lang: str, words: Mapping[str, str] | None = None) -> str:
        sentence = (words or report_words(lang)).get(self.key, self.key)
        return filled(sentence, {name: part.text(lang) for name, part in self.parts})

    def diagnostic(self) -> Diagnostic:
        return warning(self.text(), self.span)


def caution(
    level: Level, key: str, span: Span | None = None, names: Iterable[str] = (), /, **parts: object
) -> Caution:
    """A part that differs between the languages is given as `Prose`. Any other is printed with `str`."""
    texts = ((name, part if isinstance(part, Prose) else Prose(str(part))) for name, part in parts.items())
    return Caution(level, key, tuple(texts), span, tuple(names))


def tabulated(heads: Prose, rows: Iterable[Iterable[str | Prose]]) -> Prose:
    """Packs a table into one part of a caution, so that a record keeps it like any other part. `|` divides the heads."""
    cells = [[as_prose(cell) for cell in row] for row in rows]

    def written(lang: str) -> str:
        lines = ("\t".join(" ".join(cell.text(lang).split()) for cell in row) for row in cells)
        return "\n".join([heads.text(lang).replace("|", "\t"), *lines])

    return Prose(written("en"), written("ja"))


def quoting(level: Level, text: Prose, span: Span | None = None) -> Caution:
    """Makes a caution from a sentence that a kernel or a spec has written itself."""
    return caution(level, "caution_quoted", span, text=text)
