"""This module runs a report template: in Jinja's sandbox whenever a firm's folder takes part.

A firm's folder is searched before `reports/`; the prefix `calcspec/` always means our own template.
Templates named `*.html.j2` escape what they print. Others print what their filters give them.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from functools import lru_cache
from pathlib import Path

import jinja2
from jinja2 import (
    BaseLoader,
    Environment,
    StrictUndefined,
    TemplateNotFound,
    TemplateSyntaxError,
    UndefinedError,
    pass_context,
)
from jinja2.bccache import Bucket, BytecodeCache
from jinja2.exceptions import SecurityError
from jinja2.loaders import split_template_path

from calcspec.diagnostics import CalcError, Span, fault
from calcspec.files.cache import read_cached, write_cached
from calcspec.files.text import read_text
from calcspec.lazy import lazy_pattern
from calcspec.resources import REPORTS
from calcspec.version import __version__

Filters = Mapping[str, Callable[..., object]]

_OWN_PREFIX = "calcspec/"
_ITEM_BLOCK = lazy_pattern(r"\{% block \w+ scoped %\}(.*?)\{% endblock %\}", re.DOTALL)
_HINTS: dict[type[Exception], str] = {
    TemplateSyntaxError: "this is Jinja: write literal {{, {% or {# inside {% raw %} ... {% endraw %}",
    TemplateNotFound: 'name a file in the template folder, or one of ours as "calcspec/report.md.j2"',
    UndefinedError: "check the spelling against the template that this one replaces",
    SecurityError: "a template may read the report's values, but not change them or reach into Python",
    RecursionError: 'to build on our template of the same name, write {% extends "calcspec/NAME" %}',
}

# Filters may be closures over one report, while compiled templates outlive it.
_filters: ContextVar[Filters] = ContextVar("filters")


def template_folder(templates: Path | None) -> Path | None:
    """A .docx in the folder's place is meant only for a Word report made in the same run."""
    return None if templates and templates.suffix.lower() == ".docx" else templates


def render_template(
    name: str, context: Mapping[str, object], filters: Filters, templates: Path | None
) -> str:
    templates = template_folder(templates)
    if templates and not templates.is_dir():
        raise fault(
            f"there is no template folder `{templates}`", hint=f"name the folder that holds your {name}"
        )
    loader = _loader(templates.resolve() if templates else None)
    token = _filters.set(filters)
    try:
        return _environment(loader, tuple(filters)).get_template(name).render(context)
    except CalcError:
        raise
    except Exception as error:
        place = _place(error, loader)
        if place is None:
            raise
        raise _template_fault(error, place) from error
    finally:
        _filters.reset(token)


class _Loader(BaseLoader):
    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        self.loaded: set[str] = set()

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, Callable[[], bool]]:
        parts = split_template_path(template.removeprefix(_OWN_PREFIX))
        own = REPORTS.joinpath(*parts)
        firm = self.folder.joinpath(*parts) if self.folder and not template.startswith(_OWN_PREFIX) else None
        path = firm if firm and firm.is_file() else own
        if not path.is_file():
            raise TemplateNotFound(template)
        self.loaded.add(str(path))
        version = _version(firm)
        text = read_text(path).text
        if not self.folder:
            # No firm is there to replace a block, and Jinja would copy its context for every item.
            text = _ITEM_BLOCK.sub(r"{% with %}\1{% endwith %}", text)
        return text, str(path), lambda: _version(firm) == version


class _Compiled(BytecodeCache):
    """This class keeps compiled templates between runs: compiling one takes longer than a whole small report."""

    def __init__(self, settings: tuple[str, ...]) -> None:
        # Jinja itself compares the template's text and Python's version.
        self._prefix = f"template {__version__} {jinja2.__version__} {' '.join(settings)} "

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(read_cached(self._prefix + bucket.key) or b"")

    def dump_bytecode(self, bucket: Bucket) -> None:
        write_cached(self._prefix + bucket.key, bucket.bytecode_to_string())


def _version(path: Path | None) -> tuple[int, int] | None:
    if path is None or not path.is_file():
        return None
    status = path.stat()
    return status.st_mtime_ns, status.st_size


@lru_cache(maxsize=16)
def _loader(folder: Path | None) -> _Loader:
    return _Loader(folder)


@lru_cache(maxsize=32)
def _environment(loader: _Loader, filter_names: tuple[str, ...]) -> Environment:
    kind = Environment
    if loader.folder:
        from jinja2.sandbox import ImmutableSandboxedEnvironment

        kind = ImmutableSandboxedEnvironment
    environment = kind(
        loader=loader,
        bytecode_cache=_Compiled((kind.__name__, *filter_names)),
        undefined=StrictUndefined,
        autoescape=lambda name: bool(name and name.endswith(".html.j2")),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update({name: _current_filter(name) for name in filter_names})
    return environment


def _current_filter(name: str) -> Callable[..., object]:
    @pass_context  # This keeps Jinja from applying the filter to a constant once and for all.
    def apply(_: object, *arguments: object, **keywords: object) -> object:
        return _filters.get()[name](*arguments, **keywords)

    return apply


def _place(error: Exception, loader: _Loader) -> Span | None:
    """Returns the innermost template line that led to `error`: the firm's, if any of theirs took part."""
    import traceback

    places = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    if isinstance(error, TemplateSyntaxError) and error.filename:
        places.append((error.filename, error.lineno))
    places = [place for place in places if place[0] in loader.loaded]
    firms = [place for place in places if loader.folder and Path(place[0]).is_relative_to(loader.folder)]
    if not places or not (loader.folder or isinstance(error, tuple(_HINTS))):
        return None
    filename, number = (firms or places)[-1]
    source = read_text(Path(filename))
    lines = source.text.split("\n")
    index = min(number, len(lines)) - 1
    start = sum(len(line) + 1 for line in lines[:index])
    return Span(source, start, start + len(lines[index]))


def _template_fault(error: Exception, place: Span) -> CalcError:
    if isinstance(error, TemplateNotFound):
        message = f"there is no template `{error.name}`"
    elif isinstance(error, RecursionError):
        message = "the template calls itself without end"
    else:
        message = f"the template failed: {getattr(error, 'message', None) or error or type(error).__name__}"
    hint = next((hint for kind, hint in _HINTS.items() if isinstance(error, kind)), "")
    return fault(message, place, hint=hint)
