"""Where each value falls along an axis, and which values get ticks, on a screen or on paper."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise
from math import ceil, floor, log10

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wstui.render.charts.chart import Axis, Band, Chart, Floats, Series, SeriesKind

# Allows for rounding error in a value that should be a whole number of steps.
_SLACK = 1e-9
# No axis reaches down to a smaller size than this, where floats start to run out.
_TINY = 1e-100


@dataclass(frozen=True)
class Scale:
    """Puts `low` at position `start` and `high` at `end`."""

    axis: Axis
    low: float
    high: float
    start: float
    end: float
    # A log axis cannot hold zero, so zero stands at position 0, before a break in the axis.
    broken: bool = False
    tick_values: Sequence[float] = ()

    def place(self, values: ArrayLike) -> Floats:
        """Positions, with NaN for a value that has none."""
        numbers = np.asarray(values, np.float64)
        warp = np.log10 if self.axis.log else np.asarray
        with np.errstate(all="ignore"):
            share = (warp(numbers) - warp(self.low)) / (warp(self.high) - warp(self.low))
            places = np.where(np.isfinite(share), self.start + share * self.span, np.nan)
        return np.where(numbers == 0, 0.0, places) if self.broken else places

    def at(self, value: float) -> float | None:
        """One position, if it is on the axis."""
        place = self.place(value)
        return float(place) if self.holds(place) else None

    def holds(self, places: Floats) -> NDArray[np.bool_]:
        return (places >= (0 if self.broken else self.start) - 1e-6) & (places <= self.end + 1e-6)

    @property
    def span(self) -> float:
        return self.end - self.start

    @property
    def ticks(self) -> list[tuple[float, str]]:
        values = [0.0] * self.broken + list(self.tick_values)
        return list(zip(self.place(values).tolist(), _labels(self.axis, values), strict=True))


def x_scale(chart: Chart, length: float, digit: float, cells: bool = False) -> Scale:
    """The x axis, with as many ticks as leave room for labels whose characters are `digit` wide."""
    axis = chart.x
    values = _values(chart, "x")
    low, high = _limits(axis, values)
    broken = _has_zero(axis, values)
    scale = Scale(axis, low, high, min(4 * digit, length / 2) * broken, length, broken)
    for series in chart.series:
        if series.kind is SeriesKind.BARS:
            scale = _around_bars(scale, series, cells)

    def fits(ticks: Sequence[float]) -> bool:
        placed = replace(scale, broken=False, tick_values=ticks).ticks
        apart = 2 if axis.integer and high - low <= 20 and not axis.log else 4
        return len(ticks) <= 21 and all(
            b - a >= digit * ((len(left) + len(right)) / 2 + apart)
            for (a, left), (b, right) in pairwise(placed)
        )

    ticks = next(filter(fits, _tick_choices(axis, low, high))) or [low]
    # Time, T and frames count from 1, which is no multiple of a step but is worth a tick.
    if low == 1 and ticks[0] > 1 and fits([1, ticks[0]]):
        ticks = [1, *ticks]
    return replace(scale, tick_values=ticks)


def y_scale(chart: Chart, length: float, line: float, cells: bool = False) -> Scale:
    """The y axis, for labels `line` high. With `cells`, linear ticks fall exactly on rows."""
    axis = chart.y
    values = _values(chart, "y")
    if not axis.log or any(series.kind is SeriesKind.BARS for series in chart.series):
        values = np.append(values, 0)
    low, high = _limits(axis, values)
    if axis.log:
        return _log_scale(axis, low, high, length, line, _has_zero(axis, values), cells)
    return _linear_scale(axis, low, high, length, line, cells)


def _linear_scale(
    axis: Axis, low: float, high: float, length: float, line: float, cells: bool
) -> Scale:
    choices = [
        choice
        for step, _ in zip(_steps(axis, (high - low) / 16), range(8), strict=False)
        for choice in _linear_scales(axis, low, high, step, length, line, cells)
    ]
    plain = Scale(axis, low, high, 0, length, tick_values=[low, high])
    return min(choices, key=lambda choice: choice[0], default=(0, plain))[1]


def bar_edges(series: Series, log: bool) -> tuple[Floats, Floats]:
    """Where each bar's share of the x axis starts and ends."""
    xs = np.asarray(series.xs, np.float64)
    xs = np.where(np.isfinite(xs), xs, np.nan)
    with np.errstate(all="ignore"):
        warped = np.log10(xs) if log else xs
    distinct = np.unique(warped[np.isfinite(warped)])
    gaps = np.diff(distinct) if len(distinct) > 1 else np.array([0.3 if log else 1.0])
    if not log:
        return xs - gaps.min() / 2, xs + gaps.min() / 2
    nearest = np.minimum(np.append(gaps, np.inf), np.append(np.inf, gaps))
    gap = nearest[np.searchsorted(distinct, warped).clip(0, len(nearest) - 1)]
    ratio: Floats = 10 ** (np.minimum(gap, 1) / 2)
    return xs / ratio, xs * ratio


