"""This module writes the findings of an audit as text, and as JSON data."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from calcspec.evaluate.record.writing import Json, unit_text, value_data
from calcspec.evaluate.trace import Trace
from calcspec.files.row_kinds import TOTALS
from calcspec.formula.types import Type
from calcspec.formula.values import Value, as_complex
from calcspec.numbers import SIGNIFICANT, number_text, rounded, shown_value, with_unit
from calcspec.render.terminal import Phrases, columns, one_line, signed
from calcspec.review.audit import Finding
from calcspec.review.chain import is_stated
from calcspec.review.claimed import MatchedFile, Unmatched
from calcspec.review.claimed.figures import ClaimedFigure, TheirValue
from calcspec.review.slips import Slip
from calcspec.version import FORMAT

_STATUSES = ("agrees", "origin", "follows")
_MOST_DIGITS = 12
_MOST_UNMATCHED = 40
_LONGEST_TITLE = 32


def as_text(claimed: MatchedFile, findings: Sequence[Finding], lang: str) -> str:
    say = Phrases(lang, "audit")
    heads = ("cell", "theirs", "ground", "name", "claimed", "expected", "unit", "off", "status")
    rows = [[say(f"head_{key}") for key in heads]]
    for each in findings:
        figure, written = each.figure, each.figure.written
        matched = [one_line(written.place), _short(_label(written)), say(f"by_{figure.ground}")]
        numbers = [_own(figure, lang), _beside(figure, each.expected, lang), figure.unit.pretty, _off(each)]
        rows.append([*matched, one_line(figure.name), *numbers, _status(claimed, each, say)])
    # A list in the method's own names needs no account of its matching.
    first = 3 * (claimed.file.is_list and all(each.figure.ground == "name" for each in findings))
    summary = say("summary", count=len(findings), **_counts(findings))
    lines = [summary + say("not_matched", count=len(claimed.unmatched)) * bool(claimed.unmatched)]
    if unsure := [each.figure.name for each in findings if each.has_too_few_digits]:
        lines.append(say("unsure", names=say.listed(unsure)))
    if claimed.inputs:
        lines.append(say("their_inputs", names=say.listed(claimed.inputs, len(claimed.inputs))))
        if others := _other_inputs(claimed):
            lines.append(say("other_inputs", names=say.listed(others, len(others))))
    lines += ["", *columns([row[first:] for row in rows], "llllrrlrl"[first:])]
    for each in findings:
        if each.status == "origin":
            lines += ["", say("origin_at", name=one_line(each.figure.name), place=_place(each.figure))]
            lines += [f"  {line}" for line in _account(claimed.trace, each, say)]
    if claimed.unmatched:
        lines += ["", say("head_unmatched"), *_unmatched(claimed.unmatched, say)]
    if claimed.unmatched or not first:
        lines += ["", say("how_to_correct")]
    return "\n".join(lines) + "\n"


def _other_inputs(claimed: MatchedFile) -> list[str]:
    """Returns the inputs that the calculation read, and that their file does not give."""
    read = {each for entry in claimed.trace.entries.values() for each in entry.operands}
    read |= {each for verdict in claimed.trace.verdicts for each in verdict.operands}
    return [name for name in claimed.trace.plan.spec.inputs if name in read and name not in claimed.inputs]


def _label(theirs: TheirValue) -> str:
    """Their description stands beside their symbol, so that the checker can see a wrong match."""
    is_in_the_title = not theirs.symbol or theirs.description in theirs.symbol
    if theirs.entry in TOTALS:
        return f"{theirs.symbol} {theirs.description}".strip()
    return theirs.title if is_in_the_title else f"{theirs.title} {theirs.description}"


def _short(text: str) -> str:
    text = one_line(text)
    return text if len(text) <= _LONGEST_TITLE else text[: _LONGEST_TITLE - 1] + "…"


def _unmatched(unmatched: Sequence[Unmatched], say: Phrases) -> list[str]:
    """The cells under one head of a table make one line."""
    groups: dict[TheirValue | None, list[Unmatched]] = {}
    for each in unmatched:
        own = each.written
        groups.setdefault(own.series[0] if own.title else None, []).append(each)
    rows = []
    for first, *rest in list(groups.values())[:_MOST_UNMATCHED]:
        own = first.written
        place = one_line(own.place) + say("and_more", count=len(rest)) * bool(rest)
        number = f"{own.number:.7g}" if own.number is not None else _short(own.text)
        rows.append([place, _short(_label(own)) or say("no_label"), number, _why_unmatched(first, say)])
    more = len(groups) - len(rows)
    return columns(rows, "llrl") + [f"  {say('more_unmatched', count=more)}"] * bool(more)


def _why_unmatched(unmatched: Unmatched, say: Phrases) -> str:
    if unmatched.rivals and not unmatched.reason:
        return say("perhaps", names=say.listed(unmatched.rivals))
    reason = unmatched.reason and unmatched.reason.in_language(say.lang)
    # Only the mend of a misspelt name is worth a place in the table.
    return (
        one_line(reason.message + f" ({reason.hint})" * bool(reason.hint and not unmatched.rivals))
        if reason
        else ""
    )


def comment_on(claimed: MatchedFile, finding: Finding, lang: str) -> str:
    """Returns the comment for the figure's cell in a marked copy of their workbook."""
    say, figure = Phrases(lang, "audit"), finding.figure
    lines = [f"{one_line(figure.name)}: {_status(claimed, finding, say)}"]
    if finding.status == "origin":
        lines += _account(claimed.trace, finding, say)
    if (finding.status != "agrees" or finding.has_too_few_digits) and finding.expected is not None:
        value = f"{_beside(figure, finding.expected, lang)} {figure.unit.pretty}".strip()
        lines.append(say("should_be", expected=value))
    return "\n".join(lines)


