"""A guest's terminal in bytes: lines become escape codes, and what comes back becomes key names.

    KeyDecoder().feed(b"a\\x1b[C")  # ["a", "right"]

Textual's parser is not used, because it is private and would keep whatever a guest cared to send.
"""

import base64
import codecs
import re
from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_lowercase
from typing import TypeAlias

from rich.color import ColorSystem

from wstui.render.line import Line
from wstui.ui.keys import ESCAPE_THEN, SENT_AFTER_ESCAPE, key_named
from wstui.ui.widgets.text_input import MAX_LENGTH

# The second screen, no cursor, no wrapping, and marks around a paste.
ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h"
CLEAR = "\x1b[0m\x1b[H\x1b[2J"
LEAVE = CLEAR + "\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l"
_ERASE_THE_REST = "\x1b[K"


def encode_rows(lines: Sequence[Line], width: int) -> list[str]:
    """Lines with their colours. Each row erases whatever was there before it."""
    rows = []
    for line in lines:
        runs = (style.render(text, color_system=ColorSystem.STANDARD) for text, style in line.runs)
        # After a full row the cursor is still on the last cell, which would be erased.
        ending = _ERASE_THE_REST if line.width < width else ""
        rows.append("".join(runs) + ending)
    return rows


def clipboard_request(text: str) -> str:
    """What asks a terminal to put text on its clipboard."""
    encoded = base64.b64encode(text.encode("utf-8", "replace")).decode()
    return f"\x1b]52;c;{encoded}\a"


_ESC = "\x1b"
_PASTE_START = "\x1b[200~"
_PASTE_END = "\x1b[201~"
# Seconds to wait for more: after an esc, which may be a key by itself, and inside a sequence.
_ESCAPE_TIMEOUT = 0.1
_SEQUENCE_TIMEOUT = 2.0

# The Linux console's function keys, an old mouse report, and the two usual forms.
_SEQUENCE = re.compile(r"\x1b(?:\[\[[A-E]|\[M...|\[[0-?]*[ -/]*[@-~]|O\d*[@-~])", re.DOTALL)
_UNFINISHED = re.compile(r"\x1b\x1b?(?:\[\[|\[M.{0,2}|\[[0-?]{0,64}[ -/]{0,4}|O\d?)?\Z", re.DOTALL)
# A key that is named by a letter or by a number, and the number that stands for its modifiers.
_LETTER_KEY = re.compile(r"\x1b[\[O](?:1;(?P<modifiers>\d{1,3}))?(?P<key>[A-DFH])")
_NUMBER_KEY = re.compile(r"\x1b\[(?P<key>[1-8])(?:;(?P<modifiers>\d{1,3}))?~")
_KEYS = {
    "A": "up",
    "B": "down",
    "C": "right",
    "D": "left",
    "F": "end",
    "H": "home",
    "1": "home",
    "2": "insert",
    "3": "delete",
    "4": "end",
    "5": "pageup",
    "6": "pagedown",
    "7": "home",
    "8": "end",
}
# The number sent for modifiers is one more than the sum of these.
_MODIFIER_BITS = {"shift": 1, "alt": 2, "ctrl": 4, "super": 8}
_OTHER_SEQUENCES = {
    "\x1b[Z": "shift+tab",
    "\x1bOM": "enter",
    # As rxvt sends them.
    "\x1bOc": "ctrl+right",
    "\x1bOd": "ctrl+left",
}
_CHARACTERS = {
    **{chr(code): f"ctrl+{letter}" for code, letter in enumerate(ascii_lowercase, 1)},
    "\x1f": "ctrl+_",
    "\r": "enter",
    "\n": "enter",
    "\t": "tab",
    " ": "space",
    "\x7f": "backspace",
    "\b": "backspace",
}


@dataclass(frozen=True)
class Paste:
    text: str


@dataclass(frozen=True)
class Click:
    x: int
    y: int


@dataclass(frozen=True)
class SubmittedAnswer:
    """A whole answer to the question that a `Description` gave this id."""

    question_id: str
    text: str


