"""Trace files and pipes, read a chunk at a time."""

from collections import deque
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import BinaryIO, Self

from wstui.readers.builder import Builder
from wstui.readers.chunks import CHUNK, LONGEST_LINE, chunks, text_of
from wstui.readers.detect import Reader, choose_reader
from wstui.readers.lines import HexAfterAll
from wstui.readers.options import DEFAULTS, ReadOptions, quoted
from wstui.readers.result import ReadResult
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import count

_LINES_SAMPLED = 4000
# Without these, a small compressed file of blank lines could be read for hours.
_SPARE_LINES, _LINES_A_REFERENCE = 250_000, 10
_SPARE_BYTES, _BYTES_A_REFERENCE = 32 << 20, 1000
# After so many references, each about a second's work, the rest are counted before they are read.
_SLOW_REFERENCES, _QUICK_REFERENCES = 200_000, 12_000_000
_MOST_WAITING = 300 << 20


def read_file(path: Path, options: ReadOptions = DEFAULTS) -> Work[ReadResult]:
    with open_file(path) as stream:
        return (yield from read_stream(stream, options))


def read_stream(stream: BinaryIO, options: ReadOptions = DEFAULTS) -> Work[ReadResult]:
    if not stream.seekable():
        return (yield from _read(_Pipe(stream, options.lines), options))
    start = stream.tell()
    try:
        return (yield from _read(_File(stream, options.lines), options))
    except HexAfterAll:
        if options.input_format:
            raise
        stream.seek(start)
        reading = yield from _read(
            _File(stream, options.lines), replace(options, input_format="hex")
        )
        notice = (
            "The first lines have only digits, but later ones are hex, so all were read as hex."
        )
        return replace(reading, notices=(notice, *reading.notices))


class _Pipe:
    """The chunks of a stream that can be read only once."""

    def __init__(self, stream: BinaryIO, lines: str | None) -> None:
        self._chunks = chunks(stream, lines)
        self._waiting: deque[bytes] = deque()
        # Bytes of text handed out so far.
        self.size = 0

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> bytes:
        chunk = self._waiting.popleft() if self._waiting else next(self._chunks)
        self.size += len(chunk)
        return chunk

    def progress(self) -> float:
        """The length is unknown, so this only creeps towards 1."""
        return self.size / (self.size + (100 << 20))

    def is_worth_a_census(self, builder: Builder) -> bool:
        return builder.slow > _SLOW_REFERENCES

    def ahead(self) -> Generator[bytes, None, None]:
        """Chunks that are still to come, without using them up."""
        room = _MOST_WAITING
        while room > 0 and (chunk := next(self._chunks, b"")):
            self._waiting.append(chunk)
            room -= len(chunk)
            yield chunk


class _File(_Pipe):
    """A file has a length, and can be looked through to its end at no cost in memory."""

    def __init__(self, stream: BinaryIO, lines: str | None) -> None:
        super().__init__(stream, lines)
        self._lines = lines
        self._stream = stream
        self._start = stream.tell()
        self._length = stream.seek(0, 2) - self._start
        stream.seek(self._start)

    def progress(self) -> float:
        return min(1.0, (self._stream.tell() - self._start) / max(1, self._length))

    def is_worth_a_census(self, builder: Builder) -> bool:
        return super().is_worth_a_census(builder) or builder.met > _QUICK_REFERENCES

    def ahead(self) -> Generator[bytes, None, None]:
        place, size = self._stream.tell(), 0
        self._stream.seek(self._start)
        try:
            for chunk in chunks(self._stream, self._lines):
                size += len(chunk)
                yield chunk if size > self.size else b""
        finally:
            self._stream.seek(place)


def _read(source: _Pipe, options: ReadOptions) -> Work[ReadResult]:
    head = head_of(source)
    reader = choose_reader(sample_of(head), options)
    builder = reader.builder
    census_due = builder.may_overflow
    # Once a block this large has been freed, glibc keeps the memory of each chunk's arrays for the
    # next instead of returning it. That saves a third of the time.
    bytearray(4 << 20)
    for chunk in chain([head], source):
        reader.feed(chunk)
        if reader.full:
            break
        _check_waste(reader, source.size)
        done = max(source.progress(), builder.kept / options.limit if options.limit else 0.0)
        yield done
        if census_due and source.is_worth_a_census(builder):
            census_due = False
            yield from _census(source, reader, done)
    return (yield from reader.reading())


def _census(source: _Pipe, reader: Reader, done: float) -> Work[None]:
    """Refuse now what would be refused only after minutes of reading."""
    coming = barren = 0
    with closing(source.ahead()) as ahead:
        for chunk in ahead:
            found = reader.count(chunk)
            coming += found
            reader.builder.check_room(coming)
            barren += 0 if found else len(chunk)
            if barren > _SPARE_BYTES:
                return
            yield done


def _check_waste(reader: Reader, size: int) -> None:
    met = reader.builder.met
    lines_wasted = reader.line > _SPARE_LINES + _LINES_A_REFERENCE * met
    if lines_wasted or size > _SPARE_BYTES + _BYTES_A_REFERENCE * met:
        held = f"only {count(met, 'reference')}. Read those with --limit" if met else "none"
        raise InputError(
            f"Stopped looking for references at line {reader.line:,}: {size:,} bytes held {held}."
        )


def open_file(path: Path) -> BinaryIO:
    name = quoted(str(path), 200)
    try:
        return path.open("rb")
    except IsADirectoryError:
        raise InputError(f"{name} is a folder. Choose a file in it.") from None
    except (FileNotFoundError, ValueError):
        raise InputError(f"There is no file {name}.") from None
    except OSError as error:
        raise InputError(f"{name} cannot be read: {error.strerror}.") from None


def head_of(rest: Iterator[bytes]) -> bytes:
    head = b""
    while len(head) < CHUNK // 2 and (chunk := next(rest, b"")):
        head += chunk
    if len(head) < CHUNK // 2 and not head.strip():
        raise InputError("The file is empty: it has no references.")
    return head


def sample_of(head: bytes) -> list[str]:
    """A line too long to be a layout's is cut short, and then fits none."""
    lines = text_of(head).split("\n", _LINES_SAMPLED)[:_LINES_SAMPLED]
    return [line if len(line) < LONGEST_LINE // 16 else f"{line[:20_000]} ..." for line in lines]
