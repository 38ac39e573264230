"""Decides what each column of a table is used for, from the flags, the header and the cells.

`choose_columns` gives the choice, and `about_columns` the notices for what was left out.
"""

from itertools import pairwise
from typing import NamedTuple

from wstui.readers.addresses.layouts import OPERATION_WORDS
from wstui.readers.options import ReadOptions
from wstui.readers.tables.cells import is_whole
from wstui.readers.tables.headings import (
    Role,
    is_called,
    is_second_best,
    names_references,
    role_of,
)
from wstui.readers.tables.shape import TableShape, counts_up, never_falls
from wstui.util.errors import InputError
from wstui.util.text import join_words, quoted

# What a column such as `dirty` may say, in small letters.
YES = frozenset(("1", "true", "yes", "y", "t", "w", "x"))
NO = frozenset(("0", "false", "no", "n", "f", "r", "-", ""))

_LONGEST_SHOWN = 30
_LONGEST_SAMPLE = 12
_MOST_CHOICES_SHOWN = 12
_ACCESS_SIZES = frozenset(("1", "2", "4", "8", "16", "32", "64"))
# A `size` of this much or more is in bytes, and not a count of blocks.
_SMALLEST_BLOCK = 512
_MOST_PROCESSES_GUESSED = 32
_FEWEST_TIMES = 5


class ColumnChoice(NamedTuple):
    """The place of each column that is used, counting from 0."""

    page: int
    # Without --process-column, this is only watched, so that a notice can name it.
    process: int | None
    run_length: int | None
    operation: int | None
    write_flag: int | None
    time: int | None


def choose_columns(table: TableShape, options: ReadOptions) -> ColumnChoice:
    given = {flag: _find(table, flag, name) for flag, name in options.column_flags.items()}
    if len(set(given.values())) < len(given):
        raise InputError(f"{join_words(list(given))} must each name a different column.")
    free = [place for place in range(table.width) if place not in given.values()]
    page = given["--column"] if options.column else _guess_page(table, options, free)
    free = [place for place in free if place != page]
    return ColumnChoice(
        page,
        process=given.get("--process-column", _headed(table, free, Role.PROCESS)),
        run_length=given.get("--count-column"),
        operation=_operation_column(table, free),
        write_flag=next((place for place in free if _is_write_flag(table, place)), None),
        time=_time_column(table, free),
    )


def _find(table: TableShape, flag: str, name: str) -> int:
    places = [place for place, heading in enumerate(table.headings) if is_called(heading, name)]
    if len(places) > 1:
        raise InputError(f"Several columns are called {quoted(name)}. Give {flag} a number.")
    if places:
        return places[0]
    if is_whole(name.strip()) and 1 <= int(name) <= table.width:
        return int(name) - 1
    raise InputError(f"There is no column {quoted(name)}. {flag} may be {_choices(table)}.")


def _choices(table: TableShape) -> str:
    names = [name[:_LONGEST_SHOWN] for name in table.columns]
    return join_words(names, "or", most=_MOST_CHOICES_SHOWN)


def _guess_page(table: TableShape, options: ReadOptions, free: list[int]) -> int:
    preferred = Role.ADDRESS if options.page_size else Role.PAGE
    named = [place for place in free if names_references(table.heading(place))]
    best = [place for place in named if role_of(table.heading(place)) is preferred] or named
    if len(best) > 1:
        best = [place for place in best if not is_second_best(table.heading(place))]
    if not named and table.is_numbered_list:
        best = [place for place in free if place == 1]
    elif not named and (table.width == 1 or options.column_flags):
        best = [place for place in free if table.width == 1 or not _has_operations(table, place)]
    if len(best) == 1:
        return best[0]
    message = (
        f"This is a table of {table.width} columns. Say which holds the pages or addresses "
        f"with --column: {_choices(table)}."
    )
    if not table.headings and table.rows:
        first = enumerate(table.rows[0][:_MOST_CHOICES_SHOWN], 1)
        cells = [f"{quoted(cell, _LONGEST_SAMPLE)} in {number}" for number, cell in first]
        message += f" The first row has {join_words(cells)}."
    if _could_be_a_wrapped_string(table):
        message += " If it is one string, wrapped into rows, use --input-format pages."
    raise InputError(message)


def _could_be_a_wrapped_string(table: TableShape) -> bool:
    if table.headings or table.ragged:
        return False
    columns = [table.column(place) for place in range(table.width)]
    numbers = [all(map(is_whole, column)) for column in columns]
    if all(numbers):
        return not any(map(never_falls, columns))
    return not any(numbers)


def _headed(table: TableShape, free: list[int], role: Role) -> int | None:
    return next((place for place in free if role_of(table.heading(place)) is role), None)


