"""From the bytes that a guest's terminal sends to the key names that a Session takes.

Textual's parser is private, and would keep whatever a guest cared to send.
"""

import codecs
import re
from dataclasses import dataclass
from typing import TypeAlias

LONGEST_PASTE = 200_000
_PASTE_START, _PASTE_END = "\x1b[200~", "\x1b[201~"
# Seconds to wait for more: after an esc, which may be a key by itself, and inside a sequence.
_ESCAPE_WAIT, _SEQUENCE_WAIT = 0.1, 2.0

# The Linux console's function keys, an old mouse report, and the two usual forms.
_SEQUENCE = re.compile(r"\x1b(?:\[\[[A-E]|\[M...|\[[0-?]*[ -/]*[@-~]|O\d*[@-~])", re.DOTALL)
_UNFINISHED = re.compile(r"\x1b(?:\[\[|\[M.{0,2}|\[[0-?]{0,64}[ -/]{0,4}|O\d?)?\Z", re.DOTALL)
_BY_LETTER = {"A": "up", "B": "down", "C": "right", "D": "left", "H": "home", "F": "end"}
_BY_NUMBER = {"1": "home", "7": "home", "4": "end", "8": "end", "3": "delete"}
_SEQUENCES = {
    **{start + letter: name for letter, name in _BY_LETTER.items() for start in "[O"},
    **{f"[{number}~": name for number, name in _BY_NUMBER.items()},
    "[5~": "pageup",
    "[6~": "pagedown",
    "[Z": "shift+tab",
    "OM": "enter",
}
_CHARACTERS = {
    **{chr(code): f"ctrl+{chr(code + 96)}" for code in range(1, 27)},
    "\r": "enter",
    "\n": "enter",
    "\t": "tab",
    " ": "space",
    "\x1b": "escape",
    "\x7f": "backspace",
    "\b": "backspace",
}


@dataclass(frozen=True)
class Paste:
    text: str


Input: TypeAlias = str | Paste


class Keyboard:
    """Bytes may be cut anywhere. Invalid UTF-8 and unknown sequences are dropped."""

    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")("ignore")
        self._held = ""
        self._pasted: str | None = None
        self._last = ""

    @property
    def patience(self) -> float | None:
        """The seconds after which to `give_up`, if something is unfinished."""
        if self._pasted is not None:
            return _SEQUENCE_WAIT
        return {"": None, "\x1b": _ESCAPE_WAIT}.get(self._held, _SEQUENCE_WAIT)

    def give_up(self) -> list[Input]:
        held, pasted, self._held, self._pasted = self._held, self._pasted, "", None
        if pasted is not None:
            return [Paste(pasted)]
        return ["escape"] if held == "\x1b" else []

    def feed(self, data: bytes) -> list[Input]:
        text, self._held = self._held + self._decoder.decode(data), ""
        inputs: list[Input] = []
        at = 0
        while at < len(text):
            at = (self._key if self._pasted is None else self._paste)(text, at, inputs)
        return inputs

    def _key(self, text: str, at: int, inputs: list[Input]) -> int:
        character, last, self._last = text[at], self._last, text[at]
        if _UNFINISHED.match(text, at):
            self._held = text[at:]
            return len(text)
        if sequence := _SEQUENCE.match(text, at):
            if sequence[0] == _PASTE_START:
                self._pasted = ""
            elif name := _SEQUENCES.get(sequence[0][1:]):
                inputs.append(name)
            return sequence.end()
        if last + character != "\r\n" and (character in _CHARACTERS or character.isprintable()):
            inputs.append(_CHARACTERS.get(character, character))
        return at + 1

    def _paste(self, text: str, at: int, inputs: list[Input]) -> int:
        end = text.find(_PASTE_END, at)
        # Without an end, the last few characters may be the start of one.
        stop = end if end >= 0 else max(at, len(text) - len(_PASTE_END) + 1)
        while end < 0 and not _PASTE_END.startswith(text[stop:]):
            stop += 1
        # One character too many is kept, so that a box refuses the paste rather than take part.
        self._pasted = f"{self._pasted}{text[at:stop]}"[: LONGEST_PASTE + 1]
        if end < 0:
            self._held = text[stop:]
            return len(text)
        inputs += self.give_up()
        return end + len(_PASTE_END)
