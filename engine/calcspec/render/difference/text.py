"""This module writes a difference as text: what turned and moved comes first, then the changes that did it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from calcspec.evaluate.addresses import name_of
from calcspec.evaluate.trace import Entry, Verdict
from calcspec.formula.values import as_table
from calcspec.numbers import NOTHING, shown_value
from calcspec.plan.declarations import type_of_input
from calcspec.render.difference.values import OldAndNew, Side, percent
from calcspec.render.terminal import Phrases, columns, one_line
from calcspec.review.difference import Difference
from calcspec.review.difference.causes import Causes
from calcspec.review.difference.changes import Change, InputValue
from calcspec.review.difference.moves import Move, VerdictChange
from calcspec.units import PURE

_MOST_STEPS = 30
_MOST_CELLS = 12
_MOST_CAUSES = 12
_MOST_CELLS_AS_CAUSES = 4
_LONGEST_PROSE = 160
_PRINTED_ONLY = ("wording", "project", "exhibit", "example")


def difference_text(result: Difference, lang: str) -> str:
    return "\n".join(_DifferenceWriter(result, Phrases(lang, "diff")).lines()) + "\n"


class _DifferenceWriter:
    def __init__(self, result: Difference, say: Phrases) -> None:
        self.result, self.say = result, say

    def lines(self) -> Iterator[str]:
        result, say = self.result, self.say
        yield say("heading", old=one_line(result.old.name), new=one_line(result.new.name))
        if result.example:
            yield say("example_taken", example=one_line(result.example))
        yield from (say("record", record=each.name, names=one_line(each.new)) for each in self._of("record"))
        yield self._summary()
        turns = sorted(result.turns, key=lambda turn: not turn.has_turned)
        steps = [move for move in result.moves if not move.is_result]
        of_method = [each for each in result.changes if each.kind not in ("record", "input", *_PRINTED_ONLY)]
        more = ["  " + say("more", count=len(steps) - _MOST_STEPS)] * (len(steps) > _MOST_STEPS)
        chapters = {
            "inputs": columns([row for each in self._of("input") for row in self._quantities(each)], "lrllr"),
            "method": [line for each in of_method for line in self._change(each)],
            "verdicts": columns([self._turn(turn) for turn in turns], "llllll"),
            "results": columns([self._move(move) for move in result.moves if move.is_result], "lrllrl"),
            "steps": columns([self._move(move) for move in steps[:_MOST_STEPS]], "lrllrl") + more,
            "printed": [line for each in self._of(*_PRINTED_ONLY) for line in self._change(each)],
        }
        for key, lines in chapters.items():
            if lines:
                yield from ("", say(f"head_{key}"), *lines)

    def _of(self, *kinds: str) -> list[Change]:
        return [each for each in self.result.changes if each.kind in kinds]

    def _summary(self) -> str:
        result, say = self.result, self.say
        if not result.is_computed and (result.errors or not result.is_same):
            return say("failed" if result.errors else "not_computed")
        if result.is_same:
            return say("same")
        if not result.moves and not result.turns and len(set(result.verdicts)) == 1:
            return say("nothing_moved")
        moved, turned = (
            sum(move.is_result for move in result.moves),
            sum(turn.has_turned for turn in result.turns),
        )
        old, new = (Phrases(say.lang, "verdict")(each or "none") for each in result.verdicts)
        return say("summary", results=moved, turned=turned, old=old, new=new)

    def _quantities(self, change: Change) -> Iterator[list[str]]:
        sides = change.old, change.new
        whole = OldAndNew(change.name, *(_of_input(each) if each else Side() for each in sides))
        parts = list(whole.parts()) or [whole]
        for part in parts[:_MOST_CELLS]:
            old, new = (
                self.say("not_given")
                if not side
                else self.say("is_default", value=text)
                if side.is_default
                else text
                for side, text in zip(sides, part.texts(self.say.lang, given=True), strict=True)
            )
            yield [part.name, old, "→", new, part.percentage()]
        if len(parts) > _MOST_CELLS:
            yield [change.name, "", "", self.say("more", count=len(parts) - _MOST_CELLS), ""]

    def _change(self, change: Change) -> Iterator[str]:
        what = self.say(f"kind_{change.kind}", name=one_line(change.name)).strip()
        place = f"  ({one_line(change.place)})" if change.place else ""
        yield "  " + self.say(f"status_{change.status}", what=what) + place
        if change.kind == "default":
            yield from ("    " + line for line in columns(list(self._quantities(change)), "lrllr"))
            return
        is_prose = change.kind in _PRINTED_ONLY
        old, new = (
            [one_line(line) for line in ([text] if is_prose else text.split("\n")) if line]
            for text in (change.old, change.new)
        )
        if is_prose and old and new:
            old, new = _where_they_part(old[0], new[0])
        is_reordered = sorted(old) == sorted(new)
        for mark, lines, others in (("-", old, new), ("+", new, old)):
            yield from (f"      {mark} {line}" for line in lines if is_reordered or line not in others)

    def _because(self, causes: Causes, shares: Mapping[Change, str] | None = None) -> str:
        certain = [self._cause(each, causes) + (shares or {}).get(each, "") for each in causes.certain]
        possible = [self._cause(each, causes) for each in causes.possible]
        kinds = (("because", certain), ("perhaps_too" if certain else "perhaps", possible))
        return "".join(
            self.say(key, causes=self.say.listed(names, _MOST_CAUSES)) for key, names in kinds if names
        )

    def _cause(self, cause: Change, causes: Causes) -> str:
        if 0 < len(cells := causes.cells.get(cause, [])) <= _MOST_CELLS_AS_CAUSES:
            return one_line(self.say.listed(cells))
        return cause.name if cause.kind == "input" else self.say(f"kind_{cause.kind}", name=cause.name)

    def _move(self, move: Move) -> list[str]:
        sides = move.old, move.new
        name = name_of(next(each for each in sides[::-1] if each))
        whole = OldAndNew(name, *(_of_entry(each) if each else Side() for each in sides))
        parts = list(whole.parts()) or [whole]
        part = max(parts, key=lambda each: abs(each.gap()) if each.are_alike else -1)
        comparison = self.result.comparison if len(parts) > 1 else None
        causes = comparison.causes_at(move, part.name) if comparison else move.causes
        shares = {cause: f" ({self._share(move, gap)})" for cause, gap in move.shares.items()}
        notes = [self._because(causes, shares)]
        if len(parts) > 1:
            notes.append(self.say("largest_of", count=f"{len(parts):,}"))
        old, new = part.texts(self.say.lang)
        return [part.name, old, "→", new, part.percentage(), " ".join(filter(None, notes))]

    def _share(self, move: Move, gap: float) -> str:
        if (share := move.relative(gap)) is not None:
            return self.say("alone", change=percent(share))
        return self.say(
            "alone", change="+" * (gap > 0) + shown_value(gap, move.new.unit if move.new else PURE)
        )

    def _turn(self, turn: VerdictChange) -> list[str]:
        sides = turn.old, turn.new
        ratios = OldAndNew("", *map(Side, turn.ratios)).texts(self.say.lang)
        verdicts = zip(map(self._verdict, sides, ratios), turn.failing, strict=True)
        old, new = (text + f" [{one_line('; '.join(rows))}]" * bool(rows) for text, rows in verdicts)
        name = self.say(f"kind_{turn.kind}", name=turn.path)
        return [
            name,
            old,
            "→",
            new,
            self.say("turned") if turn.has_turned else "",
            self._because(turn.causes),
        ]

    def _verdict(self, verdict: Verdict | None, ratio: str) -> str:
        if verdict is None or verdict.ok is None:
            return self.say("not_made" if verdict.awaits else "not_applicable") if verdict else NOTHING
        if verdict.ratio is not None and ratio == "1" != f"{verdict.ratio:.11g}":
            ratio = f"{verdict.ratio:.11g}"
        return ("OK" if verdict.ok else "NG") + ("" if verdict.ratio is None else f" ({ratio})")


def _of_entry(entry: Entry) -> Side:
    return Side(entry.value, entry.type, [entry.row_names(axis) for axis in range(max(entry.type.rank, 1))])


def _of_input(given: InputValue) -> Side:
    key = given.declared.key
    names = [list(map(str, as_table(given.value).columns[key].entries()))] if key else []
    return Side(given.value, type_of_input(given.declared), names)


def _where_they_part(old: str, new: str) -> tuple[list[str], list[str]]:
    """For long prose, this keeps the stretch that starts just before the first difference."""
    same = next(
        (k for k, pair in enumerate(zip(old, new, strict=False)) if pair[0] != pair[1]),
        min(len(old), len(new)),
    )
    start = max(same - 40, 0) if max(len(old), len(new)) > _LONGEST_PROSE else 0
    one, other = (
        "…" * bool(start) + text[start : start + _LONGEST_PROSE] + "…" * (len(text) > start + _LONGEST_PROSE)
        for text in (old, new)
    )
    return [one], [other]
