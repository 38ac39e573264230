"""Where each value falls along an axis, on a screen or on paper.

`x_scale` and `y_scale` choose an axis's limits and ticks, and return a `Scale`, which turns values
into positions. A position is in the caller's own unit: cells on a screen, or pixels in an SVG.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from math import ceil, floor, log10

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wstui.render.charts.chart import (
    Axis,
    Band,
    Chart,
    Cursor,
    Drop,
    Floats,
    HorizontalLine,
    Point,
    Series,
    SeriesKind,
    VerticalLine,
)
from wstui.render.charts.ticks import (
    MOST_TICKS,
    TOLERANCE,
    multiples,
    round_steps,
    tick_choices,
    tick_labels,
)

# No axis reaches down to a smaller size than this, where floats start to run out.
_TINY = 1e-100
# A position this far past the end of an axis is only a rounding error, and still counts as on it.
OVERSHOOT = 1e-6
# For a linear y axis, so many sizes of step are tried, starting from a sixteenth of its range.
_STEPS_TRIED = 8
_MOST_STEPS = 16


@dataclass(frozen=True)
class Scale:
    """Puts the value `low` at position `start`, and `high` at `end`."""

    axis: Axis
    low: float
    high: float
    start: float
    end: float
    # A log axis cannot hold zero, so zero stands at position 0, before a break in the axis.
    broken: bool = False
    tick_values: Sequence[float] = ()

    def place(self, values: ArrayLike) -> Floats:
        """The positions of some values, with NaN for a value that has none."""
        numbers = np.asarray(values, np.float64)
        transform = np.log10 if self.axis.log else np.asarray
        with np.errstate(all="ignore"):
            low = transform(self.low)
            share = (transform(numbers) - low) / (transform(self.high) - low)
            positions = np.where(np.isfinite(share), self.start + share * self.span, np.nan)
        return np.where(numbers == 0, 0.0, positions) if self.broken else positions

    def at(self, value: float) -> float | None:
        """The position of one value, if it is on the axis."""
        position = self.place(value)
        return float(position) if self.holds(position) else None

    def holds(self, positions: Floats) -> NDArray[np.bool_]:
        """For each position, whether it is on the axis."""
        first = 0 if self.broken else self.start
        return (positions >= first - OVERSHOOT) & (positions <= self.end + OVERSHOOT)

    @property
    def span(self) -> float:
        return self.end - self.start

    @property
    def ticks(self) -> list[tuple[float, str]]:
        """Each tick's position and label."""
        values = [0.0, *self.tick_values] if self.broken else self.tick_values
        return list(zip(self.place(values).tolist(), tick_labels(self.axis, values), strict=True))


def x_scale(chart: Chart, length: float, digit: float, cells: bool = False) -> Scale:
    """The x axis, with as many ticks as leave room for labels whose characters are `digit` wide."""
    axis = chart.x
    values = _x_values(chart)
    low, high = _limits(axis, values)
    broken = _needs_break(axis, values)
    start = min(4 * digit, length / 2) if broken else 0
    scale = Scale(axis, low, high, start, length, broken)
    for series in chart.series:
        if series.kind is SeriesKind.BARS:
            scale = _widened_for_bars(scale, series, cells)

    # Labels stand closer on a short run of whole numbers, so that each number can have one.
    is_short_run = axis.integer and high - low <= 20 and not axis.log
    gap = 2 if is_short_run else 4

    def fits(ticks: Sequence[float]) -> bool:
        placed = replace(scale, broken=False, tick_values=ticks).ticks
        return len(ticks) <= MOST_TICKS and all(
            right - left >= digit * ((len(left_label) + len(right_label)) / 2 + gap)
            for (left, left_label), (right, right_label) in pairwise(placed)
        )

    ticks = next(filter(fits, tick_choices(axis, low, high))) or [low]
    # Time, T and frames count from 1, which is no multiple of a step but is worth a tick.
    if low == 1 and ticks[0] > 1 and fits([1, ticks[0]]):
        ticks = [1, *ticks]
    return replace(scale, tick_values=ticks)


