"""This module gives one spelling to the signs that keyboards and word processors write differently."""

from calcspec.lazy import lazy_pattern

_RAISED_RUN = lazy_pattern("[⁺⁻⁰¹²³⁴-⁹]+")
_LOWERED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_PLAIN: dict[int, str] = {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)} | {
    ord(sign): plain
    for signs, plain in [
        ("−‐‑‒–—―﹣", "-"),
        ("·・･⋅∙•×✕", "*"),
        ("º˚", "°"),
        ("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000", " "),
        ("\u200b\u200e\u200f\u2060\ufeff", ""),
        ("’", "'"),
    ]
    for sign in signs
}


def plain_signs(text: str) -> str:
    """Replaces full-width characters and signs with ASCII, and `³` with `^3`, since NFKC would turn it into a plain digit."""
    if text.isascii():
        return text
    return _RAISED_RUN.sub(lambda run: "^" + run[0].translate(_LOWERED), text.translate(_PLAIN)).strip()
