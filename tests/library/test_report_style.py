"""No report of the library holds what an engineer would never write, and the standard ones stay short."""

import re
from io import BytesIO

import pytest
from pypdf import PdfReader

from calcspec.prose import LANGUAGES
from calcspec.render.document import FigureBlock, Heading, StepBlock
from calcspec.spec.library import library
from support.library import examples_of, library_output, library_report
from support.reports import lines

NEVER_WRITTEN = {
    "a guard": r"(?<![\d.])1×10⁻(?:⁹|¹[⁰-⁹²³¹])(?! of its value| 倍)|\de-\d",
    "a count": r"count\(",
    "a division by 1": r"/1(?![\d.,]| ?[A-Za-z°%])(?=.* = )",
    "the size of a vector": r"\d values\b|個の値|\d-row table|行の表",
    "an index as a place": r"\b(?:at|for|by) [a-z] = \d+[.:,]| [ijck] = \d+ で|\b[a-z] = \d+, [a-z] = \d+\b",
    "a branch stated twice": r"so the case|場合に限るため",
    "a word as an equation": r"[=＝] ?(?:yes|no|true|false|はい|いいえ)\b",
    "a symbol equal to itself": r"^(\S+) = \1 =",
    "a Japanese term that no checker uses": r"面 ?[12１２](?![\d.])(?! ?[枚本点])|\d ?連(?![続結立成])",
}
MOST_PAGES = {"reservoir-3d-spring": 5, "vertical-spring": 8, "reservoir-frame": 12, "core-torsion": 12}


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("method", library())
def test_it_reads_like_an_engineers_calculation(method, lang):
    document = library_report(method, examples_of(method)[0], lang).document
    text = lines((*document.summary, *document.body))
    found = {
        kind: line for kind, pattern in NEVER_WRITTEN.items() for line in text if re.search(pattern, line)
    }
    assert found == {}
    numbers = [each.number for each in document.body if isinstance(each, Heading | StepBlock)]
    assert [number for number in numbers if number.count(".") > 2] == []


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize(("method", "most"), [*MOST_PAGES.items(), ("retaining-wall", 8)])
def test_the_first_example_keeps_within_its_pages(method, most, lang):
    pdf = library_output(method, examples_of(method)[0], lang, "pdf").content
    assert len(PdfReader(BytesIO(pdf)).pages) <= most


def test_the_two_frames_are_drawn_at_one_scale():
    document = library_report("reservoir-frame", "paper", "en").document
    figures = {
        each.caption.partition(". ")[2]: each for each in document.body if isinstance(each, FigureBlock)
    }
    titles = [panel.title.en for panel in figures["Deformed shape"].drawing.panels]
    assert [re.search(r"earthquake: drawn × ([\d,]+),", each)[1] for each in titles] == ["1,000"] * 2


def test_the_slabs_stiffnesses_are_not_printed_again_under_other_names():
    document = library_report("slab-fixity", "paper", "en").document
    assert {"K_xx", "K_xB", "K_zz"} & {
        each.name for each in document.body if isinstance(each, StepBlock)
    } == {"K_xB"}
