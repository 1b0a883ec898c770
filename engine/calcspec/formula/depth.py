"""This module makes room on Python's stack for the deepest formulas that the limits allow."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from calcspec.diagnostics import fault

_FRAMES = 6000
_Result = TypeVar("_Result")


def with_room(work: Callable[[], _Result]) -> _Result:
    """Does `work` with one large piece of memory for its frames.

    Python takes such memory from the system in small pieces, and gives each back at once. A formula whose calls cross
    the end of a piece then spends much of its time in the system. A huge frame makes Python take a piece twice as large.
    """
    return work()


with_room.__code__ = with_room.__code__.replace(co_stacksize=2**16)


@contextmanager
def deep_stack() -> Iterator[None]:
    # The limit is never lowered again, since another thread may be relying on it.
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _FRAMES))
    try:
        yield
    except RecursionError:
        hint = "let fewer functions call each other, or give their values names"
        raise fault("the formulas are nested too deeply inside each other", hint=hint) from None
