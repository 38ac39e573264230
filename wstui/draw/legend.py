"""How a chart's series are told apart on a screen, and the words around the plot that say so."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

from rich.style import Style

from wstui.draw.chart import Chart, Kind, Series
from wstui.draw.glyphs import to_ascii
from wstui.draw.line import Line, first_that_fits
from wstui.draw.theme import FAINT, STRONG, hue

# Each of these has a stand-in of its own in ASCII.
_MARKERS = "●■▲x○▼+◇$@&="
# More curves than this make a maze, so their markers are joined by dots.
_MOST_CURVES = 3


@dataclass(frozen=True, eq=False)
class Pen:
    series: Series
    style: Style
    # Empty for a series that its shape alone tells apart.
    marker: str
    dotted: bool

    @property
    def key(self) -> Line:
        sample = self.marker or ("█" if self.series.kind is Kind.BARS else "──")
        return Line((sample, self.style), " ", self.series.name)


def pens_for(chart: Chart) -> list[Pen]:
    kinds = [series.kind for series in chart.series]
    lines = kinds.count(Kind.LINE)
    own = [s.marker if Line(s.marker).width == len(s.marker) == 1 else "" for s in chart.series]
    taken = set(map(to_ascii, own))
    spare = cycle([marker for marker in _MARKERS if to_ascii(marker) not in taken] or _MARKERS)
    pens = []
    for series, number, marker in zip(chart.series, chart.hues(), own, strict=True):
        if series.kind is Kind.GUIDE:
            pens.append(Pen(series, FAINT, "", dotted=True))
            continue
        later_bars = series.kind is Kind.BARS and Kind.BARS in kinds[: len(pens)]
        if later_bars:
            marker = marker or "▒"
        elif series.kind is Kind.POINTS or (series.kind is Kind.LINE and lines > 1):
            marker = marker or next(spare)
        pens.append(Pen(series, hue(number), marker, lines > _MOST_CURVES))
    return pens


def keys_for(chart: Chart, pens: Sequence[Pen]) -> list[Line]:
    """The legend's entries. Guides are named where they run, and a lone series by its axis."""
    named = [pen for pen in pens if pen.series.name and pen.series.kind is not Kind.GUIDE]
    if len(named) == 1 and named[0].series.name in f"{chart.title} {chart.y.label}":
        return []
    return [pen.key for pen in named]


def heading(chart: Chart, keys: Sequence[Line], width: int, most: int, roomy: bool) -> list[Line]:
    """The title, the y axis's label and the legend, in as few rows as they need, up to `most`."""
    title = Line((chart.title, STRONG)).cropped(width)
    label = Line(chart.y.label if chart.y.label not in chart.title else "").cropped(width)
    both = Line(title, "  ↑ " if title.width and label.width else "", label)
    apart = [line for line in (title, label) if line.width]
    together = [first_that_fits(width, both, title if title.width else label)] if apart else []
    for rows in (apart, together) if roomy or both.width > width else (together,):
        rows = _with_keys(rows, keys, width)
        if len(rows) <= most:
            return rows
    for shown in reversed(range(len(keys))):
        rows = _with_keys(together, [*keys[:shown], Line(f"+{len(keys) - shown} more")], width)
        if len(rows) <= most:
            return rows
    return together[:most]


def _with_keys(rows: Sequence[Line], keys: Sequence[Line], width: int) -> list[Line]:
    flowed: list[Line] = []
    for key in keys:
        if flowed and flowed[-1].width + 2 + key.width <= width:
            flowed[-1].extend("  ", key)
        else:
            flowed.append(Line(key.cropped(width)))
    if rows and len(flowed) == 1 and rows[-1].width + 3 + flowed[0].width <= width:
        return [*rows[:-1], Line(rows[-1]).right(width, flowed[0])]
    return [*rows[:-1], *flowed, *rows[-1:]] if len(rows) > 1 else [*rows, *flowed]
