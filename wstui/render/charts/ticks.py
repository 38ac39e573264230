"""Round values for the ticks of an axis, and the text of their labels.

This module only offers choices. `axes.py` picks the one that suits the room available.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from math import ceil, floor, log10

from wstui.render.charts.chart import Axis

# Allows for rounding error in a value that should be a whole number of steps.
TOLERANCE = 1e-9
MOST_TICKS = 21
# On a log axis that spans this many powers of ten, only the powers themselves get ticks.
_MANY_POWERS = 7
_SUFFIXES = ((1e9, "G"), (1e6, "M"), (1e3, "k"))


def round_steps(axis: Axis, least: float) -> Iterator[float]:
    """Round distances between ticks, from `least` upwards without end: 1, 2, 2.5, 5, 10, 20..."""
    for power in count(floor(log10(least))):
        for digits in (1, 2, 2.5, 5):
            step = digits * 10.0**power
            if step >= least and (not axis.integer or step % 1 == 0):
                yield step


def multiples(step: float, low: float, high: float) -> list[float]:
    """The multiples of a step from `low` to `high`."""
    first = ceil(low / step - TOLERANCE)
    last = floor(high / step + TOLERANCE)
    return [n * step for n in range(first, last + 1)]


def tick_choices(axis: Axis, low: float, high: float) -> Iterator[list[float]]:
    """Ever sparser sets of ticks, without end. In time each set has one tick or none."""
    # Over a narrow range, a log axis is nearly linear.
    if not axis.log or high < 5 * low:
        steps = round_steps(axis, (high - low) / MOST_TICKS)
        return (multiples(step, low, high) for step in steps)
    return _log_tick_choices(axis, low, high)


def _log_tick_choices(axis: Axis, low: float, high: float) -> Iterator[list[float]]:
    """First 1 2 5 10 20, then 1 3 10 30, then every power of ten, every second power, and so on."""
    powers = range(floor(log10(low)), ceil(log10(high)) + 1)
    if len(powers) < _MANY_POWERS:
        for digits in ((1, 2, 5), (1, 3)):
            ticks = [digit * 10.0**power for power in powers for digit in digits]
            if axis.integer:
                ticks = [tick for tick in ticks if tick % 1 == 0]
            yield [x for x in ticks if low * (1 - TOLERANCE) <= x <= high * (1 + TOLERANCE)]
    for stride in count(max(1, len(powers) // MOST_TICKS)):
        yield [10.0**power for power in multiples(stride, log10(low), log10(high))]


def tick_labels(axis: Axis, values: Sequence[float]) -> list[str]:
    """A label for each tick. Plain numbers on a linear axis share their decimal places."""
    if axis.percent:
        return [f"{100 * value:z.10g}%" for value in values]
    largest = max(map(abs, values), default=0)
    labels = [_abbreviated(value, largest) for value in values]
    all_plain = all(label[-1].isdigit() and "e" not in label for label in labels)
    if axis.log or not all_plain:
        return labels
    places = max((len(label.partition(".")[2]) for label in labels), default=0)
    return [f"{value:.{places}f}" if value else "0" for value in values]


def _abbreviated(value: float, largest: float) -> str:
    """On an axis that reaches 10,000, a round number is shortened, as in 25k or 1.5M."""
    if largest >= 10_000 and abs(value) < 1e12:
        for unit, suffix in _SUFFIXES:
            if abs(value) >= unit and value % (unit / 100) == 0:
                return f"{value / unit:g}{suffix}"
    return f"{value:z.12g}".replace("e-0", "e-").replace("e+", "e")
