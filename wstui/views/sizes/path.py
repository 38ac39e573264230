"""Figure 2: the program's path through its localities, with their overlaps and residence times."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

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
from wstui.views.sizes.panel import (
    SizesPanel,
    UnsuitedError,
    explained,
    explanation,
)
from wstui.views.step.cells import distinct_localities

_LEAST_CELLS = 4
_NAME = 8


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
    kept = [None, *(len(a.locality.pages & b.locality.pages) for a, b in pairwise(path))]
    rows = [
        (stay.locality.name, stay.first, stay.last, _length(stay), len(stay.locality.pages), common)
        for stay, common in zip(path, kept, strict=True)
    ]
    header = ("locality", "from t", "to t", "residence", "pages", "kept from the last")
    return Table(header, rows, "The path through the localities")


def _stretch(path: Sequence[Residence], index: int, most: int, lanes: int) -> Sequence[Residence]:
    """The whole path if it fits. Otherwise it turns a page at a time, to keep the picture still."""
    if len(path) <= most and len(distinct_localities(path)) <= lanes:
        return path
    size = min(most // 2, lanes)
    first = max(0, min(index - index % size, len(path) - size))
    return path[first : first + size]


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    path, trace = _path(scene, cache), cache.trace(scene.source)
    index = bisect_right(path, scene.t, key=lambda stay: stay.first) - 1
    words = explanation(scene, area, *_story(scene, path, index))
    rows = area.height - len(words) - 2 - (not area.compact)
    widest = area.width // 3 - 2
    stays = _stretch(path, index, (area.width - 2 - widest) // _LEAST_CELLS, rows)
    lanes = distinct_localities(stays)
    pitch = max(1, min(max(3, rows // 4), (rows - max(4, rows // 3)) // max(1, len(lanes) - 1)))
    ahead = scene.t if "future" in scene.hidden else len(trace)
    left = _overlaps(trace, lanes, path[index].locality, widest, pitch)
    margin = max(10, *(line.width for line in left)) + 2
    cells = _cells(stays, area.width - margin)
    right = [_times(stays, cells, ahead), *_lanes(stays, lanes, cells, pitch, scene.t, ahead)]
    lines = [
        _sequence(path, index, ahead, area.width),
        *[Line()] * (not area.compact and rows > len(lanes) + 2),
    ]
    lines += beside(left, margin, right)
    spare = area.height - len(lines) - len(words)
    if spare >= 2:
        gap = [Line()] * (spare >= 5)
        strip = _strip(
            scene, cache, stays, cells, min(area.height // 3 + 2, spare - 2 * len(gap)), margin
        )
        lines += [*gap, *strip, *gap]
    return [*lines, *words]


def _describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    path = _path(scene, cache)
    index = bisect_right(path, scene.t, key=lambda stay: stay.first) - 1
    if explained(scene):
        whereabouts, _ = _story(scene, path, index, "The program")
        yield whereabouts
    else:
        yield f"The program is in {path[index].locality.name}."


def _describe_details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The residences, less whatever of them lies in a hidden future."""
    table = _table(_path(scene, cache))
    if "future" in scene.hidden:
        past = range(scene.t + 1)
        begun = [row for row in table.rows if row[1] in past]
        table = replace(table, rows=[row if row[2] in past else row[:2] for row in begun])
    return table_in_words(table)


