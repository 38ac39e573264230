"""Sparklines: small bar charts with no axes, one column to a value and eight levels to a row."""

from collections.abc import Iterable
from math import isnan

from wstui.render.glyphs import BARS


def sparkline_rows(values: Iterable[float | None], top: float, height: int) -> list[str]:
    """A bar for each value, top row first, on a fixed scale from 0. Only zero is blank."""
    eighths = [_eighths(value, top, height) for value in values]
    return [
        "".join(BARS[max(0, min(8, level - 8 * row))] for level in eighths)
        for row in reversed(range(height))
    ]


def _eighths(value: float | None, top: float, height: int) -> int:
    """A bar's height, in eighths of a row."""
    if value is None or isnan(value) or value <= 0:
        return 0
    return 8 * height if value >= top else max(1, round(8 * height * value / top))
