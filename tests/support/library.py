"""The library's examples, each calculated once and shared by the tests that one process runs. Never change them."""

from functools import cache

from calcspec.reporting import Report
from calcspec.target import open_target


@cache
def library_target(method):
    return open_target(method)


@cache
def library_trace(method, example):
    return library_target(method).with_example(example).evaluate()


@cache
def library_report(method, example, lang):
    """It keeps its `document`, so each format is written from the same one."""
    return Report(library_trace(method, example), {}, lang)
