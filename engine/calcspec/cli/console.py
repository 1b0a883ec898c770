"""This module writes a command's output. The product goes to standard output as UTF-8, and messages to standard error."""

from __future__ import annotations

import errno
import io
import json
import os
import sys
from contextlib import suppress
from typing import Any

import click

FOUND_SOMETHING = 1
UNUSABLE = 2


def prepare_streams() -> None:
    """Makes a console that lacks a character show its code, rather than fail."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def emit(content: str | bytes) -> None:
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    try:
        click.echo(data, nl=False)
    except OSError as error:
        # The command goes on, so that its exit status still says what it found.
        if not gives_up_on_reader(error):
            raise


def gives_up_on_reader(error: OSError) -> bool:
    """Discards all further output if `error` means that the reader of a pipe has ended, as after `| head`.

    Windows reports that as an invalid argument. Its users do not expect silence, so they get a note.
    """
    if error.errno == errno.EINVAL and error.filename is None:
        tell("note: the output is cut short, because the program that read it has ended")
    elif not isinstance(error, BrokenPipeError):
        return False
    # Python would otherwise complain when it flushes the stream at exit.
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return True


def json_text(data: Any) -> str:
    return json.dumps(data, ensure_ascii=False, indent=2, allow_nan=False) + "\n"


def emit_json(data: Any) -> None:
    emit(json_text(data))


def tell(message: str) -> None:
    click.echo(message, err=True)
