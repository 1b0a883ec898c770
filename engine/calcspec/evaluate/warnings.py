"""This module puts a calculation's warnings and failed claims into words, for the console and the record."""

from __future__ import annotations

from calcspec.evaluate.failures import in_words, sides_in_words
from calcspec.evaluate.trace import Raised, Trace, Verdict


def warnings_of(trace: Trace, lang: str = "en") -> list[str]:
    exceeded = (each for each in trace.claims("limits") if each.ok is False)
    return [
        *(f"the limit `{each.path}` is not met{claim_in_words(each, lang)}" for each in exceeded),
        *(caution_in_words(each, lang) for each in trace.warnings),
    ]


def caution_in_words(raised: Raised, lang: str = "en") -> str:
    """Returns the caution's text for the record. It names no file, since a record is verified without its files."""
    run, text = raised.run.path.rstrip("."), raised.caution.text(lang)
    text += _numbers_read(raised.verdict) if raised.verdict else ""
    return f"{run}: {text}" if run else text


def claim_in_words(verdict: Verdict, lang: str = "en") -> str:
    """Returns what follows the name of a claim that fails."""
    about = (verdict.claim.message or verdict.claim.display.about).text(lang)
    return (f": {about}" if about else "") + _failing_sides(verdict)


def _numbers_read(verdict: Verdict) -> str:
    """Quotes the values that a failing claim names. If any of them is not a single number, it quotes the two sides."""
    entries = [verdict.run.entries.get(path.removeprefix(verdict.run.path)) for path in verdict.operands]
    named = [
        f"{each.name} = {in_words(each.value, each.unit, 4)}"
        for each in entries
        if each and isinstance(each.value, float)
    ]
    return f" ({', '.join(named)})" if named and len(named) == len(entries) else _failing_sides(verdict)


def _failing_sides(verdict: Verdict) -> str:
    failing = [each for each in (verdict.worst.comparisons if verdict.worst else ()) if not each.ok]
    sides = list(map(sides_in_words, failing))
    label = verdict.label(verdict.worst) if verdict.worst else ""
    others = [each for each in verdict.failing if each != label] if label else []
    where = f" at {label}" * bool(label) + f"; it also fails at {'; '.join(others)}" * bool(others)
    return f" ({' and '.join(sides)} is false{where})" if sides else where
