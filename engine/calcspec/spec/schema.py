"""This module holds the JSON Schema of specs and cases.

Editors type YAML's scalars while we read them all as text, so every scalar here may be either.
"""

from typing import Any

from calcspec.spec.shape_kinds import SHAPE_KINDS
from calcspec.units.systems import SYSTEMS

Schema = dict[str, Any]

_SCALAR = ["string", "number", "boolean", "null"]


def _text(description: str, **more: Any) -> Schema:
    return {"description": description, "type": _SCALAR, **more}


def _one_of(description: str, *words: str) -> Schema:
    return {"description": description, "enum": [*words, None]}


def _flag(description: str) -> Schema:
    return {"description": description, "enum": [True, False, "true", "false", "True", "False", None]}


def _ref(name: str, description: str = "") -> Schema:
    return {"$ref": f"#/$defs/{name}"} | ({"description": description} if description else {})


def _keys(properties: Schema, *required: str, also: list[str] | None = None) -> Schema:
    kinds = ["object", *(also or [])]
    schema = {"type": kinds, "properties": properties, "additionalProperties": False}
    return schema | ({"required": list(required)} if required else {})


def _named(description: str, each: Schema) -> Schema:
    return {"description": description, "type": ["object", "null"], "additionalProperties": each}


def _list(description: str, each: Schema, **more: Any) -> Schema:
    return {"description": description, "type": ["array", "null"], "items": each, **more}


def _one_or_list(description: str) -> Schema:
    return {"description": description, "type": [*_SCALAR, "array"], "items": {"type": _SCALAR}}


