"""This module starts the command, in a process that is set up for a short life."""

import atexit

from calcspec.garbage import collect_seldom, leave_memory_to_the_system


def start() -> None:
    collect_seldom()
    atexit.register(leave_memory_to_the_system)

    from calcspec.cli import main

    main()


if __name__ == "__main__":
    start()
