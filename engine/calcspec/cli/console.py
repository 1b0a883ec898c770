"""Standard output carries the product, always as UTF-8. Messages go to standard error."""

from __future__ import annotations

import io
import json
import sys
from typing import Any

import click

FOUND_SOMETHING = 1
UNUSABLE = 2


def prepare_streams() -> None:
    """A console that lacks a character shows its code rather than failing."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def emit(content: str | bytes) -> None:
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    click.echo(data, nl=False)


def json_text(data: Any) -> str:
    return json.dumps(data, ensure_ascii=False, indent=2, allow_nan=False) + "\n"


def emit_json(data: Any) -> None:
    emit(json_text(data))


def tell(message: str) -> None:
    click.echo(message, err=True)
