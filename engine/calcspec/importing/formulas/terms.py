"""This module holds terms, which are formulas over cells that our language can express.

Whatever is certain is worked out at once. A cell of Excel may hold a number in one case and a word in another, which
no value of ours can. Such a term is `mixed`. It is split into a number, which is 0 for a word, and a note, which is
'' for a number.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Literal, NamedTuple

from calcspec.files.book import Cell
from calcspec.importing.remarks import Untranslatable
from calcspec.units import Unit

Kind = Literal["number", "text", "truth", "mixed", "blank", "error"]
EMPTY = "(empty)"
"""This is the note of a cell whose formula gives the empty text."""
NUMBER = re.compile(r"\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?\s*")
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
_OPPOSITES = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


class Term(NamedTuple):
    op: str
    """This is an operator, `constant`, `pi`, `cell`, `vector`, `call`, `if`, or one of the following.

    `fail` is an error. A `slice` is the cells from its first argument to its second. `pick` takes an entry of a vector,
    and `match` finds the place of a word in one. A `variable` counts between its arguments, and `reduce` gives the sum,
    minimum or maximum over a variable, a term and a condition. A `position` is the cell's own row or column. `join`
    joins words, and a `figure` is a number that TEXT has formatted.
    """
    args: tuple[Term, ...] = ()
    kind: Kind = "number"
    number: float = 0
    word: str = ""
    """This is the text of a constant, the name of a function, or the part of a cell that is meant: `note` or `typed`.

    An `if` is `one-sided` if Excel's has no third argument, and `exclusive` if no later test can hold with its own.
    """
    cell: Cell | None = None
    moves: bool = False
    """This is true if the next entry of the table reads the next cell."""
    words: frozenset[str] | None = None
    """These are all the words that a cell can hold, if they are known."""
    unit: Unit | None = None

    def walk(self) -> Iterator[Term]:
        stack = [self]
        while stack:
            yield (term := stack.pop())
            stack += reversed(term.args)

    def over(self, args: Iterable[Term]) -> Term:
        """Returns the same operation on other arguments."""
        return Term(self.op, tuple(args), *self[2:])


def number(value: float) -> Term:
    return Term("constant", (), "number", float(value))


def text(word: str) -> Term:
    return Term("constant", kind="text", word=word)


TRUE, FALSE = Term("constant", kind="truth", number=1), Term("constant", kind="truth")
ZERO, ONE, PI, FAIL = number(0), number(1), Term("pi"), Term("fail", kind="error")


def truth(value: bool) -> Term:
    return TRUE if value else FALSE


def fixed_number(term: Term) -> float | None:
    if term.op == "neg" and (inner := fixed_number(term.args[0])) is not None:
        return -inner
    return term.number if term.op == "constant" and term.kind != "text" else None


def calculated(term: Term, samples: Mapping[Term, float] | None = None) -> float | None:
    """Returns the value of plain arithmetic on fixed numbers and on the terms of `samples`, or else None."""
    if samples and term in samples:
        return samples[term]
    if term.op not in _OPERATIONS:
        return float(term.number) if term.op == "position" else fixed_number(term)
    left, right = (calculated(each, samples) for each in term.args)
    if left is None or right is None or (term.op == "/" and not right):
        return None
    return float(_OPERATIONS[term.op](left, right))


def operation(sign: str, *args: Term) -> Term:
    return FAIL if FAIL in args else Term(sign, args)


def call(name: str, *args: Term) -> Term:
    return FAIL if FAIL in args else Term("call", args, word=name)


def shifted(term: Term, by: float) -> Term:
    """Returns an index plus a fixed number."""
    if (known := fixed_number(term)) is not None:
        return number(known + by)
    if term.op in ("+", "-") and (known := fixed_number(term.args[1])) is not None:
        return shifted(term.args[0], by + (known if term.op == "+" else -known))
    return operation("+" if by > 0 else "-", term, number(abs(by))) if by else term


def total(terms: Iterable[Term], sign: str = "+") -> Term:
    found = None
    for each in terms:
        found = each if found is None else operation(sign, found, each)
    return found or ZERO


def negation(term: Term) -> Term:
    if term is FAIL or term.op == "constant":
        return term if term is FAIL else truth(not term.number)
    if term.op in _OPPOSITES:
        return term._replace(op=_OPPOSITES[term.op])
    return term.args[0] if term.op == "not" else Term("not", (term,), "truth")


def logic(word: str, terms: Iterable[Term]) -> Term:
    deciding, parts = truth(word == "or"), list[Term]()
    for each in terms:
        if each is FAIL or each == deciding:
            return each
        if each.op != "constant" and each not in parts:
            parts += each.args if each.op == word else [each]
    return Term(word, tuple(parts), "truth") if len(parts) > 1 else parts[0] if parts else negation(deciding)


def all_of(*terms: Term) -> Term:
    return logic("and", terms)


def any_of(*terms: Term) -> Term:
    return logic("or", terms)


def joint_kind(terms: Iterable[Term]) -> Kind:
    kinds = {each.kind for each in terms} - {"error", "blank"}
    if len(kinds) == 1:
        return kinds.pop()
    return "mixed" if kinds & {"text", "mixed"} else "number"


def choice(condition: Term, then: Term, otherwise: Term) -> Term:
    if condition is FAIL or condition.op == "constant":
        return FAIL if condition is FAIL else then if condition.number else otherwise
    if then == otherwise:
        return then
    kind = joint_kind((then, otherwise))
    is_logic = kind == "truth" and then.kind == otherwise.kind and "constant" in (then.op, otherwise.op)
    # Excel's AND and OR fail if any part does, so a test that calculates with a possible word keeps its IF.
    if is_logic and not any(
        each.words and each.kind == "number" for part in (then, otherwise) for each in part.walk()
    ):
        if then.op == "constant":
            return any_of(condition, otherwise) if then.number else all_of(negation(condition), otherwise)
        return any_of(negation(condition), then) if otherwise.number else all_of(condition, then)
    if kind == "number":
        then, otherwise = as_number(then), as_number(otherwise)
    return Term("if", (condition, then, otherwise), kind)


def vector(items: Iterable[Term]) -> Term:
    entries = tuple(items)
    # A header above a column of numbers is never the entry that is meant.
    is_header = [each.kind == "text" and each.words is None for each in entries[:3]] + [False]
    body = (
        entries[is_header.index(False) :] if any(each.kind == "number" for each in entries[:4]) else entries
    )
    return Term("vector", entries, joint_kind(body))


def pick(items: Term, index: Term) -> Term:
    if (place := fixed_number(index)) is not None:
        return items.args[int(place) - 1] if 1 <= place < len(items.args) + 1 else FAIL
    if index is FAIL or not items.args:
        return FAIL
    if items.args[0].op == "constant" and all(each == items.args[0] for each in items.args):
        return items.args[0]
    return Term("pick", (items, index), items.kind)


def through_branches(term: Term, change: Callable[[Term], Term]) -> Term | None:
    """Changes each outcome of a choice. It returns None if the term is not a choice."""
    if term.op == "if":
        return choice(term.args[0], change(term.args[1]), change(term.args[2]))
    if term.op == "pick":
        return pick(vector(map(change, term.args[0].args)), term.args[1])
    return term if term is FAIL else None


def as_number(term: Term) -> Term:
    if term.kind in ("number", "error"):
        return term
    if term.kind == "truth":
        return number(term.number) if term.op == "constant" else Term("if", (term, ONE, ZERO))
    if term.kind == "text":
        return ZERO
    return through_branches(term, as_number) or term._replace(kind="number")


def as_truth(term: Term) -> Term:
    if term.kind in ("truth", "error"):
        return term
    if term.kind == "text":
        raise Untranslatable("text_as_number")
    if term.op == "if" and term.args[1:] == (ONE, ZERO):
        return term.args[0]
    return relation("!=", as_number(term), ZERO)


def as_text(term: Term) -> Term:
    if term.kind == "blank":
        return text("")
    return (through_branches(term, as_text) or term) if term.op == "if" else term


def note_of(term: Term) -> Term:
    if term.kind not in ("text", "mixed"):
        return term if term is FAIL else text("")
    if term.op == "constant":
        return text(term.word or EMPTY)
    if term.op == "cell" and term.kind == "mixed":
        notes = term.words and frozenset(["", *(each or EMPTY for each in term.words)])
        return term._replace(kind="text", word="note", words=notes)
    return through_branches(term, note_of) or term


def is_number(term: Term) -> Term:
    if term.kind != "mixed":
        return truth(term.kind == "number")
    return same_text(note_of(term), text(""))


def is_word(term: Term) -> Term:
    return negation(is_number(term)) if term.kind == "mixed" else truth(term.kind == "text")


def is_filled(term: Term) -> Term:
    if term.op == "pick" and any(each.kind == "blank" for each in term.args[0].args):
        return as_truth(through_branches(term, lambda each: as_number(is_filled(each))) or ONE)
    return truth(term.kind != "blank")


def joined(*operands: Term) -> Term:
    """Returns the operands as one text, as Excel's `&` does."""
    parts = [part for each in operands for part in (each.args if each.op == "join" else [as_text(each)])]
    parts = [
        text(f"{each.number:.15g}") if (each.op, each.kind) == ("constant", "number") else each
        for each in parts
    ]
    if FAIL in parts:
        return FAIL
    if all(each.op == "constant" for each in parts):
        return text("".join(each.word for each in parts))
    return parts[0] if len(parts) == 1 and parts[0].kind == "text" else Term("join", tuple(parts), "text")


