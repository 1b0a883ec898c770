"""Runs the command line in this process."""

from click.testing import CliRunner

from calcspec.cli import main
from calcspec.garbage import collecting_seldom


def calcspec(*arguments):
    """The result has `exit_code`, `stdout` and `stderr`. A traceback fails the test."""
    # A command tunes the garbage collector for its own short life, and this undoes that.
    with collecting_seldom():
        return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)
