"""This module keeps Markdown within what GitHub draws. A page may cost 2,000: 1 for each formula, and 1 for each `{`."""

from __future__ import annotations

import re

from calcspec.diagnostics import Diagnostic, warning
from calcspec.lazy import lazy_pattern

MOST_COST = 2_000
_FORMULA = lazy_pattern(
    r"^```math\n.*?\n```$|^\$\$\n.*?\n\$\$$|(?<!\\)\$`[^`\n]+`\$|(?<!\\)\$[^$\n]+\$", re.M | re.S
)
_SAVINGS = [
    (lazy_pattern(pattern), shorter)
    for pattern, shorter in (
        (r"(?<!\\)(_ ?|\^)\{([A-Za-z0-9])\}", r"\1\2"),
        (r"(?<!\\)(_ ?|\^)\{([^{}]*)\\mathrm\{([A-Za-z0-9]+)\}\}", r"\1{\2\\rm \3}"),
        (r"(?<!\{array)(?<!\\quad\{)\}\{([A-Za-z0-9])\}", r"} \1"),
        (r"(\\frac|\\sqrt)\{([A-Za-z0-9])\}", r"\1 \2"),
        (r"\\qquad \\text\{(\(\d+\))\}", r"\\qquad \1"),
        (r"\\quad\{\}(?! [-+])", r"\\quad "),
    )
]


def _cost(formulas: list[str]) -> int:
    return len(formulas) + "".join(formulas).count("{")


def within_cost(markdown: str) -> tuple[str, list[Diagnostic]]:
    """A page that costs too much loses the braces that TeX does not need. If that is not enough, it gets a warning."""
    if markdown.count("{") + markdown.count("$") <= MOST_COST:
        return markdown, []
    if _cost(formulas := _FORMULA.findall(markdown)) <= MOST_COST:
        return markdown, []
    if len(formulas) <= MOST_COST:
        markdown = _FORMULA.sub(lambda found: _with_fewer_braces(found[0]), markdown)
        formulas = _FORMULA.findall(markdown)
    if (cost := _cost(formulas)) <= MOST_COST:
        return markdown, []
    message = f"GitHub may not draw all the mathematics of this Markdown: it costs {cost:,}, and the limit is {MOST_COST:,}"
    hint = "other viewers draw it all; for GitHub, write a PDF or lower --detail"
    return markdown, [warning(message, hint=hint)]


def _with_fewer_braces(tex: str) -> str:
    for pattern, shorter in _SAVINGS:
        tex = pattern.sub(shorter, tex)
    return tex
