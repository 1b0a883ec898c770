"""What holds for the library as a whole."""

import json
import re
import shutil
from functools import cache

import pytest

from calcspec.prose import LANGUAGES, Prose
from calcspec.reporting import FORMATS
from calcspec.spec.library import library
from support.commands import calcspec
from support.katex import formulas_in, katex_faults
from support.library import (
    examples_of,
    library_output,
    library_target,
    library_trace,
    made_for_all,
    sharing_kernels,
)
from support.pdf_files import rightmost
from support.tex import faults_of_all

JAPANESE = re.compile("[ぁ-ヿ一-鿿]")


@pytest.mark.parametrize("name", library())
def test_check_passes_without_a_warning(name):
    with sharing_kernels(name):
        result = calcspec("check", name, "--format", "json")
    assert (result.exit_code, result.stderr) == (0, "")
    assert list(json.loads(result.stdout)["targets"][0]["examples"]) == examples_of(name) != []


@pytest.mark.parametrize("name", library())
def test_it_is_cited_and_written_in_both_languages(name):
    spec = library_target(name).plan.spec
    assert spec.name == name and spec.sources
    assert all(example.source and example.expect for example in spec.examples.values())
    described = [*spec.inputs.values(), *spec.equations.values(), *spec.claims]
    prose = [spec.title, spec.about, *(each.display.about for each in described)]
    prose += [text for section in spec.sections for text in (section.title, section.text)]
    prose += [each.title for section in spec.sections for each in section.exhibits]
    assert [text for text in prose if text != Prose() and not (text.en and JAPANESE.search(text.ja))] == []


@cache
def written(name, example, lang):
    """Every example is written as LaTeX and Markdown. The first is a PDF too, and in Japanese it is in every format."""
    alone = () if example != examples_of(name)[0] else FORMATS if lang == "ja" else ("md", "pdf")
    with_folder = {
        f"{each} with a folder": library_output(name, example, lang, each, "calc") for each in ("tex", "md")
    }
    return with_folder | {each: library_output(name, example, lang, each) for each in alone}


def markdown_of(name, example, lang):
    return written(name, example, lang)["md with a folder"].content.decode()


@pytest.mark.parametrize("name", library())
def test_the_reports(name):
    for number, example in enumerate(examples_of(name)):
        for lang in LANGUAGES:
            outputs, where = written(name, example, lang), f"{example}, {lang}"
            assert [warning for output in outputs.values() for warning in output.warnings] == [], where
            assert library_trace(name, example).fingerprint in markdown_of(name, example, lang), where
            if number == 0 and shutil.which("pdftotext"):
                assert rightmost(outputs["pdf"].content) < 195, where


@cache
def formulas_of(name, example, lang):
    return formulas_in(markdown_of(name, example, lang))


def of_each_example(read, name, *langs):
    return [read(name, example, lang) for example in examples_of(name) for lang in langs]


@pytest.fixture(scope="module")
def read_by_katex(request):
    """These methods are known to be sound, from one start of KaTeX. A fault is then sought in one example at a time."""
    found = made_for_all(request, "name", lambda name: of_each_example(formulas_of, name, *LANGUAGES))
    return (
        () if katex_faults([one for reports in found.values() for each in reports for one in each]) else found
    )


@pytest.mark.parametrize("name", library())
def test_katex_reads_the_markdown(name, read_by_katex):
    assert any(of_each_example(formulas_of, name, *LANGUAGES))
    for example in () if name in read_by_katex else examples_of(name):
        assert (
            katex_faults([each for lang in LANGUAGES for each in formulas_of(name, example, lang)]) == []
        ), example


def latex_of(name, example, lang):
    return written(name, example, lang)["tex with a folder"]


@pytest.fixture(scope="module", params=LANGUAGES)
def lang(request):
    return request.param


@pytest.fixture(scope="module")
def set_by_tex(request, lang, tmp_path_factory):
    """These methods are known to be sound, from one start of TeX. A fault is then sought in one method at a time."""
    found = made_for_all(request, "name", lambda name: of_each_example(latex_of, name, lang))
    outputs = [each for reports in found.values() for each in reports]
    return () if not outputs or faults_of_all(outputs, tmp_path_factory.mktemp("tex")) else found


@pytest.mark.parametrize("name", library())
def test_tex_sets_the_latex_cleanly(name, lang, set_by_tex, tmp_path):
    if name not in set_by_tex and faults_of_all(of_each_example(latex_of, name, lang), tmp_path):
        faults = {each: faults_of_all([latex_of(name, each, lang)], tmp_path) for each in examples_of(name)}
        pytest.fail(f"the faults of each example are {faults}")
