"""`wstui faults --steps`: the frames-by-time table of each run."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from wstui.cli.output import emit, with_progress
from wstui.model.index import GapIndex
from wstui.policies.settings import PolicySettings
from wstui.policies.steps import PolicyReplay, PolicyStep
from wstui.policies.table import POLICIES
from wstui.policies.totals import totals
from wstui.render.export import latex
from wstui.render.glyphs import ascii_only, ascii_text
from wstui.render.table import Cell, Table
from wstui.util.errors import InputError
from wstui.views.policies.cells import steps_table

_MOST_COLUMNS = 100_000
_MOST_CELLS = 2_000_000
# These formats hold one table, so several runs are stacked in it.
_ONE_TABLE = ("csv", "svg")


def print_steps(
    arguments: argparse.Namespace, gap_index: GapIndex, runs: Sequence[tuple[str, PolicySettings]]
) -> int:
    _check_size(gap_index, runs)
    length, labels = len(gap_index.trace), gap_index.trace.labels
    tables = [
        with_progress(f"Stepping {name}", PolicyReplay(gap_index, name, settings).replay(1, length))
        for name, settings in runs
    ]
    if arguments.format == "json":
        rows = [
            {**columns[-1].totals.record(), "steps": [_step(column, labels) for column in columns]}
            for columns in tables
        ]
        return emit(arguments, {"references": length, "rows": rows}, partial(Table, (), ()))
    laid_out = [steps_table(columns, labels) for columns in tables]
    if arguments.format == "latex":  # one document, since LaTeX reads no further than the first
        with ascii_only(arguments.ascii):
            print(end=ascii_text(latex.document("\n".join(map(latex.fragment, laid_out)))))
        return 0
    if arguments.format in _ONE_TABLE and len(laid_out) > 1:
        laid_out = [_stacked(laid_out)]
    for number, table in enumerate(laid_out):
        print(end="\n" if number else "")
        emit(arguments, {}, partial(replace, table))
    return 0


def _check_size(gap_index: GapIndex, runs: Sequence[tuple[str, PolicySettings]]) -> None:
    refusal = InputError(
        "--steps would print more than anyone could read: choose a part of the string with "
        "--skip and --limit, or fewer policies and sizes"
    )
    if len(gap_index.trace) * len(runs) > _MOST_COLUMNS:
        raise refusal
    quick = (with_progress("Measuring", totals(gap_index.trace, *run, gap_index)) for run in runs)
    if sum(row.space_time for row in quick) > _MOST_CELLS:
        raise refusal


def _step(column: PolicyStep, labels: Sequence[str]) -> dict[str, object]:
    step: dict[str, object] = {
        "t": column.t,
        "page": labels[column.page],
        "fault": column.fault,
        "evicted": [labels[page] for page in column.evicted],
        "frames": [None if page is None else labels[page] for page in column.slots],
        "reason": column.reason,
    }
    if (bits := column.state.bits) is not None:
        step["bits"] = [None if page is None else int(page in bits) for page in column.slots]
    if column.hand is not None:
        step["hand"] = column.hand
    if POLICIES[column.totals.policy].adaptive:
        step["allowance"] = column.state.allowance
    return step


def _stacked(tables: Sequence[Table]) -> Table:
    rows: list[Sequence[Cell]] = []
    rules = []
    for table in tables:
        rules.append(len(rows))
        rows += [[None if number else table.title, *row] for number, row in enumerate(table.rows)]
    notes = [f"{table.title}. {table.notes[-1]}" for table in tables]
    legends = dict.fromkeys(table.notes[0] for table in tables)
    return Table(["policy", *tables[0].header], rows, "", [*legends, *notes], rules[1:], 2)
