"""`wstui grid`: prints the paper's Figure 3 for any string.

Text, JSON and CSV are written a part at a time, so any length will do. The other formats are for
handouts: they are built whole, and have limits.
"""

import argparse
import json
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, TypeAlias

from rich.cells import cell_len

from wstui.cli.flags import a_whole, add_window
from wstui.cli.output import add_format, emit, in_ascii, text_width, with_progress
from wstui.cli.source import add_source, read_source
from wstui.model.correctness import correct
from wstui.model.index import GapIndex
from wstui.model.windows import default_window
from wstui.render.export import check_table_size, write_table
from wstui.render.glyphs import ascii_only, ascii_text
from wstui.render.table import Cell, Table
from wstui.util.errors import InputError
from wstui.views.step.cells import has_writes, is_write
from wstui.views.step.table import grid_size, grid_table

EXAMPLES = (
    "wstui grid figure-3 -T 4",
    'wstui grid "c c d b c e c e a d" --history "e d a" -T 4 --format latex',
    "wstui grid gcc.trace -T 1000 --from 5000 --to 5020 --format json",
)
# One step, with the keys that JSON has.
StepRecord: TypeAlias = dict[str, Any]

_MOST_HANDOUT_COLUMNS = 2000
_STEPS_AT_A_TIME = 1000
# Steps are written once their sets hold this many pages in all, to bound the memory used.
_PAGES_IN_A_BATCH = 20_000
_LABELS_SAMPLED = 200
# What a row's heading takes besides the page's label.
_HEADING_WIDTH = 14


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    add_window(parser)
    parser.add_argument(
        "--from",
        dest="first",
        type=a_whole("t"),
        default=1,
        metavar="t",
        help="the first time to print (default: 1)",
    )
    parser.add_argument(
        "--to",
        dest="last",
        type=a_whole("t"),
        metavar="t",
        help="the last time to print (default: the end of the string)",
    )
    add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    trace = read_source(arguments).trace
    window = arguments.window or default_window(trace)
    first = arguments.first
    last = min(len(trace), arguments.last or len(trace))
    if first > last:
        end = "the last reference" if last == len(trace) else "--to"
        raise InputError(f"--from {first} is after {end}, {last}")
    gap_index = with_progress("Indexing", GapIndex.build(trace))
    if arguments.format == "text":
        print_grid(gap_index, first, last, window, in_ascii(arguments))
    elif arguments.format == "json":
        _print_json(_steps(gap_index, first, last, window), window)
    elif arguments.format == "csv":
        with ascii_only(arguments.ascii):
            _print_csv(_steps(gap_index, first, last, window), has_writes(trace))
    else:
        _check_handout(gap_index, first, last, window, arguments.format)
        emit(arguments, {}, lambda: grid_table(gap_index, first, last, window))
    return 0


def _check_handout(gap_index: GapIndex, first: int, last: int, window: int, format: str) -> None:
    """Refuse a grid that is too large before building it, which is what takes the memory."""
    if last - first + 1 > _MOST_HANDOUT_COLUMNS:
        raise InputError(
            f"a handout holds {_MOST_HANDOUT_COLUMNS} columns: choose them with --from and --to"
        )
    rows, columns = grid_size(gap_index, first, last, window)
    try:
        check_table_size(rows, columns, format)
    except InputError as error:
        raise InputError(f"{error} --from and --to choose the times.") from None


def print_grid(gap_index: GapIndex, first: int, last: int, window: int, ascii: bool) -> None:
    """Print in blocks as wide as the terminal, each with only the pages that it needs."""
    labels = gap_index.trace.labels
    sample = {*range(min(len(labels), _LABELS_SAMPLED)), len(labels) - 1}
    label_width = max(cell_len(labels[page]) for page in sample)
    cell_width = max(2, label_width, len(str(last))) + 1
    columns = max(1, (text_width() - label_width - _HEADING_WIDTH) // cell_width)
    with ascii_only(ascii):
        for start in range(first, last + 1, columns):
            end = min(last, start + columns - 1)
            table = grid_table(gap_index, start, end, window)
            if start > first:
                sys.stdout.write("\n")
                table = replace(table, title="")
            if end < last:
                table = replace(table, notes=())
            sys.stdout.write(ascii_text(write_table(table, "text")))


def _steps(gap_index: GapIndex, first: int, last: int, window: int) -> Iterator[StepRecord]:
    trace = gap_index.trace
    held = {page: trace.labels[page] for page in gap_index.members(first - 1, window).tolist()}
    for start in range(first, last + 1, _STEPS_AT_A_TIME):
        end = min(last, start + _STEPS_AT_A_TIME - 1)
        missing = gap_index.missing(start, end, window)
        leaving = gap_index.leaving(start, end, window)
        is_correct = correct(gap_index, start, end, window)
        for index, page in enumerate(trace.references[start - 1 : end].tolist()):
            t = start + index
            if leaving[index]:
                slid_out = t - window
                del held[gap_index.string[gap_index.origin + slid_out - 1]]
            held[page] = trace.labels[page]
            yield {
                "t": t,
                "page": held[page],
                "working_set": [held[member] for member in sorted(held)],
                "size": len(held),
                "missing": bool(missing[index]),
                "correct": None if is_correct is None else bool(is_correct[index]),
                "write": is_write(trace, t),
            }


def _in_batches(steps: Iterable[StepRecord]) -> Iterator[list[StepRecord]]:
    """Writing many steps at once is quicker."""
    batch = []
    pages = 0
    for step in steps:
        batch.append(step)
        pages += step["size"]
        if pages >= _PAGES_IN_A_BATCH:
            yield batch
            batch = []
            pages = 0
    if batch:
        yield batch


def _print_json(steps: Iterable[StepRecord], window: int) -> None:
    sys.stdout.write(f'{{"window": {window}, "steps": [')
    separator = ""
    for batch in _in_batches(steps):
        without_brackets = json.dumps(batch)[1:-1]
        sys.stdout.write(separator + without_brackets)
        separator = ", "
    sys.stdout.write("]}\n")


def _print_csv(steps: Iterable[StepRecord], with_writes: bool) -> None:
    header = ["t", "page", "working_set", "size", "missing", "correct"]
    if with_writes:
        header.append("write")
    for number, batch in enumerate(_in_batches(steps)):
        rows = [[_csv_cell(step[key]) for key in header] for step in batch]
        text = write_table(Table(header, rows), "csv")
        if number > 0:
            _header, _, text = text.partition("\n")
        sys.stdout.write(ascii_text(text))


def _csv_cell(value: Cell | list[str]) -> Cell:
    if isinstance(value, list):
        return " ".join(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    return value
