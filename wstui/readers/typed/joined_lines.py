"""The notice for lines that were joined into one string, but may not belong together.

Homework files often start with a line of counts, or have a row of times, or a problem on each
line. A long string that is merely wrapped gets no notice.
"""

import re
from typing import NamedTuple

from wstui.readers.options import ReadOptions
from wstui.readers.syntax import line_range
from wstui.readers.typed.outline import TextSegment
from wstui.readers.typed.words import are_times, is_run_among_counts

_LINES_JUDGED = 100
# A line with this many pages could be a string by itself.
_LONG_LINE = 5
_MOST_COUNTS = 4
_MOST_COUNT_LINES = 3
# More lines than this, all of one length, are a wrapped string and not a list of problems.
_MOST_PROBLEMS = 8


class _Line(NamedTuple):
    number: int
    text: str
    pages: list[str]


def about_joined_lines(segments: list[TextSegment], options: ReadOptions) -> list[str]:
    lines = _first_lines(segments, options)
    # Lines that were chosen from the top down have been looked at already.
    if len(lines) < 2 or (options.lines and options.first_line == 1):
        return []
    notice = _about_counts(lines, options)
    if not options.lines:
        notice = _about_times(lines, options) or notice or _about_problems(lines, options)
    return [notice] if notice else []


def _first_lines(segments: list[TextSegment], options: ReadOptions) -> list[_Line]:
    texts: dict[int, str] = {}
    for segment in segments[:_LINES_JUDGED]:
        for number, text in enumerate(segment.text.split("\n")[:_LINES_JUDGED], segment.line):
            if any(map(str.isalnum, text)):
                texts[number] = text.strip()
    if len(texts) < 2:
        return []
    words = {number: re.findall(r"[\w%]+(?:\.\d+)?", text) for number, text in texts.items()}
    everything = [word for line in words.values() for word in line]
    if options.input_format == "characters" or is_run_among_counts(everything):
        words = {number: list("".join(line)) for number, line in words.items()}
    return [_Line(number, text, words[number]) for number, text in texts.items()]


def _about_times(lines: list[_Line], options: ReadOptions) -> str:
    first, second = lines[:2]
    if len(first.pages) != len(second.pages) or len(first.pages) < _LONG_LINE or options.skip:
        return ""
    if are_times(first.pages) == are_times(second.pages) or len(lines) > _MOST_PROBLEMS:
        return ""
    times, pages = (first, second) if are_times(first.pages) else (second, first)
    return (
        f"Line {times.number:,} counts up, but was read as pages. If it holds times, and the "
        f"pages are on line {pages.number:,}, use {line_range(pages.number, pages.number)}."
    )


def _about_counts(lines: list[_Line], options: ReadOptions) -> str:
    """A simulator's input often starts with how many frames or references there are."""
    top = _lines_of_counts(lines)
    if not top or options.skip >= sum(len(line.pages) for line in lines[:top]):
        return ""
    body = lines[top:]
    # Short lines below a lone long one are no more a part of it than those above.
    is_lone = len(body[0].pages) >= _LONG_LINE and all(len(line.pages) <= 2 for line in body[1:])
    flag = line_range(body[0].number, body[0].number if is_lone and body[1:] else None)
    if top == 1:
        subject = f"Line {lines[0].number:,} is not like the next, but was read as pages"
    else:
        subject = f"Lines {lines[0].number:,} to {lines[top - 1].number:,} were read as pages"
    return f"{subject}. If the string starts on line {body[0].number:,}, use {flag}."


def _lines_of_counts(lines: list[_Line]) -> int:
    """How many lines at the top stand apart from those below, by their length."""
    lengths = [len(line.pages) for line in lines]
    for top in range(min(_MOST_COUNT_LINES, len(lines) - 1), 0, -1):
        longest = max(lengths[:top])
        following = lengths[top]
        is_short = longest <= _MOST_COUNTS and following >= max(longest + 3, _MOST_COUNTS)
        if is_short or (2 * longest < following and following >= _LONG_LINE):
            return top
    above_a_list = len(lines) > _LONG_LINE and set(lengths[1:]) == {1}
    return 1 if above_a_list and lengths[0] > 1 else 0


def _about_problems(lines: list[_Line], options: ReadOptions) -> str:
    lengths = [len(line.pages) for line in lines]
    if _say_they_continue(lines) or (options.skip and _lines_of_counts(lines)):
        return ""
    if len(lines) > _MOST_PROBLEMS:
        # The last line judged may be the short end of the string.
        if _are_wrapped(lines[:-1]) and lengths[-1] <= max(lengths[:-1]) + 1:
            return ""
    elif max(lengths) < _LONG_LINE:
        return ""
    longest = max(lines, key=lambda line: len(line.pages) >= _LONG_LINE)
    notice = (
        "The lines were joined into one string. To read only some of them, use --lines, "
        f"such as {line_range(longest.number, longest.number)}."
    )
    if max(lengths) < _LONG_LINE or (len(lines) > 2 and len(set(lengths)) == 1):
        notice += " To read one column, use --column."
    return notice


def _say_they_continue(lines: list[_Line]) -> bool:
    """Whether each line ends in a separator, or all lie inside one pair of brackets."""
    if all(re.search(r"[^,][,>→-]$", line.text) for line in lines[:-1]):
        return True
    first = lines[0].text
    return first.startswith(("[", "(", "{")) and not any(sign in first for sign in "])}")


def _are_wrapped(lines: list[_Line]) -> bool:
    """Whether each line has as many pages as the next, or as many as fit in some width."""
    if len({len(line.pages) for line in lines}) == 1:
        return True
    widths = [len(line.text) for line in lines]
    longest_page = max(len(page) for line in lines for page in line.pages)
    is_long = min(len(line.pages) for line in lines) >= _LONG_LINE
    return is_long and max(widths) - min(widths) <= longest_page + 4
