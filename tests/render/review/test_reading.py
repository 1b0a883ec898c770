"""Finding one's way round the page in Chromium, and printing it."""

import io
from dataclasses import replace

from pypdf import PdfReader

from calcspec.render.document import EquationBlock, StepBlock
from calcspec.render.maths.boxes import Fence, Fraction, Letters, Line, Radical
from support.documents import FINGERPRINT, sample_document
from support.review import ATTACK, beam_document


def test_a_symbol_tells_its_value_and_leads_to_its_step_and_back(desk):
    desk.page.set_viewport_size({"width": 800, "height": 400})
    symbol = desk.step("sigma").locator("[data-symbol=M]")
    symbol.hover()
    assert desk.text(".tip") == "bending moment\n54 kN·m\n1.1 bending moment"
    before = symbol.bounding_box()["y"]
    symbol.click()
    assert desk.current() == "M"
    desk.page.mouse.move(0, 0)

    desk.press("Tab", "Tab")
    assert desk.text(".tip").startswith("input w\n12 kN/m")
    desk.press("Enter")
    assert desk.page.locator(".arrived").get_attribute("id") == "input-w"
    assert "Back to 1.1 bending moment" in desk.text("[data-action=back]")

    desk.press("b")
    desk.page.wait_for_selector("#step-1 [data-symbol=w]:focus")
    desk.page.evaluate("history.back()")
    desk.page.wait_for_selector("#step-3 [data-symbol=M]:focus")
    assert abs(symbol.bounding_box()["y"] - before) < 1
    assert desk.page.locator("[data-action=back]").is_hidden()

    desk.page.evaluate("scrollTo(0, 0)")
    desk.press("y")
    assert desk.states() == {}, "a step that is out of sight is never marked"


def test_a_result_shows_only_its_chain(desk):
    page = desk.page
    everything = desk.shown()
    page.select_option(".results", label="stress check: OK")
    assert desk.shown() == ["inputs", "M", "Z", "sigma", "check:stress"]
    page.select_option(".results", "V")
    assert desk.shown() == ["inputs", "V"]
    assert page.locator(".body > h2:visible").all_inner_texts() == ["4 shear force"]
    assert page.locator("tr.off-chain").evaluate_all("all => all.map(r => r.id)") == ["input-b", "input-h"]
    assert page.locator(".warning").is_visible()
    desk.press("j", "y")
    assert desk.current() == "V"
    assert desk.text(".toolbar .tally").startswith("In this chain, 1 of 2 marked")
    desk.press("Escape")
    assert desk.shown() == everything

    desk.correct("M", "See this.")
    desk.press("j", "f")
    assert desk.shown() == ["inputs", "Z"]
    page.click(".record a")
    assert (desk.shown(), desk.current()) == (everything, "M")
    desk.press("b")
    desk.step("M").wait_for(state="hidden")
    assert desk.shown() == ["inputs", "Z"]


def test_a_chain_of_3000_steps(blank_desk):
    desk = blank_desk
    steps = {f"x{i}": (f"link {i}", "w", "1", (f"x{i - 1}",)) for i in range(3000)}
    document = beam_document(steps=steps)
    desk.open(replace(document, body=tuple(block for block in document.body if isinstance(block, StepBlock))))
    desk.page.evaluate("document.querySelector('#step-2999 [data-action=chain]').click()")
    desk.press("k", "y")
    assert desk.text(".toolbar .tally").startswith("In this chain, 1 of 2999 marked")
    assert desk.states() == {"x2997": "confirmed"}


def test_the_embedded_font_stretches_brackets_and_radicals(blank_desk):
    tall = Letters("a")
    for _ in range(5):
        tall = Fraction(tall, Letters("b"))
    lines = tuple(
        Line(None, Fence(Radical(tall), *pair)) for pair in ("()", "[]", "||", "⌊⌋", "⌈⌉", ("{", ""))
    )
    blank_desk.open(replace(beam_document(), body=(EquationBlock(lines),)))
    page = blank_desk.page
    page.add_style_tag(content='math { font-family: "Calcspec Math", serif !important }')
    assert page.evaluate("document.fonts.ready.then(fonts => [...fonts].map(f => f.status))") == ["loaded"]
    heights = "all => all.map(element => element.getBoundingClientRect().height)"
    brackets = page.locator(".lines mo").evaluate_all(heights)
    assert len(brackets) == 11
    assert min(brackets) >= max(page.locator("msqrt > mfrac").evaluate_all(heights)) > 50


def test_each_printed_page_is_a4_and_numbered_and_marks_are_printed(blank_desk):
    desk = blank_desk
    desk.open(sample_document("en"))
    desk.click("inputs", "toggleConfirmed")
    desk.correct("Kw", "\n".join([ATTACK, *"abcdefghijklmnop", "The last line."]))
    pages = PdfReader(io.BytesIO(desk.page.pdf(prefer_css_page_size=True))).pages
    texts = [" ".join(page.extract_text().split()) for page in pages]

    assert len(pages) > 2
    for number, (page, text) in enumerate(zip(pages, texts, strict=True), 1):
        assert (round(page.mediabox.width * 25.4 / 72), round(page.mediabox.height * 25.4 / 72)) == (210, 297)
        assert f"page {number} of {len(pages)}" in text
        assert FINGERPRINT in text
    printed = " ".join(texts)
    assert printed.count("The last line.") == printed.count("To be corrected") == 2, "at its step, and listed"
    assert "Confirmed" in printed
    assert "Save marks" not in printed

    desk.page.emulate_media(media="print")
    desk.page.set_viewport_size({"width": round(176 / 25.4 * 96), "height": 900})
    too_wide = "all => all.filter(block => block.scrollWidth > block.clientWidth).length"
    assert desk.page.locator("main, .table, .lines").evaluate_all(too_wide) == 0
