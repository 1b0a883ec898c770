"""This module defines `calcspec solve`."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from calcspec.cli.console import FOUND_SOMETHING, emit_json, tell
from calcspec.cli.options import (
    case_options,
    lang_option,
    open_case,
    outputs_option,
    report_format_option,
    template_option,
)
from calcspec.cli.run import deliver
from calcspec.evaluate.calculation import evaluate
from calcspec.evaluate.goals.reading import goal_of
from calcspec.files.writing import refuse_overwrite
from calcspec.render.solution import solved
from calcspec.reporting import Report, format_named, format_of
from calcspec.version import FORMAT


@click.command("solve")
@click.argument("target")
@click.option("--find", "name", required=True, metavar="NAME", help="The input to find.")
@click.option(
    "--between",
    nargs=2,
    metavar="LOW HIGH",
    help='Its range, as in --between "200 mm" "600 mm". A row or a choice needs none.',
)
@click.option(
    "--so-that", metavar="EQUATION", help='Such as "Ku = 45000 kN/m/m", or a condition with <= or >=.'
)
@click.option("--step", metavar="S", help="Try only the multiples of this.")
@click.option("--largest", is_flag=True, help="Find the largest value that passes, such as a load.")
@outputs_option
@report_format_option
@lang_option
@template_option
@case_options
def solve_command(
    target: str,
    name: str,
    between: tuple[str, str] | None,
    so_that: str | None,
    step: str | None,
    largest: bool,
    outputs: Sequence[Path],
    output_format: str | None,
    lang: str,
    template: Path | None,
    example: str | None,
    settings: Sequence[str],
) -> None:
    """Find an input, and write the report at that value.

    Without --so-that, the smallest value that passes every check, or the first row of a table that does.
    """
    case = open_case(target, example, settings)
    goal = goal_of(case.plan, case.supplied_without, name, between, step, so_that, largest)
    # The search may be long, so the outputs are examined first.
    formats = [format_of(path, output_format) for path in outputs] or [format_named(output_format or "md")]
    refuse_overwrite(outputs, case.files)
    answer = solved(goal, lang)
    tell("\n".join(answer.lines))
    if answer.inputs is None:
        if formats == ["json"] and not outputs:
            emit_json({"format": FORMAT, "method": case.plan.spec.name, "ok": False, "solve": answer.data})
        sys.exit(FOUND_SOMETHING)
    trace = case.illustrated(evaluate(case.plan, answer.inputs, case.place))
    report = Report(trace, case.project, lang, template, additions={"solve": answer.data})
    deliver(report, outputs, output_format, case.files)
    sys.exit(0 if trace.ok else FOUND_SOMETHING)
