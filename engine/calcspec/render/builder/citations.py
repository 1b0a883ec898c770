"""This module numbers the sources of every method that ran, and turns a `ref` into a citation."""

from __future__ import annotations

import re
from collections.abc import Iterable

from calcspec.lazy import lazy_pattern
from calcspec.plan.model import KernelPlan, Plan
from calcspec.prose import Prose
from calcspec.render.builder.wording import Wording
from calcspec.render.document import Link, Paragraph, Rich

_NUMBER = r"[(（][A-Z]?[\d.\-–]+[a-z]?[)）]"
_EQUATIONS = lazy_pattern(rf"(?:(?:[Ee]qs?\.?|[Ee]quations?|式)\s*)?({_NUMBER}(?:\s*[,、–～-]\s*{_NUMBER})*)")


class Citations:
    def __init__(self, plans: Iterable[Plan], wording: Wording) -> None:
        self.wording = wording
        self.links: dict[str, Link] = {}
        """The links are kept by the text of the source, since two methods may give one source different keys."""
        self.cited: set[Link] = set()
        for plan in plans:
            for source in plan.spec.sources.values():
                number = len(self.links) + 1
                self.links.setdefault(wording.line(source), Link(f"[{number}]", f"source-{number}"))

    def of_method(self, plan: Plan) -> Rich:
        links = dict.fromkeys(map(self._link, plan.spec.sources.values()))
        return self.wording.listed(links)

    def of_ref(self, plan: Plan | KernelPlan, ref: Prose) -> Rich:
        if not ref:
            return ()
        if isinstance(plan, KernelPlan):
            return (self.wording.line(ref),)
        parts = [part.strip() for part in self.wording.line(ref).split(";")]
        cited = [self._cited(plan, part) for part in parts]
        return (
            self.wording.listed(cited, "semicolon")
            if cited != [(part,) for part in parts]
            else (self.wording.line(ref),)
        )

    def references(self, only_cited: bool) -> list[Paragraph]:
        return [
            Paragraph((f"{link.text} {text}",), anchor=link.anchor)
            for text, link in self.links.items()
            if link in self.cited or not only_cited
        ]

    def _cited(self, plan: Plan, ref: str) -> Rich:
        for key in sorted(plan.spec.sources, key=len, reverse=True):
            for written in (key, f"[{key}]"):
                rest = ref.removeprefix(written)
                if rest != ref and not _continues(written, rest):
                    link, rest = self._link(plan.spec.sources[key]), rest.lstrip(" ,:、，\u3000")
                    return (link, f" {self._with_equations(rest)}") if rest else (link,)
        return (ref,)

    def _with_equations(self, clause: str) -> str:
        """A source's equation loses its brackets, which mark the equations of the report itself."""
        if not (found := _EQUATIONS.match(clause)):
            return clause
        numbers = re.sub(r"[()（）]", "", found[1])
        return self.wording.say("source_equation", number=numbers) + clause[found.end() :]

    def _link(self, source: Prose) -> Link:
        link = self.links[self.wording.line(source)]
        self.cited.add(link)
        return link


def _continues(key: str, rest: str) -> bool:
    """Returns whether the key is only the start of a longer word or number, as `3` is of `3.10`."""
    if key.endswith("]") or not rest:
        return False
    return (rest[0].isascii() and rest[0].isalnum()) or (rest[0] in "._-" and rest[1:2].isalnum())
