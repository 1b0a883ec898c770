"""This module renders a calculation in each output format, and writes it to files."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import field, replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from calcspec.compact import mutable
from calcspec.diagnostics import Diagnostic, did_you_mean, fault, listed
from calcspec.evaluate.trace import Trace
from calcspec.evaluate.tracing import with_unfilled_prose
from calcspec.files.writing import refuse_overwrite, write_atomically
from calcspec.garbage import collecting_seldom
from calcspec.prose import Prose
from calcspec.render.formats import Options, Output
from calcspec.words import report_words

if TYPE_CHECKING:
    from calcspec.render.document import Detail, Document
    from calcspec.review.proof import Proof

FORMATS = ("md", "tex", "json", "html", "pdf", "docx", "xlsx")
BINARY_FORMATS = ("pdf", "docx", "xlsx")
_MODULES = {"md": "markdown", "tex": "latex", "html": "html", "pdf": "pdf", "docx": "word"}
_OTHER_NAMES = {"markdown": "md", "latex": "tex", "htm": "html", "word": "docx", "excel": "xlsx"}


def format_named(name: str) -> str:
    found = _OTHER_NAMES.get(name.lower(), name.lower())
    if found not in FORMATS:
        raise fault(
            f"there is no format `{name}`",
            hint=did_you_mean(found, FORMATS) or f"use one of {listed(FORMATS)}",
        )
    return found


def detail_named(name: str) -> Detail:
    details: tuple[Detail, ...] = ("summary", "standard", "full")
    for detail in details:
        if detail == name:
            return detail
    raise fault(f"there is no level of detail `{name}`", hint=f"use one of {listed(details)}")


def format_of(path: Path, chosen: str | None = None) -> str:
    extension = path.suffix[1:].lower()
    extension = _OTHER_NAMES.get(extension, extension)
    if extension not in FORMATS and not chosen:
        hint = f"end the name in one of {listed('.' + each for each in FORMATS)}"
        raise fault(f"the name {path} does not tell its format", hint=hint)
    if chosen and extension in FORMATS and extension != format_named(chosen):
        raise fault(
            f"{path} cannot hold the format `{chosen}`", hint="leave the format out: the extension sets it"
        )
    return format_named(chosen or extension)


@mutable
class Report:
    trace: Trace
    project: Mapping[str, Prose]
    lang: str = "en"
    templates: Path | None = None
    proofs: Sequence[Proof] = ()
    only: Collection[str] | None = None
    additions: Mapping[str, object] = field(default_factory=dict)
    """These are further fields for the record."""
    detail: str = "standard"

    def __post_init__(self) -> None:
        if self.templates and not (
            self.templates.is_dir() or (self.templates.is_file() and self.templates.suffix.lower() == ".docx")
        ):
            hint = "name a folder of templates, or a .docx file that has the styles"
            raise fault(f"cannot find the template folder {self.templates}", hint=hint)
        self.words = report_words(self.lang, self.templates)
        self._detail = detail_named(self.detail)
        self._documents: dict[tuple[bool, bool], Document] = {}

    @property
    def document(self) -> Document:
        return self._built(linked=True, lists=False)

    def _built(self, linked: bool, lists: bool) -> Document:
        from calcspec.render.builder import build_document

        if (built := self._documents.get((True, lists)) or self._documents.get((linked, lists))) is None:
            built = self._documents[linked, lists] = build_document(
                self.trace,
                self.lang,
                self.words,
                self.project,
                self.proofs,
                self.only,
                linked,
                self._detail,
                lists,
            )
        return built

    @collecting_seldom()
    def output(self, name: str, stem: str = "") -> Output:
        if name == "json":
            from calcspec.evaluate.record.writing import as_text, record_of, results_seal

            record = record_of(self.trace, self.project) | dict(self.additions)
            if self.proofs:
                from calcspec.review.proof import with_proofs

                record = with_proofs(record, self.proofs, self.trace)
            seals = record["seals"]
            assert isinstance(seals, dict)
            seals["results"] = results_seal(record)
            return Output(as_text(record).encode("utf-8", "replace"), {})
        if name == "xlsx":
            from calcspec import excel
            from calcspec.render.folding import unfolded

            # A workbook recalculates, so it has every step at any level of detail.
            trace = with_unfilled_prose(self.trace)
            is_alike = trace is self.trace and self.detail == "standard"
            whole = self if is_alike else replace(self, trace=trace, detail="standard")
            return excel.render(unfolded(whole._built(linked=True, lists=True)), trace, self.proofs)
        module = import_module(f"calcspec.render.formats.{_MODULES[name]}")
        document = self._built(linked=name == "html" or bool(self.templates), lists=name == "html")
        output: Output = module.render(document, Options(self.templates, stem))
        return output

    def save(self, paths: Mapping[Path, str], inputs: Iterable[Path]) -> list[Diagnostic]:
        """Writes each path in its format, once all have been made. Gives the formats' warnings."""
        protected = list(inputs)
        if self.templates:
            protected += [self.templates, *self.templates.glob("*.j2"), self.templates / "reference.docx"]
        refuse_overwrite(paths, protected)
        outputs = {path: self.output(paths[path], path.stem) for path in paths}
        files = {
            path.parent / name: data
            for path, each in outputs.items()
            for name, data in each.attachments.items()
        }
        refuse_overwrite(files, protected)
        for path, content in (files | {path: each.content for path, each in outputs.items()}).items():
            write_atomically(path, content)
        return list(dict.fromkeys(warning for each in outputs.values() for warning in each.warnings))
