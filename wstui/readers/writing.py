"""A trace as text that `read_text` reads back."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from wstui.model.trace import Pages, Trace
from wstui.readers.typed.outline import VERSION, is_setting
from wstui.readers.typed.words import looks_unbroken
from wstui.readers.vocabulary import number_in
from wstui.util.text import printable

Words = NDArray[np.object_]

_LINE_WIDTH = 100
_PAGES_A_DECLARATION = 1000


def write_text(trace: Trace) -> str:
    """A whole file. It keeps pages, not the addresses or kinds of reference behind them."""
    words = _words(trace)
    width = max(1, _LINE_WIDTH // (max(map(len, words)) + 1))
    lines = [f"# wstui trace, format {VERSION}"]
    settings = {"title": trace.title, "note": trace.note, "window": trace.window}
    lines += [f"{name}: {printable(str(value))}" for name, value in settings.items() if value]
    lines += [f"history: {row}" for row in _rows(words, trace.history, width)]
    for locality in dict.fromkeys(stay.locality for stay in trace.path):
        pages = np.array(sorted(locality.pages), np.int32)
        rows = list(_rows(words, pages, _PAGES_A_DECLARATION)) or [""]
        for index, row in enumerate(rows):
            lines.append(f"{locality.name} {'+=' if index else '='} {{{row.replace(' ', ', ')}}}")
    for label, pages in _parts(trace):
        lines.append(label + "\n".join(_rows(words, pages, width)))
    return "\n".join([*lines, ""])


def write_line(trace: Trace) -> str:
    """The references and their localities' names, to be edited."""
    words = _words(trace)
    line = " | ".join(label + " ".join(words[pages].tolist()) for label, pages in _parts(trace))
    if len(trace.path) == 1:
        line += " |"
    if trace.path and is_setting(line):
        line = f"| {line}"
    if len(trace) <= 4 and looks_unbroken(words[trace.references].tolist()):
        line = line.removesuffix(" |") + (", |" if len(trace.path) == 1 else ",")
    return line


def _parts(trace: Trace) -> Iterator[tuple[str, Pages]]:
    if not trace.path:
        yield "", trace.references
    for stay in trace.path:
        yield f"{stay.locality.name}: ", trace.references[stay.first - 1 : stay.last]


def _rows(words: Words, pages: Pages, width: int) -> Iterator[str]:
    for start in range(0, len(pages), width * 1024):
        block = words[pages[start : start + width * 1024]].tolist()
        for first in range(0, len(block), width):
            yield " ".join(block[first : first + width])


def _words(trace: Trace) -> Words:
    """Each page as one word. A number among names is escaped, to show that it is meant."""
    labels = list(trace.labels[:])
    if any(number_in(label) is None for label in labels):
        odd = re.compile(r"\W")
        labels = [
            odd.sub(lambda match: _escape(match[0]), label)
            if number_in(label) is None
            else _escape(label[0]) + label[1:]
            for label in labels
        ]
    return np.array(labels, np.object_)


def _escape(character: str) -> str:
    return "".join(f"%{byte:02X}" for byte in character.encode(errors="replace"))
