"""This module gives sympy a fixed allowance of calls, so that it gives up at the same place on every machine.

A timer would not do that. Nor would a plain count, since sympy needs fewer calls once it is warm. So its cache
is emptied and its random order fixed before the work, and the calls of imports are not counted.
"""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable
from types import FrameType
from typing import TypeVar

from sympy.core import random
from sympy.core.cache import clear_cache

_Result = TypeVar("_Result")
_FIRST_USE = 1.25
"""The first use of a part of sympy takes a few more calls, but never more than this factor."""


class NoAlgebra(Exception):
    """sympy has no form for this, or could not finish with it."""


class _OutOfCalls(BaseException):
    """This derives from BaseException, since sympy would catch an Exception and carry on."""


def bounded(work: Callable[[], _Result], calls: int = 400_000) -> _Result:
    """Returns the result of `work`, if it needs no more than `calls`. Otherwise this raises NoAlgebra."""
    result, used = _counted(work, int(calls * _FIRST_USE))
    # Near the limit a second attempt decides, because it finds sympy in the same state whatever ran before.
    return result if used <= calls else _counted(work, calls)[0]


def _counted(work: Callable[[], _Result], most: int) -> tuple[_Result, int]:
    used = 0
    importing: FrameType | None = None

    def count(frame: FrameType, event: str, _: object) -> None:
        nonlocal used, importing
        if importing is not None:
            if event == "return" and frame is importing:
                importing = None
        elif event == "call":
            if frame.f_code.co_name == "_find_and_load":
                importing = frame
                return
            used += 1
            # Python may be closing a generator. An exception there would only be printed, and would end the counting.
            if used > most and not frame.f_code.co_flags & inspect.CO_GENERATOR:
                raise _OutOfCalls

    clear_cache()
    random.seed(0)
    profiler = sys.getprofile()
    sys.setprofile(count)
    try:
        return work(), used
    except (_OutOfCalls, Exception) as error:
        raise NoAlgebra from error
    finally:
        sys.setprofile(profiler if callable(profiler) else None)
