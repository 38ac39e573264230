"""Reads a file that holds a typed string, with the same methods as a `LineReader`."""

import re

from wstui.readers.chunks import LONGEST_LINE, text_of
from wstui.readers.counting import count_words
from wstui.readers.lines import BLANK, HEADER, REFUSED
from wstui.readers.options import ReadOptions
from wstui.readers.syntax import LineError
from wstui.readers.typed.outline import TextSegment
from wstui.readers.typed.parser import TypedParser
from wstui.readers.typed.reader import TypedReader
from wstui.util.errors import InputError

_ONE_LINE_ONLY = re.compile(r"\s*(?:title|note|history)\s*[:=]|[^=]*=\s*\{", re.IGNORECASE)
_PAGES_EXPLAINED = 20
# A line that ends in this many letters and digits was not cut between pages.
_UNBROKEN = 1000


class TypedFileReader(TypedReader):
    """Decodes each chunk, and explains lines for the preview."""

    columns: tuple[str, ...] = ()

    def __init__(self, options: ReadOptions, first_line: int) -> None:
        super().__init__(options, first_line)
        self._first_text = ""

    @property
    def line(self) -> int:
        return self.outline.line

    def feed(self, chunk: bytes) -> None:
        unfinished = chunk[chunk.rfind(b"\n") + 1 :]
        if len(unfinished) >= LONGEST_LINE:
            self._check_cut(text_of(unfinished), self.line + chunk.count(b"\n"))
        text = text_of(chunk)
        self._first_text = self._first_text or text
        self.feed_text(text)

    def count(self, chunk: bytes) -> int:
        chunk = chunk.replace(b":w", b"")
        if self.parser.marks.found_any:
            # A mark may be a word of its own, and must not be counted as a page.
            chunk = chunk.lower().translate(None, b"readwit")
        return count_words(chunk, self.speller.per_character)

    def _check_cut(self, text: str, line: int) -> None:
        """Only pages can go on in the next chunk, and only whole ones."""
        runs_on = f"Line {line:,} runs on for over {LONGEST_LINE:,} characters"
        if "#" in text or _ONE_LINE_ONLY.match(text[:200]):
            raise InputError(f"{runs_on}, which only a line of pages may.")
        if text[-_UNBROKEN:].isalnum() and not self.speller.per_character:
            raise InputError(
                f"{runs_on} without a break. If each is a page, use --input-format characters, "
                "and --limit to read the start."
            )

    def explain(self, lines: list[str], first_line: int) -> list[str]:
        """How each of the first lines is read, once they have been fed."""
        last_line = first_line + len(lines) - 1
        segments, refused = self._first_segments(first_line)
        pages: dict[int, list[str]] = {}
        for segment in segments:
            for line, text in enumerate(segment.text.split("\n"), segment.line):
                if line > min(last_line, refused or last_line):
                    break
                try:
                    pages.setdefault(line, []).extend(self._spelled(TextSegment(text, line)))
                except InputError:
                    refused = line
        return [
            _explanation(text, pages.get(line, []), line, refused)
            for line, text in enumerate(lines, first_line)
        ]

    def _first_segments(self, first_line: int) -> tuple[list[TextSegment], int | None]:
        """The segments of the first chunk, as far as the line that is refused, if any is."""
        text = self._first_text
        try:
            return TypedParser(self.options, first_line).parse(text), None
        except LineError as error:
            refused = error.line
        except InputError:
            return [], first_line
        above = "\n".join(text.split("\n")[: refused - first_line])
        try:
            return TypedParser(self.options, first_line).parse(above), refused
        except InputError:
            return [], refused

    def _spelled(self, segment: TextSegment) -> list[str]:
        batch = self.references(segment)[:_PAGES_EXPLAINED]
        labels = [self.builder.label(value) for value in batch.values.tolist()]
        if batch.writes is None:
            return labels
        pairs = zip(labels, batch.writes, strict=True)
        return [f"{label}:w" if is_write else label for label, is_write in pairs]


def _explanation(text: str, pages: list[str], line: int, refused: int | None) -> str:
    if refused is not None and line >= refused:
        return REFUSED if line == refused else ""
    if pages:
        noun = "page" if len(pages) == 1 else "pages"
        return f"{noun} {' '.join(pages)}"
    return HEADER if text.strip() else BLANK