# A string is a key, named as in `wstui.ui.keys`. Only a browser sends clicks and answers.
Input: TypeAlias = str | Paste | Click | SubmittedAnswer


class KeyDecoder:
    """Bytes may be cut anywhere. Invalid UTF-8 and unknown sequences are dropped."""

    def __init__(self) -> None:
        self._utf8 = codecs.getincrementaldecoder("utf-8")("ignore")
        # The start of a sequence whose end has not come yet.
        self._unfinished = ""
        # The text so far, while inside a paste.
        self._pasted: str | None = None
        self._after_return = False

    @property
    def timeout(self) -> float | None:
        """The seconds after which to call `flush`, if something is unfinished."""
        if self._pasted is not None or self._unfinished.strip(_ESC):
            return _SEQUENCE_TIMEOUT
        return _ESCAPE_TIMEOUT if self._unfinished else None

    def flush(self) -> list[Input]:
        """Stop waiting, and make the best of what is unfinished."""
        inputs: list[Input] = []
        if self._pasted is not None:
            inputs.append(Paste(self._pasted))
        elif not self._unfinished.strip(_ESC):
            inputs += ["escape" for _ in self._unfinished]
        self._unfinished = ""
        self._pasted = None
        return inputs

    def feed(self, data: bytes) -> list[Input]:
        text = self._unfinished + self._utf8.decode(data)
        self._unfinished = ""
        inputs: list[Input] = []
        at = 0
        while at < len(text):
            if self._pasted is not None:
                at = self._read_paste(text, at, inputs)
            elif _UNFINISHED.match(text, at):
                self._unfinished = text[at:]
                break
            else:
                key, at = self._read_key(text, at)
                if key:
                    inputs.append(key)
        return inputs

    def _read_key(self, text: str, at: int) -> tuple[str | None, int]:
        """The key that starts at some place, if it is a known one, and the place after it."""
        character = text[at]
        second_half_of_enter = self._after_return and character == "\n"
        self._after_return = character == "\r"
        if second_half_of_enter:
            return None, at + 1
        if character != _ESC:
            return _character_key(character), at + 1
        if sequence := _SEQUENCE.match(text, at):
            if sequence[0] == _PASTE_START:
                self._pasted = ""
            return _sequence_key(sequence[0]), sequence.end()
        # What is left is esc and then another key, which is how alt is sent.
        if sequence := _SEQUENCE.match(text, at + 1):
            key = _sequence_key(sequence[0])
            if key and key in SENT_AFTER_ESCAPE:
                return ESCAPE_THEN + key, sequence.end()
        key = _character_key(text[at + 1])
        if key and key != "ctrl+c":
            return ESCAPE_THEN + key, at + 2
        return "escape", at + 1

    def _read_paste(self, text: str, at: int, inputs: list[Input]) -> int:
        end = text.find(_PASTE_END, at)
        if end >= 0:
            self._add_to_paste(text[at:end])
            inputs += self.flush()
            return end + len(_PASTE_END)
        # The last few characters may be the start of the paste's end.
        stop = max(at, len(text) - len(_PASTE_END) + 1)
        while not _PASTE_END.startswith(text[stop:]):
            stop += 1
        self._add_to_paste(text[at:stop])
        self._unfinished = text[stop:]
        return len(text)

    def _add_to_paste(self, text: str) -> None:
        # One character too many is kept, so that a box refuses the paste rather than take part.
        self._pasted = f"{self._pasted}{text}"[: MAX_LENGTH + 1]


def _character_key(character: str) -> str | None:
    if character in _CHARACTERS:
        return _CHARACTERS[character]
    return character if character.isprintable() else None


def _sequence_key(sequence: str) -> str | None:
    match = _LETTER_KEY.fullmatch(sequence) or _NUMBER_KEY.fullmatch(sequence)
    if match is None:
        return _OTHER_SEQUENCES.get(sequence)
    bits = max(0, int(match["modifiers"] or 1) - 1)
    modifiers = {name for name, bit in _MODIFIER_BITS.items() if bits & bit}
    return key_named(_KEYS[match["key"]], modifiers)
