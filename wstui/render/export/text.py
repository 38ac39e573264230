"""A table as fixed-width text, which is what a command prints unless it is given `--format`."""

from rich.cells import cell_len

from wstui.render.glyphs import KEPT, ascii_text
from wstui.render.line import Line, plain_text, wrap
from wstui.render.table import Table, text_blocks


def write_table(table: Table, width: int | None) -> str:
    """A table wider than `width` continues in further blocks below. No cell is ever cut short."""
    parts = []
    if table.title:
        parts.append(_paragraph(table.title, width))
    parts += map(_block, text_blocks(table, width))
    if table.notes:
        parts.append("\n".join(_paragraph(note, width) for note in table.notes))
    return "\n\n".join(parts) + "\n"


def _block(rows: list[str | None]) -> str:
    """The first row is the header, and None stands for a rule of the same width."""
    if not rows:
        return ""
    rule = ascii_text(KEPT) * cell_len(rows[0] or "")
    return "\n".join([rule if row is None else row.rstrip() for row in rows])


def _paragraph(text: str, width: int | None) -> str:
    return plain_text([Line(text)] if width is None else wrap(width, text))
