"""`calcspec audit`."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from calcspec.cli.console import FOUND_SOMETHING, emit, emit_json, tell
from calcspec.cli.options import case_options, lang_option, open_case, text_or_json_option
from calcspec.cli.run import evaluated, tell_findings
from calcspec.render.audit import as_data, as_text
from calcspec.review.audit import audit
from calcspec.review.claimed import read_figures


@click.command("audit")
@click.argument("target")
@click.argument("claimed", type=click.Path(path_type=Path))
@text_or_json_option
@lang_option
@case_options
def audit_command(
    target: str, claimed: Path, output_format: str, lang: str, example: str | None, settings: Sequence[str]
) -> None:
    """Find the slips in someone else's figures.

    CLAIMED is a CSV or xlsx file with the columns name, value and unit. Each figure agrees, is the origin of an
    error, or follows from an earlier one.
    """
    trace, figures, warnings = read_figures(
        claimed, evaluated(open_case(target, example, settings), exhibits=False)
    )
    findings = audit(trace, figures)
    if output_format == "json":
        emit_json(as_data(trace, findings, lang))
    else:
        emit(as_text(trace, findings, lang))
    for warning in warnings:
        tell(str(warning))
    tell_findings(trace, lang)
    sys.exit(0 if all(each.status == "agrees" for each in findings) else FOUND_SOMETHING)
