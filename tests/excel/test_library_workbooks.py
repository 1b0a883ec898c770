"""Every library example, with its inputs changed and recalculated by LibreOffice, against the engine."""

import random
from functools import cache
from types import SimpleNamespace

import pytest

from calcspec import CalcError
from calcspec.evaluate.calculation import evaluate
from calcspec.formula.values import Array, Table
from calcspec.spec.library import library
from calcspec.spec.model import Supplied
from calcspec.spec.values import require_allowed
from support.library import (
    examples_of,
    library_output,
    library_report,
    library_trace,
    made_for_all,
)
from support.spreadsheets import Error, Workbook, differences, recalculated

EXAMPLES = [(method, example) for method in library() for example in examples_of(method)]


def varied(trace, seed):
    """The engine's run with most of the inputs a little changed, and those changes as they are typed."""
    chance, declared = random.Random(seed), trace.plan.spec.settable()
    for spread in (0.04, 0.004, 0.0004, 0.00004):
        supplied, typed = dict(trace.supplied), {}
        for name, each in declared.items():
            entry = trace.entries.get(name)
            if entry and (entry.origin == "given" or (entry.origin == "default" and not entry.equation)):
                value = scaled(entry.value, each, name, 1 + spread * chance.uniform(0.1, 1), typed)
                supplied |= {name: Supplied(value)} if value is not entry.value else {}
        try:
            return evaluate(trace.plan, supplied, exhibits=False), typed
        except CalcError:
            continue
    raise AssertionError("no change of the inputs is accepted")


def scaled(value, declared, name, factor, typed):
    if isinstance(value, Table):
        columns = value.columns.items()
        return (
            Table(
                {
                    key: scaled(each, declared.columns[key], f"{name}.{key}", factor, typed)
                    for key, each in columns
                }
            )
            if len(value)
            else value
        )
    if declared.kind != "number" or declared.choices or (isinstance(value, Array) and not len(value)):
        return value
    try:
        value = require_allowed(value * factor, declared)
    except CalcError:
        return value
    entries = value.entries() if isinstance(value, Array) else [value]
    typed[name] = [each and declared.unit.from_si(each) for each in entries]
    return value


@cache
def prepared(key):
    (method, example), number = key, EXAMPLES.index(key)
    # The library's own tests write the first example's workbook in Japanese, so that one is not written again.
    lang = "ja" if example == examples_of(method)[0] else ("en", "ja")[number % 2]
    trace, report = library_trace(method, example), library_report(method, example, lang)
    written = Workbook(library_output(method, example, lang, "xlsx").content)
    after, typed = varied(trace, number)
    file = written.changed({written.name_of(name, typed=True): each for name, each in typed.items()})
    return SimpleNamespace(trace=trace, after=after, written=written, words=report.words, file=file)


@pytest.fixture(params=EXAMPLES, ids="-".join)
def case(request):
    return prepared(request.param)


@pytest.fixture(scope="module")
def all_changed(request, tmp_path_factory):
    files = made_for_all(request, "case", lambda key: prepared(key).file)
    books = recalculated(list(files.values()), tmp_path_factory.mktemp("library")) if files else []
    return dict(zip(files.values(), books, strict=True))


def test_cached_values_are_the_engines(case):
    wrong, right = differences(case.written, case.trace)
    assert not wrong
    assert right
    assert not any(isinstance(value, Error) for value in case.written.values.values())
    assert case.written.banner == ""
    assert case.written["verdict"] == case.words[f"verdict_{case.trace.verdict}"]


def test_a_changed_value_is_the_engines_or_is_marked_stale(case, all_changed):
    changed = all_changed[case.file]
    wrong, right = differences(changed, case.after)
    stale = case.words["excel_stale"]
    assert {name: values for name, values in wrong.items() if changed.state(name) != stale} == {}
    assert right
    held = case.words["excel_legend_held"] in case.written.values.values()
    if held and changed["verdict"] == stale:
        assert changed.banner == case.words["excel_banner_stale"]
    else:
        assert not wrong
        assert changed.banner == case.words["excel_banner_changed"]
        assert changed["verdict"] == case.words[f"verdict_{case.after.verdict}"]


def test_only_what_excel_cannot_express_is_held(case):
    texts = [value for value in case.written.values.values() if isinstance(value, str)]
    assert not [text for text in texts if case.words["excel_held_other"] in text]