def y_scale(chart: Chart, length: float, line: float, cells: bool = False) -> Scale:
    """The y axis, for labels `line` high. With `cells`, linear ticks fall exactly on rows."""
    axis = chart.y
    values = _y_values(chart)
    if not axis.log or any(series.kind is SeriesKind.BARS for series in chart.series):
        values = np.append(values, 0)
    low, high = _limits(axis, values)
    if axis.log:
        return _log_scale(axis, low, high, length, line, _needs_break(axis, values), cells)
    return _linear_scale(axis, low, high, length, line, cells)


def _measured_series(chart: Chart) -> Sequence[Series]:
    """The series that an axis must hold. Guides count only when there is nothing else."""
    data = [series for series in chart.series if series.kind is not SeriesKind.GUIDE]
    return data or chart.series


def _x_values(chart: Chart) -> Floats:
    marked = [m.x for m in chart.marks if isinstance(m, Cursor | VerticalLine | Point | Drop)]
    return _finite(*(series.xs for series in _measured_series(chart)), marked)


def _y_values(chart: Chart) -> Floats:
    marked = [m.y for m in chart.marks if isinstance(m, HorizontalLine | Point | Drop)]
    bands = [y for m in chart.marks if isinstance(m, Band) for y in (m.low, m.high)]
    return _finite(*(series.ys for series in _measured_series(chart)), marked, bands)


def _finite(*parts: object) -> Floats:
    values: Floats = np.concatenate([np.asarray(part, np.float64) for part in parts])
    return values[np.isfinite(values)]


def _needs_break(axis: Axis, values: Floats) -> bool:
    return axis.log and bool((values == 0).any())


def _limits(axis: Axis, values: Floats) -> tuple[float, float]:
    """The ends of an axis: those that it asks for, or else the data's. They are never equal."""
    too_small = _TINY if axis.log else -np.inf
    values = values[values > too_small]
    if len(values):
        low = values.min()
        high = values.max()
    else:
        low = high = 1.0 if axis.log else 0.0
    if axis.high is not None and axis.high > too_small:
        high = axis.high
    if axis.low is not None and axis.low > too_small:
        low = axis.low
    elif low >= high and high == axis.high:
        low = high / 10 if axis.log else high - max(1, abs(high))
    narrowest = max(abs(low) * TOLERANCE, 0 if axis.log else _TINY)
    if high - low <= narrowest:
        high = low * 10 if axis.log else low + max(1, abs(low))
    return float(low), float(high)


def bar_edges(series: Series, log: bool) -> tuple[Floats, Floats]:
    """Where each bar's share of the x axis starts and ends."""
    xs = np.asarray(series.xs, np.float64)
    xs = np.where(np.isfinite(xs), xs, np.nan)
    with np.errstate(all="ignore"):
        along_axis = np.log10(xs) if log else xs
    distinct = np.unique(along_axis[np.isfinite(along_axis)])
    lone_width = 0.3 if log else 1.0
    gaps = np.diff(distinct) if len(distinct) > 1 else np.array([lone_width])
    if not log:
        return xs - gaps.min() / 2, xs + gaps.min() / 2
    # On a log axis a bar is as wide as the gap to its nearer neighbour, up to one power of ten.
    nearer_gaps = np.minimum(np.append(gaps, np.inf), np.append(np.inf, gaps))
    widths = nearer_gaps[np.searchsorted(distinct, along_axis).clip(0, len(nearer_gaps) - 1)]
    ratio: Floats = 10 ** (np.minimum(widths, 1) / 2)
    return xs / ratio, xs * ratio


def _widened_for_bars(scale: Scale, series: Series, cells: bool) -> Scale:
    """Widen an axis to hold its outer bars whole, and on a screen to make all bars equally wide."""
    lefts, rights = bar_edges(series, scale.axis.log)
    xs = np.asarray(series.xs, np.float64)
    shown = (xs >= scale.low) & (xs <= scale.high) & (rights - lefts > _TINY)
    if not shown.any():
        return scale
    low = min(scale.low, lefts[shown].min())
    high = max(scale.high, rights[shown].max())
    scale = replace(scale, low=float(low), high=float(high))
    if not cells or scale.axis.log:
        return scale
    bar_count = (high - low) / (rights - lefts)[shown][0]
    cells_per_bar = (scale.span + 1) / bar_count
    if cells_per_bar < 3:
        return scale
    # Bars meet between cells, and each ends in a blank cell, which centres the rest on its tick.
    used = floor(cells_per_bar) * bar_count
    start = (scale.span + 1 - used) // 2 - 0.99
    return replace(scale, start=float(start), end=float(start + used))


