"""This module gives the page a calculation's verdict, the ratio of each check and the key results."""

from __future__ import annotations

import math

from calcspec.desk import Data
from calcspec.desk.form import symbol_markup
from calcspec.evaluate.addresses import name_of
from calcspec.evaluate.trace import Entry, Trace, Verdict
from calcspec.evaluate.warnings import caution_in_words, claim_in_words
from calcspec.numbers import shown_value
from calcspec.render.builder.choices import label_of
from calcspec.render.builder.verdicts import ratio_text
from calcspec.render.terminal import Phrases

_MOST_RESULTS = 30
_MOST_CHECKS = 60
_MOST_WARNINGS = 20


def verdict_summary(trace: Trace, lang: str) -> Data:
    say = Phrases(lang, "desk")
    made = [each for each in trace.claims("checks") if each.ok is not None]
    # If there are too many checks to show, those that fail or nearly fail are kept.
    worst = sorted(made, key=lambda each: (each.ok, not each.doubts, -(each.ratio or 0.0)))
    shown = set(worst[:_MOST_CHECKS])
    titles = {each.path: _title(each, lang) for each in trace.verdicts}
    waiting = {inputs: [titles.get(path, path) for path in paths] for inputs, paths in trace.awaited.items()}
    exceeded = (each for each in trace.claims("limits") if each.ok is False)
    warnings = [say("limit", limit=name_of(each) + claim_in_words(each, lang)) for each in exceeded]
    warnings += [caution_in_words(each, lang) for each in trace.warnings]
    more = len(warnings) - _MOST_WARNINGS
    results = trace.results if trace.plan.spec.results is not None else _last_values(trace)
    return {
        "verdict": trace.verdict,
        "passed": sum(bool(each.ok) for each in made),
        "made": len(made),
        "checks": [_check(each, lang) for each in made if each in shown],
        "results": [_result(entry, lang) for entry in results],
        "warnings": warnings[:_MOST_WARNINGS] + [say("more", count=more)] * (more > 0),
        "notMade": [[say.listed(claims), list(inputs)] for inputs, claims in waiting.items()],
        "unused": list(trace.unused),
    }


def _last_values(trace: Trace) -> list[Entry]:
    return [entry for entry in trace.results if "." not in entry.name][-_MOST_RESULTS:]


def _title(verdict: Verdict, lang: str) -> str:
    return verdict.claim.display.about.text(lang) or verdict.claim.name


def _check(verdict: Verdict, lang: str) -> Data:
    row = verdict.label(verdict.worst) if verdict.worst else ""
    run = name_of(verdict).rpartition(".")[0]
    return {
        "path": "check:" + verdict.path,
        "about": _title(verdict, lang),
        "where": ", ".join(filter(None, (run, row))),
        "ok": verdict.ok,
        "doubted": bool(verdict.doubts),
        "number": _finite(verdict.ratio),
        "text": ratio_text(verdict.ratio),
    }


def _result(entry: Entry, lang: str) -> Data:
    value = entry.value
    if isinstance(value, str):
        value = label_of(entry.run.plan, entry.name, value, lang)
    return {
        "path": entry.path,
        "about": entry.display.about.text(lang),
        "maths": symbol_markup(entry.display.symbol or entry.path),
        "number": _finite(value),
        "text": shown_value(value, entry.unit, entry.display, lang),
    }


def _finite(value: object) -> float | None:
    return float(value) if isinstance(value, float) and math.isfinite(value) else None
