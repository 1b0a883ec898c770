"""This module keeps the user's cache folder.

If anything is wrong with it, a read finds nothing and a write does nothing.
"""

from __future__ import annotations

import hashlib
import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

from calcspec.diagnostics import CalcError
from calcspec.files.named_paths import lies_within
from calcspec.files.writing import write_atomically

_DIGEST_BYTES = 32
_MOST_ENTRIES = 500


def cache_folder() -> Path | None:
    """CALCSPEC_CACHE names another folder. If it is set to `off`, there is no cache."""
    if chosen := os.environ.get("CALCSPEC_CACHE"):
        return None if chosen == "off" else Path(chosen)
    variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    if root := os.environ.get(variable):
        return Path(root) / "calcspec"
    try:
        return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache") / "calcspec"
    except RuntimeError:
        return None


def read_cached(key: str) -> bytes | None:
    path = _path(key)
    try:
        stored = path.read_bytes() if path and path.is_file() and _is_private(path) else b""
    except OSError:
        return None
    if path and stored:
        # When the folder is full, the entries that were not used for the longest time are removed.
        with suppress(OSError):
            os.utime(path)
    content = stored[_DIGEST_BYTES:]
    return content if stored[:_DIGEST_BYTES] == _digest(key, content) else None


def write_cached(key: str, content: bytes) -> None:
    if path := _path(key):
        with suppress(OSError, CalcError):
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            write_atomically(path, _digest(key, content) + content)
            path.chmod(0o600)
            if len(os.listdir(path.parent)) > _MOST_ENTRIES:  # noqa: PTH208
                entries = list(path.parent.glob("*.cached"))
                for old in sorted(entries, key=lambda entry: entry.stat().st_mtime)[: -_MOST_ENTRIES // 2]:
                    old.unlink()


def _path(key: str) -> Path | None:
    folder = cache_folder()
    return folder / f"{_digest(key, b'').hex()[:40]}.cached" if folder and _is_private(folder) else None


def _is_private(path: Path) -> bool:
    """Returns whether only this user can have written the path. That matters because loading a cached plan runs code.

    Windows has access lists in place of these modes. There, only the user's own folders are trusted.
    """
    if sys.platform == "win32":
        homes = filter(None, map(os.environ.get, ("USERPROFILE", "LOCALAPPDATA")))
        return any(lies_within(path, Path(home)) for home in homes)
    try:
        status = path.stat()
    except FileNotFoundError:
        return True
    except (OSError, ValueError):
        return False
    return status.st_uid == os.geteuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)


def _digest(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode("utf-8", "replace") + content).digest()
