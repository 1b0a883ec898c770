"""This module finds the fonts that our dependencies bring, without importing those packages."""

import shutil
from functools import cache
from importlib.util import find_spec
from pathlib import Path

# The others in that folder draw a box or a wrong sign for some characters.
_MATPLOTLIB_FONTS = (
    "DejaVuSerif.ttf",
    "DejaVuSans.ttf",
    "DejaVuSans-Bold.ttf",
    "STIXGeneral.ttf",
    "STIXGeneralItalic.ttf",
)


def japanese_font() -> Path:
    """Returns the font IPAex Gothic. Importing its package would change matplotlib's settings for the whole process."""
    return _package("matplotlib_fontja") / "fonts" / "ipaexg.ttf"


def latin_font() -> Path:
    """Returns the font DejaVu Sans, which also has Greek, Cyrillic and many signs."""
    return _package("matplotlib") / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"


def serif_font(italic: bool = False) -> Path:
    """Returns the font STIX, in which figures are lettered. It is narrow, and its italics suit a report's formulas."""
    return latin_font().with_name("STIXGeneralItalic.ttf" if italic else "STIXGeneral.ttf")


def bundled_font_folders(scratch: Path) -> list[Path]:
    """Returns the fonts' folders, since Typst takes only whole folders.

    `scratch` receives copies, and must outlast their use.
    """
    for name in _MATPLOTLIB_FONTS:
        shutil.copyfile(latin_font().with_name(name), scratch / name)
    return [japanese_font().parent, scratch]


@cache
def _package(name: str) -> Path:
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"No module named {name!r}", name=name)
    return Path(spec.origin).parent
