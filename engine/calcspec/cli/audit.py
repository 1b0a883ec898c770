"""`calcspec audit`."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from calcspec.cli.console import FOUND_SOMETHING, emit, emit_json, tell
from calcspec.cli.options import case_options, lang_option, open_case, settings_of, text_or_json_option
from calcspec.cli.run import evaluated, tell_findings
from calcspec.diagnostics import Diagnostic, fault
from calcspec.files.writing import refuse_overwrite, write_atomically
from calcspec.render.audit import as_data, as_text, comment_on
from calcspec.review.audit import Finding, audit
from calcspec.review.claimed import Claimed, match_figures
from calcspec.review.claimed.match_file import Corrections, matches_as_csv, read_corrections
from calcspec.review.claimed.reading import TheirFile, read_their_file
from calcspec.review.claimed.their_inputs import their_inputs

_COLOURS = {"agrees": "FFFF00", "origin": "FF4040", "follows": "FFB3B3"}
_UNSURE = "D9D9D9"
_FILE = click.Path(path_type=Path)


@click.command("audit")
@click.argument("target")
@click.argument("book", type=_FILE)
@click.option("--their-inputs", "takes_inputs", is_flag=True, help="Take the inputs from BOOK too.")
@click.option(
    "--matches", type=_FILE, metavar="FILE", help="Your corrections to how the figures are matched."
)
@click.option(
    "-o",
    "--output",
    "outputs",
    type=_FILE,
    multiple=True,
    metavar="FILE",
    help="Write a copy of the workbook marked in yellow and red (.xlsx), or the matches (.csv).",
)
@text_or_json_option
@lang_option
@case_options
def audit_command(
    target: str,
    book: Path,
    takes_inputs: bool,
    matches: Path | None,
    outputs: Sequence[Path],
    output_format: str,
    lang: str,
    example: str | None,
    settings: Sequence[str],
) -> None:
    """Find the slips in someone else's figures.

    BOOK is their workbook as it is, or a CSV file. Each figure agrees, is the origin of an error, or follows from
    an earlier one.
    """
    case, theirs = open_case(target, example, settings), read_their_file(book)
    corrections = read_corrections(matches) if matches else Corrections()
    taken = their_inputs(case.plan, theirs, corrections) if takes_inputs else {}
    taken = {name: each for name, each in taken.items() if name not in settings_of(settings)}
    trace = evaluated(case.with_inputs(taken), exhibits=False)
    refuse_overwrite(outputs, [*case.files, book, *filter(None, [matches])])
    for path in outputs:
        _require_writable(path, book, theirs)
    claimed = match_figures(theirs, trace, corrections)
    claimed.inputs = list(taken)
    if takes_inputs and not taken:
        claimed.warnings.append(Diagnostic(f"no input was taken from {book}", severity="warning"))
    for path in filter(_is_for_matches, outputs):
        write_atomically(path, matches_as_csv(claimed.matches()))
        tell(f"wrote {path}")
    claimed.require_figures()
    findings = audit(claimed.trace, claimed.figures)
    if output_format == "json":
        emit_json(as_data(claimed, findings, lang))
    else:
        emit(as_text(claimed, findings, lang))
    for path in (path for path in outputs if not _is_for_matches(path)):
        write_atomically(path, _marked(book, claimed, findings, lang))
        tell(f"wrote {path}")
    for warning in claimed.warnings:
        tell(str(warning))
    tell_findings(trace, lang)
    sys.exit(0 if all(each.status == "agrees" for each in findings) else FOUND_SOMETHING)


def _is_for_matches(path: Path) -> bool:
    return path.suffix.lower() == ".csv"


def _require_writable(path: Path, book: Path, theirs: TheirFile) -> None:
    own = ".xlsm" if book.suffix.lower() == ".xlsm" else ".xlsx"
    if not _is_for_matches(path) and not (theirs.is_workbook and path.suffix.lower() == own):
        hint = f"use .csv for the matches or, if their file is a workbook, {own} for a marked copy"
        raise fault(f"an audit cannot be written as {path}", hint=hint)


def _marked(book: Path, claimed: Claimed, findings: Sequence[Finding], lang: str) -> bytes:
    # The package for Excel is slow to load.
    from calcspec.excel.marking import Mark, marked_copy

    marks = [
        Mark(
            written.cell,
            _UNSURE if each.has_too_few_digits else _COLOURS[each.status],
            comment_on(claimed, each, lang),
        )
        for each in findings
        for written in (each.figure.written, *each.figure.copies)
        if written.cell
    ]
    return marked_copy(book, marks)
