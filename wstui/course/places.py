"""The line of a lesson file that a mistake is on. tomllib keeps no positions, so they are found."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from wstui.util.errors import InputError

_STEP = re.compile(r"\s*\[\[\s*step\s*\]\]")


class LessonError(InputError):
    """Its message begins with a file and a line."""


@dataclass(frozen=True)
class Place:
    """Part of a file: the lesson's heading, or one step."""

    file: str
    first: int
    lines: tuple[str, ...]

    def line(self, key: str, quote: str = "") -> int:
        """Where a key is set or, after that, where some text of its value comes."""
        sets = re.compile(rf"\s*(\[+\s*(step\.)?)?{re.escape(key)}\s*[=.\]]")
        start = next((i for i, line in enumerate(self.lines) if key and sets.match(line)), 0)
        quote = re.escape(quote.strip().split("\n")[0][:30])
        # In a scene it is a name that is wanted, and `t` must not be found in every word.
        quoted = re.compile(rf"(?<!\w){quote}" + r"\s*[=.\]]" * (key in ("scene", "then")))
        later = (i for i, line in enumerate(self.lines) if i >= start and quoted.search(line))
        return self.first + (next(later, start) if quote else start)

    def error(self, message: str, key: str = "", quote: str = "") -> LessonError:
        return LessonError(f"{self.file}:{self.line(key, quote)}: {message}")

    @contextmanager
    def blame(self, key: str = "", quote: str = "") -> Iterator[None]:
        """Give any mistake inside the block the line of this key."""
        try:
            yield
        except LessonError:
            raise
        except InputError as error:
            raise self.error(str(error), key, quote) from error


def places(file: str, text: str, steps: int) -> tuple[Place, list[Place]]:
    """The whole file's place, and each step's."""
    lines = tuple(text.split("\n"))
    whole = Place(file, 1, lines)
    starts = [index for index, line in enumerate(lines) if _STEP.match(line)]
    if len(starts) != steps:
        return whole, [whole] * steps
    ends = [*starts[1:], len(lines)]
    return whole, [Place(file, a + 1, lines[a:b]) for a, b in zip(starts, ends, strict=False)]
