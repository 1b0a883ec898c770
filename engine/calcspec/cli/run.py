"""This module defines `calcspec run`."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from calcspec.cli.console import FOUND_SOMETHING, emit, tell
from calcspec.cli.options import (
    case_options,
    lang_option,
    open_case,
    outputs_option,
    report_format_option,
    template_option,
    units_option,
)
from calcspec.diagnostics import CalcError, Diagnostic, fault, listed
from calcspec.evaluate.trace import Trace
from calcspec.evaluate.warnings import claim_in_words, warnings_of
from calcspec.garbage import collect_seldom
from calcspec.reporting import BINARY_FORMATS, Report, format_named, format_of
from calcspec.review.proof import overall_verdict
from calcspec.target import Target
from calcspec.units.systems import System


@click.command("run")
@click.argument("target")
@outputs_option
@report_format_option
@click.option("--prove", is_flag=True, help="Test the identities, and compute each step again at 50 digits.")
@click.option("--strict", is_flag=True, help="Exit with 1 unless the verdict is OK and nothing is warned of.")
@click.option(
    "--detail",
    type=click.Choice(["summary", "standard", "full"]),
    default="standard",
    help="summary is a page or two. full adds every run and listing as an appendix.",
)
@lang_option
@units_option
@template_option
@case_options
def run_command(
    target: str,
    outputs: Sequence[Path],
    output_format: str | None,
    prove: bool,
    strict: bool,
    detail: str,
    lang: str,
    units: System | None,
    template: Path | None,
    example: str | None,
    settings: Sequence[str],
) -> None:
    """Calculate, and write the report."""
    # A large spec makes some 250 objects an equation, which all stay in use until its report is written.
    collect_seldom(2_000_000)
    case = open_case(target, example, settings).shown_in(units)
    trace = evaluated(case)
    report = Report(trace, case.project, lang, template, detail=detail)
    if prove:
        from calcspec.review.identities import proofs_for
        from calcspec.review.symbolic.recomputation import recompute

        recompute(trace)
        report.proofs = proofs_for(trace)
    deliver(report, outputs, output_format, case.files)
    for complaint in filter(None, (proof.complaint for proof in report.proofs)):
        tell(str(complaint))
    verdict = overall_verdict(trace, report.proofs)
    tell(f"verdict: {verdict}" + " (no check applies)" * (verdict == "none"))
    is_found = (verdict != "OK" or bool(trace.warnings)) if strict else verdict == "NG"
    sys.exit(FOUND_SOMETHING if is_found else 0)


def evaluated(case: Target, exhibits: bool = True) -> Trace:
    try:
        return case.evaluate(exhibits)
    except CalcError as error:
        raise _with_examples_named(error, case) from None


def deliver(
    report: Report, outputs: Sequence[Path], output_format: str | None, inputs: Sequence[Path]
) -> None:
    """Writes the report to the files or to standard output, and says what it found."""
    if outputs:
        warnings = report.save({path: format_of(path, output_format) for path in outputs}, inputs)
        tell(f"wrote {listed(map(str, outputs))}")
    else:
        name = format_named(output_format or "md")
        if name in BINARY_FORMATS and sys.stdout.isatty():
            raise fault(f"a terminal cannot show {name}", hint=f"write it to a file with  -o calc.{name}")
        output = report.output(name)
        emit(output.content)
        warnings = list(output.warnings)
    for warning in warnings:
        tell(str(warning))
    tell_findings(report.trace, report.lang)


def tell_findings(trace: Trace, lang: str) -> None:
    places = [raised.caution.span for raised in trace.warnings]
    texts = warnings_of(trace, lang)
    for text, span in zip(texts, [None] * (len(texts) - len(places)) + places, strict=True):
        tell(f"warning: {text}" + (f"\n  --> {span.place}" if span else ""))
    if trace.unused:
        tell(f"note: given, but not used in this case: {listed(f'`{name}`' for name in trace.unused)}")
    for inputs, paths in trace.awaited.items():
        tell(
            f"not made: {listed(f'`{path}`' for path in paths)}, for want of {listed(f'`{name}`' for name in inputs)}"
        )
    for verdict in trace.claims("checks"):
        if verdict.ok is False:
            from calcspec.evaluate.addresses import name_of

            tell(f"NG: the check `{name_of(verdict)}`{claim_in_words(verdict, lang)}")


def _with_examples_named(error: CalcError, case: Target) -> CalcError:
    spec = case.plan.spec
    lacks_inputs = error.diagnostics[0].message.startswith("missing")
    if case.given or case.is_case or not spec.examples or not lacks_inputs:
        return error
    words = f"to see the method at work, add  --example {next(iter(spec.examples))};  `calcspec new` starts a case file"
    return CalcError(*error.diagnostics, Diagnostic(words, severity="note"))