def _counts(findings: Sequence[Finding]) -> dict[str, int]:
    counts = Counter[str](each.status for each in findings)
    return {status: counts[status] for status in _STATUSES}


def _place(figure: ClaimedFigure) -> str:
    span = figure.written.span
    return one_line(
        figure.written.place if "!" in figure.written.place else f"{span.source.name}:{span.line}"
    )


def _own(figure: ClaimedFigure, lang: str) -> str:
    """Returns their figure with the digits that they wrote."""
    if not isinstance(figure.value, float) or not 1e-4 <= abs(figure.unit.from_si(figure.value)) < 1e9:
        return _beside(figure, figure.value, lang, more=0)
    decimals = -round(math.log10(figure.unit.from_si(figure.step)))
    return number_text(
        [rounded(figure.unit.from_si(figure.value), decimals=min(max(decimals, 0), _MOST_DIGITS))]
    )


def _beside(figure: ClaimedFigure, value: Value, lang: str, more: int = 2) -> str:
    """Returns a value in their unit, with a few more digits than they wrote."""
    if not isinstance(value, float | complex):
        return one_line(shown_value(value, figure.unit, lang=lang))
    number = figure.unit.from_si(value)
    parts = (number.real, number.imag) if isinstance(number, complex) else (number,)
    digits = min(max(figure.digits + more, SIGNIFICANT), _MOST_DIGITS)
    return number_text([rounded(part, least=digits) for part in parts])


def _off(finding: Finding) -> str:
    is_plain = finding.status == "agrees" and not finding.needs_rounding
    if is_plain or not finding.figure.step or not finding.expected:
        return ""
    expected = as_complex(finding.expected)
    share = 100 * (as_complex(finding.figure.value) - expected) / expected
    return f"{signed(abs(share) if isinstance(share, complex) else share)} %"


def _status(claimed: MatchedFile, finding: Finding, say: Phrases) -> str:
    if finding.status == "agrees" and claimed.has_taken(finding.figure):
        return say("taken")
    if finding.status == "follows" and finding.causes:
        names = say.listed([each.name for each in finding.causes], 4)
        return say("blocked_by" if finding.recomputed is None else "follows_from", names=names)
    if finding.has_too_few_digits:
        unit = finding.figure.unit
        return say("too_few_digits", allowance=with_unit([rounded(unit.from_si(finding.allowance), 2)], unit))
    if finding.status == "agrees" and finding.rounded_early:
        return say("rounded_early", name=finding.rounded_early)
    return say("by_carrying" if finding.needs_rounding else finding.status)