_FORMULA = {"type": [*_SCALAR, "array"]}
_FOR = _one_or_list("A range such as `i in 1..n` or `row in table`, or a list of two")
_WHEN = _text("The condition under which this applies")
_LANGUAGES = {"en": {"type": _SCALAR}, "ja": {"type": _SCALAR}}
_DISPLAY = {
    "symbol": _text("How the name is printed, such as sigma_ca"),
    "about": _ref("open_prose", "What it is"),
    "ref": _ref("prose", "Where it comes from: a key of `sources`, then the equation or clause"),
    "erratum": _ref("prose", "Where and why this departs from the source"),
    "digits": _text("Significant digits shown"),
    "decimals": _text("Decimal places shown"),
}
_BOUNDS = {
    "min": _text("The least value allowed"),
    "max": _text("The greatest value allowed"),
    "above": _text("The value must be greater than this"),
    "below": _text("The value must be less than this"),
}
_UNIT = _text("Its dimension, and the unit that it is shown in")
_KEY = _text("The column of text that names the rows of this table")
_INPUT = {
    "unit": _UNIT,
    "default": {"description": "A value, or for a number a formula"},
    "type": _one_of("What it holds", "number", "integer", "boolean", "text", "list", "matrix"),
    "choices": {
        "description": "The allowed words, perhaps each with its label",
        "type": ["array", "object"],
        "items": {"type": _SCALAR},
        "additionalProperties": _ref("prose"),
    },
    "columns": _named("Makes it a table", _ref("input")),
    "key": _KEY,
    "one_of": _text("A table with a `key`: this is the name of one of its rows"),
    "optional": _flag("A column that may be left out or have empty cells, or an input that few cases need"),
    "group": _ref("prose", "A heading in the form, for this input and those after it"),
    "if_omitted": _ref("prose", "What leaving it out means, so that no check waits on it"),
    **_BOUNDS,
    **_DISPLAY,
}
_BRANCH = {
    "when": _WHEN,
    "eq": _FORMULA,
    "about": _ref("open_prose"),
    "ref": _ref("prose"),
    "guard": _flag("The case only keeps the arithmetic safe, so a report mentions it only when it is taken"),
}
_EQUATION = {
    "eq": _FORMULA | {"description": "A formula, or an equation with = that is solved for the key"},
    "unit": _UNIT,
    "cases": _list("Branches, of which the first that applies is taken", _keys(_BRANCH, "eq"), minItems=1),
    "empirical": _named("Names that enter as bare numbers, with their units", {"type": _SCALAR}),
    "between": _list("The range that holds the root", {"type": _SCALAR}, minItems=2, maxItems=2),
    "guess": _FORMULA | {"description": "Where the search for a root starts"},
    "for": _FOR,
    "columns": _named("A computed table", _ref("equation")),
    "key": _KEY,
    "rows": _list("Tables and single rows to join", {"type": [*_SCALAR, "object"]}),
    "args": _named("Makes it a function: its arguments, with their units", {"type": _SCALAR}),
    "use": _text("A library method, a kernel, or the path of a spec"),
    "with": _named("Formulas for the inputs of the used method", _FORMULA),
    "report": _one_of(
        "Where the report shows this step, or how much it shows of a used method",
        "body",
        "appendix",
        "listing",
        "full",
        "steps",
        "needed",
        "summary",
    ),
    "checks": _flag("false leaves out the used method's checks, for a method that makes them itself"),
    "force_unit": _text("The unit in which a kernel's step shows forces, in place of kN"),
    "optional": _flag("With `for` and `cases`: an entry to which no case applies is empty"),
    "overridable": _flag("A case may give this value instead"),
    **_BOUNDS,
    **_DISPLAY,
}
_CLAIM = {
    "that": _text("The condition that must hold"),
    "about": _ref("open_prose"),
    "ref": _ref("prose"),
    "erratum": _ref("prose"),
    "for": _FOR,
    "when": _WHEN,
}
_IDENTITY = {
    "at": _named("Names held at a value", _FORMULA),
    "numerical": _flag("Test it at samples only, and seek no proof"),
}
_MESSAGE = {"message": _ref("prose", "What is said when it fails, with values in braces")}
_PLACE = {"place": _ref("prose", "The case and the place that govern, with values in braces")}
_OPEN_PROSE = _LANGUAGES | {"fill": _ref("prose", "Prose with values in braces")}
_UNLESS = {"unless": _text("A check. The entry is left out when that check is made")}
_SHOWN = _keys(
    {"eq": _FORMULA, "unit": _UNIT, "label": _ref("prose"), "when": _WHEN}
    | {key: _DISPLAY[key] for key in ("symbol", "digits", "decimals")},
    "eq",
    also=_SCALAR,
)
_SHOWN_LIST = _SHOWN | {"type": [*_SHOWN["type"], "array"], "items": _SHOWN}
_STYLE = _one_of("How a curve is drawn", "line", "dashed", "marked", "points", "area")
_CURVE = _SHOWN | {
    "properties": _SHOWN["properties"]
    | {"style": _STYLE, "names": _text("A vector of labels for the points")}
}
_CURVES = _CURVE | {"type": _SHOWN_LIST["type"], "items": _CURVE}
_VALUE = _SHOWN | {"properties": {key: each for key, each in _SHOWN["properties"].items() if key != "label"}}
_SKETCH = _list("Shapes, drawn to scale", _ref("shape"), minItems=1)
_SHAPE = {name: _FORMULA | {"description": kind.about} for name, kind in SHAPE_KINDS.items()} | {
    "sketch": _SKETCH | {"description": "Shapes that share this `for` and `when`"},
    "for": _FOR,
    "when": _WHEN,
    "label": _ref("prose"),
    "value": _VALUE | {"type": _SHOWN_LIST["type"], "items": _VALUE},
    "side": _text("left, right, above or below; for a dimension also between"),
    "fill": _text("A material such as concrete, soil or water; hatch; void; or a formula that gives one"),
    "style": _text("Such as dashed for a line, or roller for a support"),
    "radius": _text("Of a circle, an arc or a bar"),
    "angles": _one_or_list("Where an arc begins and ends, anticlockwise from the right"),
    "direction": _text("left, right, up, down, or an angle anticlockwise from the right"),
    "count": _text("How many bars, springs or supports stand along the line"),
    "spacing": _text("The distance between bars"),
}
_EXHIBIT = {"title": _ref("open_prose"), "for": _FOR, "points": _text("Points along a range"), "when": _WHEN}
_PANEL = _EXHIBIT | {
    "x": _CURVES,
    "y": _CURVES,
    "style": _STYLE,
    "equal": _flag("Both axes have the same scale"),
    "contours": _SHOWN | {"description": "A value to draw as filled contours over two ranges"},
    "levels": _one_or_list("The values of the contours"),
    "sketch": _SKETCH,
    "unit": _text("The unit of a sketch's bare numbers"),
    "vary": _one_or_list("An input and its range, such as `tw in 0.2[m]..0.6[m]`; two for contours"),
    "at": _named("With `vary`: other names, held at a value", _FORMULA),
    "log": _one_or_list("The logarithmic axes: x, y or both"),
    "reverse": _one_or_list("The axes that run backwards, such as a depth"),
    "x_label": _ref("prose"),
    "y_label": _ref("prose"),
    "from": _text("A kernel's drawing, such as frame.moment_diagram"),
}
_IMAGE = _text("The path of a PNG, JPEG or SVG file")
_FIGURE = _PANEL | {
    "image": _IMAGE,
    "panels": _list("Sketches and plots, side by side", _keys(_PANEL), minItems=1),
    "share": _one_of("The axis that the panels share, such as a depth", "y"),
}
_SECTION = {
    "title": _ref("open_prose"),
    "text": _ref("open_prose"),
    "when": _WHEN,
    "equations": _named("Equations, in any order", _ref("equation")),
    "tables": _named("Tables of values", _keys(_EXHIBIT | {"show": _SHOWN_LIST}, "show")),
    "figures": _named("Figures", _keys(_FIGURE)),
}
_VALUES = _named("Values by name, such as `350 mm`", {})
_EXAMPLE = {
    "about": _ref("prose"),
    "source": _ref("prose", "Whose figures these are"),
    "inputs": _VALUES,
    "expect": _VALUES,
    "tolerance": _text("Such as 0.5%. By default, one unit of each figure's last digit"),
}
_FORMAT = {"description": "The version of the format", "enum": [1, "1"]}
_SPEC = {
    "format": _FORMAT,
    "method": {"description": "The method's name", "type": ["string", "number"]},
    "title": _ref("open_prose"),
    "about": _ref("open_prose"),
    "sources": _named("Citations, by key", _ref("prose")),
    "labels": _named("How the words in formulas and tables are printed", _ref("prose")),
    "inputs": _named("What a case gives", _ref("input")),
    "sections": _list("The calculation, in parts", _keys(_SECTION)),
    **{key: _SECTION[key] for key in ("equations", "tables", "figures")},
    "results": _one_or_list("The names that the method is for"),
    "requires": _named("What the method cannot do without", _ref("claim")),
    "checks": _named("Design checks", _ref("claim")),
    "limits": _named("The range of validity", _ref("claim")),
    "warnings": _named(
        "What should hold. If it does not, the report warns and the exit status stays",
        _keys(
            _CLAIM | _MESSAGE | {"doubts": _one_or_list("The values that are then in doubt")},
            "that",
            also=_SCALAR,
        ),
    ),
    "units": {"description": "The system in which results without a unit are shown", "enum": list(SYSTEMS)},
    "not_covered": _list("What an engineer must check elsewhere", _keys(_OPEN_PROSE | _UNLESS, also=_SCALAR)),
    "identities": _named(
        "What must hold for all inputs",
        _keys(_CLAIM | _IDENTITY, "that", also=_SCALAR),
    ),
    "examples": _named("Worked examples", _keys(_EXAMPLE, also=["null"])),
}
_CASE = {
    "format": _FORMAT,
    "method": {"description": "A library method, or the path of a spec", "type": ["string", "number"]},
    "units": {"description": "The system in which every value is shown", "enum": list(SYSTEMS)},
    "project": _named("The title block", _ref("prose")) | {"type": ["object", *_SCALAR]},
    "inputs": _VALUES,
    "figures": _named("Images of this structure", _keys({"title": _ref("prose"), "image": _IMAGE}, "image")),
}

DEFINITIONS = {
    "prose": _keys(_LANGUAGES, also=_SCALAR),
    "open_prose": _keys(_OPEN_PROSE, also=_SCALAR),
    "input": _keys(_INPUT, also=["null"]),
    "equation": _keys(_EQUATION, also=[*_SCALAR, "array"]),
    "claim": _keys(_CLAIM | _MESSAGE | _PLACE, "that", also=_SCALAR),
    "shape": _keys(_SHAPE),
    "spec": _keys(_SPEC, "format", "method"),
    "case": _keys(_CASE, "method"),
}
SPEC_MARKS = ("equations", "sections")
"""A file with one of these keys is a spec, and any other is a case."""

SCHEMA = {
    "$schema": "https://json-schema.org/draft/2020-12/schema",
    "title": "A calcspec spec or case",
    "if": {"anyOf": [{"required": [key]} for key in SPEC_MARKS]},
    "then": _ref("spec"),
    "else": _ref("case"),
    "$defs": DEFINITIONS,
}
