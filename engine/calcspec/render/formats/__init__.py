"""Each module here has `render(document, options) -> Output`, and is imported only when it is asked for."""

from collections.abc import Mapping
from pathlib import Path

from calcspec.compact import NamedTuple
from calcspec.diagnostics import Diagnostic


class Output(NamedTuple):
    content: bytes
    attachments: Mapping[str, bytes]
    """These are the side files, by their path from the report's folder."""
    warnings: tuple[Diagnostic, ...] = ()
    """This is what the format could not show as it should, such as a character that no font has."""


class Options(NamedTuple):
    templates: Path | None = None
    """This is a firm's folder, searched before `reports/`."""
    stem: str = ""
    """This is the output file's name without its extension; empty when the report goes to a stream or a string."""
