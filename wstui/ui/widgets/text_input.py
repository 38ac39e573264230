"""A line of text being typed.

Textual's Input takes keys only once it is mounted and focused, so whatever is typed ahead over a
slow link would reach the view as commands. A TextInput takes the very next key.
"""

import re

from wstui.render.line import Line
from wstui.render.theme import CURSOR, PLAIN, SELECTED
from wstui.util.errors import InputError

_LONGEST = 200_000


class TextInput:
    def __init__(self, text: str = "") -> None:
        self.set(text)
        # What the box opens with is replaced by typing, and kept by any other key.
        self.selected = bool(text)

    def set(self, text: str) -> None:
        self.text, self.cursor, self.selected = text, len(text), False

    def insert(self, text: str) -> None:
        if self.selected and text != " ":
            self.set("")
        self._replace(self.cursor, self.cursor, re.sub(r"\r\n?", "\n", text))

    def press(self, key: str) -> bool:
        """Returns whether the key is one that a box takes."""
        here, end = self.cursor, len(self.text)
        word = self.text[:here].rstrip().rfind(" ") + 1
        moves = {"left": here - 1, "right": here + 1, "home": 0, "end": end}
        moves |= {"ctrl+a": 0, "ctrl+e": end}
        cuts = {"backspace": here - 1, "delete": here + 1, "ctrl+u": 0, "ctrl+k": end}
        cuts |= {"ctrl+w": word}
        if len(key) == 1 or key == "space":
            self.insert(" " if key == "space" else key)
        elif key in moves:
            self.cursor, self.selected = max(0, min(end, moves[key])), False
        elif key in cuts:
            self._replace(max(0, min(here, cuts[key])), max(here, cuts[key]), "")
        else:
            return False
        return True

    def _replace(self, start: int, stop: int, text: str) -> None:
        if len(self.text) + len(text) > _LONGEST:
            raise InputError(f"A box holds {_LONGEST:,} characters at most. Open a file instead.")
        self.text = self.text[:start] + text + self.text[stop:]
        self.cursor, self.selected = start + len(text), False

    def line(self, width: int) -> Line:
        """The part around the cursor that fits."""
        text = self.text.replace("\n", "¶").replace("\t", " ") + " "
        style, start = SELECTED if self.selected else PLAIN, max(0, self.cursor - width)
        while Line(text[start : self.cursor + 1]).width > width - 2 and start < self.cursor:
            start += 1
        before = Line("…" if start else "", (text[start : self.cursor], style))
        after = text[self.cursor + 1 : self.cursor + width + 1].rstrip()
        return before.add(text[self.cursor], CURSOR).add(after).cropped(width)
