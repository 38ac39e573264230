"""A file that holds a typed string."""

import re

from wstui.readers.census import count_words
from wstui.readers.chunks import LONGEST_LINE, text_of
from wstui.readers.lines import BLANK, HEADER, REFUSED
from wstui.readers.options import ReadOptions
from wstui.readers.result import ReadResult
from wstui.readers.typed.outline import Outline, Stretch
from wstui.readers.typed.reader import TypedReader
from wstui.util.errors import InputError
from wstui.util.progress import Work

_ONE_LINE_ONLY = re.compile(r"\s*(?:title|note|history)\s*[:=]|[^=]*=\s*\{", re.IGNORECASE)


class StringReader:
    """Gives a TypedReader the face of a LineReader."""

    columns: tuple[str, ...] = ()

    def __init__(self, options: ReadOptions) -> None:
        self.typed = TypedReader(options)
        self.builder = self.typed.builder

    @property
    def format(self) -> str:
        return self.typed.format

    @property
    def line(self) -> int:
        return self.typed.outline.line

    @property
    def full(self) -> bool:
        return self.typed.full

    def feed(self, chunk: bytes) -> None:
        unfinished = chunk[chunk.rfind(b"\n") + 1 :]
        if len(unfinished) >= LONGEST_LINE:
            self._check_cut(text_of(unfinished), self.line + chunk.count(b"\n"))
        self.typed.feed(text_of(chunk))

    def count(self, chunk: bytes) -> int:
        return count_words(chunk, self.typed.per_character)

    def _check_cut(self, text: str, line: int) -> None:
        """Only pages can go on in the next chunk, and only whole ones."""
        runs_on = f"Line {line:,} runs on for over {LONGEST_LINE:,} characters"
        if "#" in text or _ONE_LINE_ONLY.match(text[:200]):
            raise InputError(f"{runs_on}, which only a line of pages may.")
        if text[-1000:].isalnum() and not self.typed.per_character:
            raise InputError(
                f"{runs_on} without a break. If each is a page, use --input-format characters, "
                "and --limit to read the start."
            )

    def explain(self, lines: list[str]) -> list[str]:
        """How each of the first lines is read, once they have been fed."""
        how = [HEADER if text.strip() else BLANK for text in lines]
        pages: dict[int, list[str]] = {}
        outline, line = Outline(), None
        try:
            for stretch in outline.stretches("\n".join(lines)):
                for line, text in enumerate(stretch.text.split("\n"), stretch.line):
                    keys = self.typed.keys(Stretch(text, line))[:20].tolist()
                    pages.setdefault(line, []).extend(map(self.builder.label, keys))
                    if labels := pages[line]:
                        how[line - 1] = f"page{'s' * (len(labels) > 1)} {' '.join(labels)}"
                line = None
        except InputError:
            good = (line or outline.line) - 1
            return [*how[:good], REFUSED, *[""] * len(lines)][: len(lines)]
        return how

    def reading(self) -> Work[ReadResult]:
        return self.typed.reading()
