"""This module loads numpy and compiles regular expressions on first use, since a short command needs few of them."""

from __future__ import annotations

import re
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, cast

__all__ = ["lazy_pattern", "np"]


class _Pending:
    """This stands in for an object, which it makes when one of its attributes is first read."""

    def __init__(self, make: Callable[[], object]) -> None:
        self._make = make

    def __getattr__(self, name: str) -> object:
        found = getattr(self._make(), name)
        setattr(self, name, found)
        return found


def lazy_pattern(source: str, flags: int = 0) -> re.Pattern[str]:
    """Use the result through its own methods. The functions of `re` do not accept it."""
    return cast("re.Pattern[str]", _Pending(lambda: re.compile(source, flags)))


if TYPE_CHECKING:
    import numpy as np
else:
    # Modules that a method of single numbers loads take numpy from here, so that such a method never imports it.
    np = _Pending(lambda: import_module("numpy"))