def _has_operations(table: TableShape, place: int) -> bool:
    """Whether a column says read, write and the like, whatever its heading."""
    words = set(table.column(place)) - {""}
    if role_of(table.heading(place)) is Role.OPERATION:
        return not words.isdisjoint(OPERATION_WORDS)
    # A few letters such as S, M and L could mean anything.
    telling = any(len(word) > 1 or word in "rRwW" for word in words) or words >= {"L", "S"}
    return telling and words <= OPERATION_WORDS.keys()


def _operation_column(table: TableShape, free: list[int]) -> int | None:
    places = [place for place in free if _has_operations(table, place)]
    if not places:
        # The first operations that are known may come later.
        return _headed(table, free, Role.OPERATION)
    headed = _headed(table, places, Role.OPERATION)
    return places[0] if headed is None else headed


def _is_write_flag(table: TableShape, place: int) -> bool:
    if role_of(table.heading(place)) is not Role.WRITE_FLAG:
        return False
    return {cell.lower() for cell in table.column(place)} <= YES | NO


def _time_column(table: TableShape, free: list[int]) -> int | None:
    """A column headed `time` or, with no header, a first column that nearly always goes one way."""
    if table.headings or 0 not in free:
        return _headed(table, free, Role.TIME)
    column = table.column(0)
    if len(column) < _FEWEST_TIMES or not all(map(is_whole, column)):
        return None
    steps = [int(after) - int(before) for before, after in pairwise(column)]
    rises = sum(step > 0 for step in steps)
    falls = sum(step < 0 for step in steps)
    return 0 if falls == len(steps) or 5 * rises >= 4 * len(steps) else None


def about_columns(
    table: TableShape, choice: ColumnChoice, options: ReadOptions, page_size: int | None
) -> list[str]:
    """Notices for columns that were left out, and could change what the references are."""
    notices = []
    if not options.column and _has_rival(table, choice.page):
        name = quoted(table.columns[choice.page])
        notices.append(f"Column {name} was read. Choose another with --column.")
    unused = [place for place in range(table.width) if place not in choice]
    advice = []
    if choice.process is None and not table.headings:
        processes = [place for place in unused if _could_be_processes(table, place, options)]
        if processes:
            number = processes[0] + 1
            advice.append(f"If column {number} holds processes, add --process-column {number}.")
    if choice.run_length is None:
        counts = [place for place in unused if _could_be_counts(table, place, choice, options)]
        if counts:
            number = counts[0] + 1
            advice.append(
                f"If column {number} counts pages in a range, add --count-column {number}."
            )
        elif page_size and (sizes := _long_accesses(table, unused, page_size)):
            number = sizes[0] + 1
            advice.append(
                f"If column {number} is each access's length in bytes, add --count-column {number}."
            )
    if advice:
        notices.append(" ".join([f"The pages are from column {choice.page + 1} alone.", *advice]))
    if choice.operation is not None and set(table.column(choice.operation)) == {"0", "1"}:
        notices.append(
            f"Column {quoted(table.columns[choice.operation])} does not say whether 0 or 1 is a "
            "write, so no writes were read. If 1 is a write, change its heading to 'write'."
        )
    return notices


def _has_rival(table: TableShape, page: int) -> bool:
    """Whether another heading names references too, or this column only numbers the rows."""
    if sum(map(names_references, table.headings)) > 1:
        return True
    return table.width > 1 and page == 0 and counts_up(table.column(0))


def _could_be_processes(table: TableShape, place: int, options: ReadOptions) -> bool:
    column = table.column(place)
    values = set(column)
    if not 1 < len(values) <= min(len(column) - 1, _MOST_PROCESSES_GUESSED):
        return False
    if options.page_size and values <= _ACCESS_SIZES and not values <= {"1", "2"}:
        return False
    return all(value.isalnum() and not value.startswith("0x") for value in values)


def _long_accesses(table: TableShape, places: list[int], page_size: int) -> list[int]:
    """The columns of sizes in which some access is longer than a page."""
    return [
        place
        for place in places
        if role_of(table.heading(place)) is Role.SIZE
        and any(is_whole(cell) and int(cell) > page_size for cell in table.column(place))
    ]


def _could_be_counts(
    table: TableShape, place: int, choice: ColumnChoice, options: ReadOptions
) -> bool:
    column = table.column(place)
    if not column or not all(map(is_whole, column)) or max(map(int, column)) <= 1:
        return False
    if not all(map(is_whole, table.column(choice.page))):
        return False
    role = role_of(table.heading(place))
    if role is Role.COUNT:
        return True
    if options.page_size or role_of(table.heading(choice.page)) is Role.ADDRESS:
        return False
    if role is Role.SIZE:
        is_named = names_references(table.heading(choice.page))
        return not is_named and max(map(int, column)) < _SMALLEST_BLOCK
    is_clock = never_falls(column) and len(set(column)) == len(column) > 3
    return not table.headings and place > choice.page and "0" not in column and not is_clock
