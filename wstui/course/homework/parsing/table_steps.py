"""Reads the steps of an answer from a table whose rows have been identified.

A column's frames make a set, so their order does not matter: a stack reads as well as frames do.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from wstui.course.homework.answers import AnswerColumn, AnswerKind, Problem
from wstui.course.homework.parsing.fault_marks import is_blank, is_mark, named_outcome, outcomes
from wstui.course.homework.parsing.interpretations import Interpretation, WrittenSteps, with_times
from wstui.course.homework.parsing.pages_and_times import PageFinder, time_in
from wstui.course.homework.parsing.row_labels import RowRole, role_of
from wstui.course.homework.parsing.table_layouts import PRESENT, TableLayout, TableRow, page_of
from wstui.course.values import Pages
from wstui.util.errors import InputError
from wstui.util.text import count, join_words, quoted

_DITTO = ('"', "''", "〃", "=", "same")


def read_table(problem: Problem, layout: TableLayout, finder: PageFinder) -> list[Interpretation]:
    """Raises InputError if the cells are not what the layout says that they are."""
    if not _is_a_table(layout) or _takes_the_string_for_a_frame(problem, layout, finder):
        return []
    width = len(layout.rows[0].cells)
    sets = _sets(problem, layout, finder)
    sizes = _sizes(layout) or [None] * width
    faults = _faults(problem, layout, finder)
    columns = [AnswerColumn(0, *parts) for parts in zip(sets, sizes, faults, strict=True)]
    if any(pages is not None for pages in sets):
        kind: AnswerKind = "sets"
        columns = _with_empty_columns_read(problem, columns, layout)
    elif any(size is not None for size in sizes):
        kind = "sizes"
    else:
        kind = "fault_times"
    while columns and columns[-1] == AnswerColumn(0):
        columns.pop()

    times = _times(layout)
    references = _references(layout, finder)
    if kind == "fault_times" and len(layout.rows) == 1:
        columns = _with_last_hits(problem, columns, layout.rows[0])
    steps = WrittenSteps(
        kind,
        _form(layout),
        columns,
        times and times[: len(columns)],
        references and references[: len(columns)],
        has_clear_form=bool(layout.known_labels or times or references or kind == "fault_times"),
    )
    guessed = layout.guessed or _too_many_frames(problem, layout) or _uncounted(problem, steps)
    unchecked = tuple(f"the row {quoted(row.label, 20)}" for row in layout.with_role(RowRole.OTHER))
    return [
        replace(each, guessed=guessed, unchecked=unchecked, known_labels=layout.known_labels)
        for each in with_times(problem, steps)
    ]


def _is_a_table(layout: TableLayout) -> bool:
    """One bare row of pages or sizes is a list, and so is one bare column."""
    roles = {row.role for row in layout.rows}
    if not roles & {RowRole.FRAME, RowRole.PAGE, RowRole.SIZE, RowRole.OUTCOME}:
        return False
    if len(layout.rows) > 2 and roles in ({RowRole.SIZE}, {RowRole.OUTCOME}):
        return False
    if len(layout.rows[0].cells) == 1:
        return layout.known_labels > 1
    return len(layout.rows) > 1 or roles == {RowRole.OUTCOME} or layout.known_labels > 0


def _takes_the_string_for_a_frame(
    problem: Problem, layout: TableLayout, finder: PageFinder
) -> bool:
    """Above a row of faults, one bare row that copies the string is the references."""
    frames = layout.with_role(RowRole.FRAME)
    if len(frames) != 1 or frames[0].label or not layout.with_role(RowRole.OUTCOME):
        return False
    cells = frames[0].cells[: problem.length]
    return all(finder.page(cell) == problem.page_at(t) for t, cell in enumerate(cells, 1))


def _uncounted(problem: Problem, steps: WrittenSteps) -> str:
    """Bare marks get their times by counting, which a lost gap or an extra mark would upset."""
    if steps.kind != "fault_times" or steps.times or steps.references:
        return ""
    if len(steps.columns) > problem.length:
        return f"It has {len(steps.columns):,} marks, for {count(problem.length, 'reference')}."
    if len(steps.columns) < problem.length and all(c.fault for c in steps.columns):
        return "It has fewer marks than references, and no hits. Put H or a dash for each hit."
    return ""


def _form(layout: TableLayout) -> str:
    if len(layout.rows) == 1 and layout.with_role(RowRole.OUTCOME):
        return "a mark for each fault or hit"
    line = "column" if layout.time_runs_down else "row"
    nouns = {
        RowRole.TIME: "times",
        RowRole.REFERENCE: "references",
        RowRole.FRAME: "pages in memory",
        RowRole.PAGE: "marks for one page",
        RowRole.SIZE: "sizes",
        RowRole.OUTCOME: "faults",
    }
    parts = [
        f"{count(len(rows), line)} of {noun}"
        for role, noun in nouns.items()
        if (rows := layout.with_role(role))
    ]
    direction = "down" if layout.time_runs_down else "across"
    return f"a table with time running {direction} ({join_words(parts)})"


def _too_many_frames(problem: Problem, layout: TableLayout) -> str:
    """A bare extra row may be the victims, and must not be marked as if it were a frame."""
    frames = layout.with_role(RowRole.FRAME)
    is_labelled = all(role_of(row.label) is RowRole.FRAME for row in frames)
    if not problem.policy.fixed_space or len(frames) <= problem.settings.frames or is_labelled:
        return ""
    line = "column" if layout.time_runs_down else "row"
    return (
        f"It seems to have {len(frames)} {line}s of pages, for "
        f"{count(problem.settings.frames, 'frame')}. Check --frames, or label each {line}."
    )


def _times(layout: TableLayout) -> list[int] | None:
    for row in layout.with_role(RowRole.TIME):
        return [time_in(cell) or 0 for cell in row.cells]
    return None


def _references(layout: TableLayout, finder: PageFinder) -> list[str | None] | None:
    for row in layout.with_role(RowRole.REFERENCE):
        for cell in row.cells:
            if finder.page(cell) is None and not is_blank(cell):
                raise _bad_cell(row, cell, "is not a page of this string")
        pages = [finder.page(cell) for cell in row.cells]
        return pages if any(pages) else None
    return None


def _bad_cell(row: TableRow, cell: str, complaint: str) -> InputError:
    where = f"under {quoted(row.label, 20)}" if row.label else "in the table"
    return InputError(f"{quoted(cell, 20)}, {where}, {complaint}")


def _bad_times(row: TableRow) -> InputError:
    label = quoted(row.label, 20)
    if any(map(is_blank, row.cells)):
        return InputError(
            f"a step has no time under {label}. Give each step its time, and put a dash in any "
            "other empty cell, so that the rows line up"
        )
    return InputError(f"the times under {label} must all be whole numbers that go up")


def _sizes(layout: TableLayout) -> list[int | None] | None:
    for row in layout.with_role(RowRole.SIZE):
        for cell in row.cells:
            if not (cell.isdecimal() and len(cell) < 10) and not is_blank(cell):
                raise _bad_cell(row, cell, "is not a size")
        return [None if is_blank(cell) else int(cell) for cell in row.cells]
    return None


def _faults(problem: Problem, layout: TableLayout, finder: PageFinder) -> list[bool | None]:
    found: list[bool | None] = [None] * len(layout.rows[0].cells)
    first_faults = problem.page_at(1) not in problem.initial_pages
    for row in layout.with_role(RowRole.OUTCOME):
        for place, fault in enumerate(outcomes(row.cells, row.label, first_faults)):
            if found[place] is None or not is_blank(row.cells[place]):
                found[place] = fault
    # Some people write "hit" in place of a column's frames.
    for row in layout.with_role(RowRole.FRAME):
        for place, cell in enumerate(row.cells):
            if finder.in_cell(cell) is None and named_outcome(cell) is not None:
                found[place] = named_outcome(cell)
    return found


def _with_last_hits(
    problem: Problem, columns: list[AnswerColumn], row: TableRow
) -> list[AnswerColumn]:
    """Where a hit is an empty cell, those at the end of the row cannot be seen."""
    has_gaps = "" in row.cells
    if has_gaps and all(c.fault == bool(cell) for c, cell in zip(columns, row.cells, strict=False)):
        unseen = [AnswerColumn(0, fault=False)] * max(0, problem.length - len(columns))
        return [*columns[: problem.length], *unseen]
    return columns


def _sets(problem: Problem, layout: TableLayout, finder: PageFinder) -> list[Pages | None]:
    """Each column's pages, or None if it has none."""
    rows = [_frame_cells(row, finder) for row in layout.with_role(RowRole.FRAME)]
    if problem.policy.fixed_space and _shows_only_changes(rows):
        rows = [_carried_on(row) for row in rows]
    rows += _page_cells(layout.with_role(RowRole.PAGE), finder)
    if not rows:
        return [None] * len(layout.rows[0].cells)
    columns = [[page for cell in cells for page in cell] for cells in zip(*rows, strict=True)]
    filled = [pages for pages in columns if pages]
    repeating = [pages for pages in filled if len(set(pages)) < len(pages)]
    if 2 * len(repeating) > len(filled):
        raise InputError("most steps of the table have a page twice. Label its rows")
    return [frozenset(pages) or None for pages in columns]


