"""This module chooses the fonts of a PDF. The machine's own are used only for characters that all the others lack."""

import unicodedata
from collections.abc import Sequence
from pathlib import Path

import typst

from calcspec.diagnostics import Diagnostic, warning
from calcspec.render.fonts import bundled_font_folders
from calcspec.render.lettering import named_characters
from calcspec.render.maths.typst import string


def choose_fonts(text: str, scratch: Path, templates: Path | None) -> tuple[typst.Fonts, list[str]]:
    """Returns the fonts for `text`, and its characters that none of them has. `scratch` must outlast the fonts."""
    folders = bundled_font_folders(scratch)
    if templates and (templates / "fonts").is_dir():
        folders.append(templates / "fonts")
    fonts = typst.Fonts(include_system_fonts=False, font_paths=folders)
    missing = _missing(
        sorted(character for character in set(text) if not character.isascii()), fonts, scratch
    )
    if missing:
        fonts = typst.Fonts(include_system_fonts=True, font_paths=folders)
        missing = _missing(missing, fonts, scratch)
    return fonts, missing


def character_warnings(text: str, missing: Sequence[str]) -> list[Diagnostic]:
    private = sorted(character for character in set(text) if unicodedata.category(character) == "Co")
    absent = [character for character in missing if character not in private]
    hint = "write another character, install a font that has it, or put one in the template folder's fonts/"
    warnings = []
    if absent:
        message = f"no font has {named_characters(absent)}: the PDF shows a box instead"
        warnings.append(warning(message, hint=hint))
    if private:
        message = f"the PDF may show a box or a wrong sign for the user-defined {named_characters(private)}"
        warnings.append(warning(message, hint="write a standard Unicode character"))
    return warnings


def _missing(characters: Sequence[str], fonts: typst.Fonts, root: Path) -> list[str]:
    """Typst draws a box in silence, except in an archival PDF, which it refuses to make."""
    if not characters:
        return []
    probe = f"#{string(' '.join(characters))}".encode()
    try:
        typst.Compiler(probe, root=root, font_paths=fonts).compile(pdf_standards="a-2b", timestamp=0)
    except typst.TypstError:
        if len(characters) == 1:
            return list(characters)
        half = len(characters) // 2
        return _missing(characters[:half], fonts, root) + _missing(characters[half:], fonts, root)
    return []
