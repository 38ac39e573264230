"""The first lines of a file beside how they would be read, for choosing options."""

import stat
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from wstui.readers.chunks import chunks
from wstui.readers.detect import Reader, choose_reader
from wstui.readers.files import head_of, open_file, sample_of
from wstui.readers.options import DEFAULTS, ReadOptions
from wstui.readers.tables.columns import find_table
from wstui.util.errors import InputError
from wstui.util.progress import finish
from wstui.util.text import printable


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
        with open_file(path) as stream:
            rest = chunks(stream)
            head = head_of(rest)
            whole = next(rest, None) is None
    except InputError as error:
        return Preview(error=str(error))
    sample = sample_of(head)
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
        return finish(reader.reading()).notices if whole or reader.builder.kept else (), ""
    except InputError as error:
        return (), str(error)


def _columns(sample: list[str]) -> tuple[str, ...]:
    try:
        table = find_table(sample, None)
    except InputError:
        return ()
    return table.columns if table and table.width > 1 else ()
