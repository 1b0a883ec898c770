"""Runs the command line in this process."""

from click.testing import CliRunner

from calcspec.cli import main


def calcspec(*arguments):
    """The result has `exit_code`, `stdout` and `stderr`. A traceback fails the test."""
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)
