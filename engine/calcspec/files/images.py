"""This module reads a user's PNG, JPEG or SVG. What is accepted holds no script and names no other file or address."""

from __future__ import annotations

import re
import warnings
from io import BytesIO
from pathlib import Path
from typing import Literal
from xml.etree import ElementTree
from xml.parsers import expat

from calcspec import limits
from calcspec.diagnostics import CalcError, fault
from calcspec.exhibits import Image
from calcspec.files.text import open_input

_SVG, _XLINK = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"
_POINTS = {"": 0.75, "px": 0.75, "pt": 1.0, "pc": 12.0, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0}
_USUAL_DOTS_PER_INCH = 96
_DEEPEST = 100
_ACTIVE = frozenset({"script", "iframe", "embed", "object", "handler", "listener", "foreignObject"})
_ANIMATIONS = frozenset({"set", "animate", "animateMotion", "animateTransform", "animateColor", "discard"})
_EMBEDDED = r"\s*(#|data:(image/(png|jpe?g|gif)|(application/)?(x-)?font)[-/\w.+]*[;,])"
# A backslash in a style can spell `url` in a way that no pattern would find.
_FETCHES = re.compile(rf"""url\((?!\s*["']?{_EMBEDDED})|@import|image-set\(|src\(|\\""", re.IGNORECASE)
_PLAIN = "save it as a plain SVG with its pictures embedded, or as a PNG"


def read_image(path: Path) -> Image:
    with open_input(path, str(path)) as file:
        return image_of(file.read(limits.IMAGE_BYTES + 1), str(path))


def image_of(content: bytes, name: str) -> Image:
    """Reads an image. Its content decides its kind, whatever its name says."""
    if len(content) > limits.IMAGE_BYTES:
        raise fault(
            f"{name} is too large: the limit is {limits.IMAGE_BYTES:,} bytes",
            hint="save it at a smaller size",
        )
    if content.startswith(b"\x89PNG"):
        return _raster(content, "png", name)
    if content.startswith(b"\xff\xd8"):
        return _raster(content, "jpeg", name)
    if content.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<"):
        return _vector(content, name)
    raise _no_image(name)


def _no_image(name: str) -> CalcError:
    return fault(f"{name} is not a PNG, JPEG or SVG image", hint="save the picture in one of those formats")


