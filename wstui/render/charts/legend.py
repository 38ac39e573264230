"""How a chart's series are told apart on screen, and the title and legend above the plot.

`pens_for` gives each series a colour and a marker. `legend_entries` names them, and `heading` fits
those names, the title and the y axis's label into the rows available.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle

from rich.style import Style

from wstui.render.charts.chart import Chart, Series, SeriesKind
from wstui.render.glyphs import to_ascii
from wstui.render.line import Line, first_that_fits, flowed
from wstui.render.theme import FAINT, STRONG, hue

# These all stay different from each other in ASCII.
_MARKERS = "●■▲x○▼+◇$@&="
# The least space between a title and a legend on the same row.
_GAP = 3


@dataclass(frozen=True, eq=False)
class Pen:
    """How one series is drawn."""

    series: Series
    style: Style
    # Empty for a series that its shape alone tells apart.
    marker: str
    dotted: bool

    @property
    def legend_entry(self) -> Line:
        shape = "█" if self.series.kind is SeriesKind.BARS else "──"
        return Line((self.marker or shape, self.style), " ", self.series.name)


def pens_for(chart: Chart, height: int) -> list[Pen]:
    """A pen for each series. They differ in more than colour, which not every terminal has."""
    kinds = [series.kind for series in chart.series]
    lines = kinds.count(SeriesKind.LINE)
    # Many solid curves in few rows are hard to follow, so then their markers are joined by dots.
    crowded = lines > max(3, height // 4)
    chosen = [_own_marker(series) for series in chart.series]
    taken = set(map(to_ascii, chosen))
    spare = cycle([marker for marker in _MARKERS if to_ascii(marker) not in taken] or _MARKERS)
    pens = []
    for index, (series, number) in enumerate(zip(chart.series, chart.hues(), strict=True)):
        if series.kind is SeriesKind.GUIDE:
            pens.append(Pen(series, FAINT, "", dotted=True))
            continue
        marker = chosen[index]
        if series.kind is SeriesKind.BARS and SeriesKind.BARS in kinds[:index]:
            marker = marker or "▒"
        elif series.kind is SeriesKind.POINTS or (series.kind is SeriesKind.LINE and lines > 1):
            marker = marker or next(spare)
        pens.append(Pen(series, hue(number), marker, dotted=crowded))
    return pens


def _own_marker(series: Series) -> str:
    """The marker that a series asks for, if that is one character and one cell wide."""
    fits = len(series.marker) == 1 and Line(series.marker).width == 1
    return series.marker if fits else ""


def legend_entries(chart: Chart, pens: Sequence[Pen]) -> list[Line]:
    """Guides are named where they run, and the heading may already name a lone series."""
    named = [pen for pen in pens if pen.series.name and pen.series.kind is not SeriesKind.GUIDE]
    if len(named) == 1 and named[0].series.name in f"{chart.title} {chart.y.label}":
        return []
    return [pen.legend_entry for pen in named]


def heading(chart: Chart, entries: Sequence[Line], width: int, most_rows: int) -> list[Line]:
    """The title, the y axis's label and the legend, in the fullest layout that fits."""
    title = Line((chart.title, STRONG))
    label = Line() if chart.y.label.lower() in chart.title.lower() else Line(chart.y.label)
    both = Line(title, "  ↑ " if title.width and label.width else "", label)
    own_rows = [line.cropped(width) for line in (title, label) if line.width]
    one_row = [first_that_fits(width, both, own_rows[0])] if own_rows else []

    def layouts() -> Iterator[list[Line]]:
        if both.width > width:
            yield _with_legend(own_rows, entries, width)
        yield _with_legend(one_row, entries, width)
        yield flowed([*one_row, *entries], width)
        yield flowed([*own_rows[:1], *entries], width)
        for shown in reversed(range(1, len(entries))):
            more = Line(f"+{len(entries) - shown} more")
            yield flowed([*own_rows[:1], *entries[:shown], more], width)

    return next((rows for rows in layouts() if len(rows) <= most_rows), one_row)


def _with_legend(rows: Sequence[Line], entries: Sequence[Line], width: int) -> list[Line]:
    """Put the legend at the end of the last row if it fits there, or else under the first."""
    legend = flowed(entries, width)
    if rows and len(legend) == 1 and rows[-1].width + _GAP + legend[0].width <= width:
        return [*rows[:-1], Line(rows[-1]).right(width, legend[0])]
    return [*rows[:1], *legend, *rows[1:]]
