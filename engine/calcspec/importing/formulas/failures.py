"""This module works out when a term would give an error in Excel, as IFERROR and NA() need to know."""

from __future__ import annotations

from collections.abc import Iterator

from calcspec.formula.functions import FUNCTIONS
from calcspec.importing.formulas import terms
from calcspec.importing.formulas.parsing import ARITHMETIC
from calcspec.importing.formulas.terms import FAIL, ONE, TRUE, ZERO, Term, all_of, any_of, negation, relation

_REFUSED = {
    "SQRT": [("<", 0)],
    **{name: [("<=", 0)] for name in ("LN", "LOG10")},
    **{name: [("<", -1), (">", 1)] for name in ("ASIN", "ACOS")},
}
"""Excel's function gives #NUM! for these arguments."""


def is_found(term: Term) -> Term:
    """Returns the condition that a search, which is a `match` or a `reduce`, has an entry to give."""
    if term.op == "match":
        return Term("in", term.args, "truth")
    return relation(">", terms.reduction("sum", term.args[0], ONE, term.args[2]), ZERO)


def has_failure(term: Term) -> bool:
    """Returns whether the term spells out an error in some branch."""
    return term is FAIL or (term.op != "vector" and any(map(has_failure, term.args)))


def fails(term: Term, is_written: bool = False) -> Term:
    """Returns the condition for an error in Excel. With `is_written`, only errors that the formula spells out count."""
    if term is FAIL or term.op in ("vector", "slice", "variable"):
        return terms.truth(term is FAIL)
    if term.op == "if":
        condition, then, otherwise = (fails(each, is_written) for each in term.args)
        return any_of(condition, terms.choice(without_failures(term.args[0]), then, otherwise))
    causes = [] if term.op == "reduce" else [fails(each, is_written) for each in term.args]
    if is_written:
        return any_of(*causes)
    args = [without_failures(each) for each in term.args]
    if term.op == "/":
        causes.append(relation("==", args[1], ZERO))
    elif term.op == "^" and not (terms.fixed_number(args[1]) or 0.0).is_integer():
        causes.append(relation("<", args[0], ZERO))
    elif term.op == "call":
        causes += [
            relation(sign, args[0], terms.number(end))
            for sign, end in _REFUSED.get(FUNCTIONS[term.word].excel, ())
        ]
    elif term.op == "match" or (term.op == "reduce" and term.word != "sum" and term.args[2] != TRUE):
        causes.append(negation(is_found(term)))
    elif term.op == "pick" and args[1].op not in ("match", "reduce", "variable"):
        causes.append(relation(">", args[1], terms.number(len(args[0].args))))
    if term.op in ARITHMETIC or (term.op == "call" and FUNCTIONS[term.word].arrays == "entrywise"):
        causes[:0] = [negation(terms.is_number(each._replace(kind="mixed"))) for each in args if each.words]
    return any_of(*causes)


def outcomes(term: Term, condition: Term = TRUE) -> Iterator[tuple[Term, Term]]:
    """Yields each result with its condition, of which the first that holds counts. None holds where the term fails."""
    if term.op == "if" and has_failure(term) and not has_failure(term.args[0]):
        test, then, otherwise = term.args
        yield from outcomes(then, all_of(condition, test))
        may_fall_through = has_failure(then) and term.word != "exclusive"
        yield from outcomes(otherwise, all_of(condition, negation(test)) if may_fall_through else condition)
    elif term is not FAIL:
        yield all_of(condition, negation(fails(term, is_written=True))), without_failures(term)


def without_failures(term: Term) -> Term:
    if term.op == "if" and any(each is FAIL for each in term.args[1:]):
        return without_failures(term.args[2] if term.args[1] is FAIL else term.args[1])
    return term.over(map(without_failures, term.args)) if term.args and term.op != "vector" else term
