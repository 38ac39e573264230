"""Draws a live process's `History`: w over time above, and s(T) beside the mappings below."""

from collections.abc import Sequence

from wstui.recording.live.history import CAUTION, History, ProcessSummary, memory_size
from wstui.recording.live.process import Mapping
from wstui.recording.live.sampler import Sample, Window
from wstui.render.charts.chart import Axis, Chart, Cursor, Series
from wstui.render.charts.plot import plot
from wstui.render.line import Line, beside, first_that_fits, joined, padded, wrap
from wstui.render.theme import BAD, CURSOR, FAINT, STRONG, hue
from wstui.util.text import count

_GUTTER = 3
_NUMBER_WIDTH = 10
_BAR_WIDTH = 16
# A list of mappings has bars from this width, and the charts a gap between them from this height.
_WIDTH_FOR_BARS = 56
_ROOMY_HEIGHT = 30
# The verdict keeps this many rows, so that the charts do not jump as its wording changes.
_VERDICT_ROWS = 2


def picture(history: History, window: Window, width: int, height: int) -> list[Line]:
    summary = history.current
    if summary is None:
        return _before_any_sample(history, window, width)
    words = _words(history, summary, width)
    gap = [Line()] if height >= _ROOMY_HEIGHT else []
    rows = height - 1 - len(words) - 3 * len(gap)
    lower_rows = rows // 2
    left_width = (width - _GUTTER) * 9 // 20
    right_width = width - _GUTTER - left_width
    sample = summary.last_whole or summary.latest
    return [
        _status(history, summary, width),
        *gap,
        *plot(_over_time(history, summary), width, rows - lower_rows),
        *gap,
        *beside(
            _curve(summary, left_width, lower_rows),
            left_width + _GUTTER,
            mapping_lines(sample.mappings, right_width, lower_rows),
        ),
        *gap,
        *words,
    ]


def _before_any_sample(history: History, window: Window, width: int) -> list[Line]:
    if history.ending:
        text = f"{history.ending} No window of {window} had ended, so nothing was measured."
    else:
        text = f"Waiting for the first window of {window} to end."
    return [Line(), *wrap(width, text), Line(), *wrap(width, CAUTION)]


def _status(history: History, summary: ProcessSummary, width: int) -> Line:
    latest = summary.latest
    sample = summary.last_whole or latest
    items = []
    if history.ending:
        items.append(Line((" ENDED ", CURSOR)))
    elif latest.idle:
        items.append(Line((" IDLE ", CURSOR)))
    if sample.is_whole:
        size = f" ({memory_size(sample.pages)})"
        items.append(Line(("w = " + count(sample.pages, "page"), STRONG), size))
    resident = Line("resident = " + count(latest.resident_pages, "page"))
    with_size = Line(resident, f" ({memory_size(latest.resident_pages)})")
    return first_that_fits(width, joined([*items, with_size], 3), joined([*items, resident], 3))


def _words(history: History, summary: ProcessSummary, width: int) -> list[Line]:
    lines = padded(wrap(width, (summary.verdict(), STRONG)), _VERDICT_ROWS)
    warnings = summary.warnings()
    if warnings:
        lines += wrap(width, (" ".join(warnings), BAD))
    return [*lines, *wrap(width, history.ending or _remark(summary.latest))]


def _remark(latest: Sample) -> str:
    if not latest.is_whole:
        return "It is idle, so its CPU time stands still and the window cannot end."
    return CAUTION


def _over_time(history: History, summary: ProcessSummary) -> Chart:
    seconds, pages, resident = zip(*history.points, strict=True)
    about_gaps = " (w pauses to measure s(T))" if summary.sweeps else ""
    return Chart(
        f"Pages over time{about_gaps}",
        Axis("seconds"),
        Axis(integer=True),
        [Series("working set w", seconds, pages), Series("resident", seconds, resident)],
    )


def _curve(summary: ProcessSummary, width: int, height: int) -> list[Line]:
    curve = summary.curve()
    if len(curve) < 2:
        text = "This curve appears once the process has run for a few windows."
        return padded([Line(("Mean size s(T)", STRONG)), *wrap(width, text)], height)
    milliseconds = [point.lasted * 1000 for point in curve]
    chosen = [point for point in curve if point.window == summary.latest.window]
    sweeps = count(summary.sweeps, "sweep") if summary.sweeps else "first sweep"
    chart = Chart(
        f"Mean size s(T), {sweeps}",
        Axis("T, ms", log=True),
        Axis(integer=True),
        [Series("", milliseconds, [point.pages for point in curve])],
        [Cursor(point.lasted * 1000) for point in chosen],
    )
    return plot(chart, width, height)


def mapping_lines(
    mappings: Sequence[Mapping], width: int, height: int | None = None, paths: bool = False
) -> list[Line]:
    """A row for each mapping. Those that do not fit in `height` share the last row."""
    if height is not None and len(mappings) >= height:
        shown = height - 2
        rest = mappings[shown:]
        pages = sum(mapping.pages for mapping in rest)
        resident = sum(mapping.resident_pages for mapping in rest)
        mappings = [*mappings[:shown], Mapping(f"{len(rest):,} others", pages, resident)]
    has_bars = width >= _WIDTH_FOR_BARS and not paths
    end = width - _BAR_WIDTH - 1 if has_bars else width
    name_width = end - 2 * _NUMBER_WIDTH + 2
    largest = max(mapping.resident_pages for mapping in mappings)
    heading = Line(("Mapping", STRONG)).right(end - _NUMBER_WIDTH, ("in w", STRONG))
    heading.right(end, ("resident", STRONG))
    if has_bars:
        heading.extend(" ", ("used", hue(0)), " and unused")
    lines = [heading]
    for mapping in mappings:
        pages_used = f" {mapping.pages:,}"
        name = mapping.name if paths else mapping.name.rpartition("/")[2]
        line = _name(name, min(name_width, end - _NUMBER_WIDTH - len(pages_used)), paths)
        line.right(end - _NUMBER_WIDTH, pages_used).right(end, f" {mapping.resident_pages:,}")
        if has_bars:
            line.extend(" ", _bar(mapping, largest))
        lines.append(line)
    return lines


def _name(name: str, width: int, keep_end: bool) -> Line:
    """A path is cut at its start, since its end says the most."""
    if keep_end and len(name) > width:
        name = "…" + name[-(width - 1) :]
    return Line(name).cropped(width)


def _bar(mapping: Mapping, largest: int) -> Line:
    """As long as the resident pages, and solid for those in the working set."""
    used = round(_BAR_WIDTH * mapping.pages / max(1, largest))
    resident = round(_BAR_WIDTH * mapping.resident_pages / max(1, largest))
    return Line(("█" * used, hue(0)), ("░" * (resident - used), FAINT))
