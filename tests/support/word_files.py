"""Reads a .docx: its XML, its equations as TeX, and its pages as LibreOffice sets them."""

import io
import zipfile

from lxml import etree

from support.libreoffice import convert

NAMESPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
}
# What each object of Office Math must hold, in order, after its properties (ECMA-376 part 1, 22.1.2).
_OBJECTS = {
    "f": (("num", "den"), r"\frac{{{}}}{{{}}}"),
    "rad": (("deg", "e"), r"\sqrt{}{{{}}}"),
    "sSub": (("e", "sub"), "{}_{{{}}}"),
    "sSup": (("e", "sup"), "{}^{{{}}}"),
    "sSubSup": (("e", "sub", "sup"), "{}_{{{}}}^{{{}}}"),
    "nary": (("sub", "sup", "e"), r"\sum_{{{}}}^{{{}}} {}"),
    "d": (("e",), "{}"),
}
_TEX = {"−": "-", "·": r"\cdot ", "×": r"\times ", "π": r"\pi ", "α": r"\alpha ", "\u200b": "", "\u2009": ""}
_TEX |= {"≤": r"\le ", "≥": r"\ge "}
_WORDS = {name: f"\\{name} " for name in ("sin", "cos", "tanh", "exp", "ln", "min", "max")}
_WORDS |= {name: rf"\mathrm{{{name}}}" for name in ("e", "atan")}
_WORDS |= {words: rf"\text{{{words}}}" for words in ("if ", "otherwise")}
_BRACKETS = {"()": "({})", "||": r"\lvert {}\rvert ", "{": r"\lbrace {}"}


def part(content, name="word/document.xml"):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return etree.fromstring(archive.read(name))


def select(element, path):
    return element.xpath(path, namespaces=NAMESPACES)


def text_of(element):
    return "".join(select(element, ".//w:t/text() | .//m:t/text()"))


def office_pages(*paths):
    """Converts the files to PDF beside themselves, in one start of LibreOffice."""
    convert(paths, "pdf", paths[0].parent)
    return [path.with_suffix(".pdf") for path in paths]


def as_tex(element):
    """Office Math as `tex_reader` takes it. It shares nothing with the engine."""
    name = _name(element)
    children = [child for child in element if not _name(child).endswith("Pr")]
    if name == "r":
        text = text_of(element)
        if select(element, "m:rPr/m:nor") and text in _WORDS:
            return _WORDS[text]
        return "".join(_TEX.get(c, c) for c in (text.replace(",", "") if text[0].isdigit() else text))
    if name == "m":
        rows = r" \\ ".join(" & ".join(map(as_tex, row)) for row in children)
        return rf"\begin{{array}}{{ll}} {rows} \end{{array}}"
    if name not in _OBJECTS:
        return "".join(map(as_tex, children))
    expected, form = _OBJECTS[name]
    assert tuple(map(_name, children)) == expected
    if name == "d":
        form = _BRACKETS["".join(select(element, "m:dPr/*/@m:val"))]
    return form.format(*map(as_tex, children))


def _name(element):
    return etree.QName(element).localname
