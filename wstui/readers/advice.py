"""Suggests a --lines when a line near either end of a source is refused.

Each `for_` function gives a sentence to add to the error, or "" if it has none.
"""

from wstui.readers.chunks import text_of
from wstui.readers.detect import Reader
from wstui.readers.head import Head
from wstui.readers.options import ReadOptions
from wstui.readers.syntax import LineError, is_blank, line_range
from wstui.util.errors import InputError
from wstui.util.progress import finish

# A file may start or end with a few short lines that are no part of its string.
_MOST_STRAY_LINES = 4
_MOST_STRAY_NUMBERS = 4


def for_whole_source(head: Head, options: ReadOptions, error: LineError) -> str:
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
            finish(Head(data + b"\n", kept[0], is_whole=True).read_whole(options))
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


def for_long_source(head: Head, reader: Reader, error: LineError) -> str:
    """A long source is not read twice, so this goes by where the line is."""
    if error.line - head.first_line < _MOST_STRAY_LINES:
        return f" If the references start below it, use {line_range(error.line + 1, None)}."
    if reader.line - error.line <= 1:
        last = line_range(reader.builder.options.first_line, error.line - 1)
        return f" If the references end above it, use {last}."
    return ""
