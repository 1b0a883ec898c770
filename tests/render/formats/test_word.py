import io
import zipfile
from dataclasses import replace

import docx
import pytest
from docx.oxml.ns import nsdecls, qn
from docx.oxml.parser import parse_xml
from docx.shared import Mm, Pt

from calcspec.diagnostics import CalcError
from calcspec.render.document import Heading
from calcspec.render.figures import picture
from calcspec.render.formats import Options, word
from support.documents import (
    FINGERPRINT,
    HOSTILE,
    awkward_blocks,
    bare_document,
    sample_document,
    sample_drawing,
)
from support.pdf_files import page_texts, rightmost, squeezed
from support.word_files import office_pages, part, select, text_of


@pytest.fixture(scope="module")
def firm(tmp_path_factory):
    """A letterhead as Japanese Word saves it: with other style IDs, and headings that number themselves."""
    reference = docx.Document()
    heading = reference.styles["Heading 1"]
    heading.font.size, heading.style_id = Pt(21), "1"
    heading.element.pPr.insert(2, parse_xml(f'<w:numPr {nsdecls("w")}><w:numId w:val="5"/></w:numPr>'))
    for link in reference.styles.element.xpath(".//*[@w:val='Heading1']"):
        link.set(qn("w:val"), "1")
    section = reference.sections[0]
    section.left_margin = Mm(30)
    section.header.paragraphs[0].text = "Acme Engineers"
    section.footer.paragraphs[0].text = "Tokyo office"
    reference.add_paragraph("Last year's secret")
    reference.add_picture(io.BytesIO(picture(sample_drawing(), "ja", "png")))
    reference.core_properties.author = "A secret author"
    folder = tmp_path_factory.mktemp("firm")
    reference.save(folder / "reference.docx")
    (folder / "~$ference.docx").write_bytes(b"lock")
    return folder


@pytest.fixture(scope="module")
def reports(firm):
    english = sample_document("en")
    return {
        "en": word.render(replace(english, body=english.body + awkward_blocks()), Options()).content,
        "ja": word.render(sample_document("ja"), Options()).content,
        "firm": word.render(english, Options(firm)).content,
    }


@pytest.fixture(scope="module")
def files(reports, tmp_path_factory):
    folder = tmp_path_factory.mktemp("word")
    for name, content in reports.items():
        (folder / f"{name}.docx").write_bytes(content)
    return {name: folder / f"{name}.docx" for name in reports}


@pytest.fixture(scope="module")
def printed(files):
    return {name: path.read_bytes() for name, path in zip(files, office_pages(*files.values()), strict=True)}


def test_headings_have_real_styles_and_the_figure_is_described(reports):
    opened = docx.Document(io.BytesIO(reports["ja"]))
    found = [
        (p.style.name, squeezed(p.text)) for p in opened.paragraphs if p.style.name.startswith("Heading")
    ]
    headings = [block for block in sample_document("ja").body if isinstance(block, Heading)]
    assert found == [(f"Heading {h.level}", squeezed(h.number + h.text)) for h in headings]
    assert opened.element.xpath(".//wp:docPr/@descr") == ["図-1 側壁の変位"]
    assert opened.core_properties.title == "配水池のばね定数"
    assert (round(opened.sections[0].page_width.mm), round(opened.sections[0].page_height.mm)) == (210, 297)


def test_equations_are_native_and_text_stays_as_written(reports):
    body = part(reports["ja"])
    assert len(select(body, "//m:oMathPara")) >= 13 and len(select(body, "//w:drawing")) == 1
    assert "8,453,237" in text_of(select(body, "//m:oMathPara")[0])
    assert sum(HOSTILE in text for text in select(body, "//w:t/text()")) == 7


def test_a_lone_symbol_in_a_line_is_text_with_a_subscript(reports):
    assert select(part(reports["ja"]), "//w:r[w:rPr/w:i]/following-sibling::w:r[1]/w:rPr/w:vertAlign")


def test_every_link_has_its_bookmark(reports):
    body = part(reports["en"])
    links, bookmarks = select(body, "//w:hyperlink/@w:anchor"), select(body, "//w:bookmarkStart/@w:name")
    assert len(links) > 8 and set(links) <= set(bookmarks) and len(set(bookmarks)) == len(bookmarks)


@pytest.mark.parametrize("name", ["en", "ja"])
def test_the_file_follows_the_open_xml_schemas(files, name):
    validator = pytest.importorskip("openxml_audit").OpenXmlValidator()
    assert [str(error) for error in validator.validate(files[name]).errors] == []


@pytest.mark.parametrize("name", ["en", "ja", "firm"])
def test_the_pages_in_libreoffice(printed, name):
    texts = page_texts(printed[name])
    for number, text in enumerate(texts, 1):
        wording = f"{number}/{len(texts)}ページ" if name == "ja" else f"page{number}of{len(texts)}"
        assert wording in text and FINGERPRINT in text
    head, last = (
        ("項目記号値出典", "参考文献") if name == "ja" else ("MeaningSymbolValueSource", "References")
    )
    assert sum(head in text for text in texts) > 1
    assert last in texts[0], "in the contents"
    assert "¿" not in "".join(texts), "LibreOffice's mark for an equation that it cannot read"
    assert "8,453,237kN/m" in "".join(texts)
    assert rightmost(printed[name]) < 193


def test_a_firms_document_supplies_styles_margins_and_letterhead(reports, printed):
    opened = docx.Document(io.BytesIO(reports["firm"]))
    style = next(p.style for p in opened.paragraphs if p.style.name == "Heading 1")
    assert (style.style_id, style.font.size.pt, round(opened.sections[0].left_margin.mm)) == ("1", 21, 30)
    texts = page_texts(printed["firm"])
    assert all("AcmeEngineers" in text and "Tokyooffice" in text for text in texts)
    assert "1.1Designconditions" not in "".join(texts), "no automatic number joins ours"


def test_nothing_of_the_firms_own_text_travels_on(firm):
    content = word.render(bare_document(), Options(firm / "reference.docx")).content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert not [name for name in archive.namelist() if "media" in name or b"secret" in archive.read(name)]


def test_an_earlier_report_can_be_the_reference(reports, tmp_path):
    (tmp_path / "reference.docx").write_bytes(reports["ja"])
    document = replace(bare_document(title="Another job"), fingerprint="0123456789ab")
    content = word.render(document, Options(tmp_path)).content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        everything = b"".join(map(archive.read, archive.namelist())).decode()
    assert FINGERPRINT not in everything and "配水池" not in everything
    assert "Another job" in docx.Document(io.BytesIO(content)).sections[0].header.paragraphs[0].text


def test_the_same_report_gives_the_same_bytes(reports):
    assert word.render(sample_document("ja"), Options()).content == reports["ja"]
    with zipfile.ZipFile(io.BytesIO(reports["ja"])) as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}


@pytest.mark.parametrize(
    ("names", "message"),
    [(["reference.docx"], "not a readable Word document"), (["a.docx", "b.docx"], "several Word documents")],
)
def test_an_unusable_reference_is_an_error(names, message, tmp_path):
    for name in names:
        (tmp_path / name).write_bytes(b"not a zip")
    with pytest.raises(CalcError, match=message):
        word.render(bare_document(), Options(tmp_path))
