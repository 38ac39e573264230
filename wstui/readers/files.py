"""Reads trace files and pipes a chunk at a time, and stops those that would never end.

`read_file` and `read_stream` are long work: drive them with `util.progress.finish`.
"""

from collections import deque
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import BinaryIO, Self

from wstui.model.program import Program
from wstui.readers.addresses.lackey import LackeyReader
from wstui.readers.builder import Builder
from wstui.readers.chunks import CHUNK, LONGEST_LINE, LineSelection, chunks, text_of
from wstui.readers.detect import Reader, choose_reader
from wstui.readers.lines import HexAfterAll
from wstui.readers.options import DEFAULTS, MOST_REFERENCES, ReadOptions, parse_lines, quoted
from wstui.readers.result import ReadResult
from wstui.readers.stored_program import ProgramLine
from wstui.readers.syntax import LineError, is_blank, line_range, saved_version
from wstui.readers.tables.headings import is_called
from wstui.readers.tables.shape import find_table, has_header
from wstui.readers.typed.latex import without_latex
from wstui.util.errors import InputError
from wstui.util.progress import Work, finish
from wstui.util.text import count

_LINES_SAMPLED = 4000
_LONGEST_SAMPLED_LINE = 20_000
# Without these, a small compressed file of blank lines could be read for hours.
_SPARE_LINES = 250_000
_LINES_A_REFERENCE = 10
_SPARE_BYTES = 32 << 20
_BYTES_A_REFERENCE = 1000
# After so many references, each about a second's work, the rest are counted before they are read.
_SLOW_REFERENCES = 200_000
_BULK_REFERENCES = 12_000_000
# A pipe may never end, so it has limits of its own. The second is what can wait in memory.
_MOST_PIPED = 1000 * 10**6
_MOST_PIPED_SLOWLY = 300 * 10**6
_MOST_LEFT_OUT = 5_000_000
# --only finds next to nothing if it keeps less than one reference in so many.
_RARE = 100
# A file may start or end with a few short lines that are no part of its string.
_MOST_STRAY_LINES = 4
_MOST_STRAY_NUMBERS = 4


def read_file(path: Path, options: ReadOptions = DEFAULTS) -> Work[ReadResult]:
    with open_file(path) as stream:
        return (yield from read_stream(stream, options))


def read_stream(stream: BinaryIO, options: ReadOptions = DEFAULTS) -> Work[ReadResult]:
    if not stream.seekable():
        return (yield from _read(PipeSource(stream, options), options))
    start = stream.tell()
    try:
        return (yield from _read(FileSource(stream, options), options))
    except HexAfterAll:
        if options.input_format:
            raise
    stream.seek(start)
    result = yield from _read(FileSource(stream, options), replace(options, input_format="hex"))
    notice = "The first lines have only digits, but later ones are hex, so all were read as hex."
    return result._replace(notices=(notice, *result.notices))


def open_file(path: Path) -> BinaryIO:
    name = quoted(str(path), 200)
    try:
        return path.open("rb")
    except (FileNotFoundError, ValueError):
        raise InputError(f"There is no file {name}.") from None
    except OSError as error:
        # Windows reports a folder as a lack of permission.
        if _is_folder(path):
            raise InputError(f"{name} is a folder. Choose a file in it.") from None
        raise InputError(f"{name} cannot be read: {error.strerror}.") from None


def _is_folder(path: Path) -> bool:
    try:
        return path.is_dir()
    except OSError:
        return False


@dataclass(frozen=True)
class Head:
    """The start of a source, from which its reader is chosen."""

    data: bytes
    first_line: int
    # Whether the source ends here.
    is_whole: bool
    # What a recording says about its program.
    program: Program | None = None

    def reader(self, options: ReadOptions) -> Reader:
        if self.program and options.input_format is None:
            options = replace(options, input_format="lackey")
        reader = choose_reader(self.sample, options, self.first_line)
        if isinstance(reader, LackeyReader):
            reader.builder.attribute_to(self.program)
        return reader

    @property
    def sample(self) -> list[str]:
        """A line too long to be a layout's is cut short, and then fits none."""
        lines = text_of(self.data).split("\n", _LINES_SAMPLED)[:_LINES_SAMPLED]
        return [
            line if len(line) < LONGEST_LINE // 16 else f"{line[:_LONGEST_SAMPLED_LINE]} ..."
            for line in lines
        ]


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
            head = self._with_top_line(head)
        if is_whole and not saved_version(head.sample[0]):
            text = text_of(head.data)
            head = replace(head, data=without_latex(text).encode())
        return replace(head, program=self._program_line.program)

    def _with_top_line(self, head: Head) -> Head:
        """A version line or a table's header still says how to read the lines that were chosen."""
        top = self._selection.top_line
        extended = Head(top + b"\n" + head.data, head.first_line - 1, head.is_whole)
        if saved_version(text_of(top)):
            return extended
        asked = list(self._options.column_flags.values())
        table = find_table(extended.sample, asked, first_line=1)
        if table is None or table.width == 1 or table.first_line != 2:
            return head
        is_named = any(is_called(heading, name) for heading in table.headings for name in asked)
        return extended if is_named or has_header(table) else head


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


