"""This module holds the fixed words of a report, from `reports/words/` and perhaps a firm's own folder."""

import json
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

from calcspec.diagnostics import fault
from calcspec.files.cache import read_cached, write_cached
from calcspec.files.text import read_text
from calcspec.lazy import lazy_pattern
from calcspec.prose import LANGUAGES
from calcspec.resources import REPORTS

_PLACEHOLDER = lazy_pattern(r"\{(\w+)\}")


def report_words(lang: str, templates: Path | None = None) -> dict[str, str]:
    if lang not in LANGUAGES:
        raise fault(f"there is no report language `{lang}`", hint=f"use {' or '.join(LANGUAGES)}")
    words = _own_words(lang)
    return words | _read_words(templates, lang) if templates else words


@lru_cache
def _own_words(lang: str) -> dict[str, str]:
    """Returns the built-in words.

    They are cached as JSON, since parsing all the files takes longer than a short calculation.
    """
    stamps = [
        (path.name, (status := path.stat()).st_size, status.st_mtime_ns) for path in _files(REPORTS, lang)
    ]
    key = f"words {REPORTS} {stamps}"
    if kept := read_cached(key):
        return dict(json.loads(kept))
    words = _read_words(REPORTS, lang)
    write_cached(key, json.dumps(words).encode())
    return words


def _files(folder: Path, lang: str) -> list[Path]:
    return sorted((folder / "words").glob(f"*.{lang}.toml"))


def _read_words(folder: Path, lang: str) -> dict[str, str]:
    import tomllib

    words: dict[str, str] = {}
    for path in _files(folder, lang):
        try:
            words |= {key: str(text) for key, text in tomllib.loads(read_text(path).text).items()}
        except tomllib.TOMLDecodeError as error:
            raise fault(f"{path}: {error}", hint='write each line as  key = "text"') from error
    return words


@lru_cache(maxsize=1024)
def pieces_of(sentence: str) -> tuple[str, ...]:
    """Splits a sentence into pieces, which are text and the names of placeholders in turn."""
    return tuple(_PLACEHOLDER.split(sentence))


def filled(sentence: str, parts: Mapping[str, object]) -> str:
    pieces = list(pieces_of(sentence))
    for place in range(1, len(pieces), 2):
        name = pieces[place]
        pieces[place] = str(parts[name]) if name in parts else f"{{{name}}}"
    return "".join(pieces)
