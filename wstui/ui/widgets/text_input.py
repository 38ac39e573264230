"""A line of text being typed, with the usual keys for words, selecting and undoing.

Give it keys with `press` and pastes with `insert`, draw it with `line`, and read `text`.

Textual's Input takes keys only once it is mounted and focused, so whatever is typed ahead over a
slow link would reach the view as commands. A TextInput takes the very next key.
"""

import re
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from wstui.render.line import Line
from wstui.render.theme import CURSOR, PLAIN, SELECTED
from wstui.util.errors import InputError

MAX_LENGTH = 200_000
_MAX_UNDO_STEPS = 100
# A word ends at a space, at a comma between pages, or at a slash in a path.
_THROUGH_NEXT_WORD = re.compile(r"[\s,/\\]*[^\s,/\\]*")
_UNDO_KEYS = ("ctrl+z", "ctrl+_", "super+z")
_REDO_KEYS = ("ctrl+y", "ctrl+shift+z", "shift+super+z")


def _previous_character(text: str, cursor: int) -> int:
    return max(0, cursor - 1)


def _next_character(text: str, cursor: int) -> int:
    return min(len(text), cursor + 1)


def _previous_word(text: str, cursor: int) -> int:
    return cursor - _next_word(text[:cursor][::-1], 0)


def _next_word(text: str, cursor: int) -> int:
    word = _THROUGH_NEXT_WORD.match(text, cursor)
    return word.end() if word else cursor


def _start(text: str, cursor: int) -> int:
    return 0


def _end(text: str, cursor: int) -> int:
    return len(text)


# Where each key takes the cursor. With shift, it selects as far as that.
_MOVES: dict[str, Callable[[str, int], int]] = {
    **dict.fromkeys(("left", "ctrl+b"), _previous_character),
    **dict.fromkeys(("right", "ctrl+f"), _next_character),
    **dict.fromkeys(("ctrl+left", "alt+left", "alt+b"), _previous_word),
    **dict.fromkeys(("ctrl+right", "alt+right", "alt+f"), _next_word),
    **dict.fromkeys(("home", "ctrl+home", "ctrl+a"), _start),
    **dict.fromkeys(("end", "ctrl+end", "ctrl+e"), _end),
}
# How far from the cursor each key deletes.
_DELETIONS: dict[str, Callable[[str, int], int]] = {
    "backspace": _previous_character,
    **dict.fromkeys(("delete", "ctrl+d"), _next_character),
    **dict.fromkeys(("ctrl+w", "alt+backspace", "ctrl+backspace"), _previous_word),
    **dict.fromkeys(("alt+d", "alt+delete", "ctrl+delete"), _next_word),
    "ctrl+u": _start,
    "ctrl+k": _end,
}


class _Version(NamedTuple):
    text: str
    cursor: int


class TextInput:
    def __init__(self, text: str = "") -> None:
        self.text = text
        self.cursor = len(text)
        # The text that the box opens with is replaced by typing, and kept by any other key.
        self.selected = bool(text)
        # Where a selection made with shift began. It ends at the cursor.
        self._anchor: int | None = None
        self._earlier: deque[_Version] = deque(maxlen=_MAX_UNDO_STEPS)
        self._undone: list[_Version] = []
        # The characters of a word are undone together.
        self._in_word = False

    @property
    def edited(self) -> bool:
        return bool(self._earlier or self._undone)

    @property
    def selection(self) -> str:
        """The text selected with shift."""
        start, stop = self._selected_range()
        return self.text[start:stop]

    def _selected_range(self) -> tuple[int, int]:
        anchor = self.cursor if self._anchor is None else self._anchor
        return min(anchor, self.cursor), max(anchor, self.cursor)

    def set(self, text: str) -> None:
        self._replace(0, len(self.text), text)

    def insert(self, text: str) -> None:
        """Raises InputError, and changes nothing, if the text would be too long."""
        self._in_word = False
        self._insert(re.sub(r"\r\n?", "\n", text))

    def _insert(self, text: str) -> None:
        if self.selected and text != " ":
            self.set(text)
        else:
            self._replace(*self._selected_range(), text)

    def press(self, key: str) -> bool:
        """Returns whether the key is one that a box takes."""
        if len(key) == 1:
            self._insert(key)
            self._in_word = True
            return True
        self._in_word = False
        unshifted = key.replace("shift+", "")
        if key == "space":
            self._insert(" ")
        elif key in _UNDO_KEYS and self.edited:
            self.undo()
        elif key in _REDO_KEYS:
            self._redo()
        elif unshifted in _MOVES:
            self._move(_MOVES[unshifted](self.text, self.cursor), selecting=key != unshifted)
        elif key in _DELETIONS:
            self._delete_to(_DELETIONS[key](self.text, self.cursor))
        else:
            # Otherwise an alt key would be taken for esc, and the text would be thrown away.
            return key.startswith("alt+")
        return True

    def _move(self, place: int, selecting: bool = False) -> None:
        if not selecting:
            self._anchor = None
        elif self._anchor is None:
            self._anchor = self.cursor
        self.cursor = place
        self.selected = False

    def deselect(self) -> None:
        self._anchor = None

    def _delete_to(self, place: int) -> None:
        if self.selection:
            self._replace(*self._selected_range(), "")
        else:
            self._replace(min(place, self.cursor), max(place, self.cursor), "")

    def _replace(self, start: int, stop: int, text: str) -> None:
        changed = self.text[:start] + text + self.text[stop:]
        if len(changed) > max(MAX_LENGTH, len(self.text)):
            raise InputError(f"A box holds {MAX_LENGTH:,} characters at most. Open a file instead.")
        continues_word = self._in_word and start == stop and self._earlier
        if changed != self.text and not continues_word:
            self._earlier.append(_Version(self.text, self.cursor))
            self._undone.clear()
        self._restore(_Version(changed, start + len(text)))

    def undo(self) -> None:
        if self._earlier:
            self._undone.append(_Version(self.text, self.cursor))
            self._restore(self._earlier.pop())

    def _redo(self) -> None:
        if self._undone:
            self._earlier.append(_Version(self.text, self.cursor))
            self._restore(self._undone.pop())

    def _restore(self, version: _Version) -> None:
        self.text = version.text
        self._in_word = False
        self._move(version.cursor)

    def line(self, width: int) -> Line:
        """The part around the cursor that fits."""
        text = self.text.replace("\n", "¶").replace("\t", " ") + " "
        cursor = self.cursor
        first = max(0, cursor - width)
        while Line(text[first : cursor + 1]).width > width - 2 and first < cursor:
            first += 1
        last = cursor + width + 1
        start, stop = (0, cursor) if self.selected else self._selected_range()
        start = max(start, first)
        stop = max(min(stop, last), cursor + 1)
        return Line(
            "…" if first else "",
            (text[first:start], PLAIN),
            (text[start:cursor], SELECTED),
            (text[cursor], CURSOR),
            (text[cursor + 1 : stop], SELECTED),
            text[stop:last].rstrip(),
        ).cropped(width)
