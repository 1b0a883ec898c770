"""This module writes what `verify` found, as text and as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator

from calcspec.evaluate.record.writing import Json
from calcspec.evaluate.trace import Entry
from calcspec.evaluate.warnings import caution_in_words
from calcspec.formula.values import Table
from calcspec.render.terminal import Phrases, one_line
from calcspec.review.verification import RecordFinding, Verification
from calcspec.version import __version__
from calcspec.words import report_words

_MOST_LISTED = 40
_LONGEST = 100


def verification_data(result: Verification, lang: str) -> Json:
    say, data = Phrases(lang, "verify"), result.record.data
    return {
        "ok": not result.findings,
        "engine_changed": result.engine_changed,
        "warnings": [caution_in_words(each, lang) for each in result.new_warnings],
        "record": result.record.name,
        "method": data.get("method"),
        "fingerprint": data["fingerprint"],
        "values": len(data["values"]),
        "findings": [
            each._asdict() | {"message": finding_in_words(result, each, say)} for each in result.findings
        ],
        "errors": [each.as_json() for each in result.obstacles],
        "library": result.library,
    }


def verification_text(result: Verification, lang: str) -> str:
    return "".join(f"{line}\n" for line in _lines(result, Phrases(lang, "verify")))


def _lines(result: Verification, say: Phrases) -> Iterator[str]:
    data, name = result.record.data, result.record.name
    yield say("fails" if result.findings else "passes", record=name)
    version = one_line(str(data.get("calcspec", "?")))
    method, code = (one_line(str(data.get(key))) for key in ("method", "fingerprint"))
    yield "  " + say("heading", method=method, fingerprint=code, version=version)
    if not result.findings:
        claims = sum(len(data.get(kind, ())) for kind in ("checks", "limits", "requires", "identities"))
        yield "  " + say("counts", values=f"{len(data['values']):,}", verdicts=f"{claims:,}")
        if not data.get("ok"):
            yield "  " + say("not_ok")
    if result.engine_changed:
        yield "  " + say("engine_refuses" if result.obstacles else "engine_changed", version=__version__)
    for each in result.new_warnings:
        yield "  " + say("new_warning", text=one_line(caution_in_words(each, say.lang)))
    if result.engine_changed and result.obstacles:
        return
    first = [each for each in result.findings if not each.follows]
    if first:
        yield ""
    yield from ("  " + finding_in_words(result, each, say) for each in first[:_MOST_LISTED])
    for key, rest in (
        ("more", first[_MOST_LISTED:]),
        ("followers", [each for each in result.findings if each.follows]),
    ):
        if rest:
            names = say.listed([one_line(each.name or each.part) for each in rest], 20)
            yield "  " + say(key, count=f"{len(rest):,}", names=names)
    if result.obstacles:
        yield "  " + say("cannot_compute")
    if result.library:
        yield ""
    for method, state in result.library.items():
        yield say(f"library_{state}", method=one_line(method))
    if "changed" in result.library.values() and data.get("method") in list(result.library):
        yield say("library_hint", record=name, method=data["method"])


def finding_in_words(result: Verification, finding: RecordFinding, say: Phrases) -> str:
    part, name, status, within = finding[:4]
    what = say(f"part_{part}", name=one_line(name) + _place(result, finding))
    if status == "engine" and finding.recorded is None and finding.computed is None:
        return say("engine_differs", what=what)
    if status not in ("differs", "engine"):
        return say(status, what=what)
    unit = _unit(result, finding)
    texts = (_shown(each, finding, unit, say) for each in (finding.recorded, finding.computed))
    key = "formula_differs" if within[:1] in (("formula",), ("that",)) else "differs"
    return say("engine" if status == "engine" else key, what=what, recorded=next(texts), computed=next(texts))


def _entry(result: Verification, finding: RecordFinding) -> Entry | None:
    return result.trace.entries.get(finding.name) if result.trace and finding.part == "values" else None


def _place(result: Verification, finding: RecordFinding) -> str:
    """Returns text such as `[3]` or ` (ratio)`. Indices are the spec's own."""
    within, entry = finding.within, _entry(result, finding)
    if not entry or within[:1] not in (("value",), ("si",)):
        words = [
            key for key in within if isinstance(key, str) and key not in ("ok", "verdict", "formula", "that")
        ]
        return f" ({' '.join(words)})" if words else ""
    array = next(iter(entry.value.columns.values())) if isinstance(entry.value, Table) else entry.value
    offsets = [key for key in within if isinstance(key, int)]
    indices = [
        str(start + offset) for start, offset in zip(getattr(array, "start", ()), offsets, strict=False)
    ]
    members = "".join(f".{key}" for key in within[1:] if isinstance(key, str))
    return (f"[{','.join(indices)}]" if indices else "") + members + " (si)" * (within[0] == "si")


def _unit(result: Verification, finding: RecordFinding) -> str:
    entry = _entry(result, finding)
    if not entry or finding.within[:1] != ("value",):
        return ""
    members = (entry.type.members.get(str(key)) for key in finding.within[1:])
    found = next(filter(None, members), entry.type)
    return f" {found.unit.pretty}" if found.unit and found.unit.factors else ""


def _shown(data: object, finding: RecordFinding, unit: str, say: Phrases) -> str:
    if isinstance(data, bool) and "ok" in (finding.part, *finding.within):
        return "OK" if data else "NG"
    if isinstance(data, float):
        is_close = (
            len({f"{x:.7g}" if isinstance(x, float) else "" for x in (finding.recorded, finding.computed)})
            == 1
        )
        return f"{data:.{15 if is_close else 7}g}{unit}"
    if finding.part == "identities" and data in ("proved", "refuted", "untested"):
        return report_words(say.lang)[f"identity_{data}"]
    text = one_line(data if isinstance(data, str) else json.dumps(data, ensure_ascii=False))
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "…"