def words_of(term: Term) -> frozenset[str] | None:
    """Returns all the words that the term can give, or None if they are not known."""
    if term.kind not in ("text", "mixed"):
        return frozenset()
    if term.op == "constant":
        return frozenset([term.word])
    if term.op != "if":
        return term.words
    then, otherwise = map(words_of, term.args[1:])
    return None if then is None or otherwise is None else then | otherwise


def same_text(left: Term, right: Term) -> Term:
    if left is FAIL or right is FAIL:
        return FAIL
    if left.op == "constant":
        left, right = right, left
    if right.op != "constant":
        return Term("==", (left, right), "truth")
    if left.op == "if":
        return choice(left.args[0], *(same_text(as_text(each), right) for each in left.args[1:]))
    words = words_of(left)
    if words is not None and (right.word not in words or len(words) == 1):
        return truth(right.word in words)
    is_typed = left.cell is not None and not left.cell.formula
    return FALSE if is_typed and not right.word else Term("==", (left, right), "truth")


def is_among(term: Term, words: Iterable[str]) -> Term:
    return any_of(*(same_text(term, text(each)) for each in words))


def relation(sign: str, left: Term, right: Term) -> Term:
    """Returns a comparison of two numbers."""
    if left is FAIL or right is FAIL:
        return FAIL
    one, other = fixed_number(left), fixed_number(right)
    if one is not None and other is not None:
        return truth(RELATIONS[sign](one, other))
    return Term(sign, (left, right), "truth")


def variable(name: str, first: int, last: int) -> Term:
    return Term("variable", (number(first), number(last)), word=name)


def reduction(name: str, counter: Term, body: Term, condition: Term = TRUE) -> Term:
    if body is FAIL or condition is FAIL or condition == FALSE:
        return ZERO if name == "sum" and condition == FALSE else FAIL
    return Term("reduce", (counter, body, condition), word=name)