def _around_bars(scale: Scale, series: Series, cells: bool) -> Scale:
    """Widen an axis to hold its outer bars whole, and on a screen to make all bars equally wide."""
    lefts, rights = bar_edges(series, scale.axis.log)
    xs = np.asarray(series.xs, np.float64)
    shown = (xs >= scale.low) & (xs <= scale.high) & (rights - lefts > _TINY)
    if not shown.any():
        return scale
    low, high = min(scale.low, lefts[shown].min()), max(scale.high, rights[shown].max())
    scale = replace(scale, low=float(low), high=float(high))
    if not cells or scale.axis.log:
        return scale
    bars = (high - low) / (rights - lefts)[shown][0]
    pitch = (scale.span + 1) / bars
    if pitch < 3:
        return scale
    # Bars meet between cells, and each ends in a blank cell, which centres the rest on its tick.
    used = floor(pitch) * bars
    start = (scale.span + 1 - used) // 2 - 0.99
    return replace(scale, start=float(start), end=float(start + used))


def _values(chart: Chart, side: str) -> Floats:
    """Everything that one axis has to hold. Guides count only when there is nothing else."""
    shown = [
        series for series in chart.series if series.kind is not SeriesKind.GUIDE
    ] or chart.series
    parts = [np.asarray(series.xs if side == "x" else series.ys, np.float64) for series in shown]
    marked = [getattr(mark, side) for mark in chart.marks if hasattr(mark, side)]
    if side == "y":
        marked += [y for m in chart.marks if isinstance(m, Band) for y in (m.low, m.high)]
    values: Floats = np.concatenate([*parts, np.asarray(marked, np.float64)])
    return values[np.isfinite(values)]


def _has_zero(axis: Axis, values: Floats) -> bool:
    return axis.log and bool((values == 0).any())


def _limits(axis: Axis, values: Floats) -> tuple[float, float]:
    least = _TINY if axis.log else -np.inf
    values = values[values > least]
    low, high = (values.min(), values.max()) if len(values) else (float(axis.log),) * 2
    if axis.high is not None and axis.high > least:
        high = axis.high
    if axis.low is not None and axis.low > least:
        low = axis.low
    elif low >= high and high == axis.high:
        low = high / 10 if axis.log else high - max(1, abs(high))
    if high - low <= max(abs(low) * _SLACK, 0 if axis.log else _TINY):
        high = low * 10 if axis.log else low + max(1, abs(low))
    return float(low), float(high)


def _steps(axis: Axis, least: float) -> Iterator[float]:
    """Round steps from `least` upwards."""
    for power in count(floor(log10(least))):
        for digits in (1, 2, 2.5, 5):
            step = digits * 10.0**power
            if step >= least and (not axis.integer or step % 1 == 0):
                yield step


def _multiples(step: float, low: float, high: float) -> list[float]:
    return [n * step for n in range(ceil(low / step - _SLACK), floor(high / step + _SLACK) + 1)]