def _sequence(path: Sequence[Residence], index: int, ahead: int, width: int) -> Line:
    first = max(0, index - width // 24) if len(path) > width // 4 else 0
    line = Line(("sequence", STRONG), "  ", "… " * (first > 0))
    for place, stay in enumerate(path[first : first + width // 2], first):
        if stay.first <= ahead:
            name = Line(stay.locality.name).cropped(_NAME).text
            line.extend((f"[{name}]", CURSOR) if place == index else name, " ")
    return line.cropped(width)


def _overlaps(
    trace: Trace, lanes: Sequence[Locality], current: Locality, width: int, pitch: int
) -> list[Line]:
    names = [Line(lane.name).cropped(_NAME).text for lane in lanes]
    column = max(Line(name).width for name in names) + 2
    heading, rows = _pages(trace, lanes, width - column) or _counts(lanes, current)
    lines = [Line().at(column, (heading, STRONG))]
    for lane, name, row in zip(lanes, names, rows, strict=True):
        lines += [Line()] * (pitch - 1) * (len(lines) > 1)
        lines.append(Line((name, CURSOR if lane == current else STRONG)).at(column, row))
    return lines


def _pages(trace: Trace, lanes: Sequence[Locality], width: int) -> tuple[str, list[Line]] | None:
    """A column for each page, so that overlaps line up: its label if there is room, or a block."""
    pages = sorted(frozenset().union(*(lane.pages for lane in lanes)))
    if len(pages) > width:
        return None
    cells = [Line(trace.labels[page], " ") for page in pages]
    if sum(cell.width for cell in cells) > width:
        cells = [Line("■")] * len(pages)
    rows = [Line() for _ in lanes]
    for lane, row in zip(lanes, rows, strict=True):
        for page, cell in zip(pages, cells, strict=True):
            piece = (cell.text, hue(page)) if page in lane.pages else (ABSENT, FAINT)
            row.extend(Line(piece).at(cell.width))
    return "pages", rows


def _counts(lanes: Sequence[Locality], current: Locality) -> tuple[str, list[Line]]:
    shared = f"in {current.name if Line(current.name).width <= 3 else '●'}"
    rows = [f"{len(x.pages):5}{len(x.pages & current.pages) or ABSENT:>7}" for x in lanes]
    return f"pages{shared:>7}", list(map(Line, rows))


def _cells(stays: Sequence[Residence], width: int) -> list[range]:
    """Each stay's columns: a few for even the shortest, and the rest in proportion to time."""
    times = [0, *accumulate(map(_length, stays))]
    spare = width - _LEAST_CELLS * len(stays)
    edges = [_LEAST_CELLS * place + spare * time // times[-1] for place, time in enumerate(times)]
    return [range(start, stop) for start, stop in pairwise(edges)]


def _times(stays: Sequence[Residence], cells: Sequence[range], ahead: int) -> Line:
    line = Line(f"t={stays[0].first}")
    for stay, span in zip(stays[1:], cells[1:], strict=True):
        if stay.first <= ahead and line.width < span.start <= cells[-1].stop - len(str(stay.first)):
            line.at(span.start, str(stay.first))
    return line


def _lanes(
    stays: Sequence[Residence],
    lanes: Sequence[Locality],
    cells: Sequence[range],
    pitch: int,
    t: int,
    ahead: int,
) -> list[Line]:
    """The path, in a lane for each locality. Each stay carries its residence time."""
    canvas = CellGrid(cells[-1].stop, pitch * (len(lanes) - 1) + 1)
    names, before = [lane.name for lane in lanes], None
    for stay, span in zip(stays, cells, strict=True):
        if stay.first > ahead:
            break
        lane = names.index(stay.locality.name)
        row, style = pitch * lane, hue(lane)
        now = span.start + int((t - stay.first + 0.5) * len(span) / _length(stay))
        for column in span:
            if column <= now or stay.last <= ahead:
                canvas.put(column, row, *(("━", style) if column <= now else ("╌", FAINT)))
        if before is not None and before != row:
            ink = style if stay.first <= t else FAINT
            for between in range(min(before, row) + 1, max(before, row)):
                canvas.put(span.start, between, "│", ink)
            canvas.put(span.start, before, "╮" if row > before else "╯", ink)
            canvas.put(span.start, row, "╰" if row > before else "╭", ink)
        if stay.first <= t <= stay.last:
            canvas.put(now, row, "●", STRONG, MARKER)
        if stay.last <= ahead:
            _caption(canvas, str(_length(stay)), span, row, pitch > 1)
        before = row
    return [canvas.line(row) for row in range(canvas.height)]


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


def _strip(
    scene: Scene,
    cache: ResultCache,
    stays: Sequence[Residence],
    cells: Sequence[range],
    height: int,
    margin: int,
) -> list[Line]:
    """The greatest w in each column, under the path, so that its jump at each move shows."""
    spans = tuple(
        (first, max(first, after - 1))
        for stay, span in zip(stays, cells, strict=True)
        for first, after in pairwise(column_edges(stay.first, stay.last, len(span)))
    )
    peaks = cache.get("Measuring w", _peaks, cache.gap_index(scene.source), spans, scene.window)
    if scene.asked or "future" in scene.hidden:
        peaks = peaks[: sum(last <= scene.t - scene.asked for _, last in spans)]
    top, names = max(peaks, default=1), [lane.name for lane in distinct_localities(stays)]
    labels, lines = {0: f"peak w {top}", height - 1: "0"}, []
    for row, bars in enumerate(sparkline_rows(peaks, top, height)):
        line = Line().right(margin - 1, labels.get(row, ""))
        line.add("┤" if row in labels else "│", FAINT)
        for stay, span in zip(stays, cells, strict=True):
            line.add(bars[span.start : span.stop], hue(names.index(stay.locality.name)))
        lines.append(line)
    return lines


def _story(
    scene: Scene, path: Sequence[Residence], index: int, subject: str = "●"
) -> tuple[str, str]:
    stay, here = path[index], path[index].locality
    made = scene.t - stay.first + 1
    of = "" if "future" in scene.hidden else f" of the {_length(stay):,} in this residence"
    heart = f"{subject} is in {here.name}, at reference {made:,}{of}."
    more = "The numbers along the path are residence times."
    if not index:
        return heart, more
    last = path[index - 1].locality
    kept = len(here.pages & last.pages)
    pages = count(len(here.pages), "page")
    heart += f" {here.name} shares {kept or 'none'} of its {pages} with {last.name}"
    if made < scene.window and last.pages - here.pages:
        return f"{heart}, which the window still reaches.", more
    return f"{heart}.", more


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
)
