"""`wstui faults --steps`: the frames-by-time table of each run."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from wstui.cli.output import emit, with_progress
from wstui.model.index import GapIndex
from wstui.policies.curves import totals
from wstui.policies.info import PolicyInfo
from wstui.policies.replay import PolicyReplay
from wstui.policies.settings import PolicySettings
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
    arguments: argparse.Namespace,
    gap_index: GapIndex,
    runs: Sequence[tuple[PolicyInfo, PolicySettings]],
) -> int:
    _check_size(gap_index, runs)
    trace = gap_index.trace
    tables = []
    for policy, settings in runs:
        work = PolicyReplay(gap_index, policy, settings).replay(1, len(trace))
        tables.append(with_progress(f"Stepping {policy.name}", work))
    if arguments.format == "json":
        rows = [
            {**steps[-1].totals.record(), "steps": [step.record(trace.labels) for step in steps]}
            for steps in tables
        ]
        return emit(arguments, {"references": len(trace), "rows": rows}, partial(Table, (), ()))
    laid_out = [steps_table(steps, trace) for steps in tables]
    if arguments.format == "latex":  # one document, since LaTeX reads no further than the first
        with ascii_only(arguments.ascii):
            print(end=ascii_text(latex.document("\n".join(map(latex.fragment, laid_out)))))
        return 0
    if arguments.format in _ONE_TABLE and len(laid_out) > 1:
        laid_out = [_stacked(laid_out)]
    for number, table in enumerate(laid_out):
        if number:
            print()
        emit(arguments, {}, partial(replace, table))
    return 0


def _check_size(gap_index: GapIndex, runs: Sequence[tuple[PolicyInfo, PolicySettings]]) -> None:
    refusal = InputError(
        "--steps would print more than anyone could read: choose a part of the string with "
        "--skip and --limit, or fewer policies and sizes"
    )
    if len(gap_index.trace) * len(runs) > _MOST_COLUMNS:
        raise refusal
    if len(gap_index.trace) * len(gap_index.trace.labels) * len(runs) <= _MOST_CELLS:
        return
    quick = (with_progress("Measuring", totals(gap_index.trace, *run, gap_index)) for run in runs)
    if sum(row.space_time for row in quick) > _MOST_CELLS:
        raise refusal


def _stacked(tables: Sequence[Table]) -> Table:
    rows: list[Sequence[Cell]] = []
    rules = []
    for table in tables:
        rules.append(len(rows))
        rows += [[None if number else table.title, *row] for number, row in enumerate(table.rows)]
    notes = [f"{table.title}. {table.notes[-1]}" for table in tables]
    legends = dict.fromkeys(table.notes[0] for table in tables)
    return Table(["policy", *tables[0].header], rows, "", [*legends, *notes], rules[1:], 2)
