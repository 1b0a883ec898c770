"""This module holds the places of a report that links lead to."""

from calcspec.render.document import Document, FigureBlock, Heading, Paragraph, StepBlock, TableBlock


class Anchors:
    """This class numbers each anchor, so that a format can name it by its own rules, and lets it be set only once."""

    def __init__(self, document: Document) -> None:
        names: list[str] = []
        for block in document.blocks():
            if isinstance(block, TableBlock):
                names += block.row_anchors
            elif isinstance(block, Heading | Paragraph | FigureBlock | StepBlock):
                names.append(block.anchor)
        self._numbers = {name: number for number, name in enumerate(dict.fromkeys(filter(None, names)), 1)}
        self._unset = dict(self._numbers)

    def number(self, anchor: str) -> int | None:
        """Returns None if the report has no such place."""
        return self._numbers.get(anchor)

    def claim(self, anchor: str) -> int | None:
        """Returns the anchor's number, but only the first time that it is asked."""
        return self._unset.pop(anchor, None)
