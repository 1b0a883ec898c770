"""This module sets how often Python's garbage collector runs.

Nearly all that a calculation, a report or an import makes stays in use until it ends. A search for garbage before
then takes much time and finds little.
"""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

NEVER = 2**31 - 1
_OBJECTS = 200_000
_LIBRARIES = ("calcspec", "click", "jinja2", "numpy", "sympy")


def collect_seldom(objects: int = _OBJECTS) -> None:
    """Lets at least this many objects be made between two searches. A collector that is switched off stays off."""
    before = gc.get_threshold()[0]
    gc.set_threshold(before and max(before, objects), 100)


@contextmanager
def collecting_seldom(objects: int = _OBJECTS) -> Iterator[None]:
    """This is for work that may run in someone else's process, whose own settings are put back afterwards."""
    before = gc.get_threshold()
    collect_seldom(objects)
    try:
        yield
    finally:
        if objects == NEVER and not gc.get_freeze_count():
            # This counts the survivors as old, so that the next search does not walk through them all.
            gc.freeze()
            gc.unfreeze()
        gc.set_threshold(*before)


def leave_memory_to_the_system() -> None:
    """Python would search these modules for garbage as it exits, and then free their objects one by one.

    They have no file open by now. Any other module, such as a firm's kernel, is closed as usual.
    """
    kept: list[object] = [
        dict(vars(each)) for name, each in sys.modules.items() if name.partition(".")[0] in _LIBRARIES
    ]
    # A list that holds itself is freed only by the collector, and that ignores what is frozen.
    kept.append(kept)
    gc.freeze()
