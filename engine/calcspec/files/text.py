"""This module is the one reader of text files."""

from __future__ import annotations

import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from calcspec import limits
from calcspec.diagnostics import Source, did_you_mean, fault
from calcspec.files.encoding import find_encoding


def read_text(path: Path, most_bytes: int = limits.SPEC_BYTES, name: str | None = None) -> Source:
    """`name` is what messages call the file. By default it is the path as given."""
    name = name or str(path)
    return decode(read_bytes(path, most_bytes, name), name)


def read_bytes(path: Path, most: int, name: str) -> bytes:
    with open_input(path, name) as file:
        data = file.read(most + 1)
    _require_at_most(most, len(data), name)
    return data


def _require_at_most(most: int, size: int, name: str) -> None:
    if size > most:
        hint = "check that this is the right file, or split it"
        raise fault(f"{name} is too large: the limit is {most:,} bytes", hint=hint)


def decode(data: bytes, name: str) -> Source:
    r"""Decodes text from UTF-8, UTF-16, Shift_JIS or Windows-1252, and gives it `\n` line ends."""
    return source_of(data.decode(find_encoding(lambda: [data], name)), name, len(data))


def source_of(text: str, name: str, most: int = limits.SPEC_BYTES) -> Source:
    """Gives text the line ends that a decoded file has. It may have at most `most` characters."""
    _require_at_most(most, len(text), name)
    # Ctrl-Z ends the files of some old Windows programs.
    return Source(name, text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"))


@contextmanager
def open_input(path: Path, name: str) -> Iterator[BinaryIO]:
    """Opens an ordinary file for reading. Whatever the system refuses becomes a CalcError."""
    try:
        mode = path.stat().st_mode
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise fault(f"cannot find the file {name}", hint=_similar_file(path)) from None
    except OSError as error:
        raise fault(f"cannot read {name}: {error.strerror}", hint="check the path") from None
    if stat.S_ISDIR(mode):
        raise fault(f"{name} is a folder, not a file", hint="name a file inside it")
    if not stat.S_ISREG(mode):
        raise fault(f"{name} is a device or a pipe, not a file", hint="save the data to a file and name that")
    try:
        with path.open("rb") as file:
            yield file
    except PermissionError:
        raise fault(
            f"cannot read {name}: permission denied",
            hint="close it in any program that has it open, and check its permissions",
        ) from None
    except OSError as error:
        raise fault(f"cannot read {name}: {error.strerror or error}") from None


def _similar_file(path: Path) -> str:
    try:
        names = sorted(entry.name for entry in path.parent.iterdir())
    except (OSError, ValueError):
        return f"there is no folder {path.parent}"
    return did_you_mean(path.name, names) or "check the name and the folder"
