"""Trace files and pipes, read a chunk at a time."""

import stat
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from wstui.errors import InputError
from wstui.reading.chunks import CHUNK, LONGEST_LINE, chunks, text_of
from wstui.reading.columns import find_table
from wstui.reading.detect import Reader, choose_reader
from wstui.reading.lines import HexAfterAll
from wstui.reading.options import DEFAULTS, MOST_REFERENCES, ReadOptions, quoted
from wstui.reading.result import Reading
from wstui.words import printable
from wstui.work import Work

_LINES_SAMPLED = 4000
# Without these, a small compressed file of blank lines could be read for hours.
_SPARE_LINES, _LINES_A_REFERENCE = 250_000, 10
_SPARE_BYTES, _BYTES_A_REFERENCE = 32 << 20, 1000


def read_file(path: Path, options: ReadOptions = DEFAULTS) -> Work[Reading]:
    with _open(path) as stream:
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
    head = _head(rest)
    reader = choose_reader(_sample(head), options)
    size = 0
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
    met = min(reader.builder.met, 10 * MOST_REFERENCES)
    lines_wasted = reader.line > _SPARE_LINES + _LINES_A_REFERENCE * met
    if lines_wasted or size > _SPARE_BYTES + _BYTES_A_REFERENCE * met:
        raise InputError(
            f"Stopped at line {reader.line:,}: {size:,} bytes held only {met:,} references. "
            "If those are wanted, read them with --limit."
        )


def _open(path: Path) -> BinaryIO:
    name = quoted(str(path), 200)
    try:
        if path.is_dir():
            raise InputError(f"{name} is a folder. Choose a file in it.")
        return path.open("rb")
    except FileNotFoundError:
        raise InputError(f"There is no file {name}.") from None
    except OSError as error:
        raise InputError(f"{name} cannot be read: {error.strerror}.") from None
    except ValueError as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{name} cannot be the name of a file.") from None


def _head(rest: Iterator[bytes]) -> bytes:
    head = b""
    while len(head) < CHUNK // 2 and (chunk := next(rest, b"")):
        head += chunk
    if len(head) < CHUNK // 2 and not head.strip():
        raise InputError("The file is empty: it has no references.")
    return head


def _sample(head: bytes) -> list[str]:
    """A line too long to be a layout's is cut short, and then fits none."""
    lines = text_of(head).split("\n", _LINES_SAMPLED)[:_LINES_SAMPLED]
    return [line if len(line) < LONGEST_LINE // 16 else f"{line[:20_000]} ..." for line in lines]


@dataclass(frozen=True)
class Preview:
    """How the start of a file would be read. All its text is safe to print."""

    # One of options.INPUT_FORMATS, or empty if no reader could be chosen.
    format: str = ""
    # What --column may be, if the file is a table: names, or else numbers.
    columns: tuple[str, ...] = ()
    # The first lines, each beside how it was read: "page 0x41f", "skipped", "header".
    lines: tuple[tuple[str, str], ...] = ()
    page_size: int | None = None
    notices: tuple[str, ...] = ()
    # Why the file would be refused, as far as its start shows.
    error: str = ""


def preview(path: Path, options: ReadOptions = DEFAULTS, lines: int = 8) -> Preview:
    """Never raises, and reads only the first chunk."""
    try:
        with suppress(OSError, ValueError):
            mode = path.stat().st_mode
            if not (stat.S_ISREG(mode) or stat.S_ISDIR(mode)):
                return Preview(notices=("A pipe or a device cannot be previewed.",))
        with _open(path) as stream:
            rest = chunks(stream)
            head = _head(rest)
            whole = next(rest, None) is None
    except InputError as error:
        return Preview(error=str(error))
    sample = _sample(head)
    first = sample[: min(lines, len(sample) - (not sample[-1]))]
    shown = [printable(line[:200].expandtabs()) for line in first]
    try:
        reader = choose_reader(sample, options)
    except InputError as error:
        return Preview("", _columns(sample), tuple((line, "") for line in shown), error=str(error))
    notices, refusal = _try(reader, head, whole)
    rows = tuple(zip(shown, reader.explain(first), strict=True))
    page_size = reader.builder.page_size
    return Preview(reader.format, reader.columns, rows, page_size, notices, refusal)


def _try(reader: Reader, head: bytes, whole: bool) -> tuple[tuple[str, ...], str]:
    try:
        reader.feed(head)
        # What --skip or --only keeps may start further on.
        return reader.reading().notices if whole or reader.builder.kept else (), ""
    except InputError as error:
        return (), str(error)


def _columns(sample: list[str]) -> tuple[str, ...]:
    try:
        table = find_table(sample, None)
    except InputError:
        return ()
    return table.columns if table and table.width > 1 else ()
