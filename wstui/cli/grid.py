"""`wstui grid`: Figure 3 for any string. Text, JSON and CSV are streamed, so any length will do."""

import argparse
import json
import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from rich.cells import cell_len

from wstui.cli.flags import a_whole, add_window
from wstui.cli.output import add_format, emit, in_ascii, text_width, with_progress
from wstui.cli.source import add_source, read_source
from wstui.model.correctness import correct
from wstui.model.index import GapIndex
from wstui.model.windows import default_window
from wstui.render.export import write_table
from wstui.render.glyphs import ascii_only, ascii_text
from wstui.render.table import Table
from wstui.util.errors import InputError
from wstui.views.step.cells import grid_table

EXAMPLES = (
    "wstui grid figure-3 -T 4",
    "wstui grid 'c c d b c e c e a d' --history 'e d a' -T 4 --format latex",
    "wstui grid gcc.trace -T 1000 --from 5000 --to 5020 --format json",
)
_MOST_ON_PAPER = 2000
_BATCH = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    add_window(parser)
    parser.add_argument("--from", dest="first", type=a_whole("t"), default=1, metavar="t")
    parser.add_argument("--to", dest="last", type=a_whole("t"), metavar="t")
    add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    trace = read_source(arguments).trace
    window = arguments.window or default_window(trace)
    first, last = arguments.first, min(len(trace), arguments.last or len(trace))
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
            _print_csv(_steps(gap_index, first, last, window))
    elif last - first < _MOST_ON_PAPER:
        emit(arguments, {}, lambda: grid_table(gap_index, first, last, window))
    else:
        raise InputError(
            f"a handout holds {_MOST_ON_PAPER} columns: choose them with --from and --to"
        )
    return 0


def print_grid(gap_index: GapIndex, first: int, last: int, window: int, ascii: bool) -> None:
    """In blocks as wide as the terminal, each with only the pages that it needs."""
    labels = gap_index.trace.labels
    label = max(cell_len(labels[page]) for page in {*range(len(labels))[:200], len(labels) - 1})
    columns = max(1, (text_width() - label - 14) // (max(2, label, len(str(last))) + 1))
    with ascii_only(ascii):
        for start in range(first, last + 1, columns):
            end = min(last, start + columns - 1)
            table = grid_table(gap_index, start, end, window)
            table = replace(table, title=table.title * (start == first))
            text = write_table(table if end == last else replace(table, notes=()), "text")
            sys.stdout.write(ascii_text(text) + "\n" * (end < last))


def _steps(
    gap_index: GapIndex, first: int, last: int, window: int
) -> Iterator[list[dict[str, Any]]]:
    """The steps, in batches."""
    trace = gap_index.trace
    for start in range(first, last + 1, _BATCH):
        end = min(last, start + _BATCH - 1)
        held = {page: trace.labels[page] for page in gap_index.members(start - 1, window).tolist()}
        missing, leaving = (
            gap_index.missing(start, end, window),
            gap_index.leaving(start, end, window),
        )
        marks, batch = correct(gap_index, start, end, window), []
        for index, page in enumerate(trace.references[start - 1 : end].tolist()):
            if leaving[index]:
                del held[gap_index.string[gap_index.origin + start + index - 1 - window]]
            held[page] = trace.labels[page]
            batch.append(
                {
                    "t": start + index,
                    "page": held[page],
                    "working_set": [held[member] for member in sorted(held)],
                    "size": len(held),
                    "missing": bool(missing[index]),
                    "correct": None if marks is None else bool(marks[index]),
                }
            )
        yield batch


def _print_json(batches: Iterator[list[dict[str, Any]]], window: int) -> None:
    sys.stdout.write(f'{{"window": {window}, "steps": [')
    for number, batch in enumerate(batches):
        sys.stdout.write(", " * (number > 0) + json.dumps(batch)[1:-1])
    sys.stdout.write("]}\n")


def _print_csv(batches: Iterator[list[dict[str, Any]]]) -> None:
    words = {True: "true", False: "false", None: None}
    for number, batch in enumerate(batches):
        for step in batch:
            step["working_set"] = " ".join(step["working_set"])
            step["missing"], step["correct"] = words[step["missing"]], words[step["correct"]]
        text = write_table(Table(list(batch[0]), [list(step.values()) for step in batch]), "csv")
        sys.stdout.write(ascii_text(text.partition("\n")[2] if number else text))
