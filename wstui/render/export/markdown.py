"""A table as GitHub's Markdown."""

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
_NUMBERED = re.compile(r"^([0-9]+)(?=[.)]( |$))")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def escape(text: str) -> str:
    """Text that shows as itself in a paragraph, a heading or a cell, less any outer spaces."""
    text = _MARKUP.sub(r"\\\g<0>", printable(text).strip())
    return _NUMBERED.sub(r"\1\\", text).translate(_ENTITIES)


def write_table(table: Table) -> str:
    """Markdown has no rules between rows, so those are left out."""
    columns = [replace(c, texts=list(map(escape, c.texts))) for c in columns_of(table)]
    padded = []
    for column, width in zip(columns, cell_widths(columns), strict=True):
        width = max(2, width)
        heading, *cells = aligned(column, width)
        padded.append([heading, "-" * (width - 1) + (":" if column.right else "-"), *cells])
    body = "\n".join(f"| {' | '.join(row)} |" for row in zip(*padded, strict=True))
    title = escape(table.title)
    parts = [title and f"**{title}**", body, *map(escape, table.notes)]
    return "\n\n".join(filter(None, parts)) + "\n"
