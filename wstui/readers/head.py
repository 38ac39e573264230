"""The start of a file or a pipe. `ChunkSource.head` gives it, and `Head.reader` its reader."""

from dataclasses import replace
from typing import NamedTuple

from wstui.model.program import ProgramMap
from wstui.readers.addresses.lackey import LackeyReader
from wstui.readers.chunks import LONGEST_LINE, text_of
from wstui.readers.detect import Reader, choose_reader
from wstui.readers.options import ReadOptions
from wstui.readers.result import ReadResult
from wstui.readers.syntax import saved_version
from wstui.readers.tables.headings import is_called
from wstui.readers.tables.shape import find_table, has_header
from wstui.util.progress import Work

_LINES_SAMPLED = 4000
_LONGEST_SAMPLED_LINE = 20_000


class Head(NamedTuple):
    """The start of a source, from which its reader is chosen."""

    data: bytes
    first_line: int
    # Whether the source ends here.
    is_whole: bool
    # What a recording says about its program.
    program: ProgramMap | None = None

    def reader(self, options: ReadOptions) -> Reader:
        if self.program and options.input_format is None:
            options = replace(options, input_format="lackey")
        reader = choose_reader(self.sample, options, self.first_line)
        if isinstance(reader, LackeyReader):
            reader.builder.attribute_to(self.program)
        return reader

    def read_whole(self, options: ReadOptions) -> Work[ReadResult]:
        """For a source that ends here."""
        reader = self.reader(options)
        reader.feed(self.data)
        return (yield from reader.result())

    @property
    def sample(self) -> list[str]:
        """A line too long to be a layout's is cut short, and then fits none."""
        lines = text_of(self.data).split("\n", _LINES_SAMPLED)[:_LINES_SAMPLED]
        return [
            line if len(line) < LONGEST_LINE // 16 else f"{line[:_LONGEST_SAMPLED_LINE]} ..."
            for line in lines
        ]

    def under(self, top_line: bytes, options: ReadOptions) -> "Head":
        """A version line or a table's header still says how to read the lines that were chosen."""
        extended = Head(top_line + b"\n" + self.data, self.first_line - 1, self.is_whole)
        if saved_version(text_of(top_line)):
            return extended
        asked = list(options.column_flags.values())
        table = find_table(extended.sample, asked, first_line=1)
        if table is None or table.width == 1 or table.first_line != 2:
            return self
        is_named = any(is_called(heading, name) for heading in table.headings for name in asked)
        return extended if is_named or has_header(table) else self
