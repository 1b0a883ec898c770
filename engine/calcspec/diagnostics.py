"""This module describes faults in users' input: where they are, what they are and how to mend them."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import field
from typing import Any

from calcspec.compact import NamedTuple, compact
from calcspec.translation import message_language, translated

_EXCERPT_WIDTH = 110
_MOST_SHOWN = 50


@compact
class Source:
    r"""This is a file's name, as the user would know it, and its text with `\n` line ends."""

    name: str
    text: str = field(repr=False)
    first_line: int = 1
    """It is above 1 when `text` is an excerpt, such as one row of a long table."""

    def whole(self) -> Span:
        return Span(self, 0, len(self.text))


class Span(NamedTuple):
    """This is a stretch of a source, by character offsets."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.first_line + self.source.text.count("\n", 0, self.start)

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    @property
    def place(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"


class Label(NamedTuple):
    span: Span
    note: str = ""


@compact
class Diagnostic:
    message: str
    labels: tuple[Label, ...] = ()
    hint: str = ""
    severity: str = "error"

    def in_language(self, lang: str) -> Diagnostic:
        labels = tuple(Label(span, translated(note, lang)) for span, note in self.labels)
        return Diagnostic(translated(self.message, lang), labels, translated(self.hint, lang), self.severity)

    def __str__(self) -> str:
        return self.in_language(message_language())._text()

    def _text(self) -> str:
        lines = [f"{self.severity}: {self.message}"]
        by_line: dict[tuple[str, int], list[Label]] = {}
        for label in self.labels:
            by_line.setdefault((label.span.source.name, label.span.line), []).append(label)
        for labels in by_line.values():
            lines += _excerpt(labels)
        if self.hint:
            lines.append("  hint: " + self.hint.replace("\n", "\n        "))
        return "\n".join(_printable(line) for line in lines)

    def as_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {"severity": self.severity, "message": self.message, "hint": self.hint}
        if self.labels:
            span = self.labels[0].span
            data |= {"file": span.source.name, "line": span.line, "column": span.column}
        return data


class CalcError(Exception):
    """The input could not be used. `str(error)` gives every fault with its place and its mend."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = tuple(dict.fromkeys(diagnostics))

    def __str__(self) -> str:
        shown = [str(diagnostic) for diagnostic in self.diagnostics[:_MOST_SHOWN]]
        if len(self.diagnostics) > _MOST_SHOWN:
            shown.append(
                translated(f"... and {len(self.diagnostics) - _MOST_SHOWN} more", message_language())
            )
        return "\n\n".join(shown)

    def at(self, span: Span | None, prefix: str = "") -> CalcError:
        """Returns the same faults, with `span` for those that have no place yet."""
        labels = (Label(span),) if span else ()
        return CalcError(
            *(
                Diagnostic(prefix + d.message, d.labels or labels, d.hint, d.severity)
                for d in self.diagnostics
            )
        )


def fault(message: str, *places: Span | Label | None, hint: str = "") -> CalcError:
    """Returns an error to raise. Code that does not know the place leaves it out, and its caller adds it."""
    return CalcError(diagnostic(message, *places, hint=hint))


def diagnostic(
    message: str, *places: Span | Label | None, hint: str = "", severity: str = "error"
) -> Diagnostic:
    labels = tuple(place if isinstance(place, Label) else Label(place) for place in places if place)
    return Diagnostic(message, labels, hint, severity)


def warning(message: str, *places: Span | Label | None, hint: str = "") -> Diagnostic:
    return diagnostic(message, *places, hint=hint, severity="warning")


@contextmanager
def faults_at(span: Span | None, prefix: str = "") -> Iterator[None]:
    """Gives `span` to the faults of this block that have no place yet, and puts `prefix` before their messages."""
    try:
        yield
    except CalcError as error:
        raise error.at(span, prefix) from None


def internal_fault(error: Exception) -> CalcError:
    """Returns the message for an exception that no input should be able to cause."""
    return fault(
        f"calcspec itself has failed ({type(error).__name__}: {error}), so nothing was found out about the calculation",
        hint="please report this with the files that caused it; set CALCSPEC_TRACEBACK=1 to see where it happened",
    )


class Faults:
    """This class gathers independent faults, so that the user sees them together."""

    def __init__(self) -> None:
        self.found: list[Diagnostic] = []

    def add(self, error: CalcError) -> None:
        self.found += error.diagnostics

    def gather(self, span: Span | None = None, prefix: str = "") -> _Gathering:
        """Returns a context that ends at a fault and keeps it. `span` is its place, unless it has one already."""
        return _Gathering(self, span, prefix)

    def raise_any(self) -> None:
        if self.found:
            raise CalcError(*self.found)


class _Gathering:
    def __init__(self, faults: Faults, span: Span | None, prefix: str) -> None:
        self.faults, self.span, self.prefix = faults, span, prefix

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if isinstance(error, CalcError):
            self.faults.add(error.at(self.span, self.prefix))
            return True
        return False


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """Returns a hint naming the nearest known words, or nothing."""
    import difflib

    def folded(name: str) -> str:
        return unicodedata.normalize("NFKC", name).casefold().replace("_", "")

    names = [name for name in known if name != word]
    near = [name for name in names if folded(name) == folded(word)]
    near = near or difflib.get_close_matches(word, names, n=2, cutoff=0.6)
    return f"did you mean {' or '.join(f'`{name}`' for name in near[:2])}?" if near else ""


def listed(names: Iterable[str], most: int = 20) -> str:
    every = list(names)
    return ", ".join(every[:most]) + (f" and {len(every) - most} more" if len(every) > most else "")


def display_width(text: str) -> int:
    """Returns the number of columns that `text` takes on a terminal."""
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def _printable(line: str) -> str:
    return "".join(c if c == "\n" or unicodedata.category(c) not in ("Cc", "Cs") else " " for c in line)


def _excerpt(labels: list[Label]) -> list[str]:
    first = labels[0].span
    text = first.source.text
    start = text.rfind("\n", 0, first.start) + 1
    end = text.find("\n", start)
    end = len(text) if end < 0 else end
    if end - start > _EXCERPT_WIDTH:
        start = max(start, min(label.span.start for label in labels) - 30)
        end = min(end, start + _EXCERPT_WIDTH)
    lines = [f"  --> {first.place}", f"   | {text[start:end]}".rstrip()]
    underline = ""
    notes = []
    for span, note in sorted(labels, key=lambda label: label.span.start):
        indent = display_width(text[start : min(span.start, end)])
        width = max(1, display_width(text[span.start : min(span.end, end)]))
        underline = underline.ljust(indent).ljust(indent + width, "^")
        notes.append((indent, note))
    lines.append(f"   | {underline} {notes[-1][1]}".rstrip())
    return lines + [f"   | {' ' * indent}{note}" for indent, note in reversed(notes[:-1]) if note]