def _read(source: PipeSource | FileSource, options: ReadOptions) -> Work[ReadResult]:
    head = source.head()
    if head.is_whole:
        try:
            return (yield from _read_whole(head, options))
        except LineError as error:
            raise InputError(f"{error}{_advice_on_lines(head, options, error)}") from None
    reader = head.reader(options)
    builder = reader.builder
    has_looked_ahead = False
    # Once a block this large has been freed, glibc keeps the memory of each chunk's arrays for the
    # next instead of returning it. That saves a third of the time.
    bytearray(4 << 20)
    for chunk in chain([head.data], source):
        try:
            reader.feed(chunk)
        except LineError as error:
            raise InputError(f"{error}{_advice_for_long_source(head, reader, error)}") from None
        if reader.full:
            break
        _check_waste(reader, head, source.size)
        source.check(builder)
        done = source.progress()
        if options.limit:
            done = max(done, builder.kept / options.limit)
        yield done
        if not has_looked_ahead and source.should_look_ahead(builder):
            has_looked_ahead = True
            yield from _count_ahead(source, reader, done)
    return (yield from reader.result())


def _read_whole(head: Head, options: ReadOptions) -> Work[ReadResult]:
    reader = head.reader(options)
    reader.feed(head.data)
    return (yield from reader.result())


def _count_ahead(source: PipeSource | FileSource, reader: Reader, done: float) -> Work[None]:
    """Refuse now what would be refused only after minutes of reading."""
    coming = 0
    bytes_without_references = 0
    with closing(source.ahead()) as ahead:
        for chunk in ahead:
            found = reader.count(chunk)
            coming += found
            if not reader.builder.options.only:
                reader.builder.check_room(coming)
            if not found:
                bytes_without_references += len(chunk)
            if bytes_without_references > _SPARE_BYTES and isinstance(source, FileSource):
                return
            yield done


def _check_waste(reader: Reader, head: Head, size: int) -> None:
    met = reader.builder.met
    too_many_lines = reader.line - head.first_line > _SPARE_LINES + _LINES_A_REFERENCE * met
    if too_many_lines or size > _SPARE_BYTES + _BYTES_A_REFERENCE * met:
        held = f"only {count(met, 'reference')}. Read those with --limit" if met else "none"
        raise InputError(
            f"Stopped looking for references at line {reader.line:,}: {size:,} bytes held {held}."
        )


def _advice_on_lines(head: Head, options: ReadOptions, error: LineError) -> str:
    """A --lines that leaves out stray lines at the ends, if the rest then reads without error."""
    lines = dict(enumerate(head.data.split(b"\n"), head.first_line))
    everything = [number for number, line in lines.items() if not is_blank(text_of(line))]
    kept = everything
    for _ in range(_MOST_STRAY_LINES):
        if error.line not in kept:
            return ""
        place = kept.index(error.line)
        kept = kept[:-1] if error.line == kept[-1] else kept[place + 1 :]
        strays = [lines[number] for number in everything if number not in kept]
        if not kept or not _are_strays(strays, [lines[number] for number in kept]):
            return ""
        data = b"\n".join(lines[number] for number in range(kept[0], kept[-1] + 1))
        try:
            finish(_read_whole(Head(data + b"\n", kept[0], True), options))
        except LineError as next_error:
            error = next_error
        except InputError:
            return ""
        else:
            return f" If the other lines hold no references, use {line_range(kept[0], kept[-1])}."
    return ""


def _are_strays(strays: list[bytes], kept: list[bytes]) -> bool:
    """Whether some lines are so few and so short that they may be no part of the string."""
    numbers = [_count_numbers(line) for line in strays]
    if len(strays) > _MOST_STRAY_LINES or max(numbers) > _MOST_STRAY_NUMBERS:
        return False
    return sum(map(_count_numbers, kept)) > 2 * sum(numbers)


def _count_numbers(line: bytes) -> int:
    words = line.replace(b",", b" ").split()
    return sum(not word.isalpha() for word in words)


def _advice_for_long_source(head: Head, reader: Reader, error: LineError) -> str:
    """A long source is not read twice, so this goes by where the line is."""
    if error.line - head.first_line < _MOST_STRAY_LINES:
        return f" If the references start below it, use {line_range(error.line + 1, None)}."
    if reader.line - error.line <= 1:
        last = line_range(reader.builder.options.first_line, error.line - 1)
        return f" If the references end above it, use {last}."
    return ""
