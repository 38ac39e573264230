"""A table as GitHub's Markdown. `escape` makes any text safe for a larger Markdown document."""

import re
from dataclasses import replace

from wstui.render.table import Table, aligned, cell_widths, columns_of
from wstui.util.text import printable

_MARKUP = re.compile(
    r"""
    [\\`*_\[\]|~$\#@]               # emphasis, code, links, tables, mathematics, mentions
    | ^[-+=](?=[-+=\ ]|$)           # a list, or a heading's underline
    | :(?=//) | (?<=www)\.          # a bare address, which would become a link
    """,
    re.VERBOSE | re.IGNORECASE,
)
_LIST_NUMBER = re.compile(r"^([0-9]+)(?=[.)]( |$))")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_NARROWEST_COLUMN = 2


def escape(text: str) -> str:
    """Text that shows as itself in a paragraph, a heading or a cell, without outer spaces."""
    text = _MARKUP.sub(r"\\\g<0>", printable(text).strip())
    return _LIST_NUMBER.sub(r"\1\\", text).translate(_ENTITIES)


def write_table(table: Table) -> str:
    """Markdown has no rules between rows, so those are left out."""
    title = escape(table.title)
    parts = [f"**{title}**"] if title else []
    parts.append(_rows(table))
    parts += map(escape, table.notes)
    return "\n\n".join(part for part in parts if part) + "\n"


def _rows(table: Table) -> str:
    """Cells are padded, so that the table can be read as plain text too."""
    columns = [
        replace(column, texts=list(map(escape, column.texts))) for column in columns_of(table)
    ]
    padded = []
    for column, width in zip(columns, cell_widths(columns), strict=True):
        width = max(_NARROWEST_COLUMN, width)
        heading, *cells = aligned(column, width)
        underline = "-" * (width - 1) + (":" if column.right else "-")
        padded.append([heading, underline, *cells])
    return "\n".join(f"| {' | '.join(row)} |" for row in zip(*padded, strict=True))
