"""The part of one policy's table that fits on the screen.

A step holds every page, and there may be thousands. An excerpt keeps only the rows on show, so
that it is small enough to cache.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from wstui.model.trace import Page
from wstui.policies.replay import PolicyReplay
from wstui.policies.steps import PolicyStep
from wstui.policies.totals import Totals
from wstui.state.cache import ResultCache
from wstui.util.progress import Work, finish
from wstui.views.policies import cells

_SPARE_FRAMES_SHOWN = 2
_RECENT_KEPT = 16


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
class FrameCell:
    page: Page | None
    before: str
    after: str
    note: str


@dataclass(frozen=True)
class ExcerptColumn:
    """One step, with a cell for each row on show."""

    cells: list[FrameCell]
    fault: bool
    wrote_back: bool
    ticked: bool
    reason: str
    totals: Totals
    allowance: int | None


@dataclass(frozen=True)
class Excerpt:
    rows: list[int]
    columns: dict[int, ExcerptColumn]


def excerpt_of(cache: ResultCache, replay: PolicyReplay, extent: Extent) -> Excerpt:
    if replay.is_quick(extent.first, extent.last):
        return cache.keeper(_Recent).excerpt(replay, extent)
    return cache.get(f"Replaying {replay.policy.name}", _make_excerpt, replay, extent)


def rows_needed(replay: PolicyReplay) -> int:
    """Frames that stay empty are drawn too, unless there are many."""
    if replay.policy.fixed_space:
        return min(replay.settings.frames, replay.most_held + _SPARE_FRAMES_SHOWN)
    return replay.most_held


class _Recent:
    """Quick excerpts are made on the spot, so that a step never waits behind other work."""

    def __init__(self) -> None:
        self.excerpt = lru_cache(_RECENT_KEPT)(self._excerpt)

    @staticmethod
    def _excerpt(replay: PolicyReplay, extent: Extent) -> Excerpt:
        return finish(_make_excerpt(replay, extent))


def _make_excerpt(replay: PolicyReplay, extent: Extent) -> Work[Excerpt]:
    steps = yield from replay.replay(extent.first, extent.last)
    rows = _choose_rows(steps, extent, rows_needed(replay))
    columns = {}
    for step in steps:
        columns[step.t] = ExcerptColumn(
            cells=_cells(step, rows, extent.stacked),
            fault=step.fault,
            wrote_back=bool(step.written_back),
            ticked=step.ticked,
            reason=step.reason,
            totals=step.totals,
            allowance=step.allowance,
        )
        yield 1
    return Excerpt(rows, columns)


def _choose_rows(steps: Sequence[PolicyStep], extent: Extent, needed: int) -> list[int]:
    """The frames used nearest to t, in order. Scrolling reaches the others, which follow them."""
    wanted: list[int] = []
    if needed > extent.rows and not extent.stacked:
        wanted = _nearest_frames(steps, extent.steady[-1])[: extent.rows]
    reachable = range(min(needed, extent.rows + extent.scroll))
    others = [row for row in reachable if row not in wanted]
    room = extent.rows - len(wanted)
    order = sorted(wanted + others[:room]) + others[room:]
    top = min(extent.scroll, max(0, len(order) - extent.rows))
    return order[top : top + extent.rows]


def _nearest_frames(steps: Sequence[PolicyStep], now: int) -> list[int]:
    """The frames used just before `now`, then just after it, then any other that holds a page."""
    by_distance = sorted(steps, key=lambda step: (step.t > now, abs(step.t - now)))
    used = [step.slots.index(step.page) for step in by_distance]
    slots = steps[now - steps[0].t].slots
    occupied = [row for row, page in enumerate(slots) if page is not None]
    return list(dict.fromkeys(used + occupied))


def _cells(step: PolicyStep, rows: Sequence[int], stacked: bool) -> list[FrameCell]:
    pages = cells.rows_of(step, stacked)
    found = []
    for row in rows:
        page = pages[row] if row < len(pages) else None
        note = "" if page is None else step.notes[page]
        found.append(FrameCell(page, *cells.marks(step, row, page, stacked), note))
    return found
