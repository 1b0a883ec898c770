"""The page and the notebook's fragment as text, with no browser."""

import re
import tomllib
from dataclasses import replace
from html import unescape

import pytest

from calcspec.render.formats import Options, html
from calcspec.resources import REPORTS
from support.documents import HOSTILE, sample_document
from support.review import ATTACK, beam_document


def page_text(document, templates=None):
    return html.render(document, Options(templates)).content.decode("utf-8")


def test_the_page_is_one_file_and_the_same_each_time():
    output = html.render(sample_document("ja"), Options())
    assert output == html.render(sample_document("ja"), Options(stem="other"))
    assert not output.attachments
    text = output.content.decode("utf-8")
    assert set(re.findall(r'(?:src="|href="|url\(")(#|\w*)', text)) == {"#", "data"}
    assert "default-src 'none'; script-src 'sha256-" in text


@pytest.mark.parametrize("write", [page_text, html.fragment])
def test_links_have_targets_and_text_is_escaped(write):
    text = write(sample_document())
    anchors = re.findall(r' id="([^"]*)"', text)
    assert len(anchors) == len(set(anchors))
    assert set(re.findall(r'href="#([^"]*)"', text)) <= set(anchors)
    assert "<b>b</b>" not in text
    assert f">{HOSTILE}</p>" in unescape(text)


def test_a_fragment_has_no_script_and_keeps_to_itself():
    text = html.fragment(beam_document(title=ATTACK))
    assert not re.search(r"<(script|html|body|img)|tabindex", text)
    styles = re.sub(r"(?s)/\*.*?\*/", "", re.search(r"(?s)<style>(.*?)</style>", text)[1])
    selectors = re.sub(r"\(.*?\)", "", ",".join(re.split(r"\{[^}]*\}", styles)[:-1])).split(",")
    assert {re.match(r"\s*([.@\w-]*)", selector)[1] for selector in selectors} == {".calcspec", "@font-face"}

    other = html.fragment(beam_document(fingerprint="other"))
    assert set(re.findall(r' id="[^"]*"', text)).isdisjoint(re.findall(r' id="[^"]*"', other))


def test_a_firm_extends_the_page_and_changes_its_words(tmp_path):
    (tmp_path / "report.html.j2").write_text(
        '{% extends "calcspec/report.html.j2" %}'
        "{% block title %}<p>Acme: {{ document.title }}</p>{{ super() }}{% endblock %}",
        encoding="utf-8",
    )
    document = beam_document(title="A & B")
    text = page_text(replace(document, words=document.words | {"page_of": "Sheet {page}"}), tmp_path)
    assert '<p>Acme: A &amp; B</p><header class="title">' in text
    assert 'content: "Sheet " counter(page)' in text


def test_both_languages_have_the_same_words_with_the_same_blanks():
    def blanks(lang):
        words = tomllib.loads((REPORTS / "words" / f"review.{lang}.toml").read_text(encoding="utf-8"))
        return {key: set(re.findall(r"\{\w+\}", text)) for key, text in words.items()}

    assert blanks("en") == blanks("ja")
