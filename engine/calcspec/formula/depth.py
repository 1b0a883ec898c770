"""This module makes room on Python's stack for the deepest formulas that the limits allow."""

import sys
from collections.abc import Callable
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


class DeepStack:
    """Within this context formulas may nest deeply, and one that is too deep is a fault of the spec."""

    def __enter__(self) -> None:
        # The limit is never lowered again, since another thread may be relying on it.
        if sys.getrecursionlimit() < _FRAMES:
            sys.setrecursionlimit(_FRAMES)

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind and issubclass(kind, RecursionError):
            hint = "let fewer functions call each other, or give their values names"
            raise fault("the formulas are nested too deeply inside each other", hint=hint) from None
