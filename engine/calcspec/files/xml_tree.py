"""This module reads an XML file that cannot be trusted. No DTD is loaded, and no entity is expanded."""

from __future__ import annotations

import codecs
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from calcspec import limits
from calcspec.diagnostics import CalcError, fault
from calcspec.files.text import read_bytes

_CUT_SHORT = {
    expat.errors.codes[each]
    for each in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN)
}


def damaged(name: str, reason: str) -> CalcError:
    """Returns the error for a damaged file. It never quotes the file, since a line may hold a person's name."""
    return fault(f"{name} is damaged: {reason}", hint="get a fresh copy from whoever made it")


def read_xml(path: Path) -> Element:
    name = str(path)
    text = _decoded(read_bytes(path, limits.XML_BYTES, name), name).lstrip("\ufeff \t\r\n").rstrip("\x1a\x00")
    if not text:
        raise damaged(name, "it is empty")
    if not text.startswith("<"):
        raise fault(f"{name} is not an XML file", hint="check that this is the right file")
    return _parsed(text, name)


def _decoded(data: bytes, name: str) -> str:
    """The declared encoding is not trusted, since editors change the bytes and leave it as it was."""
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    reached = 0
    for encoding in ("utf-16",) if is_wide else ("utf-8", "cp932"):
        try:
            # Half a character at the end is dropped, so that the parser finds the file cut short.
            return codecs.getincrementaldecoder(encoding)().decode(data)
        except UnicodeDecodeError as error:
            reached = max(reached, error.start)
    line = data.count(b"\n", 0, reached) + 1
    raise damaged(name, f"line {line} is neither Shift_JIS nor UTF-8")


def _parsed(text: str, name: str) -> Element:
    builder, parser, depth = TreeBuilder(), expat.ParserCreate("utf-8"), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.XML_DEPTH:
            raise damaged(name, "it is nested too deeply")
        builder.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    def refuse_entity(*_: object) -> None:
        raise fault(
            f"{name} has an XML entity of its own on line {parser.CurrentLineNumber}, and is not read",
            hint="an entity can fill the memory or read other files; get a copy without it",
        )

    parser.buffer_text = parser.specified_attributes = True
    parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_NEVER)
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(text.encode("utf-8"), True)
    except expat.ExpatError as error:
        if error.code in _CUT_SHORT:
            raise damaged(name, "it is cut short") from None
        reason = f"its XML is broken on line {error.lineno} ({expat.ErrorString(error.code)})"
        raise damaged(name, reason) from None
    return builder.close()