def _frame_cells(row: TableRow, finder: PageFinder) -> list[list[str]]:
    cells: list[list[str]] = []
    for cell in row.cells:
        pages = finder.in_cell(cell)
        if cell.lower() in _DITTO and cells and not pages:
            pages = cells[-1]
        elif pages is None and is_mark(cell) and cell != "1":
            # Such as x or 0 for an empty frame, or "hit" for one that has not changed.
            pages = []
        elif pages is None and role_of(row.label) is RowRole.TIME:
            raise _bad_times(row)
        elif pages is None:
            raise _bad_cell(row, cell, "is not a page of this string")
        cells.append(pages)
    return cells


def _shows_only_changes(rows: Sequence[Sequence[list[str]]]) -> bool:
    """Whether a page is written only when it is loaded, so that no column has two."""
    if len(rows) < 2 or any(a and a == b for row in rows for a, b in pairwise(row)):
        return False
    return all(sum(map(len, cells)) <= 1 for cells in zip(*rows, strict=True))


def _carried_on(row: Sequence[list[str]]) -> list[list[str]]:
    cells: list[list[str]] = []
    for pages in row:
        cells.append(pages or (cells[-1] if cells else []))
    return cells


def _page_cells(rows: Sequence[TableRow], finder: PageFinder) -> list[list[list[str]]]:
    used = {cell for row in rows for cell in row.cells}
    present = set(PRESENT)
    # Where a dot marks a page that is absent, a dash is one that is kept, and 0 is a use bit.
    if used & {".", "·"} or {"*", "-", "o"} <= used:
        present |= {"-", "0"}
    found = []
    for row in rows:
        page = page_of(row, finder)
        if page is None:
            raise InputError(f"this string has no {row.label}")
        found.append([[page] if cell in present else [] for cell in row.cells])
    return found


def _with_empty_columns_read(
    problem: Problem, columns: list[AnswerColumn], layout: TableLayout
) -> list[AnswerColumn]:
    """An empty column is a hit, as in many books, unless it is where the learner stopped."""
    filled = [place for place, column in enumerate(columns) if column.pages is not None]
    end = filled[-1] + 1
    shows_hits = any(a.pages and a.pages == b.pages for a, b in pairwise(columns))
    has_gaps = len(filled) < end - filled[0]
    last_pages = columns[end - 1].pages or frozenset()
    later = range(end + 1, min(len(columns), problem.length) + 1)
    only_hits_follow = all(problem.page_at(t) in last_pages for t in later)
    has_stopped = shows_hits or not (has_gaps or only_hits_follow)

    read = []
    for place, column in enumerate(columns):
        if place >= end and has_stopped:
            # An empty cell in the row of faults says nothing here either.
            is_marked = any(row.cells[place] for row in layout.with_role(RowRole.OUTCOME))
            column = column if is_marked else replace(column, fault=None)
        elif column.pages is None and column.fault is None:
            column = replace(column, fault=False)
        read.append(column)
    return read
