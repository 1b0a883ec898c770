"""Reads a PDF as a viewer's search does."""

import re
import subprocess
import unicodedata

from support.programs import find_program


def squeezed(text):
    """Without spaces, and with mathematical italics as ordinary letters."""
    return re.sub(r"[\s\u200b\u2060]", "", unicodedata.normalize("NFKC", text))


def page_texts(content):
    """Each page's text in the order in which it is drawn, squeezed."""
    return [squeezed(page) for page in _poppler(content, "-raw").split("\f")[:-1]]


def rightmost(content):
    """How far any word reaches from the left edge, in mm."""
    return max(map(float, re.findall(r'xMax="([\d.]+)"', _poppler(content, "-bbox")))) * 25.4 / 72


def _poppler(content, mode):
    command = [find_program("pdftotext"), mode, "-enc", "UTF-8", "-", "-"]
    return subprocess.run(command, input=content, capture_output=True, check=True).stdout.decode()
