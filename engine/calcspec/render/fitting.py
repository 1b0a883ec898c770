"""This module fits tables to the width of a page. Widths are estimates, in ems, and err on the wide side."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import compress, zip_longest
from math import ceil

from calcspec.compact import compact
from calcspec.lazy import lazy_pattern
from calcspec.render.document import Maths, Rich, TableBlock
from calcspec.render.maths.boxes import Box
from calcspec.render.maths.breaking import pieces
from calcspec.render.maths.widths import text_width, width

_PADDING, _GAP = 1.1, 2.1
# DejaVu, which stands in for a missing font, is this much wider than the fonts that `width` knows.
_WIDE_FONT = 1.12
_SMALLEST_SCALE = 0.78
SHORT_CELL = 10.0  # A cell this short stays on one line.
_SHORT_ENTRY = 20.0
_LONGEST_WORD = 18.0  # A longer word may be broken.
_FILLS_THE_PAGE = 0.6
_WIDEST_INDEX = 3.0
_ROWS_OF_A_PAGE, _ROWS_OF_A_BAND, _MOST_BLOCKS = 60, 22, 5
_WORD = lazy_pattern(r"[^\s\u2e80-\uffef]+")


@compact
class Fitted:
    """This is `table` in type `scale` times the usual size. `shares` are its columns' parts of the page's width."""

    table: TableBlock
    scale: float
    shares: tuple[float, ...]
    flexible: tuple[bool, ...]
    """This says whether a column's width is set by the page rather than by what it holds."""


@compact
class _ColumnWidths:
    index: int
    least: float
    most: float


def fit_table(
    table: TableBlock, room: float, maths_scale: float = 1.0, smallest: float = _SMALLEST_SCALE
) -> list[Fitted]:
    """Text wraps first, then the type shrinks to the `smallest` scale, and then columns move to further tables.

    Each of those repeats the columns that tell the rows apart.
    """
    if not (table.align and (table.head or table.rows)):
        return []
    columns = [_column(table, index, maths_scale) for index in range(len(table.align))]
    keys = _key_columns(table)
    groups = _groups(columns, keys, room / smallest, len(columns))
    if len(groups) == 1:
        return [_fitted(table, columns, room)]
    even = _groups(columns, keys, room / smallest, ceil((len(columns) - keys) / len(groups)))
    groups = min(even, groups, key=len)
    return [
        _fitted(_part(table, group, f"({number}/{len(groups)})"), group, room)
        for number, group in enumerate(groups, 1)
    ]


def fit_to_pages(
    table: TableBlock, room: float, maths_scale: float = 1.0, smallest: float = _SMALLEST_SCALE
) -> list[Fitted]:
    """A narrow table that is longer than a page is first folded into blocks side by side, a band of them at a time."""
    rows, bands = table.rows, [table]
    if len(rows) > _ROWS_OF_A_PAGE and table.head and not any(table.row_anchors[1:]):
        widths = [_column(table, index, maths_scale).least for index in range(len(table.align))]
        blocks = min(int((room + _GAP) / (sum(widths) + _GAP)), _MOST_BLOCKS)
        if blocks > 1 and max(widths) < SHORT_CELL + _PADDING:
            size = blocks * _ROWS_OF_A_BAND
            bands = [_band(table, rows[at : at + size], blocks, not at) for at in range(0, len(rows), size)]
    return [part for band in bands for part in fit_table(band, room, maths_scale, smallest)]


def _band(table: TableBlock, rows: Sequence[tuple[Rich, ...]], blocks: int, is_first: bool) -> TableBlock:
    """An empty column parts each block from the next."""
    height, blank = ceil(len(rows) / blocks), ((),) * len(table.align)
    starts = range(0, len(rows), height)
    lines = zip_longest(*([table.head, *rows[at : at + height]] for at in starts), fillvalue=blank)
    head, *body = (tuple(cell for row in line for cell in ((), *row))[1:] for line in lines)
    align = "c".join([table.align] * len(starts))
    return TableBlock(
        head, tuple(body), align, table.caption * is_first, table.row_anchors[:height] * is_first
    )


def paired(entries: Sequence[tuple[str, str]]) -> list[list[tuple[str, str]]]:
    """Returns the rows of a title block: two short entries side by side, or a long one alone."""
    rows: list[list[tuple[str, str]]] = []
    has_room = False
    for label, text in entries:
        is_short = rich_width((text,)) <= _SHORT_ENTRY
        if is_short and has_room:
            rows[-1].append((label, text))
        else:
            rows.append([(label, text)])
        has_room = is_short and len(rows[-1]) == 1
    return rows


