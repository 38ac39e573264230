"""Copying: out of a text box, or off the screen by dragging the mouse.

What is copied is kept for ctrl+v, and is also sent to the terminal, which may put it on the
system's clipboard. A program cannot learn whether the terminal did.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rich.segment import Segment

from wstui.render.line import Line, plain_text
from wstui.render.theme import PLAIN, SELECTED
from wstui.ui.keys import COPY
from wstui.ui.widgets.text_input import TextInput
from wstui.util.errors import InputError
from wstui.util.text import count


class Clipboard:
    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say
        self.text = ""
        # Passes copied text to the terminal. Whoever connects the session to one supplies it.
        self.send: Callable[[str], None] = lambda text: None

    def copy(self, text: str) -> None:
        if not text.strip():
            raise InputError("There is nothing to copy.")
        self.text = text
        self.send(text)
        self._say(f"Copied {count(len(text), 'character')}, if your terminal allows it.")

    def press(self, key: str, box: TextInput) -> bool:
        """Copy, cut or paste in a box. Returns whether the key was one of those."""
        # With nothing selected, ctrl+c still quits.
        if key == COPY or (key == "ctrl+c" and box.selection):
            text = box.selection or box.text
            box.deselect()
            self.copy(text)
        elif key == "ctrl+x" and box.selection:
            self.copy(box.selection)
            box.insert("")
        elif key == "ctrl+x":
            self.copy(box.text)
            box.set("")
        elif key == "ctrl+v" and self.text:
            box.insert(self.text)
        elif key == "ctrl+v":
            self._say("To paste from another program, use your terminal's Paste command.")
        else:
            return False
        return True


class ScreenSelection(NamedTuple):
    """The cells from one (row, column) to another, in reading order. Either may come first."""

    anchor: tuple[int, int]
    end: tuple[int, int]

    def text(self, lines: Sequence[Line]) -> str:
        parts = (self._split(line, row)[1] for row, line in enumerate(lines))
        return plain_text(parts).strip("\n")

    def highlighted(self, lines: Sequence[Line]) -> list[Line]:
        parts = (self._split(line, row) for row, line in enumerate(lines))
        return [Line(before, (inside.text, SELECTED), after) for before, inside, after in parts]

    def _split(self, line: Line, row: int) -> list[Line]:
        """The parts of a row before the selection, in it, and after it."""
        (top, left), (bottom, right) = sorted((self.anchor, self.end))
        if not top <= row <= bottom:
            return [line, Line(), Line()]
        start = left if row == top else 0
        stop = right + 1 if row == bottom else line.width
        cuts = [min(column, line.width) for column in (start, stop, line.width)]
        parts = [
            Line(*((segment.text, segment.style or PLAIN) for segment in part))
            for part in Segment.divide(line.segments, cuts)
        ]
        return [*parts, Line(), Line(), Line()][:3]
