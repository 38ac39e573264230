"""The first lines of a file beside how they would be read, for the app's Open dialog."""

import stat
from dataclasses import dataclass
from pathlib import Path

from wstui.readers.chunk_sources import FileSource
from wstui.readers.detect import Reader
from wstui.readers.files import open_file
from wstui.readers.head import Head
from wstui.readers.options import DEFAULTS, ReadOptions
from wstui.readers.tables.shape import find_table
from wstui.util.errors import InputError
from wstui.util.progress import finish
from wstui.util.text import printable

_LONGEST_SHOWN = 200


@dataclass(frozen=True)
class Preview:
    """How the start of a file would be read. All its text is safe to print."""

    # One of options.input_formats(), or empty if no reader could be chosen.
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
    """Never raises, and reads only the first chunk of the lines asked for."""
    if _is_pipe_or_device(path):
        return Preview(notices=("A pipe or a device cannot be previewed.",))
    try:
        with open_file(path) as stream:
            source = FileSource(stream, options)
            head = source.head()
            is_whole = source.at_end()
    except InputError as error:
        return Preview(error=str(error))
    sample = head.sample
    first = (sample if sample[-1] else sample[:-1])[:lines]
    shown = [printable(line[:_LONGEST_SHOWN].expandtabs()) for line in first]
    try:
        reader = head.reader(options)
    except InputError as error:
        unexplained = tuple((line, "") for line in shown)
        return Preview("", _columns(sample), unexplained, error=str(error))
    notices: tuple[str, ...] = ()
    refusal = ""
    try:
        notices = _notices(reader, head, is_whole)
    except InputError as error:
        refusal = str(error)
    rows = tuple(zip(shown, reader.explain(first, head.first_line), strict=True))
    return Preview(reader.format, reader.columns, rows, reader.builder.page_size, notices, refusal)


def _is_pipe_or_device(path: Path) -> bool:
    try:
        mode = path.stat().st_mode
    except (OSError, ValueError):
        return False
    return not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))


def _notices(reader: Reader, head: Head, is_whole: bool) -> tuple[str, ...]:
    reader.feed(head.data)
    # What --skip or --only keeps may start further on.
    if not (is_whole or reader.builder.kept):
        return ()
    return finish(reader.result()).notices


def _columns(sample: list[str]) -> tuple[str, ...]:
    try:
        table = find_table(sample, (), 1)
    except InputError:
        return ()
    return table.columns if table and table.width > 1 else ()
