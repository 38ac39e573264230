"""A table as an SVG picture. One that is wider than the page continues in further blocks below."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from wstui.render.export.svg_elements import (
    DIGIT_WIDTH,
    MARGIN,
    PAGE_WIDTH,
    document,
    rule,
    text,
    text_width,
    wrapped,
)
from wstui.render.glyphs import KEPT
from wstui.render.table import Column, Table, blocks, columns_of

_USABLE_WIDTH = PAGE_WIDTH - 2 * MARGIN
_ROW_HEIGHT = 22
_NOTE_HEIGHT = 18
_TITLE_MIDDLE = 8
# The space on each side of a cell. Narrow columns are those of a grid, one for each t.
_PADDING = 8
_NARROW_PADDING = 4
_LEAST_NARROW_WIDTH = 2 * DIGIT_WIDTH
# Over a character's width, so that rounding cannot wrap a title or note that fits.
_WRAPPING_SLACK = 9
_THICK = 1
_THIN = 0.4


def write_table(table: Table) -> str:
    columns = columns_of(table)
    widths = _column_widths(columns)
    parts = blocks(table, widths, _USABLE_WIDTH)
    table_width = max(sum(widths[index] for index in part) for part in parts)
    prose_width = min(_USABLE_WIDTH, max(map(text_width, [table.title, *table.notes])))
    width = max(table_width, prose_width + _WRAPPING_SLACK)

    elements = []
    top = MARGIN
    for line in wrapped(table.title, width):
        elements.append(text(MARGIN, top + _TITLE_MIDDLE, line, font_weight="bold"))
        top += _ROW_HEIGHT
    for part in parts:
        edges = list(accumulate((widths[index] for index in part), initial=float(MARGIN)))
        elements += _horizontal_rules(table, edges[0], edges[-1], top)
        for index, (left, right) in zip(part, pairwise(edges), strict=True):
            elements += _column(columns[index], left, right, top, table.has_blanks)
        top += _ROW_HEIGHT * (len(table.rows) + 1) + MARGIN
    for note in table.notes:
        for line in wrapped(note, width):
            elements.append(text(MARGIN, top, line))
            top += _NOTE_HEIGHT
    return document(table.title, width + 2 * MARGIN, top, elements)


def _column_widths(columns: Sequence[Column]) -> list[float]:
    """With their padding. Narrow columns are all alike, so that time runs evenly across a grid."""
    pairs = [(column, max(map(text_width, column.texts))) for column in columns]
    narrow_width = max([_LEAST_NARROW_WIDTH, *(width for column, width in pairs if column.narrow)])
    return [
        narrow_width + 2 * _NARROW_PADDING if column.narrow else width + 2 * _PADDING
        for column, width in pairs
    ]


def _horizontal_rules(table: Table, left: float, right: float, top: float) -> Iterator[str]:
    """Rule 0 is above the header and rule 1 below it. A table to fill in has every rule."""
    last = len(table.rows) + 1
    thick = {0, 1, last, *(row + 1 for row in table.rules)}
    for number in range(last + 1):
        if number in thick or table.has_blanks:
            y = top + number * _ROW_HEIGHT
            yield rule(left, y, right, y, stroke_width=_THICK if number in thick else _THIN)


def _column(column: Column, left: float, right: float, top: float, boxed: bool) -> Iterator[str]:
    if column.narrow and boxed:
        bottom = top + len(column.texts) * _ROW_HEIGHT
        yield rule(left, top, left, bottom, stroke_width=_THIN)
        yield rule(right, top, right, bottom, stroke_width=_THIN)
    x, anchor = _text_position(column, left, right)
    heading, *cells = column.texts
    yield text(x, top + _ROW_HEIGHT / 2, heading, anchor, font_weight="bold")
    for row, words in enumerate(cells, 1):
        y = top + (row + 0.5) * _ROW_HEIGHT
        if column.narrow and words == KEPT:
            # Drawn from edge to edge, a page's stay in memory is one unbroken line.
            yield rule(left, y, right, y)
        else:
            yield text(x, y, words, anchor)


def _text_position(column: Column, left: float, right: float) -> tuple[float, str]:
    if column.narrow:
        return (left + right) / 2, "middle"
    if column.right:
        return right - _PADDING, "end"
    return left + _PADDING, "start"
