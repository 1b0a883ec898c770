"""This module writes a file whole or not at all, and never over an input."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from calcspec.diagnostics import CalcError, fault


def write_atomically(path: Path, data: bytes) -> None:
    with atomic_output(path) as file:
        file.write(data)


@contextmanager
def atomic_output(path: Path) -> Iterator[BinaryIO]:
    """Opens a binary file that takes the place of `path` only when the block ends without an error."""
    try:
        mode = _existing_mode(path)
        if mode is not None and not stat.S_ISREG(mode):
            # Renaming over a device such as the null device would replace the device itself.
            with path.open("wb") as file:
                yield file
            return
        target = Path(os.path.realpath(path))
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".calcspec-{os.urandom(6).hex()}.tmp")
        try:
            with draft.open("xb") as file:
                yield file
            if mode is not None:
                with suppress(OSError):  # Some network drives have no permissions to set.
                    draft.chmod(stat.S_IMODE(mode))
            _replace(draft, target, path)
        finally:
            with suppress(OSError):
                draft.unlink()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _unwritable(path, error) from None


def _replace(draft: Path, target: Path, shown: Path) -> None:
    try:
        draft.replace(target)
    except PermissionError:
        # The temporary file could be written beside it, so the folder is not the obstacle.
        raise fault(
            f"cannot replace {shown}: another program has it open, or it belongs to another user",
            hint="if it is open in Excel, Word or a PDF viewer, close it; or give the output another name",
        ) from None


def refuse_overwrite(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Raises CalcError if an output is one of the inputs, by any spelling or link."""
    read = {_identity(path): path for path in inputs}
    for output in outputs:
        if (source := read.get(_identity(output))) is not None:
            raise fault(
                f"writing {output} would overwrite the input {source}", hint="give the output another name"
            )


def _identity(path: Path) -> tuple[int, int] | str:
    # The path is resolved first, since `missing/../case.yaml` cannot be examined but would be written.
    real = Path(os.path.realpath(path))
    with suppress(OSError):
        status = real.stat()
        if status.st_ino:
            return (status.st_dev, status.st_ino)
    return os.path.normcase(real)


def _existing_mode(path: Path) -> int | None:
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        return None
    if stat.S_ISDIR(mode):
        raise fault(f"cannot write {path}: it is a folder", hint="name a file inside it")
    if not mode & 0o222:
        raise fault(f"cannot write {path}: it is read-only", hint="give the output another name")
    return mode


def _unwritable(path: Path, error: OSError) -> CalcError:
    if isinstance(error, PermissionError):
        return fault(
            f"cannot write {path}: permission denied",
            hint="write to another folder",
        )
    if isinstance(error, NotADirectoryError | FileExistsError):
        return fault(f"cannot write {path}: part of the path is a file, not a folder", hint="check the path")
    return fault(f"cannot write {path}: {error.strerror or error}", hint="check the path and the free space")
