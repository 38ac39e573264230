"""A `Chart` says what is plotted, and nothing about how it is drawn.

It has two `Axis`es, some `Series` of points, and marks such as a `Cursor` or a `Band`:

    Chart("Faults", Axis("frames", integer=True), Axis("faults"), [Series("lru", [1, 2], [9, 7])])

`plot` draws it on screen, and the writers in `export/` draw the same value in a file.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Values: TypeAlias = Sequence[float | None] | NDArray[Any]
Floats: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Axis:
    """A limit left as None follows the data; a linear y axis then takes in zero."""

    label: str = ""
    low: float | None = None
    high: float | None = None
    log: bool = False
    # Ticks only at whole numbers.
    integer: bool = False
    # Values are shares of 1, and ticks read 0% to 100%.
    percent: bool = False


class SeriesKind(Enum):
    """In the order of painting, from the back to the front."""

    # A faint line for a bound. It never stretches an axis, and is cut off where it leaves.
    GUIDE = auto()
    BARS = auto()
    LINE = auto()
    POINTS = auto()


@dataclass(frozen=True, eq=False)
class Series:
    """Points in order of x. None or NaN is a gap, and so are values not yet worked out."""

    name: str
    xs: Values
    ys: Values
    kind: SeriesKind = SeriesKind.LINE
    # A number for `theme.hue`; by default, the series' place in the chart.
    hue: int | None = None
    # One cell that marks its points on a screen; by default, one that no other series has.
    marker: str = ""

    def arrays(self) -> tuple[Floats, Floats]:
        """The xs that have a y so far, and those ys, with NaN for each gap."""
        size = min(len(self.xs), len(self.ys))
        return np.asarray(self.xs[:size], np.float64), np.asarray(self.ys[:size], np.float64)


@dataclass(frozen=True)
class Cursor:
    """The x being looked at. Its label, such as 'T=4', goes on the x axis."""

    x: float
    label: str = ""


@dataclass(frozen=True)
class VerticalLine:
    """A dashed line at one x, with its label beside it."""

    x: float
    label: str = ""


@dataclass(frozen=True)
class HorizontalLine:
    """A dashed line at one y, with its label on it."""

    y: float
    label: str = ""


@dataclass(frozen=True)
class Band:
    """A range of y, such as m2..m1."""

    low: float
    high: float
    label: str = ""


@dataclass(frozen=True)
class Point:
    """One highlighted point, with its label nearby."""

    x: float
    y: float
    label: str = ""


@dataclass(frozen=True)
class Drop:
    """A point with lines across and down to the axes, labelled where they arrive (Figure 5)."""

    x: float
    y: float
    x_label: str = ""
    y_label: str = ""


Mark: TypeAlias = Cursor | VerticalLine | HorizontalLine | Band | Point | Drop


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series] = ()
    marks: Sequence[Mark] = ()

    def hues(self) -> list[int]:
        """Each series' hue. Guides are faint, so they use none up."""
        hues = []
        position = -1
        for series in self.series:
            if series.kind is not SeriesKind.GUIDE:
                position += 1
            hues.append(position if series.hue is None else series.hue)
        return hues
