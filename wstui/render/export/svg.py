"""A table as an SVG picture, and the elements that SVG charts are made of too."""

import html
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from math import ceil

from rich.cells import cell_len

from wstui.render.glyphs import KEPT, ascii_text
from wstui.render.line import wrap
from wstui.render.table import Column, Table, blocks, columns_of
from wstui.util.text import printable

# In pixels. A digit's width is that of the widest font likely to be used.
FONT, DIGIT, PAGE, MARGIN = 13, 8.4, 720, 16
_ROW = 22


def escape(text: str) -> str:
    """Text that is safe in any XML element or attribute, in ASCII."""
    return html.escape(printable(text)).encode("ascii", "xmlcharrefreplace").decode()


def element(tag: str, content: str | None = None, **attributes: str | float) -> str:
    """One element. Its content is markup, and `stroke_width` stands for `stroke-width`."""
    listed = "".join(
        f' {name.replace("_", "-")}="{value if isinstance(value, str) else round(value, 2)}"'
        for name, value in attributes.items()
    )
    return f"<{tag}{listed}/>" if content is None else f"<{tag}{listed}>{content}</{tag}>"


def text(x: float, y: float, words: str, anchor: str = "start", **style: str | float) -> str:
    """Words whose middle is level with y."""
    if anchor != "start":
        style["text_anchor"] = anchor
    return element("text", escape(words), x=x, y=y + 4.5, **style) if words else ""


def text_width(words: str) -> float:
    """A generous guess, since the reader's fonts decide."""
    words = ascii_text(printable(words))
    return DIGIT * (cell_len(words) + 0.55 * sum(map(words.count, "MWmw@%")))


def rule(x1: float, y1: float, x2: float, y2: float, **style: str | float) -> str:
    return element("line", None, x1=x1, y1=y1, x2=x2, y2=y2, **{"stroke": "black", **style})


def paragraph(words: str, width: float) -> list[str]:
    return [line.text for line in wrap(int(width / DIGIT), words)] if words else []


def document(title: str, width: float, height: float, elements: Iterable[str]) -> str:
    width, height = ceil(width), ceil(height)
    background = element("rect", width=width, height=height, fill="white")
    body = "\n".join(["", element("title", escape(title)), background, *filter(None, elements), ""])
    svg = element(
        "svg",
        body,
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width} {height}",
        font_family="Helvetica, Arial, sans-serif",
        font_size=FONT,
        **{"xml:space": "preserve"},
    )
    return svg + "\n"


def write_table(table: Table) -> str:
    columns = columns_of(table)
    sizes = [max(map(text_width, column.texts)) for column in columns]
    pairs = list(zip(columns, sizes, strict=True))
    even = max([2 * DIGIT, *(size for column, size in pairs if column.narrow)])
    widths = [even + 8 if column.narrow else size + 16 for column, size in pairs]
    parts = blocks(table, widths, PAGE - 2 * MARGIN)
    width = max(sum(widths[index] for index in part) for part in parts)
    width = max(
        width, min(PAGE - 2 * MARGIN, max(map(text_width, [table.title, *table.notes]))) + 9
    )
    elements = []
    top = MARGIN
    for line in paragraph(table.title, width):
        elements.append(text(MARGIN, top + 8, line, font_weight="bold"))
        top += _ROW
    for part in parts:
        elements += _block(table, [columns[i] for i in part], [widths[i] for i in part], top)
        top += _ROW * (len(table.rows) + 1) + MARGIN
    for line in (line for note in table.notes for line in paragraph(note, width)):
        elements.append(text(MARGIN, top, line))
        top += 18
    return document(table.title, width + 2 * MARGIN, top, elements)


def _block(
    table: Table, columns: Sequence[Column], widths: Sequence[float], top: float
) -> Iterator[str]:
    edges = list(accumulate(widths, initial=float(MARGIN)))
    rows = len(table.rows) + 1
    heavy = {0, 1, rows, *(row + 1 for row in table.rules)}
    for row in range(rows + 1):
        if row in heavy or table.has_blanks:
            y = top + row * _ROW
            yield rule(edges[0], y, edges[-1], y, stroke_width=1 if row in heavy else 0.4)
    for column, left, right in zip(columns, edges, edges[1:], strict=False):
        if column.narrow:
            x, anchor = (left + right) / 2, "middle"
            for edge in (left, right) if table.has_blanks else ():
                yield rule(edge, top, edge, top + rows * _ROW, stroke_width=0.4)
        else:
            x, anchor = (right - 8, "end") if column.right else (left + 8, "start")
        yield text(x, top + _ROW / 2, column.texts[0], anchor, font_weight="bold")
        for row, words in enumerate(column.texts[1:], 1):
            y = top + (row + 0.5) * _ROW
            kept = column.narrow and words == KEPT
            yield rule(left, y, right, y) if kept else text(x, y, words, anchor)
