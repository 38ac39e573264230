"""As much of one policy's table as the screen shows, without the bulk of its states."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from wstui.model.trace import Page
from wstui.policies.run import Totals
from wstui.policies.steps import PolicyReplay, PolicyStep
from wstui.state.cache import ResultCache
from wstui.util.progress import Work, finish
from wstui.views.policies import cells


@dataclass(frozen=True)
class Extent:
    """The part of a table that is wanted."""

    first: int
    last: int
    # The times around t that share one choice of rows.
    steady: range
    rows: int
    scroll: int
    stacked: bool


@dataclass(frozen=True)
class Entry:
    page: Page | None
    before: str
    after: str
    note: str


@dataclass(frozen=True)
class Slice:
    """One column, with an entry for each row on show."""

    entries: list[Entry]
    fault: bool
    reason: str
    totals: Totals
    # What a controller allows at this point, to go after its title.
    allowed: str


@dataclass(frozen=True)
class Sheet:
    rows: list[int]
    slices: dict[int, Slice]


def sheet_of(cache: ResultCache, timeline: PolicyReplay, extent: Extent) -> Sheet:
    if timeline.is_light:
        return cache.keeper(_Recent).sheet(timeline, extent)
    return cache.get(f"Replaying {timeline.kind.name}", _cut, timeline, extent)


def rows_needed(timeline: PolicyReplay) -> int:
    """Frames that stay empty are drawn too, unless there are many."""
    if timeline.kind.fixed_space:
        return min(timeline.settings.frames, timeline.most_held + 2)
    return timeline.most_held


class _Recent:
    """Light sheets are cut on the spot, so a step never queues behind other work."""

    def __init__(self) -> None:
        self.sheet = lru_cache(16)(self._sheet)

    @staticmethod
    def _sheet(timeline: PolicyReplay, extent: Extent) -> Sheet:
        return finish(_cut(timeline, extent))


def _cut(timeline: PolicyReplay, extent: Extent) -> Work[Sheet]:
    columns = yield from timeline.replay(extent.first, extent.last)
    rows, slices = _rows(columns, extent, rows_needed(timeline)), {}
    for column in columns:
        entries = _entries(column, rows, extent.stacked)
        allowed = column.state.allowance
        now = f", now {cells.allowance(timeline.kind.name, allowed)}" if allowed else ""
        slices[column.t] = Slice(entries, column.fault, column.reason, column.totals, now)
        yield 1
    return Sheet(rows, slices)


def _rows(columns: Sequence[PolicyStep], extent: Extent, needed: int) -> list[int]:
    """The frames used nearest to t, in order; scrolling reaches the others, which follow."""
    nearest: dict[int, None] = {}
    if needed > extent.rows and not extent.stacked:
        now = extent.steady[-1]
        for column in sorted(columns, key=lambda column: (column.t > now, abs(column.t - now))):
            nearest.setdefault(column.slots.index(column.page))
        # A frame that holds a page says more than an empty one.
        slots = columns[now - extent.first].slots
        nearest |= dict.fromkeys(row for row, page in enumerate(slots) if page is not None)
    chosen = sorted([*nearest][: extent.rows])
    others = [row for row in range(min(needed, extent.rows + extent.scroll)) if row not in chosen]
    order = sorted(chosen + others[: extent.rows - len(chosen)])
    order += others[extent.rows - len(chosen) :]
    return order[min(extent.scroll, max(0, len(order) - extent.rows)) :][: extent.rows]


def _entries(column: PolicyStep, rows: Sequence[int], stacked: bool) -> list[Entry]:
    stack, entries = cells.stack(column), []
    pages = stack if stacked else column.slots
    for row in rows:
        page = pages[row] if row < len(pages) else None
        note = "" if page is None else cells.note(column, page, stack.index(page) + 1)
        entries.append(Entry(page, *cells.marks(column, row, page, stacked), note))
    return entries
