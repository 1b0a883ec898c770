"""This module defines `calcspec audit`."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from calcspec.cli.console import FOUND_SOMETHING, emit, emit_json, tell
from calcspec.cli.options import case_options, lang_option, open_case, settings_of, text_or_json_option
from calcspec.cli.run import evaluated, tell_findings
from calcspec.diagnostics import CalcError, fault, listed, warning
from calcspec.files.writing import refuse_overwrite, write_atomically
from calcspec.render.audit import as_data, as_text, comment_on
from calcspec.review.audit import Finding, audit
from calcspec.review.claimed import MatchedFile, match_figures
from calcspec.review.claimed.figures import TheirValue
from calcspec.review.claimed.match_file import UNDECIDED, Corrections, matches_as_csv, read_corrections
from calcspec.review.claimed.reading import TheirFile, read_their_file
from calcspec.review.claimed.their_inputs import TheirInputs

_COLOURS = {"agrees": "FFFF00", "follows": "FFB3B3", "origin": "FF4040"}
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
    inputs = TheirInputs(case.plan, theirs, corrections) if takes_inputs else None
    given = inputs.given() if inputs else {}
    taken = {name: each for name, each in given.items() if name not in settings_of(settings)}
    for path in outputs:
        _require_writable(path, book, theirs)
    try:
        trace = evaluated(case.with_inputs(taken), exhibits=False)
    except CalcError as error:
        if not inputs:
            raise
        # The checker needs the matches most when an input of theirs was not recognised.
        refuse_overwrite(outputs, [*case.files, book, *filter(None, [matches])])
        _write_matches(
            outputs,
            [(each, inputs.names.get(each, UNDECIDED)) for each in theirs.written if each.is_labelled],
        )
        hint = "write the matches with  -o matches.csv , name the inputs there, and give that file with --matches"
        summary = fault(
            f"the inputs taken from {book} are: {listed(list(taken), len(taken)) or '—'}", hint=hint
        )
        raise CalcError(*error.diagnostics, *summary.diagnostics) from None
    refuse_overwrite(outputs, [*case.files, book, *filter(None, [matches])])
    claimed = match_figures(theirs, trace, corrections)
    claimed.inputs = list(taken)
    if takes_inputs and not taken:
        claimed.warnings.append(warning(f"no input was taken from {book}"))
    findings = audit(claimed)
    _write_matches(outputs, claimed.matches())
    claimed.require_figures()
    if lacking := claimed.without_a_value():
        message = f"these figures are not audited, since the case has no value for them: {listed(lacking, 8)}"
        claimed.warnings.append(warning(message, hint="give the inputs that they need"))
    if output_format == "json":
        emit_json(as_data(claimed, findings, lang))
    else:
        emit(as_text(claimed, findings, lang))
    for path in (path for path in outputs if not _is_for_matches(path)):
        write_atomically(path, _marked(book, claimed, findings, lang))
        tell(f"wrote {path}")
    for said in claimed.warnings:
        tell(str(said))
    tell_findings(trace, lang)
    sys.exit(0 if all(each.status == "agrees" for each in findings) else FOUND_SOMETHING)


def _is_for_matches(path: Path) -> bool:
    return path.suffix.lower() == ".csv"


def _write_matches(outputs: Sequence[Path], matches: Sequence[tuple[TheirValue, str]]) -> None:
    for path in filter(_is_for_matches, outputs):
        write_atomically(path, matches_as_csv(matches))
        tell(f"wrote {path}")


def _require_writable(path: Path, book: Path, theirs: TheirFile) -> None:
    own = ".xlsm" if book.suffix.lower() == ".xlsm" else ".xlsx"
    if not _is_for_matches(path) and not (theirs.is_workbook and path.suffix.lower() == own):
        hint = f"use .csv for the matches or, if their file is a workbook, {own} for a marked copy"
        raise fault(f"an audit cannot be written as {path}", hint=hint)


def _marked(book: Path, claimed: MatchedFile, findings: Sequence[Finding], lang: str) -> bytes:
    # The package for Excel is slow to load.
    from calcspec.excel.marking import Mark, marked_copy

    marks: dict[str, Mark] = {}
    # A cell may hold several figures, and then takes the colour of the worst.
    for each in sorted(findings, key=lambda each: list(_COLOURS).index(each.status)):
        is_unsure = each.has_too_few_digits or (each.status == "agrees" and claimed.has_taken(each.figure))
        colour = _UNSURE if is_unsure else _COLOURS[each.status]
        for theirs in (each.figure.written, *each.figure.copies):
            comments = [marks[theirs.place].comment] if theirs.place in marks else []
            if theirs.cell:
                marks[theirs.place] = Mark(
                    theirs.cell, colour, "\n".join([comment_on(claimed, each, lang), *comments])
                )
    return marked_copy(book, marks.values())
