"""This module says where a page may not break inside a step."""

from collections.abc import Sequence
from itertools import pairwise

from calcspec.render.document import Block, EquationBlock, Paragraph, VerdictText, Where


def kept_with_next(blocks: Sequence[Block]) -> list[bool]:
    """Says whether each block of a step must stand on the page on which the next block begins."""
    kept, has_begun = [], False
    for place, (block, following) in enumerate(pairwise(blocks)):
        has_begun = has_begun or not _is_remark(block)
        leads = not has_begun or (place == 0 and isinstance(block, Paragraph))
        is_continued = isinstance(block, EquationBlock) and (
            _is_remark(following)
            or (bool(block.number) and isinstance(following, EquationBlock) and not following.number)
        )
        # A verdict at the head of a page would be read as that of the check below it.
        kept.append(leads or is_continued or isinstance(following, Where) or is_verdict(following))
    return [*kept, False][: len(blocks)]


def _is_remark(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.style == "remark"


def is_verdict(block: Block) -> bool:
    return isinstance(block, Paragraph) and any(isinstance(part, VerdictText) for part in block.content)
