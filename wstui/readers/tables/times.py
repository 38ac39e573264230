"""Watches a table's column of times, to say when the rows are not in order.

The reader gives `TimeOrder.watch` the rows that it has read one by one. Before it reads a chunk in
bulk, it asks `last_time_in` whether that could hide a time that runs backwards.
"""

import re

from wstui.readers.lines import ParsedLine
from wstui.readers.options import ReadOptions
from wstui.readers.syntax import line_range
from wstui.readers.tables.bulk import CellBounds

# A time of day, or a date with the year first, so that later ones have larger digits.
_CLOCK = re.compile(r"(?:\d{4}-\d\d-\d\d[T ]?)?(?:\d\d:\d\d(?::\d\d(?:\.\d+)?)?Z?)?")


class TimeOrder:
    def __init__(self, column: int | None, options: ReadOptions) -> None:
        # It becomes None once the times have been seen to run backwards.
        self.column = column
        self.last_time = float("-inf")
        self._options = options

    def watch(self, references: list[ParsedLine], line_numbers: list[int], met: int) -> list[str]:
        """A notice, if time runs backwards in these. `met` references came before them."""
        if self.column is None:
            return []
        options = self._options
        for index, reference in enumerate(references):
            if reference.time is None:
                continue
            position = met + index - options.skip
            is_kept = position > 0 and (options.limit is None or position < options.limit)
            if reference.time < self.last_time and (is_kept or options.only):
                self.column = None
                return [self._notice(line_numbers[index])]
            self.last_time = reference.time
        return []

    def _notice(self, line: int) -> str:
        return (
            f"Time runs backwards at line {line:,}, but the rows were read in the order of the "
            f"file. Sort them by time or, to stop there, use "
            f"{line_range(self._options.first_line, line - 1)}."
        )

    def last_time_in(self, grid: CellBounds) -> float | None:
        """The time of the last row, or None if times may run backwards in this chunk."""
        place = self.column
        if place is None:
            return self.last_time
        whole_times = grid.numbers(place)
        if whole_times is not None and (whole_times[1:] < whole_times[:-1]).any():
            return None
        ends = [grid.word(row, place).strip() for row in (0, -1)]
        if whole_times is None and any(map(str.isdecimal, ends)):
            # An odd cell among whole times must not hide that they run backwards.
            return None
        # Times in other forms are compared only at the ends of a chunk.
        first, last = map(time_in, ends)
        if first is None or last is None:
            return self.last_time
        return last if self.last_time <= first <= last else None


def time_in(word: str) -> float | None:
    """A number that is larger for later times, or None if the word is no time."""
    if not word[:1].isdigit():
        return None
    try:
        return float(word)
    except ValueError:
        if _CLOCK.fullmatch(word):
            return float("0." + re.sub(r"\D", "", word))
        return None
