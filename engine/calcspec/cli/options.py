"""This module holds the arguments that several commands share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from calcspec.diagnostics import Source, Span, fault, listed
from calcspec.formula.tokens import normal_name
from calcspec.prose import LANGUAGES
from calcspec.reporting import FORMATS
from calcspec.spec.model import GivenInput
from calcspec.spec.nodes import Item, Scalar
from calcspec.spec.values import LIST_WITH_UNIT
from calcspec.target import Target, open_target
from calcspec.translation import choose_message_language
from calcspec.units.systems import SYSTEMS

_Command = TypeVar("_Command", bound=Callable[..., Any])


def _language(context: click.Context, option: click.Parameter, lang: str) -> str:
    """Without the option the output is in English, and errors are in the language of the locale."""
    if context.get_parameter_source("lang") is not click.core.ParameterSource.DEFAULT:
        choose_message_language(lang)
    return lang


lang_option = click.option(
    "--lang",
    type=click.Choice(LANGUAGES),
    default="en",
    callback=_language,
    help="The language of the output.",
)
text_or_json_option = click.option(
    "--format",
    "output_format",
    type=click.Choice(["text", "json"]),
    default="text",
    help="Readable text, or JSON.",
)
report_format_option = click.option(
    "--format", "output_format", metavar="F", help=f"One of {listed(FORMATS)}. Markdown by default."
)
units_option = click.option(
    "--units",
    type=click.Choice(SYSTEMS, case_sensitive=False),
    help="Show every value in this system. A bare number is still in the unit that its input declares.",
)
template_option = click.option(
    "--template",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="A folder of your own templates, or a .docx file whose styles Word output takes.",
)
outputs_option = click.option(
    "-o",
    "--output",
    "outputs",
    type=click.Path(path_type=Path),
    multiple=True,
    metavar="FILE",
    help="Write a report, in the format of its extension. May be repeated.",
)


def case_options(command: _Command) -> _Command:
    """Adds `example` and `settings`, which `open_case` takes."""
    command = click.option(
        "--set",
        "settings",
        multiple=True,
        metavar="NAME=VALUE",
        help='Give an input, as in --set "tw=350 mm".',
    )(command)
    return click.option("--example", metavar="NAME", help="Take the inputs of one of the method's examples.")(
        command
    )


def open_case(target: str, example: str | None, settings: Sequence[str]) -> Target:
    """`--set` overrides the case, and the case overrides the example."""
    return open_target(target).with_example(example).with_inputs(settings_of(settings))


def settings_of(settings: Sequence[str]) -> dict[str, GivenInput]:
    return dict(map(_setting, settings))


def _setting(text: str) -> tuple[str, GivenInput]:
    name, sign, value = text.replace("＝", "=", 1).partition("=")
    source = Source("--set", text)
    if not sign or not name.strip():
        raise fault("--set takes NAME=VALUE", source.whole(), hint='write --set "tw=350 mm"')
    item: Item = Scalar(value.strip(), Span(source, len(name) + 1, len(text)))
    if value.lstrip().startswith(("[", "{")) and not LIST_WITH_UNIT.fullmatch(value.strip()):
        from calcspec.spec.yaml_reader import read_yaml

        item = read_yaml(Source("--set " + name, value))
    return normal_name(name.strip()), GivenInput(item, Span(source, 0, len(name)))
