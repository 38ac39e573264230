"""Works out what each row of a grid holds: times, references, frames, sizes or faults.

A known label settles it. Without labels there may be several possibilities, and `layouts` gives
them all. Time may run across or down, and a table whose time runs down is turned round here.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from wstui.course.homework.answers import AnswerKind
from wstui.course.homework.parsing.fault_marks import is_blank, is_mark, named_outcome
from wstui.course.homework.parsing.pages_and_times import PageFinder, is_rising, time_in
from wstui.course.homework.parsing.row_labels import RowRole, role_of
from wstui.course.homework.parsing.table_cells import Rows, TableCells

# What a row for one page may have in it, as in the paper's Figure 3.
PRESENT = {"◆", "o", "─", "w", "W", "*", "x", "X", "•", "●", "✓", "1", "#", "+", "■"}


@dataclass(frozen=True)
class TableRow:
    label: str
    role: RowRole
    cells: Sequence[str]


@dataclass(frozen=True)
class TableLayout:
    rows: Sequence[TableRow]
    time_runs_down: bool
    guessed: str

    def with_role(self, role: RowRole) -> list[TableRow]:
        return [row for row in self.rows if row.role is role]

    @property
    def known_labels(self) -> int:
        return sum(1 for row in self.rows if role_of(row.label) is not None)


def layouts(grid: TableCells, finder: PageFinder, kind: AnswerKind | None) -> Iterator[TableLayout]:
    across = _trimmed(grid.rows)
    if not across:
        return
    for time_runs_down, cells in ((False, across), (True, _turned(across))):
        # Where each line is a step, its length is only the number of pages.
        guessed = "" if time_runs_down else grid.guessed
        for labelled in _labelled(cells, finder):
            for headed in _headed(_settled(labelled, finder), finder):
                for marked in _with_outcomes(headed, finder):
                    for rows in _with_contents(marked, kind):
                        yield TableLayout(rows, time_runs_down, guessed)


def _turned(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows, strict=True)]


def _trimmed(rows: Rows) -> Rows:
    """Without the empty rows and columns that a spreadsheet leaves around a table."""
    if len(rows) == 1 or len(rows[0]) == 1:
        return rows
    for _ in range(2):
        filled = [place for place, row in enumerate(rows) if any(row)]
        rows = _turned(rows[filled[0] : filled[-1] + 1]) if filled else []
    return rows


def _labelled(cells: Rows, finder: PageFinder) -> Iterator[list[TableRow]]:
    """The rows with their first cells as labels, and without, as far as each is possible."""
    firsts = [row[0] for row in cells]
    words = [cell for cell in firsts if not finder.is_value(cell)]
    # A word such as `F` or `miss` is not a label if it is used in other cells too.
    uses = Counter(cell for row in cells for cell in row)
    has_known_label = any(uses[cell] == 1 and role_of(cell) is not None for cell in firsts)
    if len(cells[0]) > 1 and (words or has_known_label or _could_be_labels(firsts, cells, finder)):
        yield [TableRow(row[0], role_of(row[0]) or RowRole.UNCLEAR, row[1:]) for row in cells]
    # In `Miss * - *`, the word is a label and not the first of the marks.
    marks = [cell for cell in cells[0][1:] if not is_blank(cell)]
    heads_signs = len(cells) == 1 and has_known_label and not any(map(str.isalnum, marks))
    if not words and not (heads_signs and marks):
        yield [TableRow("", RowRole.UNCLEAR, row) for row in cells]


def _could_be_labels(firsts: Sequence[str], cells: Rows, finder: PageFinder) -> bool:
    """Whether the first column numbers the frames, names the pages, or shows them all empty."""
    filled = [cell for cell in firsts if not is_blank(cell)]
    numbers = [str(number) for number in range(len(filled) + 1)]
    if filled in (numbers[:-1], numbers[1:]):
        # A lone number above empty cells is the first page, in the first frame.
        return len(cells) > 1 and (len(filled) != 1 or is_blank(firsts[0]))
    named = [row for row in cells if finder.page(row[0])]
    return bool(named) and all(_is_presence(row[1:]) for row in named)


def _is_presence(cells: Sequence[str]) -> bool:
    return all(cell in PRESENT or cell == "0" or is_blank(cell) for cell in cells)


def _times(cells: Sequence[str]) -> list[int] | None:
    times = [t for cell in cells if (t := time_in(cell)) is not None]
    return times if len(times) == len(cells) and is_rising(times) else None


def _settled(rows: Sequence[TableRow], finder: PageFinder) -> list[TableRow]:
    """A label may mislead: `page 1` can be a frame, and `pages` a row of sets."""
    rows = _without_total_column(rows, finder)
    pages = [row for row in rows if _page_named(row, finder)]
    are_pages = all(_is_presence(row.cells) for row in pages)
    if not any(row.role is RowRole.PAGE for row in rows):
        # Bare numbers name pages only if the cells cannot be pages themselves.
        are_pages &= any(finder.in_cell(cell) is None for row in pages for cell in row.cells)
    has_numbered_frames = False
    settled: list[TableRow] = []
    for row in rows:
        role = row.role
        is_repeat = any(earlier.role is role for earlier in settled)
        if are_pages and _page_named(row, finder):
            role = RowRole.PAGE
        elif role is RowRole.PAGE:
            role = RowRole.FRAME
        elif role in (RowRole.TIME, RowRole.REFERENCE):
            if is_repeat or not _is_as_labelled(row, finder):
                role = RowRole.UNCLEAR
        elif role is RowRole.UNCLEAR and re.fullmatch(r"w(\(.*\))?:?", row.label):
            role = RowRole.SIZE if all(cell.isdecimal() for cell in row.cells) else role
        elif role is RowRole.UNCLEAR and re.fullmatch(r"\D+[0-9]+:?", row.label):
            role = RowRole.FRAME
        elif role is RowRole.UNCLEAR and row.label and has_numbered_frames:
            role = RowRole.OUTCOME if _could_be_outcomes(row, finder) else RowRole.OTHER
        has_numbered_frames = has_numbered_frames or role is RowRole.FRAME
        settled.append(replace(row, role=role))
    return settled


def _is_as_labelled(row: TableRow, finder: PageFinder) -> bool:
    """Whether a row that is labelled as the times, or as the references, holds those."""
    if row.role is RowRole.REFERENCE:
        return not _has_sets(row, finder)
    # An empty cell before time 1 heads a column for the start.
    has_start = len(row.cells) > 1 and is_blank(row.cells[0]) and time_in(row.cells[1]) == 1
    return bool(_times(row.cells[1:] if has_start else row.cells))


def _without_total_column(rows: Sequence[TableRow], finder: PageFinder) -> Sequence[TableRow]:
    last = rows[0].cells[-1]
    is_total = "total" in last.lower() and finder.page(last) is None and len(rows[0].cells) > 1
    return [replace(row, cells=row.cells[:-1]) for row in rows] if is_total else rows


def _page_named(row: TableRow, finder: PageFinder) -> str | None:
    if row.role is RowRole.PAGE or (row.label and row.role is RowRole.UNCLEAR):
        return page_of(row, finder)
    return None


def page_of(row: TableRow, finder: PageFinder) -> str | None:
    """The page that a label such as `page 3 AB` or `3` names."""
    words = row.label.split()
    return finder.page(words[1] if role_of(row.label) is RowRole.PAGE else row.label)


def _has_sets(row: TableRow, finder: PageFinder) -> bool:
    return any("{" in cell or len(finder.in_cell(cell) or ()) > 1 for cell in row.cells)


def _headed(rows: list[TableRow], finder: PageFinder, place: int = 0) -> Iterator[list[TableRow]]:
    """The first rows as they are, and as the times and the references if they could be."""
    yield rows
    while place < len(rows) - 1 and rows[place].role in (
        RowRole.TIME,
        RowRole.REFERENCE,
        RowRole.OTHER,
    ):
        place += 1
    if place >= len(rows) - 1 or rows[place].role is not RowRole.UNCLEAR:
        return
    row = rows[place]
    taken = {each.role for each in rows}
    possible = []
    times = _times(row.cells)
    # Bare numbers are more likely to be pages, unless there are several and they count by ones.
    is_bare = not row.label and all(cell.isdecimal() for cell in row.cells)
    if times and (2 <= times[-1] - times[0] < len(times) if is_bare else len(times) > 1):
        possible.append(RowRole.TIME)
    cells = row.cells[1:] if is_blank(row.cells[0]) else row.cells
    if len(cells) > 1 and all(finder.page(cell) for cell in cells):
        possible.append(RowRole.REFERENCE)
    for role in possible:
        if role not in taken:
            headed = [*rows[:place], replace(row, role=role), *rows[place + 1 :]]
            yield from _headed(headed, finder, place + 1)


def _could_be_outcomes(row: TableRow, finder: PageFinder) -> bool:
    marks = [cell for cell in row.cells if not is_blank(cell)]
    return bool(marks) and all(map(is_mark, marks)) and not _has_sets(row, finder)


def _with_outcomes(rows: list[TableRow], finder: PageFinder) -> Iterator[list[TableRow]]:
    """A row of marks needs no label. Marks such as F and 1 can be pages too."""
    certain = []
    for row in rows:
        if row.role is RowRole.UNCLEAR and _could_be_outcomes(row, finder):
            marks = {cell for cell in row.cells if not is_blank(cell) and not cell.isdecimal()}
            is_in_words = any(named_outcome(cell) is not None for cell in marks)
            # In `- x x 3`, x is an empty frame. A row with no page at all is a row of marks.
            if any(finder.page(cell) is None for cell in marks) and (is_in_words or len(marks) < 3):
                row = replace(row, role=RowRole.OUTCOME)
        certain.append(row)
    yield certain
    last = certain[-1]
    has_outcomes = any(row.role is RowRole.OUTCOME for row in certain)
    if last.role is RowRole.UNCLEAR and not has_outcomes and _could_be_outcomes(last, finder):
        yield [*certain[:-1], replace(last, role=RowRole.OUTCOME)]


def _with_contents(rows: list[TableRow], kind: AnswerKind | None) -> Iterator[list[TableRow]]:
    """The rows that are left are frames. If there is only one, it may be the sizes."""

    def rest_as(role: RowRole) -> list[TableRow]:
        return [replace(row, role=role) if row.role is RowRole.UNCLEAR else row for row in rows]

    rest = [row for row in rows if row.role is RowRole.UNCLEAR]
    has_contents = any(row.role in (RowRole.FRAME, RowRole.PAGE, RowRole.SIZE) for row in rows)
    could_be_sizes = len(rest) == 1 and all(cell.isdecimal() for cell in rest[0].cells)
    if could_be_sizes and not has_contents and kind in (None, "sizes"):
        yield rest_as(RowRole.SIZE)
    if kind != "sizes" or not could_be_sizes or has_contents:
        yield rest_as(RowRole.FRAME)
