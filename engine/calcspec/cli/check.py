"""`calcspec check`."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

import click

from calcspec.api.checking import Outcome, check_target
from calcspec.cli.console import FOUND_SOMETHING, UNUSABLE, emit, emit_json, tell
from calcspec.cli.options import text_or_json_option
from calcspec.render.words import report_words
from calcspec.spec.library import library


@click.command("check")
@click.argument("targets", nargs=-1, metavar="[TARGET]...")
@text_or_json_option
def check_command(targets: Sequence[str], output_format: str) -> None:
    """Test specs: names, dimensions, examples and identities.

    Unused inputs and steps, and branches that no example reaches, are warnings. With no TARGET, the whole library is tested.
    """
    outcomes = []
    for name in targets or library():
        outcomes.append(outcome := check_target(name))
        for diagnostic in (*outcome.errors, *outcome.misses, *outcome.warnings):
            tell(f"{diagnostic}\n")
        if output_format == "text":
            emit(_summary(outcome))
    status = max(map(_status, outcomes), default=0)
    if output_format == "json":
        emit_json({"ok": not status, "targets": [_data(outcome) for outcome in outcomes]})
    sys.exit(status)


def _status(outcome: Outcome) -> int:
    return UNUSABLE if outcome.errors else FOUND_SOMETHING if outcome.misses else 0


def _summary(outcome: Outcome) -> str:
    lines = [f"{outcome.name}: {('ok', 'FAILED', 'cannot be used')[_status(outcome)]}"]
    if count := len(outcome.warnings):
        lines[0] += f", with {count} warning{'s' * (count > 1)}"
    for name, figures in outcome.examples.items():
        met = sum(figure.miss is None for figure in figures)
        lines.append(f"  example {name}: {met} of {len(figures)} figures met")
    for proof in outcome.proofs:
        verdict = report_words("en")[f"identity_{proof.verdict}"].format(points=f"{proof.points:,}")
        lines.append(f"  identity {proof.claim.name}: {verdict}")
    return "\n".join(lines) + "\n"


def _data(outcome: Outcome) -> dict[str, Any]:
    return {
        "target": outcome.name,
        "ok": not _status(outcome),
        "errors": [diagnostic.as_json() for diagnostic in outcome.errors],
        "warnings": [diagnostic.as_json() for diagnostic in outcome.warnings],
        "identities": {proof.claim.name: proof.as_json() for proof in outcome.proofs},
        "examples": {
            name: {
                "ok": not any(each.miss for each in figures),
                "figures": len(figures),
                "missed": [each.miss.as_json() for each in figures if each.miss],
            }
            for name, figures in outcome.examples.items()
        },
    }
