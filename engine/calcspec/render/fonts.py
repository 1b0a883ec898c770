"""The fonts that our dependencies bring, found without importing them."""

from importlib.util import find_spec
from pathlib import Path


def japanese_font() -> Path:
    """IPAex Gothic. Importing its package would change matplotlib's settings for the whole process."""
    return _package("matplotlib_fontja") / "fonts" / "ipaexg.ttf"


def latin_font() -> Path:
    """DejaVu Sans, which also has Greek, Cyrillic and many signs."""
    return _package("matplotlib") / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"


def _package(name: str) -> Path:
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"No module named {name!r}", name=name)
    return Path(spec.origin).parent
