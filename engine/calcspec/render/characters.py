"""This module clears users' text of what no page can show and XML cannot hold."""

from calcspec.lazy import lazy_pattern

_CONTROLS = lazy_pattern("[\x00-\x1f\x7f-\x9f\u2028\u2029]")
# Overrides of direction are here because they can show 12 as 21.
_UNSHOWABLE = lazy_pattern("[\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]")


def showable(text: str) -> str:
    """Returns `text` on one line: a control character becomes a space, and what is no character becomes U+FFFD."""
    return text if text.isprintable() else _UNSHOWABLE.sub("\ufffd", _CONTROLS.sub(" ", text))


def xml_text(text: str) -> str:
    """Returns `text` as the content of an XML element, or of an attribute in double quotes."""
    return (
        showable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace('"', "&quot;")
    )
