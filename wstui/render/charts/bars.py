"""A few amounts compared, as bars that run across:

FIFO ████████████████████ 15
LRU  ████████████████ 12
"""

from collections.abc import Sequence
from typing import NamedTuple

from wstui.render.line import Line
from wstui.render.theme import STRONG, hue

_WIDEST_NAME = 18


class Bar(NamedTuple):
    name: str
    value: float
    # The value as it is written after the bar.
    text: str


def bar_rows(bars: Sequence[Bar], width: int, top: float | None = None) -> list[Line]:
    """A row for each bar. The longest stands for `top`, or else for the largest value."""
    names = [Line(bar.name).cropped(_WIDEST_NAME) for bar in bars]
    gutter = max((name.width for name in names), default=0) + 1
    room = width - gutter - max((len(bar.text) for bar in bars), default=0) - 1
    top = top or max((bar.value for bar in bars), default=0) or 1
    lines = []
    for number, (name, bar) in enumerate(zip(names, bars, strict=True)):
        cells = round(room * bar.value / top)
        # A value that is small but not zero still leaves a mark.
        drawn = "█" * cells or ("▏" if bar.value else "")
        lines.append(name.at(gutter, (drawn, hue(number)), " ", (bar.text, STRONG)))
    return lines
