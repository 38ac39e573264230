"""The escape codes that turn one screen into the next, by repainting only the cells that differ.

    screen_update(("t=9  T=4",), ("t=10 T=4",))  # b"\\x1b[1Ht=10"

Terminals and the browser's page both read them. They move the cursor (H and C), set a style (m)
and erase (J and K). Most watchers need the same update, so it is worked out once.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, zip_longest
from typing import NamedTuple

from rich.cells import cell_len

from wstui.classroom.terminal import CLEAR

_ESCAPE = re.compile(r"\x1b\[([\d;]*)[mK]")
_COLOURS = frozenset(str(code) for code in (*range(30, 38), *range(90, 98)))
# A space looks the same in any colour, and in bold.
_UNSEEN_ON_A_SPACE = _COLOURS | {"1"}
# It takes this many bytes to move the cursor along a row.
_MOVE_BYTES = len("\x1b[2C")


class _Cell(NamedTuple):
    character: str
    # The numbers of its style's escape code.
    style: frozenset[str] = frozenset()


_BLANK = _Cell(" ")


@lru_cache(maxsize=64)
def screen_update(before: tuple[str, ...], after: tuple[str, ...]) -> bytes:
    """The rows are those of `encode_rows`. With no rows before, the screen is cleared first."""
    painter = _Painter()
    if len(before) != len(after):
        painter.output.append(CLEAR)
        before = ("",) * len(after)
    for y, (old, new) in enumerate(zip(before, after, strict=True)):
        if old != new:
            painter.repaint_row(y, old, new)
    painter.set_style(_BLANK.style)
    return "".join(painter.output).encode("utf-8", "replace")


@lru_cache(maxsize=512)
def _cells(row: str) -> list[_Cell] | None:
    """Without the blanks at the end. None if some character is not one column wide."""
    cells: list[_Cell] = []
    parts = ["", *_ESCAPE.split(row)]
    for codes, text in zip(parts[::2], parts[1::2], strict=True):
        style = frozenset(codes.split(";")) - {"", "0"}
        known = {character: _Cell(character, style) for character in set(text)}
        if not text.isascii() and any(cell_len(character) != 1 for character in known):
            return None
        if style <= _UNSEEN_ON_A_SPACE:
            known[" "] = _BLANK
        cells += map(known.__getitem__, text)
    while cells and cells[-1] == _BLANK:
        cells.pop()
    return cells


def _changed_columns(old: list[_Cell], new: list[_Cell]) -> Iterator[int]:
    """A word is repainted whole, so that a screen reader does not speak a part of it."""
    differs = [a != b for a, b in zip_longest(old[: len(new)], new, fillvalue=_BLANK)]
    for is_word, group in groupby(range(len(new)), lambda x: "!" <= new[x].character <= "~"):
        columns = list(group)
        changed = [x for x in columns if differs[x]]
        yield from columns if is_word and changed else changed


class _Painter:
    """It remembers the terminal's style and column, so as not to set them again."""

    def __init__(self) -> None:
        self.output: list[str] = []
        self._style = _BLANK.style
        # None until the cursor has been moved to the row that is being painted.
        self._column: int | None = None

    def repaint_row(self, y: int, before: str, after: str) -> None:
        old = _cells(before)
        new = _cells(after)
        self._column = None
        if old is None or new is None:
            # Terminals disagree about the widths of such characters.
            self.set_style(_BLANK.style)
            self.output.append(f"\x1b[{y + 1}H\x1b[K{after}")
            return
        for x in _changed_columns(old, new):
            self._move(y, x, new)
            self._paint(new[x])
            self._column = x + 1
        if len(old) > len(new):
            self._move(y, len(new), new)
            self._paint(_BLANK._replace(character="\x1b[K"))

    def _move(self, y: int, x: int, row: list[_Cell]) -> None:
        if self._column is None:
            self.output.append(f"\x1b[{y + 1};{x + 1}H" if x else f"\x1b[{y + 1}H")
            return
        skipped = row[self._column : x]
        if len(skipped) < _MOVE_BYTES and all(cell == _BLANK for cell in skipped):
            for cell in skipped:
                self._paint(cell)
        else:
            self.output.append(f"\x1b[{len(skipped)}C")

    def _paint(self, cell: _Cell) -> None:
        if cell != _BLANK or not self._style <= _UNSEEN_ON_A_SPACE:
            self.set_style(cell.style)
        self.output.append(cell.character)

    def set_style(self, style: frozenset[str]) -> None:
        if style == self._style:
            return
        # A colour replaces the one before. Anything else is taken off only by a reset.
        kept = self._style - _COLOURS if style & _COLOURS else self._style
        if kept <= style:
            codes = sorted(style - self._style)
        else:
            codes = ["0", *sorted(style)] if style else []
        self.output.append(f"\x1b[{';'.join(codes)}m")
        self._style = style
