"""From typed text to segments in which every word is one page.

The steps, in order:

1. `marks.py` finds the marks that have colons or brackets, before a colon is taken for a label's;
2. `surroundings.py` removes titles, sentences, and the other rows of a table on its side;
3. `outline.py` takes out settings and splits the text at labels;
4. `notation.py` rewrites the other marks, ranges and the like.

A file that wstui saved skips the steps that guess.
"""

from dataclasses import replace
from itertools import islice

from wstui.readers.options import ReadOptions
from wstui.readers.syntax import is_saved_trace, saved_version
from wstui.readers.typed.marks import WRITE, MarkReader, saved_marks
from wstui.readers.typed.notation import Notation
from wstui.readers.typed.outline import Outline, TextSegment, outside_notes
from wstui.readers.typed.surroundings import Surroundings

# The first format of saved traces that marks writes.
FORMAT_WITH_WRITES = 2


class TypedParser:
    """Give `parse` each piece of the text in turn. The pieces must end between pages."""

    def __init__(self, options: ReadOptions, first_line: int = 1) -> None:
        self.outline = Outline(first_line)
        self.marks = MarkReader(pages_are_names=options.input_format in ("names", "characters"))
        self._options = options
        self._surroundings = Surroundings(options, self.outline)
        self._notation = Notation(options, self.marks, self.outline.notices)
        self._has_begun = False
        self._saved_format = 0
        # Whether the last piece of text had to be searched for shorthand, which is slow.
        self.was_slow = False

    def parse(self, text: str, most: int | None = None) -> list[TextSegment]:
        """The first `most` segments of the text, or all of them."""
        if self._has_begun and _is_bare_numbers(text):
            # Most of a long string needs no rewriting, and looking would double the time.
            self.was_slow = False
            if not self.outline.literal:
                text = self._surroundings.remove(text)
            return list(islice(self.outline.segments(text), most))
        if not self._has_begun:
            self._has_begun = True
            version = saved_version(text)
            if version and is_saved_trace(text):
                self.outline.literal = True
                self._saved_format = version.number
        self.was_slow = not self.outline.literal
        # The user's own control character is spelled out, and then refused like any other.
        text = text.replace(WRITE, ascii(WRITE)[1:-1])
        if not self.outline.literal:
            text = self._surroundings.remove(outside_notes(text, self.marks.attached))
        elif self._saved_format >= FORMAT_WITH_WRITES:
            text = outside_notes(text, saved_marks)
        return self.rewritten(list(islice(self.outline.segments(text), most)))

    def rewritten(self, segments: list[TextSegment]) -> list[TextSegment]:
        """With their shorthand written out. `parse` does this to all but the declarations."""
        if self.outline.literal or not segments:
            return segments
        texts = self._notation.rewrite([segment.text for segment in segments])
        return [replace(segment, text=text) for segment, text in zip(segments, texts, strict=True)]

    def final_notices(self) -> list[str]:
        """Those that can be given only when all the text has been seen."""
        notices = self._surroundings.notices()
        if self.marks.could_be_names and not self._options.input_format:
            notices.append(
                "The W before each number was read as a mark for a write. "
                "If it is part of a name, use --input-format names."
            )
        return notices


def _is_bare_numbers(text: str) -> bool:
    return text.isascii() and not text.encode().translate(None, b"0123456789 ,\t\n")
