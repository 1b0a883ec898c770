"""This module holds the report's headings and numbered steps, in its body and its appendices.

Every step is numbered before any is written, so that a step can refer to a later one. The listings are
numbered even if they are not written, so that the body is the same at every level of detail.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from string import ascii_lowercase

from calcspec.evaluate.trace import Entry, Verdict
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.digests import Digests
from calcspec.render.builder.places import StepLabel
from calcspec.render.builder.repetition import Repetition
from calcspec.render.document import Block, Heading, Link, Rich, StepBlock
from calcspec.spec.model import Tier

Writer = Callable[[], Iterable[Block]]
_DEEPEST_HEADING = 3
"""Whatever lies under a heading of this level is lettered in one sequence: 3.2.1a, 3.2.1b."""


class OutlinePart:
    """This is the whole report or a part under a heading. It gets its number and its heading with its first content."""

    def __init__(
        self, outline: Outline, parent: OutlinePart | None, title: str, tier: Tier, letter: str = ""
    ) -> None:
        self.outline, self.parent, self.title, self.tier = outline, parent, title, tier
        self.home: OutlinePart | None = None
        """For a part of an appendix, this is the part of the body from which its content was moved."""
        self._number = None if parent else letter
        self._counter = count(1)
        self._items: list[Sequence[Block] | Writer | OutlinePart] = []
        self._asides: dict[Tier, OutlinePart] = {}

    @property
    def number(self) -> str:
        if self._number is None:
            assert self.parent
            self._number = self.parent._next()
            self.parent._items.append(self)
        return self._number

    @property
    def link(self) -> Link:
        return Link(self.number, "part-" + self.number.replace(".", "-"))

    @property
    def is_lettered(self) -> bool:
        """Returns whether what stands in this part gets a letter. Asking does not give the part its number."""
        depth, part = 0, self
        while part.parent:
            depth, part = depth + 1, part.parent
        return depth + bool(part.title) >= _DEEPEST_HEADING

    @property
    def is_empty(self) -> bool:
        return not self._items

    def part(self, title: str) -> OutlinePart:
        return OutlinePart(self.outline, self, title, self.tier)

    def at(self, tier: Tier) -> OutlinePart:
        """Returns where this part's content of that tier goes. Nothing in an appendix returns to the body."""
        if tier in ("body", self.tier) or self.tier == "listing":
            return self
        if self is self.outline.root:
            return self.outline.roots[tier]
        if tier not in self._asides:
            self._asides[tier] = self.outline.roots[tier].part(self.title)
            self._asides[tier].home = self
        return self._asides[tier]

    def aside(self, tier: Tier) -> OutlinePart | None:
        """Returns what has been moved from this part to an appendix, if anything has."""
        found = self._asides.get(tier)
        return found if found and not found.is_empty else None

    def add(self, blocks: Sequence[Block] | Writer) -> None:
        if blocks and self.number is not None:
            self._items.append(blocks)

    def equation_number(self) -> str:
        return f"{self.outline.roots[self.tier].number}{next(self.outline.equations[self.tier])}"

    def step(
        self,
        name: str,
        title: str,
        write: Writer,
        entries: Sequence[Entry] = (),
        source: Rich = (),
        verdicts: Sequence[Verdict] = (),
        equation: str = "",
        origins: Sequence[Link] = (),
    ) -> StepLabel:
        """`entries` and `verdicts` are what a checker confirms with this step.

        A step of one `equation` goes by that equation's number, and takes none from its part.
        Its head names the `origins` even if an earlier step has named them.
        """
        outline, report = self.outline, self.outline.report
        if equation:
            link = Link(report.say("equation_label", number=equation), f"eq-{equation}")
        else:
            number = self._next()
            link = Link(number, "step-" + number.replace(".", "-"))
        label = StepLabel(name, f"({equation})" if equation else link.text, link, self.number, self.tier)

        def written() -> list[Block]:
            blocks, drawn_on = outline.repetition.removed(write(), label, origins)
            notes = report.notes_on([name, *(entry.path for entry in entries)])
            digest = outline.digests.of(entries, verdicts) if outline.digests else ""
            cited = report.listed([source, drawn_on], "list_of_sources")
            return [StepBlock(name, link.anchor, label.number, title, cited, (*blocks, *notes), digest)]

        self.add(written)
        return label

    def blocks(self) -> Iterator[Block]:
        if self.title and self._items:
            level = self.number.count(".") + 1
            home = self.home
            while home and home._number is None:
                home = home.parent
            place = home.link.anchor if home and home.title else ""
            yield Heading(level, self.number, self.title, self.link.anchor, self.tier == "listing", place)
        for item in self._items:
            yield from item.blocks() if isinstance(item, OutlinePart) else item() if callable(item) else item

    def _next(self) -> str:
        if not self.is_lettered:
            return f"{self.number}.{next(self._counter)}".removeprefix(".")
        if self.number[-1].isalpha() and self.parent:
            return self.parent._next()
        return self.number + _letters(next(self._counter))


def _letters(place: int) -> str:
    """Counts a, b, …, z, aa, ab."""
    before, last = divmod(place - 1, len(ascii_lowercase))
    return (_letters(before) if before else "") + ascii_lowercase[last]


class Outline:
    def __init__(self, report: ReportContext, with_digests: bool) -> None:
        self.report, self.repetition = report, Repetition(report)
        self.digests = Digests(report.trace) if with_digests else None
        self.root = OutlinePart(self, None, "", "body")
        last = "B" if report.tiers.has_appendix else "A"
        self.roots: dict[Tier, OutlinePart] = {
            "body": self.root,
            "appendix": OutlinePart(self, None, report.words["chapter_appendix"], "appendix", "A"),
            "listing": OutlinePart(self, None, report.words["chapter_listings"], "listing", last),
        }
        self.equations = {tier: count(1) for tier in self.roots}
