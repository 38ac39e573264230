"""`wstui faults --steps`: the frames-by-time table of each run."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import ceil

from wstui.cli.cost_flags import CostReport
from wstui.cli.fault_totals import heading_fields, source_fields
from wstui.cli.output import emit, print_json, with_progress
from wstui.cli.several_sources import about
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.curves import totals
from wstui.policies.info import PolicyInfo
from wstui.policies.replay import PolicyReplay
from wstui.policies.settings import PolicySettings
from wstui.policies.steps import PolicyStep
from wstui.policies.totals import Totals
from wstui.render.export import MOST_HANDOUT_CELLS, check_table_size, latex
from wstui.render.glyphs import ascii_only, ascii_text
from wstui.render.table import Cell, Table
from wstui.util.durations import in_nanoseconds
from wstui.util.errors import InputError
from wstui.views.policies.cells import steps_table

_MOST_COLUMNS = 100_000
_MOST_CELLS = 2_000_000
# Besides its frames, a table has the references and the faults.
_LEAST_OTHER_ROWS = 2
# These formats hold one table, so several runs are stacked in it.
_ONE_TABLE = ("csv", "svg")


@dataclass(frozen=True)
class SteppedRun:
    # Empty if it is the only source.
    source: str
    gap_index: GapIndex
    policy: PolicyInfo
    settings: PolicySettings
    cost: CostReport

    @property
    def trace(self) -> Trace:
        return self.gap_index.trace

    def steps(self) -> list[PolicyStep]:
        work = PolicyReplay(self.gap_index, self.policy, self.settings).replay(1, len(self.trace))
        return with_progress(f"Stepping {self.policy.name}", work)

    def totals(self) -> Totals:
        work = totals(self.trace, self.policy, self.settings, self.gap_index)
        return with_progress("Measuring", work)


def print_steps(arguments: argparse.Namespace, runs: Sequence[SteppedRun]) -> int:
    _check_size(runs, arguments.format)
    if arguments.format == "json":
        sources = {run.source: run.cost for run in runs}
        print_json({**heading_fields(sources), "rows": list(map(_record, runs))})
        return 0
    tables = [_table(run, arguments.format) for run in runs]
    if arguments.format == "latex":  # one document, since LaTeX reads no further than the first
        for table in tables:
            check_table_size(len(table.rows), len(table.header), "latex")
        with ascii_only(arguments.ascii):
            print(end=ascii_text(latex.document("\n".join(map(latex.fragment, tables)))))
        return 0
    if arguments.format in _ONE_TABLE and (len(tables) > 1 or runs[0].source):
        tables = [_stacked(tables)]
    for number, table in enumerate(tables):
        if number:
            print()
        emit(arguments, {}, partial(replace, table))
    return 0


def _record(run: SteppedRun) -> dict[str, object]:
    steps = run.steps()
    record = steps[-1].totals.record()
    return {
        **source_fields(run.source, len(run.trace)),
        **record,
        **run.cost.fields(record),
        "steps": [step.record(run.trace.labels) for step in steps],
    }


def _table(run: SteppedRun, format: str) -> Table:
    steps = run.steps()
    table = steps_table(steps, run.trace)
    table = replace(table, title=about(run.source, table.title))
    cost = run.cost.fields(steps[-1].totals.record())
    if format == "csv":
        # CSV has no notes. These are totals up to the last reference, so they go in its column.
        blanks = [None] * (len(steps) - 1)
        rows: list[Sequence[Cell]] = [[name, *blanks, value] for name, value in cost.items()]
        return replace(table, rows=[*table.rows, *rows])
    *notes, summary = table.notes
    if run.cost.times:
        summary += f", access time {in_nanoseconds(cost['access_time_ns'])}"
        summary += f", slowdown {cost['slowdown']:,.2f}"
    if run.cost.tlb_entries:
        summary += f", TLB hit rate {cost['tlb_hit_rate']:.6g}"
    return replace(table, notes=[*notes, summary])


def _check_size(runs: Sequence[SteppedRun], format: str) -> None:
    """Refuse what is too large before any step is taken, since steps take much memory."""
    refusal = InputError(
        "--steps would print more than anyone could read: choose a part of the string with "
        "--skip and --limit, or fewer policies and sizes"
    )
    if sum(len(run.trace) for run in runs) > _MOST_COLUMNS:
        raise refusal
    most_cells = sum(len(run.trace) * len(run.trace.labels) for run in runs)
    most_cells += sum(len(run.trace) * _LEAST_OTHER_ROWS for run in runs)
    if most_cells <= MOST_HANDOUT_CELLS:
        return
    measured = [run.totals() for run in runs]
    if sum(row.space_time for row in measured) > _MOST_CELLS:
        raise refusal
    # A table has at least this many rows. The writer checks again when it knows them all.
    heights = [_LEAST_OTHER_ROWS + ceil(row.mean_size) for row in measured]
    widths = [1 + row.references for row in measured]
    if format in _ONE_TABLE:
        check_table_size(sum(heights), max(widths), format)
    for height, width in zip(heights, widths, strict=True):
        check_table_size(height, width, format)


def _stacked(tables: Sequence[Table]) -> Table:
    rows: list[Sequence[Cell]] = []
    rules = []
    for table in tables:
        rules.append(len(rows))
        rows += [[None if number else table.title, *row] for number, row in enumerate(table.rows)]
    notes = [f"{table.title}. {table.notes[-1]}" for table in tables]
    legends = dict.fromkeys(table.notes[0] for table in tables)
    header = max((table.header for table in tables), key=len)
    return Table(["policy", *header], rows, "", [*legends, *notes], rules[1:], 2)
