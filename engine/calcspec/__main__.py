"""This module starts the command, in a process that is set up for a short life."""

import atexit
import gc
import sys

_LIBRARIES = ("calcspec", "click", "jinja2", "numpy", "sympy")


def start() -> None:
    # Most of what a short process makes stays in use until it ends.
    gc.set_threshold(200_000, 100)
    atexit.register(_leave_memory_to_the_system)

    from calcspec.cli import main

    main()


def _leave_memory_to_the_system() -> None:
    """Python would search these modules for garbage as it exits, and then free their objects one by one.

    They have no file open by now. Any other module, such as a firm's kernel, is closed as usual.
    """
    kept: list[object] = [
        dict(vars(each)) for name, each in sys.modules.items() if name.partition(".")[0] in _LIBRARIES
    ]
    # A list that holds itself is freed only by the collector, and that ignores what is frozen.
    kept.append(kept)
    gc.freeze()


if __name__ == "__main__":
    start()
