"""This module makes the empty Word document that a report is written into: ours, or a firm's with its text taken out."""

import io
import zipfile
from pathlib import Path
from typing import Any

import docx
from docx.document import Document as WordFile
from docx.enum.section import WD_ORIENT
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.oxml.parser import OxmlElement, parse_xml
from docx.shared import Mm

from calcspec.diagnostics import fault, listed
from calcspec.files.text import open_input
from calcspec.resources import REPORTS

_REFERENCE = "reference.docx"
_MOST_BYTES = 100_000_000
_MARGINS = {"left": 22, "right": 18, "top": 19, "bottom": 18}
_NARROWEST_TEXT = Mm(120)
_KEPT_PARTS = {"styles", "settings", "theme", "fontTable", "numbering", "core-properties", "officeDocument"}
_DROPPED_SETTINGS = (
    "writeProtection", "attachedTemplate", "linkStyles", "mailMerge", "trackRevisions", "documentProtection",
    "footnotePr", "endnotePr", "docVars", "updateFields", "savePreviewPicture", "proofState",
)  # fmt: skip


def find_reference(templates: Path | None) -> Path | None:
    if templates is None or templates.suffix.lower() == ".docx":
        return templates
    if not templates.is_dir():
        raise fault(
            f"`{templates}` is neither a template folder nor a .docx file",
            hint=f"name a Word document (.docx), or the folder that holds your {_REFERENCE}",
        )
    # Word keeps a lock file, ~$name.docx, beside a document that is open.
    found = sorted(
        p for p in templates.iterdir() if p.suffix.lower() == ".docx" and p.name[:2] not in ("~$", "._")
    )
    found = [path for path in found if path.name.lower() == _REFERENCE] or found
    if len(found) > 1:
        raise fault(
            f"the template folder has several Word documents: {listed(path.name for path in found)}",
            hint=f"name the one that holds your styles {_REFERENCE}",
        )
    return found[0] if found else None


def empty_document(reference: Path | None) -> tuple[WordFile, dict[str, str]]:
    """Returns an A4 document with every style of ours, and its ID for each: Japanese Word has its own style IDs."""
    ours = parse_xml((REPORTS / "word" / "styles.xml").read_bytes())
    if reference is None:
        word = docx.Document()
        word.styles.element[:] = ours.findall(qn("w:docDefaults"))
        word.settings.element[:] = []
        return word, _prepare(word, ours, own_margins=True)
    with open_input(reference, str(reference)) as file:
        data = file.read(_MOST_BYTES + 1)
    hint = "open it in Word and save it as a Word Document (.docx), without a password or macros"
    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()) > _MOST_BYTES:
            raise ValueError("too large")
        word = docx.Document(io.BytesIO(data))
        return word, _prepare(word, ours, own_margins=False)
    except Exception as error:  # zipfile, zlib, lxml and python-docx each fail in their own ways.
        raise fault(f"{reference} is not a readable Word document of at most 100 MB", hint=hint) from error


def _prepare(word: WordFile, styles: Any, own_margins: bool) -> dict[str, str]:
    _clear(word)
    section = word.sections[0]
    section.orientation, section.page_width, section.page_height = WD_ORIENT.PORTRAIT, Mm(210), Mm(297)
    margins = [getattr(section, f"{side}_margin") for side in _MARGINS]
    if own_margins or None in margins or Mm(210) - margins[0] - margins[1] < _NARROWEST_TEXT:
        for side, millimetres in _MARGINS.items():
            setattr(section, f"{side}_margin", Mm(millimetres))
        section.header_distance = section.footer_distance = Mm(10)
        section.gutter = Mm(0)
    return _add_missing_styles(word.styles.element, styles)


def _clear(word: WordFile) -> None:
    """Nothing of the old text may travel on: its pictures, notes and comments go too."""
    body = word.element.body
    # The first section has the letterhead, which later ones only inherit.
    section = next(body.iter(qn("w:sectPr")), None)
    section = OxmlElement("w:sectPr") if section is None else section
    body[:] = [section]
    _remove(section, ("cols", "pgNumType", "footnotePr", "endnotePr", "printerSettings", "sectPrChange"))
    _remove(word.settings.element, _DROPPED_SETTINGS)
    in_use = {element.get(qn("r:id")) for element in section.iter()}
    for relations, kept in ((word.part.rels, in_use), (word.part.package.rels, set())):
        for key, relation in list(relations.items()):
            if key not in kept and relation.reltype.rpartition("/")[2] not in _KEPT_PARTS:
                del relations[key]
    word.part.part_related_by(RELATIONSHIP_TYPE.SETTINGS).rels.clear()
    word.core_properties._element[:] = []


def _remove(parent: Any, tags: tuple[str, ...]) -> None:
    for tag in tags:
        for element in parent.findall(qn(f"w:{tag}")):
            parent.remove(element)


def _add_missing_styles(styles: Any, ours: Any) -> dict[str, str]:
    def key(style: Any) -> tuple[str, str]:
        return style.get(qn("w:type")), (style.name_val or "").casefold()

    present = {key(style): style.styleId for style in styles.findall(qn("w:style")) if style.styleId}
    taken = set(present.values())
    ids: dict[str, str] = {}
    added = []
    for style in ours.findall(qn("w:style")):
        own_id = style.styleId
        if key(style) not in present:
            while style.styleId in taken:
                style.styleId += "0"
            added.append(style)
        ids[own_id] = present.get(key(style), style.styleId)
    for style in added:
        for link in style.iterchildren(qn("w:basedOn"), qn("w:next")):
            link.set(qn("w:val"), ids[link.get(qn("w:val"))])
        styles.append(style)
    return ids
