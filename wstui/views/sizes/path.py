"""The "path" panel (Figure 2): the program's path through its localities.

Each locality has a lane, which is a row of the picture. Its pages are listed on the left, so that
overlaps show. On the right, time runs across and the path moves from lane to lane. A "stay" is one
residence in a locality. Beneath the path is the size of the working set.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from rich.style import Style

from wstui.model.index import GapIndex
from wstui.model.phases import column_edges
from wstui.model.trace import Locality, Residence, Trace
from wstui.render.charts.canvas import MARKER, CellGrid
from wstui.render.charts.chart import Chart
from wstui.render.charts.sparklines import sparkline_rows
from wstui.render.figure_speech import table_in_words
from wstui.render.glyphs import ABSENT
from wstui.render.line import Line, beside
from wstui.render.table import Table
from wstui.render.theme import CURSOR, FAINT, PLAIN, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.progress import Work
from wstui.util.text import count
from wstui.views import timeline
from wstui.views.base import Area
from wstui.views.panels import last_known
from wstui.views.parts import part_rows
from wstui.views.sizes.panel import (
    SizesPanel,
    UnsuitedError,
    explained,
    explanation,
)
from wstui.views.step.cells import distinct_localities

_LEAST_STAY_WIDTH = 4
_NAME_WIDTH = 8


def _path(scene: Scene, cache: ResultCache) -> tuple[Residence, ...]:
    if path := cache.trace(scene.source).path:
        return path
    raise UnsuitedError(
        "Figure 2 draws a program's path through its localities, but this trace marks none, and "
        "wstui does not guess them. To mark your own, press e and write A: 1 2 1 | B: 3 4 3."
    )


def _length(stay: Residence) -> int:
    return stay.last - stay.first + 1


def _exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    return [_table(_path(scene, cache))]


def _table(path: Sequence[Residence]) -> Table:
    overlaps = (before.locality.pages & after.locality.pages for before, after in pairwise(path))
    kept = [None, *map(len, overlaps)]
    rows = [
        (stay.locality.name, stay.first, stay.last, _length(stay), len(stay.locality.pages), common)
        for stay, common in zip(path, kept, strict=True)
    ]
    header = ("locality", "from t", "to t", "residence", "pages", "kept from the last")
    return Table(header, rows, "The path through the localities")


def _stays_on_show(
    path: Sequence[Residence], index: int, most: int, lanes: int
) -> Sequence[Residence]:
    """The whole path if it fits. Otherwise it turns a page at a time, to keep the picture still."""
    if len(path) <= most and len(distinct_localities(path)) <= lanes:
        return path
    size = min(most // 2, lanes)
    first = max(0, min(index - index % size, len(path) - size))
    return path[first : first + size]


def _index_at(path: Sequence[Residence], t: int) -> int:
    """Which stay time t falls in."""
    return bisect_right(path, t, key=lambda stay: stay.first) - 1


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    path = _path(scene, cache)
    trace = cache.trace(scene.source)
    index = _index_at(path, scene.t)
    last_visible = scene.t if "future" in scene.hidden else len(trace)
    note = "The numbers along the path are residence times."
    words = explanation(scene, area, _whereabouts(scene, path, index, "The program (●)"), note)

    rows_above = 2 if area.compact else 3
    rows = area.height - len(words) - rows_above
    label_width = area.width // 3 - 2
    most_stays = (area.width - 2 - label_width) // _LEAST_STAY_WIDTH
    stays = _stays_on_show(path, index, most_stays, rows)
    lanes = distinct_localities(stays)
    lane_rows = _rows_per_lane(rows, len(lanes))

    left = _lane_labels(trace, lanes, path[index].locality, label_width, lane_rows)
    margin = max(len("peak w 100"), *(line.width for line in left)) + 2
    columns = _stay_columns(stays, area.width - margin)
    right = [
        _time_row(stays, columns, last_visible),
        *_path_rows(stays, lanes, columns, lane_rows, scene.t, last_visible),
    ]
    lines = [_sequence(path, index, last_visible, area.width)]
    if not area.compact and rows > len(lanes) + 2:
        lines.append(Line())
    lines += part_rows(scene, "path", beside(left, margin, right))

    spare = area.height - len(lines) - len(words)
    if spare >= 2 and scene.shows("size"):
        gap = [Line()] if spare >= 5 else []
        height = min(area.height // 3 + 2, spare - 2 * len(gap))
        chart = _peak_chart(scene, cache, stays, columns, height, margin)
        lines += [*gap, *part_rows(scene, "size", chart), *gap]
    return [*lines, *words]


def _rows_per_lane(rows: int, lanes: int) -> int:
    """Spread the lanes out, but leave about a third of the rows for the chart of w."""
    for_lanes = rows - max(4, rows // 3)
    most = max(3, rows // 4)
    return max(1, min(most, for_lanes // max(1, lanes - 1)))


def _describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    path = _path(scene, cache)
    index = _index_at(path, scene.t)
    if explained(scene):
        yield _whereabouts(scene, path, index, "The program")
    else:
        yield f"The program is in {path[index].locality.name}."


def _describe_details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The residences, less whatever of them lies in a hidden future."""
    path = _path(scene, cache)
    table = _table(path)
    if "future" in scene.hidden:
        # Of a stay that is not over, only the locality and the starting time are known.
        rows = [
            row if stay.last <= scene.t else row[:2]
            for stay, row in zip(path, table.rows, strict=True)
            if stay.first <= scene.t
        ]
        table = replace(table, rows=rows)
    return table_in_words(table)


