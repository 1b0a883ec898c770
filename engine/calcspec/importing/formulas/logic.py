"""This module holds Excel's comparisons, and its functions that choose a value or test what kind it is."""

from __future__ import annotations

from collections.abc import Callable

from calcspec.importing.formulas import terms
from calcspec.importing.formulas.failures import fails, without_failures
from calcspec.importing.formulas.grids import RuleContext
from calcspec.importing.formulas.terms import (
    FAIL,
    FALSE,
    ONE,
    Term,
    all_of,
    any_of,
    as_number,
    as_text,
    as_truth,
    choice,
    is_filled,
    is_number,
    is_word,
    joined,
    negation,
    number,
    text,
    truth,
)
from calcspec.importing.remarks import Untranslatable


def compared(context: RuleContext, sign: str, left: Term, right: Term) -> Term:
    """Returns the comparison as Excel makes it, in which any word is greater than any number."""
    if left is FAIL or right is FAIL:
        return FAIL
    if sign in ("=", "<>"):
        is_equal = _equal(context, left, right)
        return is_equal if sign == "=" else negation(is_equal)
    if left.kind == right.kind == "text":
        raise Untranslatable("text_as_number")
    greater, lesser = (left, right) if ">" in sign else (right, left)
    holds = terms.relation(sign, as_number(left), as_number(right))
    return any_of(is_word(greater), all_of(negation(is_word(lesser)), holds))


def _equal(context: RuleContext, left: Term, right: Term) -> Term:
    if (right.kind == "text" and left.kind != "text") or right.kind == "blank":
        left, right = right, left
    if left.kind == "blank" and (right.op == "constant" or right.kind in ("text", "blank")):
        return _equal(context, text(""), right) if right.kind == "text" else truth(not right.number)
    if left.kind == "text":
        if right.kind == "mixed":
            return _same_word(context, terms.note_of(right), terms.note_of(left))
        if right.op == "pick" and left == text("") and right.kind == "number":
            return negation(is_filled(right))
        return _same_word(context, left, as_text(right)) if right.kind in ("text", "blank") else FALSE
    if "truth" in (left.kind, right.kind):
        if left.kind != right.kind:
            return FALSE
        left, right = (right, left) if left.op == "constant" else (left, right)
        return choice(right, left, negation(left))
    are_numbers = [negation(is_word(each)) for each in (left, right)]
    return all_of(*are_numbers, terms.relation("==", as_number(left), as_number(right)))


def _same_word(context: RuleContext, left: Term, right: Term) -> Term:
    """Excel ignores capitals and a spec does not, so the test lists each spelling that the book has."""
    left, right = (right, left) if left.op == "constant" else (left, right)
    if right.op != "constant":
        return terms.same_text(left, right)
    spellings = {right.word, *context.around.spellings(right.word), *(terms.words_of(left) or ())}
    return terms.is_among(left, sorted(each for each in spellings if each.lower() == right.word.lower()))


def _first_that_holds(context: RuleContext, *parts: Term) -> Term:
    """The parts are pairs of a condition and its result. A last part without a pair is the default."""
    if len(parts) < 2:
        return parts[0] if parts else FAIL
    return choice(as_truth(parts[0]), parts[1], _first_that_holds(context, *parts[2:]))


def _switch(context: RuleContext, key: Term, *parts: Term) -> Term:
    tests = list(parts)
    tests[:-1:2] = [compared(context, "=", key, each) for each in parts[:-1:2]]
    return _first_that_holds(context, *tests)


def _choose(context: RuleContext, key: Term, *parts: Term) -> Term:
    numbered = (each for place, part in enumerate(parts, 1) for each in (number(place), part))
    return _switch(context, context.numeric(key), *numbered)


def _unless_error(_: RuleContext, term: Term, other: Term) -> Term:
    return choice(fails(term), other, without_failures(term))


OF_ANY_KIND: dict[str, Callable[..., Term]] = {
    "IFS": _first_that_holds,
    "SWITCH": _switch,
    "CHOOSE": _choose,
    "NOT": lambda _, term: negation(as_truth(term)),
    "EXACT": lambda _, one, other: terms.same_text(joined(one), joined(other)),
    "ISBLANK": lambda _, term: negation(is_filled(term)),
    "ISNUMBER": lambda _, term: all_of(negation(fails(term)), is_number(term)),
    "ISTEXT": lambda _, term: is_word(term),
    "ISLOGICAL": lambda _, term: truth(term.kind == "truth"),
    "N": lambda _, term: as_number(term),
    "SINGLE": lambda _, term: term,
    "TYPE": lambda _, term: choice(fails(term), number(16), choice(is_word(term), number(2), ONE)),
    **dict.fromkeys(("ISERROR", "ISERR", "ISNA"), lambda _, term: fails(term)),
    **dict.fromkeys(("IFERROR", "IFNA"), _unless_error),
    **dict.fromkeys(("CONCATENATE", "CONCAT"), lambda _, *parts: joined(*parts)),
}
