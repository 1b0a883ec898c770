"""This module is the only way to open a path that a spec or a case names.

A spec or a case may be a stranger's, so its paths are not trusted as those of the command line are.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from calcspec.diagnostics import fault
from calcspec.lazy import lazy_pattern

# These are \\server\share, the device forms \\?\ and \??\, and any address such as https://host.
_NETWORK = lazy_pattern(r"\s*(?:[/\\]{2}|[/\\]\?\?[/\\]|[a-z][a-z0-9+.-]+:[/\\]{2}|file:)", re.IGNORECASE)
_confinement: ContextVar[Path | None] = ContextVar("confinement", default=None)


def named_file(folder: Path, written: str) -> Path:
    """Returns the file that `written` names, as seen from `folder`. It may be written as on any system."""
    refuse_network_path(written)
    path = folder / written.replace("\\", "/")
    if (allowed := _confinement.get()) and not lies_within(path, allowed):
        raise fault(
            f"`{written}` is outside the folder that may be read", hint=f"copy the file into {allowed}"
        )
    return path


def refuse_network_path(written: str) -> None:
    """Looks only at the text, since Windows signs in to a server as soon as it is asked about a file there."""
    if _NETWORK.match(written):
        raise fault(
            f"`{written}` is a network path, which a spec or a case may not name",
            hint="copy the file into the folder of the spec or the case, and name it from there",
        )


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Within this block, and in this thread, `named_file` refuses every file outside `folder`."""
    token = _confinement.set(folder)
    try:
        yield
    finally:
        _confinement.reset(token)


def lies_within(path: Path, folder: Path) -> bool:
    """Links are followed, since a link in the folder may lead out of it."""
    try:
        return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))
    except (OSError, ValueError):
        return False
