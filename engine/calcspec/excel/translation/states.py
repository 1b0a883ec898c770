"""This module writes the formulas that speak of the calculation as a whole: each step's state, the verdicts and the banner."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from calcspec.excel.formulas.expressions import (
    ABSENT,
    FALSE,
    TRUE,
    Expr,
    all_of,
    any_of,
    call,
    choice,
    joined,
    literal,
    negation,
    or_else,
    working,
    written,
)
from calcspec.excel.translation.dependencies import Conditions, claim_key
from calcspec.excel.translation.items import Alert, ClaimFormulas, Item
from calcspec.excel.translation.workbook_state import WorkbookState

_VERDICTS = {"checks": ("ok", "ng"), "limits": ("met", "exceeded"), "requires": ("met", "excel_not_met")}


class States:
    def __init__(self, book: WorkbookState, words: Mapping[str, str]) -> None:
        self.book, self.words = book, words
        self.wanted = book.demand.wanted
        self.made = {each: self._made(each) for each in book.judgements}
        faults = [
            or_else(all_of([self.wanted(each.key), each.faulty]), False) if each.prefix else each.faulty
            for each in book.items
        ]
        faults += map(self._is_emptied, book.items)
        self.refused = working(any_of([*faults, self._any_fails("requires")]), "refused")
        stale = (self._is_stale(each.key, each.conditions) for each in (*book.entries(), *book.alerts))
        self.stale = working(any_of(stale), "stale")
        unjudged = (
            _is_error(self._verdict_of(each)) for each in book.judgements if each.claim.kind != "requires"
        )
        self.unavailable = working(any_of([*self._failed_goals(), *unjudged]), "incomplete")
        self.outside = self._any_fails("limits")
        # A check rests on what it reads, but not on the other results of a method that it reads from.
        self._checked = dict.fromkeys((key for key, _ in book.goals), FALSE) | {
            claim_key(each.path): self.made[each] for each in book.judgements if each.claim.kind != "requires"
        }

    def state(self, item: Item) -> Expr:
        fresh = all_of(item.conditions.fresh)
        if item.role == "input":
            is_missing = all_of([self.unavailable, self.wanted(item.key), negation(item.supplied)])
            return self._first(
                ("excel_not_allowed", item.faulty),
                ("excel_missing", any_of([is_missing, self._is_emptied(item)])),
                ("excel_stale", negation(fresh)),
                ("excel_unused", all_of([item.given, negation(self.wanted(item.key))])),
            )
        if item.role == "function":
            return literal("")
        is_unused = negation(self.wanted(item.key))
        if item.suffix == "given":
            is_unused = any_of([is_unused, negation(item.given)])
        elif item.path in self.book.trace.entries:
            # Its number stands on the sheet even if only prose reads it, so it must not look current when it is not.
            is_unused = all_of([is_unused, fresh])
        return self._first(
            ("not_applicable", negation(all_of(item.conditions.present))),
            ("excel_unused", is_unused),
            ("excel_not_allowed", item.faulty),
            ("excel_stale", negation(fresh)),
            ("excel_unavailable", item.has_failed()),
            may_fail=bool(item.conditions.present),
        )

    def state_of_claim(self, judgement: ClaimFormulas) -> Expr:
        return self._first(("excel_stale", self._is_stale(judgement.key, judgement.conditions)))

    def verdict(self, judgement: ClaimFormulas) -> Expr:
        """The verdict is never OK while the case is refused, or while what the claim reads is stale."""
        good, bad = (literal(self.words[key]) for key in _VERDICTS[judgement.claim.kind])
        passed = self._first(
            ("not_made", self._awaits(judgement)),
            otherwise=choice(self.made[judgement], good, literal(self.words["not_applicable"])),
        )
        found = choice(self._verdict_of(judgement), passed, bad)
        is_requirement = judgement.claim.kind == "requires"
        return self._first(
            ("excel_refused", FALSE if is_requirement else self.refused),
            ("excel_stale", self._is_stale(judgement.key, judgement.conditions)),
            otherwise=or_else(found, self.words["not_applicable" if is_requirement else "excel_unavailable"]),
        )

    def failing_rows(self, judgement: ClaimFormulas) -> Expr:
        gap = literal(self.words["semicolon"])
        names = joined(choice(holds, literal(""), joined([gap, name])) for name, holds in judgement.rows)
        start = len(self.words["semicolon"]) + 1
        listed = call(
            "MID", [names, literal(start), literal(32767)], lambda text, *_: text[start - 1 :], "text"
        )
        return self.if_made(judgement, choice(judgement.holds, literal(ABSENT), listed))

    def if_made(self, judgement: ClaimFormulas, expr: Expr) -> Expr:
        return or_else(choice(self.made[judgement], expr, literal(ABSENT)), ABSENT)

    def overall(self) -> Expr:
        checks = (self.made[each] for each in self.book.judgements if each.claim.kind == "checks")
        return self._first(
            ("excel_refused", self.refused),
            ("excel_stale", self.stale),
            ("excel_unavailable", self.unavailable),
            (
                "verdict_NG",
                any_of([self._any_fails("checks"), self.outside, literal(bool(self.book.refuted))]),
            ),
            ("verdict_incomplete", any_of([self.waiting(), self.doubted()])),
            ("verdict_OK", any_of(checks)),
            otherwise=literal(self.words["verdict_none"]),
        )

    def waiting(self) -> Expr:
        """Returns a formula for whether a check or a limit is not made for want of an input."""
        uses = (all_of([self.wanted(key), or_else(waits, False)]) for key, waits in self.book.left_out)
        found = any_of([*map(self._awaits, self.book.judgements), *uses])
        return TRUE if self.book.trace.not_made and not found.value else working(found, "waiting")

    def doubted(self) -> Expr:
        """Returns a formula for whether a check or a limit rests on a doubtful reading."""
        doubts = (each for each in self.book.alerts if each.caution.level == "doubt")
        found = any_of(all_of([self.is_raised(each), self._is_rested_on(each)]) for each in doubts)
        return TRUE if self.book.trace.doubted and not found.value else working(found, "doubted")

    def is_raised(self, alert: Alert) -> Expr:
        is_reached = (
            any_of(map(self.wanted, alert.subjects)) if alert.needs_subject and alert.subjects else TRUE
        )
        return working(all_of([self.wanted(alert.key), is_reached, alert.holds]), "warning")

    def state_of_alert(self, alert: Alert) -> Expr:
        return self._first(
            ("excel_stale", self._is_stale(alert.key, alert.conditions)),
            ("excel_warning", self.is_raised(alert)),
            otherwise=literal(self.words["not_applicable"]),
        )

    def reasons(self) -> Expr:
        """Returns what the overall verdict alone does not say, in a few words."""
        return self._first(
            ("excel_outside", self.outside),
            ("excel_waiting", self.waiting()),
            ("excel_doubted", self.doubted()),
            ("excel_warned", any_of(map(self.is_raised, self.book.alerts))),
        )

    def state_of_table(self, conditions: Conditions) -> Expr:
        return self._first(
            ("not_applicable", negation(or_else(all_of(conditions.present), True))),
            ("excel_stale", negation(or_else(all_of(conditions.fresh), False))),
        )

    def state_of_snapshot(self) -> Expr:
        """A picture or a sentence about the original inputs is stale once any input changes."""
        return self._first(("excel_stale", negation(self.book.unchanged(-1))))

    def banner(self) -> Expr:
        return self._first(
            ("excel_banner_refused", self.refused),
            ("excel_banner_stale", self.stale),
            ("excel_banner_unavailable", self.unavailable),
            ("excel_banner_changed", negation(self.book.unchanged(-1))),
        )

    def _first(self, *cases: tuple[str, Expr], otherwise: Expr | None = None, may_fail: bool = False) -> Expr:
        """Returns the words of the first case that holds."""
        found = otherwise or literal("")
        for key, holds in reversed(cases):
            found = choice(holds, literal(self.words[key]), found)
        return or_else(found, self.words["excel_unavailable"]) if found.value is None or may_fail else found

    def _awaits(self, judgement: ClaimFormulas) -> Expr:
        return working(all_of([self.wanted(judgement.key), judgement.awaits]), "waiting", judgement.path)

    def _is_rested_on(self, alert: Alert) -> Expr:
        if not alert.subjects:
            return any_of(or_else(made, True) for made in self.made.values())
        return any_of(or_else(self.book.demand.read_by(each, self._checked), True) for each in alert.subjects)

    def _is_emptied(self, item: Item) -> Expr:
        return FALSE if item.emptied is FALSE else all_of([item.emptied, self.wanted(item.key)])

    def _made(self, judgement: ClaimFormulas) -> Expr:
        return working(choice(self.wanted(judgement.key), judgement.made, FALSE), "applies", judgement.path)

    def _verdict_of(self, judgement: ClaimFormulas) -> Expr:
        return working(choice(self.made[judgement], judgement.holds, literal(True)), "holds", judgement.path)

    def _any_fails(self, kind: str) -> Expr:
        alike = (each for each in self.book.judgements if each.claim.kind == kind)
        return any_of(negation(or_else(self._verdict_of(each), True)) for each in alike)

    def _is_stale(self, key: str, conditions: Conditions) -> Expr:
        if not conditions.fresh:
            return FALSE
        return all_of(
            [
                self.wanted(key),
                or_else(all_of(conditions.present), True),
                negation(or_else(all_of(conditions.fresh), True)),
            ]
        )

    def _failed_goals(self) -> Iterable[Expr]:
        by_path: dict[str, list[Item]] = {}
        for item in self.book.items:
            if item.role != "input" and item.suffix != "given":
                for path in {item.path, item.prefix + item.name.partition(".")[0]}:
                    by_path.setdefault(path, []).append(item)
        for key, path in self.book.goals:
            yield all_of([self.wanted(key), any_of(item.has_failed() for item in by_path.get(path, ()))])


def _is_error(truth: Expr) -> Expr:
    if truth.fixed:
        return literal(truth.value is None)
    return written("NOT(ISLOGICAL({0}))", [truth], truth.value is None, "truth")
