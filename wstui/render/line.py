"""`Line`, a row of styled text, and functions that arrange lines. A picture is a list of them.

Build a line from left to right, out of plain strings, (text, style) pairs and other lines:

    >>> Line("t=", ("15", STRONG)).right(12, "T=4").text
    't=15     T=4'

Widths are counted in terminal cells, so a wide character counts as two.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import TypeAlias

from rich.cells import cell_len, chop_cells, set_cell_size
from rich.segment import Segment
from rich.style import Style

from wstui.render.glyphs import ascii_text
from wstui.render.theme import PLAIN, STRONG
from wstui.util.text import printable

Piece: TypeAlias = "str | tuple[str, Style] | Line"

# What separates the items of a row, such as key hints or the entries of a legend.
_GAP = "  "


class Line:
    """Styled text that is never read as markup and never holds an escape sequence.

    `add`, `extend`, `at` and `right` change the line and return it, so calls can be chained.
    """

    __slots__ = ("pointed", "runs", "width")

    def __init__(self, *pieces: Piece) -> None:
        # A run is a piece of text that is all in one style.
        self.runs: list[tuple[str, Style]] = []
        self.width = 0
        # Whether the screen puts a pointer beside this row. A line made from it inherits that.
        self.pointed = False
        self.extend(*pieces)

    def add(self, text: str, style: Style = PLAIN) -> "Line":
        text = ascii_text(printable(text))
        return self._append(text, style, len(text) if text.isascii() else cell_len(text))

    def _append(self, text: str, style: Style, width: int) -> "Line":
        if not text:
            return self
        self.width += width
        if self.runs:
            last_text, last_style = self.runs[-1]
            # Fewer runs mean fewer bytes to send, and a space looks the same in any colour.
            if last_style is style or (
                style is PLAIN and text.isspace() and not last_style.reverse
            ):
                self.runs[-1] = (last_text + text, last_style)
                return self
        self.runs.append((text, style))
        return self

    def extend(self, *pieces: Piece) -> "Line":
        for piece in pieces:
            if isinstance(piece, str):
                self.add(piece)
            elif isinstance(piece, tuple):
                self.add(*piece)
            else:
                # Another line's text is already safe and already measured.
                for text, style in piece.runs:
                    self._append(text, style, 0)
                self.width += piece.width
                self.pointed |= piece.pointed
        return self

    def at(self, column: int, *pieces: Piece) -> "Line":
        """Pad with spaces to a column, then go on."""
        gap = max(0, column - self.width)
        return self._append(" " * gap, PLAIN, gap).extend(*pieces)

    def right(self, column: int, *pieces: Piece) -> "Line":
        """Add pieces so that they end at a column."""
        tail = Line(*pieces)
        return self.at(column - tail.width, tail)

    def cropped(self, width: int) -> "Line":
        """This line if it fits, else its start and an ellipsis."""
        if self.width <= width:
            return self
        line = Line()
        line.pointed = self.pointed
        for text, style in self.runs:
            room = max(0, width - 1 - line.width)
            line.add(text if cell_len(text) <= room else set_cell_size(text, room), style)
        return line.add("…" if width > 0 else "")

    @property
    def text(self) -> str:
        return "".join(text for text, _ in self.runs)

    @property
    def segments(self) -> list[Segment]:
        return [Segment(text, style) for text, style in self.runs]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Line) and self.runs == other.runs

    def __repr__(self) -> str:
        return f"Line({self.text!r})"


def first_that_fits(width: int, *choices: Line) -> Line:
    """The first of several wordings that fits, or the last one cropped."""
    for line in choices:
        if line.width <= width:
            return line
    return choices[-1].cropped(width)


def joined(items: Iterable[Line], gap: int = len(_GAP)) -> Line:
    """Items in one row, with `gap` spaces between them."""
    line = Line()
    for item in items:
        if line.width:
            line.add(" " * gap)
        line.extend(item)
    return line


def flowed(items: Sequence[Line], width: int) -> list[Line]:
    """Items in as few rows as hold them, with none broken."""
    rows: list[Line] = []
    for item in items:
        if rows and rows[-1].width + len(_GAP) + item.width <= width:
            rows[-1].extend(_GAP, item)
        else:
            rows.append(Line(item.cropped(width)))
    return rows


def key_for(meanings: Mapping[str, str], styles: Mapping[str, Style] | None = None) -> list[Line]:
    """The entries of a picture's legend: each symbol, and what it means."""
    styles = styles or {}
    return [
        Line((glyph, styles.get(glyph, STRONG)), " ", meaning)
        for glyph, meaning in meanings.items()
    ]


def wrap(width: int, *pieces: Piece) -> list[Line]:
    """A paragraph, broken at spaces. Its last word is not left on a line alone."""
    words = _words(Line(*pieces), width)
    if len(words) > 3 and words[-2].width + words[-1].width <= width // 2:
        words[-2:] = [Line(*words[-2:])]
    lines = [Line()]
    for word in words:
        length = cell_len(word.text.rstrip())
        if length > width:
            # No line can hold this word, so it is cut into pieces.
            _, style = word.runs[0]
            lines = [line for line in lines if line.width]
            lines += [Line((part, style)) for part in chop_cells(word.text, max(2, width))]
        elif lines[-1].width + length > width:
            lines.append(word)
        else:
            lines[-1].extend(word)
    return [_trimmed(line) for line in lines]


def wrap_lines(width: int, text: str) -> list[Line]:
    """Text that keeps its own line breaks, and the spaces at the start of each line."""
    lines = []
    for row in text.splitlines():
        indent = min(len(row) - len(row.lstrip(" ")), width // 2)
        lines += [Line().at(indent, line) for line in wrap(width - indent, row.lstrip(" "))]
    return lines


def _words(paragraph: Line, width: int) -> list[Line]:
    """The parts that a line break may come between, each with the spaces that follow it."""
    words = [Line()]
    for text, style in paragraph.runs:
        for part in re.findall(r" +|[^ ]+", text):
            if not part.startswith(" ") and _may_break_after(words[-1], width):
                words.append(Line())
            words[-1].add(part, style)
    return words


def _may_break_after(word: Line, width: int) -> bool:
    """A short set, such as {3 4}, stays on one line."""
    text = word.text
    in_a_set = text.startswith("{") and "}" not in text and word.width < width // 4
    return text.endswith(" ") and not in_a_set


def _trimmed(line: Line) -> Line:
    """The line without the spaces at its end."""
    runs = list(line.runs)
    while runs:
        text, style = runs.pop()
        if not text.isspace():
            return Line(*runs, (text.rstrip(), style))
    return Line()


def beside(left: Sequence[Line], column: int, right: Sequence[Line]) -> list[Line]:
    """Two pictures side by side, the second starting at a column."""
    return [Line(a).at(column, b) for a, b in zip_longest(left, right, fillvalue=Line())]


def padded(lines: Sequence[Line], height: int) -> list[Line]:
    """The lines, with blank ones added up to a height."""
    return [*lines, *(Line() for _ in range(height - len(lines)))]


def plain_text(lines: Iterable[Line]) -> str:
    """A picture as one string, without its styles."""
    return "\n".join(line.text.rstrip() for line in lines)
