"""This module holds the jobs that begin a piece of work: the gallery, a new case or spec, and the editor's vocabulary."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from calcspec.desk import Data
from calcspec.desk.document import kept_method
from calcspec.diagnostics import CalcError
from calcspec.files.cache import read_cached, write_cached
from calcspec.files.text import read_text
from calcspec.formula.functions import FUNCTIONS
from calcspec.render.opening_sketch import opening_sketch
from calcspec.render.starters import case_text, spec_text
from calcspec.spec.fields import entries_of, prose_of
from calcspec.spec.library import Folder, catalogues, library
from calcspec.spec.schema import SCHEMA
from calcspec.spec.yaml_reader import read_yaml
from calcspec.units.catalogue import catalogue
from calcspec.version import __version__


def gallery(request: Data) -> Iterator[Data]:
    """Yields the library's titles, and then its sketches.

    A sketch needs its method's plan, so it is drawn once and cached.
    """
    lang = request["lang"]
    texts = {name: read_text(path).text for name, path in library().items()}
    keys = {
        name: "\n".join(("gallery", __version__, lang, text))
        for name, text in texts.items()
        if re.search(r"\b(sketch|image):", text)
    }
    names = sorted(library(), key=lambda name: name not in keys)
    yield {"kind": "methods", "methods": [_card(name, lang) for name in names]}
    cached = {name: read_cached(key) for name, key in keys.items()}
    for name in sorted(keys, key=lambda name: (cached[name] is None, len(texts[name]))):
        if (svg := cached[name]) is None:
            write_cached(keys[name], svg := _sketch(name, lang))
        if svg:
            yield {"kind": "sketch", "method": name, "svg": svg.decode("utf-8")}


@cache
def _card(name: str, lang: str) -> Data:
    parts = {key.text: item for key, item in entries_of(read_yaml(read_text(library()[name])))}
    title, about = (prose_of(parts.get(key)).text(lang) for key in ("title", "about"))
    examples = [key.text for key, _ in entries_of(parts.get("examples"))]
    return {"method": name, "title": title or name, "about": about.partition("\n\n")[0], "examples": examples}


def _sketch(name: str, lang: str) -> bytes:
    with suppress(CalcError):
        method = kept_method(name, Path())
        target = method.with_example(next(iter(method.plan.spec.examples), None))
        return opening_sketch(target.plan, target.supplied(), lang) or b""
    return b""


def new_case(request: Data) -> Iterator[Data]:
    """`method` is a library method, or a spec beside the new case."""
    method = kept_method(request["method"], Path(request["path"]).parent)
    text = case_text(method.with_example(request.get("example") or None), request["method"], request["lang"])
    yield {"kind": "text", "text": text}


def new_spec(request: Data) -> Iterator[Data]:
    """Yields a copy of a library method, or the small spec that `new --spec` writes."""
    name = Path(request["path"]).stem
    method = request.get("method")
    text = Folder(Path()).spec(method).text if method in library() else spec_text(name, request["lang"])
    yield {"kind": "text", "text": text}


def vocabulary(_: Data) -> Iterator[Data]:
    yield {
        "kind": "vocabulary",
        "functions": [[name, each.usage, each.about] for name, each in FUNCTIONS.items()],
        "units": list(catalogue().definitions),
        "methods": [*library(), *catalogues()],
        "keys": dict(_keys(SCHEMA)),
    }


def _keys(schema: object) -> Iterator[tuple[str, str]]:
    if isinstance(schema, dict):
        for key, part in schema.get("properties", {}).items():
            yield key, part.get("description", "") if isinstance(part, dict) else ""
    for part in schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else ():
        yield from _keys(part)
