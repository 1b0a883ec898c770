"""This module recognises the cells that say OK or NG, and makes checks of them."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Sequence

from calcspec.files.book import Cell
from calcspec.importing.formulas import terms
from calcspec.importing.formulas.failures import without_failures
from calcspec.importing.formulas.terms import TRUE, Term
from calcspec.importing.model import ImportedCheck, Series, SeriesCase
from calcspec.importing.reading.wording import plain

_PASSES = re.compile(
    r"(?i)\W*(?:o\.? ?k(?:ay)?|pass(?:ed|es)?|safe|adequate|satisfactory|satisfied|good|[○〇◯✓✔]|合格|可|適|適合|良|満足)"
    r"(?![^\W\d_]).*"
)
_FAILS = re.compile(
    r"(?i)\W*(?:n\.? ?g|no good|not\b.*|fail\w*|unsafe|inadequate|unsatisfactory|out|[×✕✗✘x]|不合格|不可|不適|不適合|否)"
    r"(?![^\W\d_]).*"
)


def is_pass(word: str) -> bool:
    return bool(_PASSES.fullmatch(plain(word)))


def is_silent(word: str) -> bool:
    """Returns whether the word of a verdict's cell says that the check does not apply."""
    return not plain(word).strip("-−―—ー ") or plain(word).upper() == "N/A"


def is_verdict(word: str) -> bool:
    return is_pass(word) or bool(_FAILS.fullmatch(plain(word)))


def _opening(term: Term) -> Term:
    """A verdict such as `"NG: " & ratio` is judged by the words that it opens with."""
    if term.op == "if":
        return terms.through_branches(term, _opening) or term
    return term.args[0] if term.op == "join" and term.args[0].op == "constant" else term


def checks_of(series: Series, cases: Sequence[SeriesCase], held: Container[Cell]) -> Iterator[ImportedCheck]:
    for whole, indices in cases:
        term = _opening(without_failures(whole))
        words = sorted(terms.words_of(term) or ())
        if any(map(is_pass, words)) and not all(is_pass(each) or is_silent(each) for each in words):
            that, moot = (
                terms.is_among(terms.as_text(term), filter(test, words)) for test in (is_pass, is_silent)
            )
            if that.op != "constant":
                yield ImportedCheck(series, indices, that, terms.negation(moot))
    # A held verdict still counts. Otherwise the spec could say OK where the book says NG.
    for index, cell in enumerate(series.cells, 1):
        if cell and cell in held and is_verdict(cell.text):
            word = terms.text(str(cell.value) if is_pass(cell.text) else "OK")
            entry = Term("cell", kind="text", cell=cell, moves=True, word="typed" if cases else "")
            yield ImportedCheck(series, [index], Term("==", (entry, word), "truth"), TRUE)


def saved_verdict(check: ImportedCheck) -> bool:
    words = [cell.text for index in check.indices if (cell := check.series.cells[index - 1])]
    return all(is_pass(each) or is_silent(each) for each in words)
