"""Reads trace files and pipes a chunk at a time, and stops those that would never end.

`read_file` and `read_stream` are long work: drive them with `util.progress.finish`.
"""

import os
from contextlib import closing
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from wstui.readers import advice
from wstui.readers.chunk_sources import FileSource, PipeSource
from wstui.readers.detect import Reader
from wstui.readers.head import Head
from wstui.readers.lines import HexAfterAll
from wstui.readers.options import DEFAULTS, ReadOptions
from wstui.readers.result import ReadResult
from wstui.readers.syntax import LineError
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import count, quoted

# Without these, a small compressed file of blank lines could be read for hours.
_SPARE_LINES = 250_000
_LINES_A_REFERENCE = 10
_SPARE_BYTES = 32 << 20
_BYTES_A_REFERENCE = 1000
_SOURCE_CODE = (".c", ".cc", ".cpp", ".py", ".rs")


def read_file(path: Path, options: ReadOptions = DEFAULTS) -> Work[ReadResult]:
    with open_file(path) as stream:
        try:
            return (yield from read_stream(stream, options))
        except InputError as error:
            if path.suffix not in _SOURCE_CODE:
                raise
            advice = "If this is a program, make a trace of it first, with wstui record."
            raise InputError(f"{error} {advice}") from None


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
        if os.path.isdir(path):  # noqa: PTH112 (never raises)
            raise InputError(f"{name} is a folder. Choose a file in it.") from None
        raise InputError(f"{name} cannot be read: {error.strerror}.") from None


def _read(source: PipeSource | FileSource, options: ReadOptions) -> Work[ReadResult]:
    head = source.head()
    if head.is_whole:
        try:
            return (yield from head.read_whole(options))
        except LineError as error:
            raise InputError(f"{error}{advice.for_whole_source(head, options, error)}") from None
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
            raise InputError(f"{error}{advice.for_long_source(head, reader, error)}") from None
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
