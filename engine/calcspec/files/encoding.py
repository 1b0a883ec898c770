"""This module finds the encoding of a file. The whole file is checked, a block at a time."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterable

from calcspec.diagnostics import CalcError, fault
from calcspec.lazy import lazy_pattern

Blocks = Callable[[], Iterable[bytes]]
"""It gives the file's bytes from the start, each time that it is called."""

_SAVE_AS_UTF8 = 'save it as UTF-8 (in Excel, "CSV UTF-8")'
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = {
    b"PK\x03\x04": "a zip archive or an Office document",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office document",
    b"%PDF-": "a PDF document",
}
_CONTROL = lazy_pattern("[\x00-\x08\x0e-\x19\x1b]")
_HEAD = 4096
_EVIDENCE_BYTES = 200_000


def find_encoding(blocks: Blocks, name: str) -> str:
    """Returns the name of a codec that decodes all of the file. Raises CalcError rather than guess."""
    head = next(iter(blocks()), b"")[:_HEAD]
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            raise fault(f"{name} is {kind}, not a text file", hint="check that this is the right file")
    marked = next((codec for mark, codec in _MARKS if head.startswith(mark)), "")
    codec = marked or _unmarked_utf16(head) or "utf-8"
    if _CONTROL.search(head.decode(codec, "replace")):
        raise fault(f"{name} is not a text file", hint=f"if it is the right file, {_SAVE_AS_UTF8}")
    line = _first_bad_line(blocks, codec)
    if not line:
        return codec
    if codec != "utf-8":
        raise _damaged(name, line, codec)
    return _legacy_encoding(blocks, name, line)


def _unmarked_utf16(head: bytes) -> str:
    """Digits, signs and line ends have a zero byte in UTF-16, always on the same side."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 20 <= len(head) // 2:
        return ""
    return "utf-16-le" if odd > even else "utf-16-be"


def _first_bad_line(blocks: Blocks, codec: str) -> int:
    """Returns the number of the first line that does not decode, or 0 if all of the file decodes."""
    decoder = codecs.getincrementaldecoder(codec)()
    line = 1
    try:
        for block in blocks():
            line += decoder.decode(block).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object.count(b"\n", 0, error.start)
    return 0


def _legacy_encoding(blocks: Blocks, name: str, bad_line: int) -> str:
    from calcspec.files.code_pages import looks_like_utf8, plausible_code_pages

    evidence = _lines_beyond_ascii(blocks)
    if looks_like_utf8(evidence):
        raise _damaged(name, bad_line, "utf-8")
    possible = [codec for codec in ("cp932", "cp1252") if not _first_bad_line(blocks, codec)]
    plausible = plausible_code_pages(evidence, possible)
    if len(plausible) == 1:
        return plausible[0]
    if plausible:
        japanese, western = (evidence[0].decode(codec, "replace").strip()[:60] for codec in plausible)
        raise fault(
            f"cannot tell the encoding of {name}: line {bad_line} reads `{japanese}` in Shift_JIS "
            f"and `{western}` in Windows-1252",
            hint=_SAVE_AS_UTF8,
        )
    raise fault(
        f"cannot read the encoding of {name}: line {bad_line} is not UTF-8, Shift_JIS or Windows-1252 text",
        hint=_SAVE_AS_UTF8,
    )


def _lines_beyond_ascii(blocks: Blocks) -> list[bytes]:
    found: list[bytes] = []
    size = 0
    unfinished = b""
    for block in blocks():
        *lines, unfinished = re.split(rb"[\r\n]", unfinished[-_EVIDENCE_BYTES:] + block)
        for line in lines:
            if not line.isascii():
                found.append(line[:_EVIDENCE_BYTES])
                size += len(line)
                if size > _EVIDENCE_BYTES:
                    return found
    return found if unfinished.isascii() else [*found, unfinished[:_EVIDENCE_BYTES]]


def _damaged(name: str, line: int, codec: str) -> CalcError:
    encoding = "-".join(codec.upper().split("-")[:2])
    return fault(
        f"{name} is in {encoding}, but line {line} is damaged or in another encoding",
        hint=f"type that line again and {_SAVE_AS_UTF8}",
    )
