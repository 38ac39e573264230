"""Trace files and pipes, read a chunk at a time."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from wstui.errors import InputError
from wstui.reading.chunks import CHUNK, LONGEST_LINE, chunks, text_of
from wstui.reading.detect import Reader, choose_reader
from wstui.reading.lines import HexAfterAll
from wstui.reading.options import DEFAULTS, ReadOptions, quoted
from wstui.reading.result import Reading
from wstui.work import Work

_LINES_SAMPLED = 4000
# Without these, a small compressed file of blank lines could be read for hours.
_SPARE_LINES, _LINES_A_REFERENCE = 250_000, 10
_SPARE_BYTES, _BYTES_A_REFERENCE = 32 << 20, 1000


def read_file(path: Path, options: ReadOptions = DEFAULTS) -> Work[Reading]:
    with open_file(path) as stream:
        return (yield from read_stream(stream, options))


def read_stream(stream: BinaryIO, options: ReadOptions = DEFAULTS) -> Work[Reading]:
    """The length of a pipe is unknown, so its progress only creeps towards 1."""
    if not stream.seekable():
        return (yield from _read(stream, options, lambda size: size / (size + (100 << 20))))
    start = stream.tell()
    length = stream.seek(0, 2) - start
    stream.seek(start)

    def progress(_: int) -> float:
        return min(1.0, (stream.tell() - start) / max(1, length))

    try:
        return (yield from _read(stream, options, progress))
    except HexAfterAll:
        if options.input_format:
            raise
        stream.seek(start)
        reading = yield from _read(stream, replace(options, input_format="hex"), progress)
        notice = (
            "The first lines have only digits, but later ones are hex, so all were read as hex."
        )
        return replace(reading, notices=(notice, *reading.notices))


def _read(
    stream: BinaryIO, options: ReadOptions, progress: Callable[[int], float]
) -> Work[Reading]:
    rest = chunks(stream)
    head = head_of(rest)
    reader = choose_reader(sample_of(head), options)
    size = 0
    # Once a block this large has been freed, glibc keeps the memory of each chunk's arrays for the
    # next instead of returning it. That saves a third of the time.
    bytearray(4 << 20)
    for chunk in chain([head], rest):
        reader.feed(chunk)
        if reader.full:
            break
        size += len(chunk)
        _check_waste(reader, size)
        done = reader.builder.kept / options.limit if options.limit else 0.0
        yield max(done, progress(size))
    return reader.reading()


def _check_waste(reader: Reader, size: int) -> None:
    met = reader.builder.met
    lines_wasted = reader.line > _SPARE_LINES + _LINES_A_REFERENCE * met
    if lines_wasted or size > _SPARE_BYTES + _BYTES_A_REFERENCE * met:
        raise InputError(
            f"Stopped at line {reader.line:,}: {size:,} bytes held only {met:,} references. "
            "If those are wanted, read them with --limit."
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