def _raster(content: bytes, kind: Literal["png", "jpeg"], name: str) -> Image:
    from PIL import ExifTags
    from PIL import Image as Pillow

    too_large = fault(
        f"{name} has more than the limit of {limits.IMAGE_PIXELS:,} pixels", hint="save it at a smaller size"
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            pixels = Pillow.open(BytesIO(content), formats=[kind.upper()])
            if pixels.width * pixels.height > limits.IMAGE_PIXELS:
                raise too_large
            pixels.load()
            is_turned = pixels.getexif().get(ExifTags.Base.Orientation) in (5, 6, 7, 8)
    except Pillow.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise fault(f"{name} is damaged or cut short", hint="save the picture again") from None
    stated = float(pixels.info.get("dpi", (0,))[0])
    width, height = (
        72 * dots / (stated if 50 < stated < 5000 else _USUAL_DOTS_PER_INCH) for dots in pixels.size
    )
    return Image(content, kind, *((height, width) if is_turned else (width, height)))


def _vector(content: bytes, name: str) -> Image:
    """The image keeps only what is drawn. Its root begins with its size in points, and has a viewBox."""
    root = _parsed(content, name)
    if root.tag not in (f"{{{_SVG}}}svg", "svg"):
        raise _no_image(name)
    drawn = _cleaned(root, name, 0)
    sizes = [
        re.fullmatch(r"\s*(\d*\.?\d+)\s*([a-z]*)\s*", drawn.attrib.pop(key, ""))
        for key in ("width", "height")
    ]
    size = [float(each[1]) * _POINTS[each[2]] for each in sizes if each and each[2] in _POINTS]
    box = [float(each) for each in re.findall(r"[-+]?\d*\.?\d+(?:e[-+]?\d+)?", drawn.get("viewBox", ""))]
    if len(size) < 2:
        size = [each * _POINTS["px"] for each in box[2:]]
    if len(size) != 2 or not all(1e-3 < each < 1e9 for each in size):
        raise fault(
            f"{name} does not say how large it is", hint="give its <svg> a viewBox, or a width and a height"
        )
    if len(box) != 4:
        drawn.set("viewBox", f"0 0 {size[0] / _POINTS['px']:g} {size[1] / _POINTS['px']:g}")
    for key in ("x", "y"):
        drawn.attrib.pop(key, "")
    drawn.attrib |= {"xmlns": _SVG, "xmlns:xlink": _XLINK}
    drawn.attrib = {"width": f"{size[0]!r}pt", "height": f"{size[1]!r}pt"} | drawn.attrib
    return Image(ElementTree.tostring(drawn, encoding="unicode").encode(), "svg", size[0], size[1])


def _parsed(content: bytes, name: str) -> ElementTree.Element:
    def refuse_entity(_: str, __: int, value: str | None, *___: str | None) -> None:
        # Illustrator names its namespaces by short entities. Any other could read a file, or grow without end.
        if value is None or len(value) > 200 or "&" in value:
            raise fault(f"{name} defines XML entities, which an image may not", hint=_PLAIN)

    try:
        if content.lstrip().startswith(b"<?xml") and re.search(
            rb"(?i)encoding=.(shift.jis|windows-31j)", content[:100]
        ):
            content = content.decode("cp932").split("?>", 1)[-1].encode()
        probe = expat.ParserCreate()
        probe.EntityDeclHandler = refuse_entity
        probe.Parse(content, True)
        return ElementTree.fromstring(content)
    except (expat.ExpatError, ElementTree.ParseError, ValueError, LookupError) as error:
        raise fault(f"{name} is not a sound SVG: {error}", hint=_PLAIN) from None


def _cleaned(element: ElementTree.Element, name: str, depth: int) -> ElementTree.Element:
    tag = element.tag.rpartition("}")[2]
    if depth > _DEEPEST:
        raise fault(f"{name} is nested more than {_DEEPEST} deep", hint=_PLAIN)
    if tag in _ACTIVE or tag in _ANIMATIONS:
        raise fault(f"{name} holds <{tag}>, but an image may only draw", hint=_PLAIN)
    copy = ElementTree.Element(tag)
    copy.text, copy.tail = element.text, element.tail
    for key, value in element.attrib.items():
        space, _, key = key.lstrip("{").rpartition("}")
        if key.lower().startswith("on") and not space:
            raise fault(f"{name} holds the script `{key}`, but an image may only draw", hint=_PLAIN)
        # A link cannot be followed on paper, and an editor's own notes draw nothing.
        if (tag == "a" and key == "href") or (space and key not in ("href", "space")):
            continue
        is_prose = key.startswith(("data-", "aria-")) or key in ("id", "content")
        if (
            not re.match(_EMBEDDED, value)
            if key in ("href", "src")
            else not is_prose and _FETCHES.search(value)
        ):
            raise fault(f"{name} names another file or an address: {value[:60]}", hint=_PLAIN)
        copy.set({"href": "xlink:href", "space": "xml:space"}.get(key, key), value)
    if tag == "style" and _FETCHES.search("".join(element.itertext())):
        raise fault(f"the styles of {name} name another file or an address", hint=_PLAIN)
    for child in element:
        space, _, inner = child.tag.lstrip("{").rpartition("}")
        # A diagram editor writes each text twice in a <switch>: as HTML, and then as SVG.
        is_spare = inner == "metadata" or (tag == "switch" and inner == "foreignObject" and len(element) > 1)
        if (space in ("", _SVG) or inner in _ACTIVE) and not is_spare:
            copy.append(_cleaned(child, name, depth + 1))
    return copy
