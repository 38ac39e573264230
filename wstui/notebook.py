"""What `wstui.grid` and `wstui.steps` return: steps to index, and a picture to look at.

`print` gives the table as text, and a notebook shows it as SVG.
"""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

from wstui.model.index import GapIndex
from wstui.policies.replay import PolicyReplay
from wstui.policies.steps import PolicyStep
from wstui.render.export import write_table
from wstui.render.table import Table
from wstui.util.errors import InputError

_COLUMNS_PICTURED = 40
_MOST_CELLS = 20_000_000
# A step with no pages takes about as much memory as so many cells.
_CELLS_PER_STEP = 20
_TEXT_WIDTH = 100


class _Pictured(Sequence[SimpleNamespace]):
    """The step for time t is at index t - 1. Its attributes are the fields of the step in JSON."""

    @abstractmethod
    def _step(self, t: int) -> SimpleNamespace: ...

    @abstractmethod
    def _table(self, last: int) -> Table: ...

    def __getitem__(self, index: Any) -> Any:
        times = range(1, len(self) + 1)[index]
        return self._step(times) if isinstance(times, int) else [self._step(t) for t in times]

    def _picture(self) -> Table:
        table = self._table(min(len(self), _COLUMNS_PICTURED))
        if len(self) <= _COLUMNS_PICTURED:
            return table
        note = f"These are the first {_COLUMNS_PICTURED} of {len(self):,} references."
        return replace(table, notes=[*table.notes, note])

    def __repr__(self) -> str:
        return write_table(self._picture(), "text", _TEXT_WIDTH).rstrip()

    def _repr_svg_(self) -> str:
        return write_table(self._picture(), "svg")


class Grid(_Pictured):
    """The working set at each time."""

    def __init__(self, gap_index: GapIndex, window: int) -> None:
        self._gap_index = gap_index
        self._window = window

    def __len__(self) -> int:
        return len(self._gap_index.trace)

    def _step(self, t: int) -> SimpleNamespace:
        labels = self._gap_index.trace.labels
        step = self._gap_index.step(t, self._window)
        return SimpleNamespace(
            t=t,
            page=labels[step.page],
            working_set=frozenset(labels[page] for page in step.working_set),
            size=len(step.working_set),
            missing=step.missing,
            left=None if step.left is None else labels[step.left],
        )

    def _table(self, last: int) -> Table:
        # Drawing needs rich, which a script that only counts should not have to load.
        from wstui.views.step.table import grid_table

        return grid_table(self._gap_index, 1, last, self._window)


class StepTable(_Pictured):
    """A policy's frames at each time. `totals` has its faults, write-backs and the rest."""

    def __init__(self, replay: PolicyReplay) -> None:
        self._trace = replay.trace
        self._steps: list[PolicyStep] = []
        cells = 0
        for step in replay.each_step():
            cells += len(step.slots) + _CELLS_PER_STEP
            if cells > _MOST_CELLS:
                raise InputError("that is too many steps to keep: read a part, with skip and limit")
            self._steps.append(step)
        self.totals = SimpleNamespace(**self._steps[-1].totals.record())

    def __len__(self) -> int:
        return len(self._steps)

    def _step(self, t: int) -> SimpleNamespace:
        return SimpleNamespace(**self._steps[t - 1].record(self._trace.labels))

    def _table(self, last: int) -> Table:
        from wstui.views.policies.cells import steps_table

        return steps_table(self._steps[:last], self._trace)