def inline_pieces(box: Box) -> list[Box]:
    """Cuts mathematics in a line of text into pieces, so that it can wrap in a table's cell."""
    return pieces(box, _LONGEST_WORD) if width(box) > _LONGEST_WORD else [box]


def rich_width(content: Rich, maths_scale: float = 1.0) -> float:
    total = 0.0
    for inline in content:
        if isinstance(inline, Maths):
            total += maths_scale * width(inline.box)
        else:
            total += _WIDE_FONT * text_width(inline if isinstance(inline, str) else inline.text)
    return total


def _widest_word(content: Rich, maths_scale: float) -> float:
    widths = [0.0]
    for inline in content:
        if isinstance(inline, Maths):
            widths += [maths_scale * width(piece) for piece in inline_pieces(inline.box)]
        else:
            widths.append(_widest_in(inline if isinstance(inline, str) else inline.text))
    return max(widths)


@lru_cache(maxsize=1024)
def _widest_in(text: str) -> float:
    return min(_WIDE_FONT * max(map(text_width, _WORD.findall(text)), default=0.0), _LONGEST_WORD)


def _column(table: TableBlock, index: int, maths_scale: float) -> _ColumnWidths:
    least = most = 1.0
    for place, row in enumerate((table.head, *table.rows)):
        whole = rich_width(row[index], maths_scale) if row else 0.0
        if whole > least:
            unwrapped = SHORT_CELL if place else SHORT_CELL / 2
            most = max(most, whole)
            least = max(
                least, whole if whole <= unwrapped else max(unwrapped, _widest_word(row[index], maths_scale))
            )
    return _ColumnWidths(index, least + _PADDING, most + _PADDING)


def _key_columns(table: TableBlock) -> int:
    """Returns the number of key columns, which is two if the rows are numbered by two indices."""
    if len(table.align) < 4 or len({row[0] for row in table.rows}) == len(table.rows):
        return 1
    return 2 if all(rich_width(row[1]) < _WIDEST_INDEX for row in table.rows) else 1


def _groups(columns: Sequence[_ColumnWidths], keys: int, room: float, most: int) -> list[list[_ColumnWidths]]:
    """Each has the first `keys` columns and up to `most` others."""
    groups = [list(columns[: keys + 1])]
    for column in columns[keys + 1 :]:
        is_wide = sum(other.least for other in (*groups[-1], column)) > room
        if is_wide or len(groups[-1]) - keys >= most:
            groups.append(list(columns[:keys]))
        groups[-1].append(column)
    return groups


def _part(table: TableBlock, columns: Sequence[_ColumnWidths], count: str) -> TableBlock:
    def chosen(row: tuple[Rich, ...]) -> tuple[Rich, ...]:
        return tuple(row[column.index] for column in columns) if row else ()

    align = "".join(table.align[column.index] for column in columns)
    rows, caption = tuple(map(chosen, table.rows)), f"{table.caption} {count}".strip()
    return replace(table, head=chosen(table.head), rows=rows, align=align, caption=caption)


def _fitted(table: TableBlock, columns: Sequence[_ColumnWidths], room: float) -> Fitted:
    least, most = sum(column.least for column in columns), sum(column.most for column in columns)
    if most <= room:
        widths = [column.most for column in columns]
        flexible = [False] * len(columns)
        if most > _FILLS_THE_PAGE * room and "l" in table.align:
            texts = (i for i, align in enumerate(table.align) if align == "l")
            prose = max(texts, key=lambda i: (all(row[i] for row in table.rows), widths[i]))
            widths[prose] += room - most
            flexible[prose] = True
    else:
        # A column that lacks little is given all of it, so that only the longest texts wrap.
        spare, needs = max(room - least, 0), [column.most - column.least for column in columns]
        flexible = [need > spare / len(columns) for need in needs]
        spare -= sum(need for need, wraps in zip(needs, flexible, strict=True) if not wraps)
        give = spare / (sum(compress(needs, flexible)) or 1.0)
        widths = [
            column.least + (give if wraps else 1.0) * need
            for column, need, wraps in zip(columns, needs, flexible, strict=True)
        ]
    total = max(room, least)
    return Fitted(table, room / total, tuple(part / total for part in widths), tuple(flexible))