def _sequence(path: Sequence[Residence], index: int, last_visible: int, width: int) -> Line:
    """The localities' names in order. A long path starts a little before the present one."""
    is_long = len(path) > width // 4
    first = max(0, index - width // 24) if is_long else 0
    line = Line(("sequence", STRONG), "  ", "… " if first > 0 else "")
    for place, stay in enumerate(path[first : first + width // 2], first):
        if stay.first <= last_visible:
            name = Line(stay.locality.name).cropped(_NAME_WIDTH).text
            line.extend((f"[{name}]", CURSOR) if place == index else name, " ")
    return line.cropped(width)


def _lane_labels(
    trace: Trace, lanes: Sequence[Locality], current: Locality, width: int, lane_rows: int
) -> list[Line]:
    """Each lane's name and its pages, or their number if they do not fit."""
    names = [Line(lane.name).cropped(_NAME_WIDTH).text for lane in lanes]
    column = max(Line(name).width for name in names) + 2
    heading, rows = _page_columns(trace, lanes, width - column) or _page_counts(lanes, current)
    lines = [Line().at(column, (heading, STRONG))]
    for lane, name, row in zip(lanes, names, rows, strict=True):
        if lane is not lanes[0]:
            lines += [Line() for _ in range(lane_rows - 1)]
        lines.append(Line((name, CURSOR if lane == current else STRONG)).at(column, row))
    return lines


def _page_columns(
    trace: Trace, lanes: Sequence[Locality], width: int
) -> tuple[str, list[Line]] | None:
    """A column for each page, so that overlaps line up: its label if there is room, or a block."""
    pages = sorted(frozenset().union(*(lane.pages for lane in lanes)))
    if len(pages) > width:
        return None
    cells = [Line(trace.names[page], " ") for page in pages]
    if sum(cell.width for cell in cells) > width:
        cells = [Line("■")] * len(pages)
    rows = [Line() for _ in lanes]
    for lane, row in zip(lanes, rows, strict=True):
        for page, cell in zip(pages, cells, strict=True):
            piece = (cell.text, hue(page)) if page in lane.pages else (ABSENT, FAINT)
            row.extend(Line(piece).at(cell.width))
    return "pages", rows


def _page_counts(lanes: Sequence[Locality], current: Locality) -> tuple[str, list[Line]]:
    """How many pages each lane has, and how many of those are in the current locality."""
    name = current.name if Line(current.name).width <= 3 else "●"
    rows = []
    for lane in lanes:
        shared = len(lane.pages & current.pages) or ABSENT
        rows.append(Line(f"{len(lane.pages):5}{shared:>7}"))
    return "pages" + f"in {name}".rjust(7), rows


def _stay_columns(stays: Sequence[Residence], width: int) -> list[range]:
    """Each stay's columns: a few for even the shortest, and the rest in proportion to time."""
    times = [0, *accumulate(map(_length, stays))]
    spare = width - _LEAST_STAY_WIDTH * len(stays)
    edges = [
        _LEAST_STAY_WIDTH * place + spare * time // times[-1] for place, time in enumerate(times)
    ]
    return [range(start, stop) for start, stop in pairwise(edges)]


def _time_row(stays: Sequence[Residence], columns: Sequence[range], last_visible: int) -> Line:
    """The time at which each stay starts, wherever there is room to write it."""
    line = Line(f"t={stays[0].first}")
    for stay, span in zip(stays[1:], columns[1:], strict=True):
        text = str(stay.first)
        fits = line.width < span.start <= columns[-1].stop - len(text)
        if fits and stay.first <= last_visible:
            line.at(span.start, text)
    return line


def _path_rows(
    stays: Sequence[Residence],
    lanes: Sequence[Locality],
    columns: Sequence[range],
    lane_rows: int,
    t: int,
    last_visible: int,
) -> list[Line]:
    """The path, in a lane for each locality. Each stay carries its residence time."""
    canvas = CellGrid(columns[-1].stop, lane_rows * (len(lanes) - 1) + 1)
    names = [lane.name for lane in lanes]
    previous_row = None
    for stay, span in zip(stays, columns, strict=True):
        if stay.first > last_visible:
            break
        lane = names.index(stay.locality.name)
        row = lane_rows * lane
        # The column of time t, which lies outside the span unless this is the present stay.
        now = span.start + int((t - stay.first + 0.5) * len(span) / _length(stay))
        for column in span:
            if column <= now:
                canvas.put(column, row, "━", hue(lane))
            elif stay.last <= last_visible:
                canvas.put(column, row, "╌", FAINT)
        if previous_row is not None and previous_row != row:
            style = hue(lane) if stay.first <= t else FAINT
            _join_lanes(canvas, span.start, previous_row, row, style)
        if stay.first <= t <= stay.last:
            canvas.put(now, row, "●", STRONG, MARKER)
        if stay.last <= last_visible:
            _caption(canvas, str(_length(stay)), span, row, lane_rows > 1)
        previous_row = row
    return [canvas.line(row) for row in range(canvas.height)]


def _join_lanes(canvas: CellGrid, column: int, from_row: int, to_row: int, style: Style) -> None:
    for row in range(min(from_row, to_row) + 1, max(from_row, to_row)):
        canvas.put(column, row, "│", style)
    downwards = to_row > from_row
    canvas.put(column, from_row, "╮" if downwards else "╯", style)
    canvas.put(column, to_row, "╰" if downwards else "╭", style)


def _caption(canvas: CellGrid, text: str, span: range, row: int, spaced: bool) -> None:
    """Write text near the middle of a stay: beside it if there is room, or else on it."""
    starts = range(span.start, span.stop - len(text) + 1)
    middle = (span.start + span.stop + 0.5 - len(text)) / 2
    for y in (row - 1, row + 1, row) if spaced else (row,):
        for start in sorted(starts, key=lambda x: abs(x - middle)):
            beneath = {canvas.get(x, y)[0] for x in range(start, start + len(text))}
            if 0 <= y < canvas.height and not beneath & {"│", "●"}:
                for x, digit in enumerate(text, start):
                    canvas.put(x, y, digit, PLAIN)
                return


def _peaks(gap_index: GapIndex, spans: tuple[tuple[int, int], ...], window: int) -> Work[list[int]]:
    peaks = []
    for first, last in spans:
        peaks.append(int(gap_index.sizes(first, last, window).max()))
        yield len(peaks) / len(spans)
    return peaks


def _peak_chart(
    scene: Scene,
    cache: ResultCache,
    stays: Sequence[Residence],
    columns: Sequence[range],
    height: int,
    margin: int,
) -> list[Line]:
    """The greatest w in each column, under the path, so that its jump at each move shows."""
    spans = tuple(
        (first, max(first, after - 1))
        for stay, span in zip(stays, columns, strict=True)
        for first, after in pairwise(column_edges(stay.first, stay.last, len(span)))
    )
    peaks = cache.get("Measuring w", _peaks, cache.gap_index(scene.source), spans, scene.window)
    known = last_known(scene, len(cache.trace(scene.source)))
    peaks = [peak for peak, (_, last) in zip(peaks, spans, strict=True) if last <= known]
    top = max(peaks, default=1)
    names = [lane.name for lane in distinct_localities(stays)]
    labels = {0: f"peak w {top}", height - 1: "0"}
    lines = []
    for row, bars in enumerate(sparkline_rows(peaks, top, height)):
        line = Line().right(margin - 1, labels.get(row, ""))
        line.add("┤" if row in labels else "│", FAINT)
        for stay, span in zip(stays, columns, strict=True):
            line.add(bars[span.start : span.stop], hue(names.index(stay.locality.name)))
        lines.append(line)
    return lines


def _whereabouts(scene: Scene, path: Sequence[Residence], index: int, subject: str) -> str:
    """Where the program is, and what this locality has in common with the one before."""
    stay = path[index]
    here = stay.locality
    made = scene.t - stay.first + 1
    position = f"{subject} is in {here.name}, at reference {made:,}"
    if "future" not in scene.hidden:
        position += f" of the {_length(stay):,} in this residence"
    if index == 0:
        return f"{position}."
    previous = path[index - 1].locality
    kept = len(here.pages & previous.pages)
    pages = count(len(here.pages), "page")
    overlap = f"{here.name} shares {kept or 'none'} of its {pages} with {previous.name}"
    if made < scene.window and previous.pages - here.pages:
        overlap += ", which the window still reaches"
    return f"{position}. {overlap}."


_MOVES = [replace(action, footer="locality") for action in timeline.LOCALITY_ACTIONS]
PANEL = SizesPanel(
    title="Figure 2: the path through the localities",
    draw=_draw,
    describe=_describe,
    describe_details=_describe_details,
    exports=_exports,
    actions=(*timeline.TIME_ACTIONS[:3], *_MOVES, *timeline.WINDOW_ACTIONS),
    examples=("overlapping", "phases", "figure-3"),
    first_terms=("residence", "peak w"),
    parts={
        "path": "the localities, and the path through them",
        "size": "the size of the working set, under the path",
    },
)
