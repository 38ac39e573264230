"""How a chart's series are told apart on a screen, and the words around the plot that say so."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, cycle

from rich.style import Style

from wstui.render.charts.chart import Chart, Series, SeriesKind
from wstui.render.glyphs import to_ascii
from wstui.render.line import Line, first_that_fits, flowed
from wstui.render.theme import FAINT, STRONG, hue

# Each of these has a stand-in of its own in ASCII.
_MARKERS = "●■▲x○▼+◇$@&="


@dataclass(frozen=True, eq=False)
class Pen:
    series: Series
    style: Style
    # Empty for a series that its shape alone tells apart.
    marker: str
    dotted: bool

    @property
    def key(self) -> Line:
        sample = self.marker or ("█" if self.series.kind is SeriesKind.BARS else "──")
        return Line((sample, self.style), " ", self.series.name)


def pens_for(chart: Chart, height: int) -> list[Pen]:
    kinds = [series.kind for series in chart.series]
    lines = kinds.count(SeriesKind.LINE)
    # Many curves in few rows make a maze, so then their markers are joined by dots.
    crowded = lines > max(3, height // 4)
    own = [s.marker if Line(s.marker).width == len(s.marker) == 1 else "" for s in chart.series]
    taken = set(map(to_ascii, own))
    spare = cycle([marker for marker in _MARKERS if to_ascii(marker) not in taken] or _MARKERS)
    pens = []
    for series, number, marker in zip(chart.series, chart.hues(), own, strict=True):
        if series.kind is SeriesKind.GUIDE:
            pens.append(Pen(series, FAINT, "", dotted=True))
            continue
        later_bars = series.kind is SeriesKind.BARS and SeriesKind.BARS in kinds[: len(pens)]
        if later_bars:
            marker = marker or "▒"
        elif series.kind is SeriesKind.POINTS or (series.kind is SeriesKind.LINE and lines > 1):
            marker = marker or next(spare)
        pens.append(Pen(series, hue(number), marker, crowded))
    return pens


def keys_for(chart: Chart, pens: Sequence[Pen]) -> list[Line]:
    """The legend's entries. Guides are named where they run, and a lone series by its axis."""
    named = [pen for pen in pens if pen.series.name and pen.series.kind is not SeriesKind.GUIDE]
    if len(named) == 1 and named[0].series.name in f"{chart.title} {chart.y.label}":
        return []
    return [pen.key for pen in named]


def heading(chart: Chart, keys: Sequence[Line], width: int, most: int, roomy: bool) -> list[Line]:
    """The title, the y axis's label and the legend: the fullest layout within `most` rows."""
    title = Line((chart.title, STRONG))
    label = Line(chart.y.label if chart.y.label not in chart.title else "")
    both = Line(title, "  ↑ " if title.width and label.width else "", label)
    apart = [line.cropped(width) for line in (title, label) if line.width]
    together = [first_that_fits(width, both, apart[0])] if apart else []
    layouts = chain(
        [_with_keys(apart, keys, width)] if roomy or both.width > width else [],
        [_with_keys(together, keys, width)],
        (flowed([*words, *keys], width) for words in (together, apart[:1])),
        (
            flowed([*apart[:1], *keys[:shown], Line(f"+{len(keys) - shown} more")], width)
            for shown in reversed(range(1, len(keys)))
        ),
    )
    return next((rows for rows in layouts if len(rows) <= most), together)


def _with_keys(rows: Sequence[Line], keys: Sequence[Line], width: int) -> list[Line]:
    """The legend at the end of the last row, or else under the first."""
    legend = flowed(keys, width)
    if rows and len(legend) == 1 and rows[-1].width + 3 + legend[0].width <= width:
        return [*rows[:-1], Line(rows[-1]).right(width, legend[0])]
    return [*rows[:1], *legend, *rows[1:]]
