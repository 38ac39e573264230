"""Hands out the chunks of a file or a pipe, and looks ahead in one that may be too long.

`files.py` takes the `head` of a source, and then iterates over it for the rest.
"""

from collections import deque
from collections.abc import Generator, Iterator
from typing import BinaryIO, Self

from wstui.readers.builder import Builder
from wstui.readers.chunks import CHUNK, LineSelection, chunks, text_of
from wstui.readers.head import Head
from wstui.readers.options import MOST_REFERENCES, ReadOptions, parse_lines
from wstui.readers.stored_program import ProgramLine
from wstui.readers.syntax import saved_version
from wstui.readers.typed.latex import without_latex
from wstui.util.errors import InputError

# After so many references, each about a second's work, the rest are counted before they are read.
_SLOW_REFERENCES = 200_000
_BULK_REFERENCES = 12_000_000
# A pipe may never end, so it has limits of its own. The second is what can wait in memory.
_MOST_PIPED = 1000 * 10**6
_MOST_PIPED_SLOWLY = 300 * 10**6
_MOST_LEFT_OUT = 5_000_000
# --only finds next to nothing if it keeps less than one reference in so many.
_RARE = 100


class ChunkSource:
    """The chunks of the lines that were asked for. Call `head` first, and iterate for the rest."""

    def __init__(self, whole: Iterator[bytes], options: ReadOptions) -> None:
        self._options = options
        self._selection = LineSelection(options.lines)
        self._program_line = ProgramLine()
        self._chunks = self._selection.of(self._program_line.removed_from(whole))
        self._waiting: deque[bytes] = deque()
        # Bytes of text handed out so far.
        self.size = 0

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> bytes:
        chunk = self._waiting.popleft() if self._waiting else next(self._chunks)
        self.size += len(chunk)
        return chunk

    def at_end(self) -> bool:
        if not self._waiting and (chunk := next(self._chunks, b"")):
            self._waiting.append(chunk)
        return not self._waiting

    def head(self) -> Head:
        data = b""
        while len(data) < CHUNK // 2 and (chunk := next(self, b"")):
            data += chunk
        is_whole = len(data) < CHUNK // 2
        if is_whole and not data.strip():
            raise InputError("The file is empty: it has no references.")
        head = Head(data, self._options.first_line, is_whole)
        if head.first_line > 1:
            head = head.under(self._selection.top_line, self._options)
        if is_whole and not saved_version(head.sample[0]):
            text = text_of(head.data)
            head = head._replace(data=without_latex(text).encode())
        return head._replace(program=self._program_line.program)


class PipeSource(ChunkSource):
    """A stream that can be read only once, and may never end."""

    def __init__(self, stream: BinaryIO, options: ReadOptions) -> None:
        self._bytes_read = 0
        super().__init__(self._measured(chunks(stream)), options)

    def _measured(self, whole: Iterator[bytes]) -> Iterator[bytes]:
        for chunk in whole:
            self._bytes_read += len(chunk)
            if self._bytes_read > _MOST_PIPED and not _has_an_end(self._options):
                raise _too_long_for_a_pipe(f"{_MOST_PIPED // 10**6:,} MB of text")
            yield chunk

    def progress(self) -> float:
        """The length is unknown, so this only creeps towards 1."""
        return self.size / (self.size + _MOST_PIPED / 10)

    def check(self, builder: Builder) -> None:
        if _keeps_next_to_nothing(builder) and builder.met - builder.eligible > _MOST_LEFT_OUT:
            raise InputError(
                f"--only {builder.options.only} kept {builder.eligible:,} of the first "
                f"{builder.met:,} references in this pipe, so reading stopped. "
                "Leave out --only and use --limit, or save the trace to a file first."
            )

    def should_look_ahead(self, builder: Builder) -> bool:
        may_not_end = not _has_an_end(builder.options) or _keeps_next_to_nothing(builder)
        return may_not_end and builder.read_singly > _SLOW_REFERENCES

    def ahead(self) -> Generator[bytes, None, None]:
        """The chunks that are still to come, without using them up."""
        yield from list(self._waiting)
        waiting = 0
        for chunk in self._chunks:
            self._waiting.append(chunk)
            waiting += len(chunk)
            yield chunk
            if waiting > _MOST_PIPED_SLOWLY:
                raise _too_long_for_a_pipe(
                    f"{_MOST_PIPED_SLOWLY // 10**6:,} MB of lines that must be read one by one"
                )


def _has_an_end(options: ReadOptions) -> bool:
    """Whether the flags stop the reading, even if the source does not."""
    if options.lines and parse_lines(options.lines)[1] is not None:
        return True
    return options.limit is not None and options.limit <= MOST_REFERENCES


def _keeps_next_to_nothing(builder: Builder) -> bool:
    return builder.eligible * _RARE < builder.met


def _too_long_for_a_pipe(amount: str) -> InputError:
    return InputError(
        f"This pipe has more than {amount}, which is the limit. "
        "Read its start with --limit, or save it to a file first."
    )


class FileSource(ChunkSource):
    """A file has a length, and can be looked through to its end at no cost in memory."""

    def __init__(self, stream: BinaryIO, options: ReadOptions) -> None:
        super().__init__(chunks(stream), options)
        self._stream = stream
        self._start = stream.tell()
        self._length = stream.seek(0, 2) - self._start
        stream.seek(self._start)

    def progress(self) -> float:
        return min(1.0, (self._stream.tell() - self._start) / max(1, self._length))

    def check(self, builder: Builder) -> None:
        """A file ends, so it needs no limits of its own."""

    def should_look_ahead(self, builder: Builder) -> bool:
        if builder.options.only or (builder.options.limit or 0) in range(1, MOST_REFERENCES + 1):
            return False
        return builder.read_singly > _SLOW_REFERENCES or builder.met > _BULK_REFERENCES

    def ahead(self) -> Generator[bytes, None, None]:
        """The chunks that are still to come, from a second pass over the file."""
        place = self._stream.tell()
        self._stream.seek(self._start)
        size = 0
        try:
            whole = ProgramLine().removed_from(chunks(self._stream))
            for chunk in LineSelection(self._options.lines).of(whole):
                size += len(chunk)
                yield chunk if size > self.size else b""
        finally:
            self._stream.seek(place)
