"""This module writes a chain as a graph, for Mermaid and for Graphviz. Arrows run from an operand to what reads it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from calcspec.evaluate.trace import Verdict
from calcspec.render.explanation import caption
from calcspec.render.terminal import Phrases
from calcspec.review.chain import DependencyChain, is_input

# Mermaid reads HTML, Markdown, maths, icons and directives in a label, so all other ASCII signs are coded.
_MERMAID_SIGN = re.compile(r"[^A-Za-z0-9 .,=/+\-\x80-\U0010ffff]")
_MERMAID_SHAPES = {"input": '(["{}"])', "step": '["{}"]', "claim": '{{{{"{}"}}}}'}
_DOT_SHAPES = {"input": "shape=box, style=rounded", "step": "shape=box", "claim": "shape=hexagon"}


def as_mermaid(chain: DependencyChain, lang: str) -> str:
    lines = ["flowchart LR"]
    for node, kind, texts in _nodes(chain, lang):
        label = "<br/>".join(_MERMAID_SIGN.sub(lambda sign: f"#{ord(sign[0])};", text) for text in texts)
        lines.append(f"    {node}{_MERMAID_SHAPES[kind].format(label)}")
    lines += [f"    {operand} --> {reader}" for operand, reader in _arrows(chain)]
    return "\n".join([*lines, f"    style {_ids(chain)[chain.subject.path]} stroke-width:3px", ""])


def as_dot(chain: DependencyChain, lang: str) -> str:
    lines = ["digraph chain {", "    rankdir=LR;"]
    for node, kind, texts in _nodes(chain, lang):
        escaped = (text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for text in texts)
        label = "\\n".join(escaped)
        lines.append(f'    {node} [label="{label}", {_DOT_SHAPES[kind]}];')
    lines += [f"    {operand} -> {reader};" for operand, reader in _arrows(chain)]
    return "\n".join([*lines, f"    {_ids(chain)[chain.subject.path]} [penwidth=3];", "}", ""])


def _ids(chain: DependencyChain) -> dict[str, str]:
    """The IDs are never the names themselves, since `end` and `node` are keywords."""
    return {path: f"n{number}" for number, path in enumerate(chain.members, 1)}


def _nodes(chain: DependencyChain, lang: str) -> Iterator[tuple[str, str, list[str]]]:
    say = Phrases(lang, "explain")
    for path, node in _ids(chain).items():
        member, (name, value, _, about) = chain.members[path], caption(chain, path, say)
        kind = "claim" if isinstance(member, Verdict) else "input" if is_input(member) else "step"
        yield node, kind, [f"{name}{':' if kind == 'claim' else ' ='} {value}", *filter(None, [about])]


def _arrows(chain: DependencyChain) -> Iterator[tuple[str, str]]:
    ids = _ids(chain)
    for path, links in chain.links.items():
        yield from ((ids[path], ids[link]) if chain.feeds else (ids[link], ids[path]) for link in links)