def _tick_choices(axis: Axis, low: float, high: float) -> Iterator[list[float]]:
    """Sets of ticks, from the most to a single one or none."""
    if not axis.log or high < 5 * low:
        yield from (_multiples(step, low, high) for step in _steps(axis, (high - low) / 21))
    powers = range(floor(log10(low)), ceil(log10(high)) + 1)
    for digits in ((1, 2, 5), (1, 3)) if len(powers) < 7 else ():
        ticks = [digit * 10.0**power for power in powers for digit in digits]
        ticks = [tick for tick in ticks if tick % 1 == 0 or not axis.integer]
        yield [tick for tick in ticks if low * (1 - _SLACK) <= tick <= high * (1 + _SLACK)]
    for stride in count(max(1, len(powers) // 21)):
        yield [10.0**power for power in _multiples(stride, log10(low), log10(high))]


def _linear_scales(
    axis: Axis, low: float, high: float, step: float, length: float, line: float, cells: bool
) -> Iterator[tuple[float, Scale]]:
    """The ways to lay an axis out in steps of one size, each with a cost."""
    tops = [high] if axis.high is not None else [ceil(high / step - _SLACK) * step, high]
    for top in tops:
        bottom = low if axis.low is not None else floor(low / step + _SLACK) * step
        if top <= bottom:
            continue
        apart = length * step / (top - bottom)
        if cells:
            apart = floor(apart + _SLACK)
        if apart < line:
            continue
        if cells:
            bottom = floor(bottom / step * apart + _SLACK) * step / apart
        end = apart * (top - bottom) / step
        if cells and axis.high is None:
            top, end = bottom + length * step / apart, length
        ticks = _multiples(step, bottom, top)
        if len(ticks) < 2 or end > length + _SLACK:
            continue
        waste = 1 - apart * (high - low) / step / length
        crowding = abs(log10(apart / line / max(2, (length / line) ** 0.45)))
        awkward = round(step / 10 ** floor(log10(step) + _SLACK), 1) == 2.5 and not axis.percent
        unlabelled = max(0, high - ticks[-1]) / step + 0.6 * (len(ticks) == 2)
        cost = 2 * waste + 0.6 * crowding + 0.1 * awkward + 0.4 * unlabelled
        yield cost, Scale(axis, bottom, top, 0, end, tick_values=ticks)


def _log_scale(
    axis: Axis, low: float, high: float, length: float, line: float, zero: bool, cells: bool
) -> Scale:
    start = zero * (2 * line if length >= 6 * line else min(line, length / 2))
    if cells and high >= 100 * low:
        # Evenly spaced powers of ten read best, if they do not waste too many rows.
        exponents = Axis(low=log10(low), integer=True)
        even = _linear_scale(exponents, log10(low), log10(high), length - start, line, cells)
        if len(even.tick_values) > 2 and log10(high / low) >= 0.75 * (even.high - even.low):
            ticks = [10.0**power for power in even.tick_values]
            return Scale(axis, 10**even.low, 10**even.high, start, length, zero, ticks)
    if low != axis.low:
        power = 10.0 ** floor(log10(low) + _SLACK)
        low = max(digit * power for digit in (1, 2, 5) if digit * power <= low * (1 + 1e-6))
    if high != axis.high:
        power = 10.0 ** floor(log10(high))
        high = min(digit * power for digit in (1, 2, 5, 10) if digit * power >= high * (1 - _SLACK))
    scale = Scale(axis, low, high, start, length, zero)

    def fits(ticks: Sequence[float]) -> bool:
        return bool((np.diff(scale.place(ticks)) >= line * (1 if len(ticks) < 4 else 1.7)).all())

    ticks = next(filter(fits, _tick_choices(axis, low, high)))
    return replace(scale, tick_values=ticks if len(ticks) > 1 else [low, high])


def _labels(axis: Axis, values: Sequence[float]) -> list[str]:
    if axis.percent:
        return [f"{100 * value:z.10g}%" for value in values]
    largest = max(map(abs, values), default=0)
    labels = [_short(value, largest) for value in values]
    if axis.log or not all(label[-1].isdigit() and "e" not in label for label in labels):
        return labels
    places = max((len(label.partition(".")[2]) for label in labels), default=0)
    return [f"{value:.{places}f}" if value else "0" for value in values]


def _short(value: float, largest: float) -> str:
    for unit, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if largest >= 10_000 and unit <= abs(value) < 1e12 and value % (unit / 100) == 0:
            return f"{value / unit:g}{suffix}"
    return f"{value:z.12g}".replace("e-0", "e-").replace("e+", "e")
