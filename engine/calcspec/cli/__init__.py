"""This package holds the command line. Each command's module is imported only when it is called."""

from __future__ import annotations

import os
import sys
from functools import partial
from importlib import import_module
from typing import Any

import click

from calcspec.cli.console import UNUSABLE, gives_up_on_reader, prepare_streams, tell
from calcspec.diagnostics import CalcError, internal_fault
from calcspec.formula.depth import with_room
from calcspec.translation import language_of_the_locale, messages_in
from calcspec.version import __version__

_COMMANDS = {
    "run": "run",
    "serve": "serve",
    "check": "check",
    "sweep": "sweep",
    "list": "library",
    "new": "new",
    "schema": "library",
    "explain": "explain",
    "audit": "audit",
    "import": "importing",
    "diff": "diff",
    "verify": "verify",
    "solve": "solve",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = getattr(
            import_module(f"calcspec.cli.{_COMMANDS[cmd_name]}"), f"{cmd_name}_command"
        )
        return command

    def main(self, *args: Any, **options: Any) -> Any:
        prepare_streams()
        with messages_in(language_of_the_locale()):
            return with_room(partial(super().main, *args, **options))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except CalcError as error:
            tell(str(error))
        except MemoryError:
            tell(
                "error: this needs more memory than the machine has\n  hint: use shorter ranges or smaller tables"
            )
        except (click.ClickException, click.Abort, click.exceptions.Exit):
            raise
        except Exception as error:
            if isinstance(error, OSError) and gives_up_on_reader(error):
                sys.exit(0)
            if os.environ.get("CALCSPEC_TRACEBACK"):
                raise
            # Python's own exit status would be 1, which here means that the calculation is NG.
            tell(str(internal_fault(error)))
        sys.exit(UNUSABLE)


@click.group(cls=_Commands, name="calcspec", context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="calcspec")
def main() -> None:
    """Engineering calculations that can be checked line by line.

    TARGET is a case file, a spec file or a library method's name. To begin:

    \b
        calcspec list
        calcspec run reservoir-3d-spring --example paper -o calc.pdf

    Exit status: 0 all is well; 1 it ran and found something; 2 the input could not be used.
    """
