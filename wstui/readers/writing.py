"""Writes a trace as text that `read_text` reads back.

`write_text` gives a whole file, and `write_line` one line for the app's editor. A write is
spelled `2:w`. `saving_trace` opens a file to save one in.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wstui.model.trace import Pages, Trace
from wstui.readers.options import DEFAULTS
from wstui.readers.result import count_writes
from wstui.readers.syntax import version_line
from wstui.readers.typed.marks import has_marks
from wstui.readers.typed.outline import is_setting
from wstui.readers.typed.parser import FORMAT_WITH_WRITES
from wstui.readers.typed.reader import TypedReader
from wstui.readers.typed.words import MOST_RUNS, looks_unbroken
from wstui.readers.vocabulary import number_in
from wstui.util.errors import InputError
from wstui.util.progress import finish
from wstui.util.storage import saving
from wstui.util.text import printable

Words: TypeAlias = NDArray[np.object_]

_LINE_WIDTH = 100
_PAGES_A_DECLARATION = 1000
_ROWS_A_BLOCK = 1024
_WRITE_MARK = ":w"


@contextmanager
def saving_trace(path: Path, overwrite: bool) -> Iterator[BinaryIO]:
    """A file that appears only when whole, compressed if its name ends in .gz, .bz2 or .xz."""
    with saving(path, overwrite) as file, _compressing(file, path.suffix) as out:
        yield out


def _compressing(file: BinaryIO, suffix: str) -> Any:
    # These are slow to import, and the app's editor does not need them.
    import bz2
    import gzip
    import lzma

    if suffix == ".gz":
        return gzip.GzipFile("", "wb", compresslevel=6, fileobj=file)
    if suffix == ".bz2":
        return bz2.BZ2File(file, "wb")
    if suffix == ".xz":
        return lzma.LZMAFile(file, "wb")
    return nullcontext(file)


def write_text(trace: Trace) -> str:
    """A whole file. It keeps pages and writes, but not addresses or which are instructions.

    A trace without writes is saved in format 1, which every release of wstui can read.
    """
    words = _words(trace)
    width = max(1, _LINE_WIDTH // (max(map(len, words)) + 1))
    lines = [version_line("trace", FORMAT_WITH_WRITES if count_writes(trace) else 1)]
    settings = {"title": trace.title, "note": trace.note, "window": trace.window}
    lines += [f"{name}: {printable(str(value))}" for name, value in settings.items() if value]
    lines += [f"history: {row}" for row in _rows(words, trace.history, width)]
    for locality in dict.fromkeys(stay.locality for stay in trace.path):
        pages = np.array(sorted(locality.pages), np.int32)
        rows = list(_rows(words, pages, _PAGES_A_DECLARATION)) or [""]
        for index, row in enumerate(rows):
            sign = "+=" if index else "="
            lines.append(f"{locality.name} {sign} {{{row.replace(' ', ', ')}}}")
    marked_words = _with_marked(words, trace)
    for label, indices in _parts(trace):
        lines.append(label + "\n".join(_rows(marked_words, indices, width)))
    return "\n".join([*lines, ""])


def write_line(trace: Trace) -> str:
    """The references, their writes and the names of their localities, to be edited."""
    words = _words(trace)
    line = _line(trace, words)
    if all(map(str.isdecimal, words)) or _reads_back(line, trace):
        return line
    # Names such as W1 or `and` would be read as something else, unless they are escaped.
    return _line(trace, np.array([_escape_first(word) for word in words], np.object_))


def write_history(trace: Trace) -> str | None:
    """The history as `ReadOptions.history` takes it beside `write_line`, or None if it is empty."""
    if not len(trace.history):
        return None
    words = _words(trace)[trace.history].tolist()
    # A name such as 0W would be read as a write to page 0.
    return ", ".join(_escape_first(word) if has_marks(word) else word for word in words) + ","


def _line(trace: Trace, words: Words) -> str:
    marked_words = _with_marked(words, trace)
    parts = [label + " ".join(marked_words[indices].tolist()) for label, indices in _parts(trace)]
    line = " | ".join(parts)
    if len(trace) <= MOST_RUNS and looks_unbroken(words[trace.references].tolist()):
        line += ","
    if len(trace.path) == 1:
        line += " |"
    if trace.path and is_setting(line):
        line = f"| {line}"
    return line


def _reads_back(line: str, trace: Trace) -> bool:
    reader = TypedReader(DEFAULTS)
    try:
        reader.feed_text(line)
        back = finish(reader.result()).trace
    except InputError:
        return False
    return _labels_in_order(back) == _labels_in_order(trace)


def _labels_in_order(trace: Trace) -> list[str]:
    return [trace.labels[page] for page in trace.references.tolist()]


def _with_marked(words: Words, trace: Trace) -> Words:
    """Each page as it is read and then, if there are writes, each as it is written."""
    if trace.writes is None:
        return words
    # At the start of a line, `title:w` would be read as a setting.
    written = [_escape_first(word) if is_setting(word) else word for word in words + _WRITE_MARK]
    return np.concatenate([words, np.array(written, np.object_)])


def _parts(trace: Trace) -> Iterator[tuple[str, Pages]]:
    """Each locality's label, and its references as indices into `_with_marked`."""
    indices = trace.references
    if trace.writes is not None:
        indices = np.where(trace.writes, indices + len(trace.labels), indices)
    if not trace.path:
        yield "", indices
    for stay in trace.path:
        yield f"{stay.locality.name}: ", indices[stay.first - 1 : stay.last]


def _rows(words: Words, indices: Pages, width: int) -> Iterator[str]:
    block_size = width * _ROWS_A_BLOCK
    for start in range(0, len(indices), block_size):
        block = words[indices[start : start + block_size]].tolist()
        for first in range(0, len(block), width):
            yield " ".join(block[first : first + width])


def _words(trace: Trace) -> Words:
    """Each page as one word. A number among names is escaped, to show that it is meant."""
    labels = list(trace.labels[:])
    if any(number_in(label) is None for label in labels):
        labels = [_among_names(label) for label in labels]
    return np.array(labels, np.object_)


def _among_names(label: str) -> str:
    if number_in(label) is not None:
        return _escape_first(label)
    return re.sub(r"\W", lambda match: _escape(match[0]), label)


def _escape_first(word: str) -> str:
    return word if word.startswith("%") else _escape(word[0]) + word[1:]


def _escape(character: str) -> str:
    return "".join(f"%{byte:02X}" for byte in character.encode(errors="replace"))