def _account(trace: Trace, finding: Finding, say: Phrases) -> Iterator[str]:
    figure, entry = finding.figure, trace.entries[finding.figure.address.path]

    def quantity(number: str) -> str:
        return f"{number} {figure.unit.pretty}".strip()

    if about := one_line(entry.display.about.text(say.lang)):
        yield about
    claimed, recomputed = (
        quantity(_own(figure, say.lang)),
        quantity(_beside(figure, finding.recomputed, say.lang)),
    )
    if figure.is_doubtful:
        yield say("doubtful", label=one_line(_label(figure.written)))
    if is_stated(entry):
        yield say("input_differs", claimed=claimed, expected=recomputed)
    elif finding.recomputed is None and finding.expected is None:
        yield say("other_branch", claimed=claimed)
    elif finding.recomputed is None:
        yield say("no_result", claimed=claimed)
    else:
        yield say("differs", claimed=claimed, recomputed=recomputed)
        if finding.allowance:
            yield say(
                "allowance",
                allowance=with_unit([rounded(figure.unit.from_si(finding.allowance), 2)], figure.unit),
            )
    for place, slip in enumerate(finding.slips):
        yield say("other_slip" if place else "slip", slip=slip_in_words(slip, say))
    if finding.is_cut_short:
        yield say("cut_short")
    if finding.unlisted:
        yield say("unlisted", names=say.listed(finding.unlisted))


def slip_in_words(slip: Slip, say: Phrases) -> str:
    part = one_line(slip.part)
    if not slip.factor:
        text = say(f"slip_{slip.kind}", part=part)
        return say("slip_within", slip=text, step=slip.step) if slip.step else text
    size = max(abs(slip.factor), 1 / abs(slip.factor))
    text = say(
        f"slip_{slip.kind}",
        size=say(
            "too_large" if slip.factor > 1 else "too_small", factor=number_text([rounded(size, least=3)])
        ),
    )
    return say("slip_of", slip=text, step=slip.step) if slip.step else text


def as_data(claimed: MatchedFile, findings: Sequence[Finding], lang: str) -> Json:
    """Numbers are in the unit of their figure."""
    say, trace, values = Phrases(lang, "audit"), claimed.trace, Json()
    for each in sorted(findings, key=lambda finding: finding.status == "agrees"):
        # A value that they wrote twice, with different figures, goes by its name where it is wrong.
        name = each.figure.name
        values[f"{name} @ {each.figure.written.place}" if name in values else name] = _finding_data(each, say)
    order = {each.figure.name: None for each in findings}
    return {
        "format": FORMAT,
        "method": trace.plan.spec.name,
        "fingerprint": trace.fingerprint,
        "ok": all(each.status == "agrees" for each in findings),
        "counts": _counts(findings),
        "origins": [each.figure.name for each in findings if each.status == "origin"],
        "values": order | values,
        "their_inputs": list(claimed.inputs),
        "unmatched": [
            _written_data(each.written) | {"perhaps": list(each.rivals), "reason": _why_unmatched(each, say)}
            for each in claimed.unmatched
        ],
    }


def _written_data(written: TheirValue) -> Json:
    cell = {"cell": written.place} if written.cell else {}
    return {"line": written.span.line, **cell, "theirs": written.title}


def _finding_data(finding: Finding, say: Phrases) -> Json:
    figure = finding.figure

    def plain(value: Value) -> object:
        return None if value is None else value_data(value, Type.of_unit(figure.unit))["value"]

    data: Json = {
        "status": finding.status,
        "claimed": plain(figure.value),
        "expected": plain(finding.expected),
        "unit": unit_text(figure.unit),
        **_written_data(figure.written),
        "matched_by": figure.ground,
    }
    if finding.status != "agrees" or finding.needs_rounding:
        data["recomputed"] = plain(finding.recomputed)
    if finding.has_too_few_digits:
        data |= {"too_few_digits": True, "allowance": plain(finding.allowance)}
    if finding.rounded_early:
        data["rounded_early"] = finding.rounded_early
    if finding.status == "follows":
        data["follows_from"] = [each.name for each in finding.causes]
    if finding.status == "origin":
        data["allowance"] = plain(finding.allowance)
        data["slips"] = [
            {key: part for key, part in slip._asdict().items() if part} | {"text": slip_in_words(slip, say)}
            for slip in finding.slips
        ]
        data["unlisted"] = list(finding.unlisted)
    return data
