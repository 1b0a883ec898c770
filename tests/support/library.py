"""The library's examples, each calculated once and shared by the tests that one process runs. Never change them."""

from contextlib import suppress
from functools import cache
from unittest import mock

from calcspec.evaluate.uses.kernel_memory import KernelMemory, remembering_kernels
from calcspec.files.text import read_text
from calcspec.render.drawing import conversion
from calcspec.reporting import Report
from calcspec.spec.fields import entries_of
from calcspec.spec.library import library
from calcspec.spec.yaml_reader import read_yaml
from calcspec.target import open_target


@cache
def examples_of(method):
    """Their names are read from the file, since planning every method would slow the collection of the tests."""
    return [key.text for key, _ in entries_of(read_yaml(read_text(library()[method])).get("examples"))]


@cache
def library_target(method):
    return open_target(method)


@cache
def _solutions(method):
    return KernelMemory()


def sharing_kernels(method):
    """Within this context, no kernel solves again what it has solved for this method."""
    return remembering_kernels(_solutions(method))


@cache
def library_trace(method, example):
    with sharing_kernels(method):
        return library_target(method).with_example(example).evaluate()


@cache
def library_report(method, example, lang):
    """It keeps its `document`, so each format is written from the same one."""
    return Report(library_trace(method, example), {}, lang)


@cache
def library_output(method, example, lang, kind, stem=""):
    """Its figures are drawn as usual, but with few pixels, since no test of the library looks at them."""
    with mock.patch.object(conversion, "converted", _coarse):
        return library_report(method, example, lang).output(kind, stem)


@cache
def _coarse(svg, kind, is_ours, convert=conversion.converted.__wrapped__):
    with mock.patch.object(conversion, "DOTS_PER_INCH", 25):
        return convert(svg, kind, is_ours)


def made_for_all(request, parameter, make):
    """Returns `make(value)` for each value of `parameter` among the tests that will run and that use this fixture.

    One start of a slow program can then serve them all. A value that fails is left out, so that only its own tests fail.
    """
    items = [item for item in request.session.items if item.path == request.path]
    users = [item for item in items if request.fixturename in item.fixturenames]
    found = {}
    for value in dict.fromkeys(item.callspec.params[parameter] for item in users):
        with suppress(Exception):
            found[value] = make(value)
    return found
