"""This module puts each part of the listings back beside the part of the body that it was taken from."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from calcspec.render.document import Block, Document, Heading


class BlockGroup(NamedTuple):
    """These are blocks of the body or, under a `fold`, blocks that the reader may open."""

    fold: Heading | None
    blocks: list[Block]


def in_place(blocks: Sequence[Block]) -> Iterator[BlockGroup]:
    body, folds = list[Block](), list[BlockGroup]()
    for block in blocks:
        if isinstance(block, Heading) and block.is_listing and block.level < 3:
            folds += [BlockGroup(block, [])] * (block.level == 2)
        else:
            (folds[-1].blocks if folds else body).append(block)
    open_parts: list[Heading] = []
    stretch: list[Block] = []
    for block in body:
        while isinstance(block, Heading) and open_parts and open_parts[-1].level >= block.level:
            ended = open_parts.pop().anchor
            if own := [each for each in folds if each.fold and each.fold.belongs_to == ended]:
                yield from (BlockGroup(None, stretch), *own)
                stretch, folds = [], [each for each in folds if each not in own]
        open_parts += [block] if isinstance(block, Heading) else []
        stretch.append(block)
    yield from (BlockGroup(None, stretch), *folds)


def unfolded(document: Document) -> Document:
    """Returns the document with every step in its place, and no appendix of listings."""
    return replace(document, body=tuple(block for each in in_place(document.body) for block in each.blocks))
