"""A table as fixed-width text."""

from rich.cells import cell_len

from wstui.render.glyphs import KEPT, ascii_text
from wstui.render.line import Line, plain_text, wrap
from wstui.render.table import Table, text_blocks


def write_table(table: Table, width: int | None) -> str:
    """Given a width, a wide table goes on in further blocks. No cell is ever cut short."""
    parts = [_paragraph(table.title, width)] if table.title else []
    for rows in text_blocks(table, width):
        rule = ascii_text(KEPT) * cell_len(rows[0] or "") if rows else ""
        parts.append("\n".join([rule if row is None else row.rstrip() for row in rows]))
    if table.notes:
        parts.append("\n".join(_paragraph(note, width) for note in table.notes))
    return "\n\n".join(parts) + "\n"


def _paragraph(text: str, width: int | None) -> str:
    return plain_text([Line(text)] if width is None else wrap(width, text))
