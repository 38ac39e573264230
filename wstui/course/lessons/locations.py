"""Errors in a lesson file, with the line that each is on.

tomllib keeps no positions, so the line is found by searching the text. Wrap the code that uses a
field in `with section.blame("answer"):`, and any InputError from it gains the file and the line.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from wstui.util.errors import InputError

_STEP_HEADER = re.compile(r"\s*\[\[\s*step\s*\]\]")
_LONGEST_SEARCH = 30
_TABLES_OF_CHANGES = ("scene", "then")


class LessonError(InputError):
    """Its message begins with a file and a line."""


@dataclass(frozen=True)
class FileSection:
    """The lines of a whole lesson file, or of one of its steps."""

    file: str
    first_line: int
    lines: tuple[str, ...]

    def line_of(self, key: str, quote: str = "") -> int:
        """Where a key is set or, after that, where some text of its value comes."""
        index = 0
        if key:
            index = self._find(rf"^\s*(\[+\s*(step\.)?)?{re.escape(key)}\s*[=.\]]", index)
        if words := quote.strip().split("\n")[0][:_LONGEST_SEARCH]:
            pattern = rf"(?<!\w){re.escape(words)}"
            if key in _TABLES_OF_CHANGES:
                # There the quote is a name, and `t` must not be found in every word.
                pattern += r"\s*[=.\]]"
            index = self._find(pattern, index)
        return self.first_line + index

    def _find(self, pattern: str, start: int) -> int:
        """The index of the first line from `start` that matches, or else `start`."""
        for index in range(start, len(self.lines)):
            if re.search(pattern, self.lines[index]):
                return index
        return start

    def error(self, message: str, key: str = "", quote: str = "") -> LessonError:
        return LessonError(f"{self.file}:{self.line_of(key, quote)}: {message}")

    @contextmanager
    def blame(self, key: str = "", quote: str = "") -> Iterator[None]:
        """Give any mistake inside the block the line of this key."""
        try:
            yield
        except LessonError:
            raise
        except InputError as error:
            raise self.error(str(error), key, quote) from error

    def split_into_steps(self, steps: int) -> list["FileSection"]:
        """A section for each step. Steps that are not under [[step]] all get the whole file."""
        starts = [index for index, line in enumerate(self.lines) if _STEP_HEADER.match(line)]
        if len(starts) != steps:
            return [self] * steps
        ends = [*starts[1:], len(self.lines)]
        return [
            FileSection(self.file, self.first_line + start, self.lines[start:end])
            for start, end in zip(starts, ends, strict=True)
        ]