def _linear_scale(
    axis: Axis, low: float, high: float, length: float, line: float, cells: bool
) -> Scale:
    """Try several round steps, and keep the layout that reads best."""
    steps = islice(round_steps(axis, (high - low) / _MOST_STEPS), _STEPS_TRIED)
    choices = [
        choice
        for step in steps
        for choice in _layouts_with_step(axis, low, high, step, length, line, cells)
    ]
    if not choices:
        return Scale(axis, low, high, 0, length, tick_values=[low, high])
    _, best = min(choices, key=lambda choice: choice[0])
    return best


def _layouts_with_step(
    axis: Axis, low: float, high: float, step: float, length: float, line: float, cells: bool
) -> Iterator[tuple[float, Scale]]:
    """The ways to lay an axis out in steps of one size, each with a cost. Lower is better."""
    tops = [high] if axis.high is not None else [ceil(high / step - TOLERANCE) * step, high]
    for top in tops:
        bottom = low if axis.low is not None else floor(low / step + TOLERANCE) * step
        if top <= bottom:
            continue
        spacing = length * step / (top - bottom)  # from one tick to the next
        if cells:
            spacing = floor(spacing + TOLERANCE)
        if spacing < line:
            continue
        if cells:
            # Move the bottom down to a whole row, so that every tick falls on one.
            bottom = floor(bottom / step * spacing + TOLERANCE) * step / spacing
        end = spacing * (top - bottom) / step
        if end > length + TOLERANCE:
            continue
        if cells and axis.high is None:
            top = bottom + length * step / spacing
            end = length
        ticks = multiples(step, bottom, top)
        if len(ticks) < 2:
            continue

        unused_share = 1 - spacing * (high - low) / step / length
        # A longer axis looks best with its ticks further apart.
        ideal_lines_apart = max(2, (length / line) ** 0.45)
        crowding = abs(log10(spacing / line / ideal_lines_apart))
        leading_digits = round(step / 10 ** floor(log10(step) + TOLERANCE), 1)
        awkward_step = 1 if leading_digits == 2.5 and not axis.percent else 0
        unlabelled = max(0, high - ticks[-1]) / step
        if len(ticks) == 2:
            unlabelled += 0.6
        cost = 2 * unused_share + 0.6 * crowding + 0.1 * awkward_step + 0.4 * unlabelled
        yield cost, Scale(axis, bottom, top, 0, end, tick_values=ticks)


def _log_scale(
    axis: Axis, low: float, high: float, length: float, line: float, broken: bool, cells: bool
) -> Scale:
    start = 0.0
    if broken:
        start = 2 * line if length >= 6 * line else min(line, length / 2)
    if cells and high >= 100 * low:
        # Evenly spaced powers of ten read best, if they do not waste too many rows.
        exponents = Axis(low=log10(low), integer=True)
        even = _linear_scale(exponents, log10(low), log10(high), length - start, line, cells)
        if len(even.tick_values) > 2 and log10(high / low) >= 0.75 * (even.high - even.low):
            ticks = [10.0**power for power in even.tick_values]
            return Scale(axis, 10**even.low, 10**even.high, start, length, broken, ticks)
    if low != axis.low:
        low = _round_down(low)
    if high != axis.high:
        high = _round_up(high)
    scale = Scale(axis, low, high, start, length, broken)

    def fits(ticks: Sequence[float]) -> bool:
        least_lines_apart = 1 if len(ticks) < 4 else 1.7
        return bool((np.diff(scale.place(ticks)) >= line * least_lines_apart).all())

    ticks = next(filter(fits, tick_choices(axis, low, high)))
    return replace(scale, tick_values=ticks if len(ticks) > 1 else [low, high])


def _round_down(value: float) -> float:
    """Down to 1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(value) + TOLERANCE)
    return max(digit * power for digit in (1, 2, 5) if digit * power <= value * (1 + 1e-6))


def _round_up(value: float) -> float:
    """Up to 1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(value))
    return min(digit * power for digit in (1, 2, 5, 10) if digit * power >= value * (1 - TOLERANCE))
