import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from wstui.render.charts.chart import (
    Axis,
    Band,
    Chart,
    Cursor,
    Drop,
    HorizontalLine,
    Point,
    Series,
    SeriesKind,
    VerticalLine,
)
from wstui.render.charts.plot import plot
from wstui.render.charts.sparklines import sparkline_rows
from wstui.render.export import write_chart
from wstui.render.glyphs import ascii_only

numbers = st.one_of(st.integers(-3, 20), st.floats(0, 1), st.floats(-1e9, 1e9))
values = st.lists(st.one_of(numbers, st.sampled_from([None, np.nan, np.inf])), max_size=12)
words = st.text(st.sampled_from("ab σ页\x1b<"), max_size=30)
limits = st.none() | numbers
axes = st.builds(Axis, words, limits, limits, st.booleans(), st.booleans(), st.booleans())
series = st.builds(Series, words, values, values, st.sampled_from(SeriesKind), st.none(), words)
marks = st.one_of(
    *(st.builds(mark, numbers, words) for mark in (Cursor, VerticalLine, HorizontalLine)),
    *(st.builds(mark, numbers, numbers, words) for mark in (Band, Point, Drop)),
)
charts = st.builds(
    Chart, words, axes, axes, st.lists(series, max_size=6), st.lists(marks, max_size=3)
)


def rows_of(*series, x=None, y=None, marks=(), size=(60, 14)):
    chart = Chart("", x or Axis(), y or Axis(), series, marks)
    return [line.text for line in plot(chart, *size)]


def y_ticks(rows):
    found = (re.match(r" *(\S+?)[┤┼]", row) for row in rows)
    return {match[1]: number for number, match in enumerate(found) if match}


def row_with(rows, glyph):
    [number] = [number for number, row in enumerate(rows) if glyph in row]
    return number


@given(charts, st.integers(0, 130), st.integers(0, 40), st.booleans())
def test_any_chart_fills_its_space_exactly(chart, width, height, plain):
    with ascii_only(plain):
        lines = [line.text for line in plot(chart, width, height)]
    assert [cell_len(line) for line in lines] == [width] * height
    assert all(line.isprintable() and (line.isascii() or not plain) for line in lines)


@given(charts)
def test_any_chart_makes_an_svg_whose_numbers_are_finite(chart):
    root = ElementTree.fromstring(write_chart(chart, "svg"))
    attributes = " ".join(value for node in root.iter() for value in node.attrib.values())
    assert not re.search("nan|inf", attributes)


@given(st.floats(-1e3, 0), st.floats(1e-3, 9e3), st.integers(7, 45))
def test_linear_ticks_are_exactly_on_their_rows(low, high, height):
    ticks = y_ticks(rows_of(Series("", [0, 1], [low, high]), size=(60, height)))
    ticks = {float(label.replace("k", "e3")): row for label, row in ticks.items()}
    slopes = np.diff(list(ticks)) / np.diff(list(ticks.values()))
    assert 0 in ticks
    assert slopes == pytest.approx([slopes[0]] * len(slopes))


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("height", [7, 12, 16, 32])
def test_a_point_is_level_with_the_tick_of_its_value(log, height):
    line = Series("", [1, 1000], [0.001, 1])
    options = {"x": Axis(log=log), "y": Axis(log=log), "size": (80, height)}
    rows = rows_of(line, **options)
    x_labels = list(re.finditer(r"\S+", rows[-1]))[1:]
    assert len(y_ticks(rows)) >= 2
    for label, x in zip(y_ticks(rows), x_labels, strict=False):
        marked = rows_of(line, marks=[Point(float(x[0]), float(label))], **options)
        row = row_with(marked, "◆")
        assert row == y_ticks(marked)[label]
        assert x.start() <= marked[row].index("◆") < x.end()


def test_zero_on_a_log_axis_stands_apart_below_a_break():
    rows = rows_of(Series("", [1, 2, 3], [1, 0.001, 0], SeriesKind.POINTS), y=Axis(log=True))
    ticks = y_ticks(rows)
    assert ticks["0"] > row_with(rows, "≈") > ticks["0.001"]
    assert [n for n, row in enumerate(rows) if "●" in row] == [
        ticks[k] for k in ("1", "0.001", "0")
    ]


def test_a_line_is_connected_but_for_its_gaps():
    rows = rows_of(Series("", range(5), [2, 1, None, 2, 2]), y=Axis(high=2), size=(20, 4))
    assert rows == [
        "2┤──╮         ───── ",
        "1┤  ╰──             ",
        "0┼┬───────┬───────┬ ",
        "  0       2       4 ",
    ]


def test_one_spike_among_thousands_of_points_shows():
    ys = np.ones(50_000)
    ys[31_234] = 10
    rows = rows_of(Series("", np.arange(50_000), ys), y=Axis(high=10, integer=True))
    assert rows[y_ticks(rows)["10"]].partition("┤")[2].strip()


def test_a_value_past_a_fixed_limit_leaves_an_arrow():
    rows = rows_of(Series("", [1, 2], [0.5, 7], SeriesKind.POINTS), y=Axis(high=1, percent=True))
    assert row_with(rows, "↑") == y_ticks(rows)["100%"]


def test_bars_rise_in_eighths_and_hang_below_zero():
    bars = Series("", [1, 2, 3, 4, 5], [2, 1.25, 0.01, 0, -1], SeriesKind.BARS)
    rows = rows_of(bars, x=Axis(integer=True), y=Axis(low=-1, high=2), size=(24, 5))
    assert [row[3:].rstrip() for row in rows[:4]] == [
        "▄▄▄",
        "███ ▆▆▆",
        "▀▀▀┄▀▀▀┄━━━┄┄┄┄┄▄▄▄┄",
        "─┬───┬───┬───┬──▀▀▀─",
    ]


@pytest.mark.parametrize("plain", [False, True])
def test_ten_series_that_coincide_each_show_a_marker_of_their_own(plain):
    names = [f"policy{number}" for number in range(10)]
    with ascii_only(plain):
        rows = rows_of(*(Series(name, range(16), [1] * 16) for name in names), size=(80, 16))
    markers = {re.search(rf"(\S) {name}", "\n".join(rows))[1] for name in names}
    assert len(markers) == 10
    assert any(markers <= set(row[:68]) for row in rows)


def test_the_smallest_chart_names_three_series_and_counts_those_it_cannot():
    def text(*names):
        chart = Chart("Load", Axis(), Axis("utilization"), [Series(n, [1], [1]) for n in names])
        return "".join(line.text for line in plot(chart, 34, 7))

    names = ("global-lru", "working-set", "fixed")
    assert all(name in text(*names) for name in names)
    assert "+2 more" in text(*names, "adaptive-window", "adaptive-lru")


def test_marks_are_labelled():
    marks = [
        Cursor(2, "T=2"),
        VerticalLine(9, "upright"),
        HorizontalLine(9, "level"),
        Band(1, 2, "m2..m1"),
        Point(7, 7, "anomaly"),
        Drop(5, 5, "T_k", "k=5"),
    ]
    rows = rows_of(
        Series("s", [0, 10], [0, 10]), Series("N", [0, 10], [10, 10], SeriesKind.GUIDE), marks=marks
    )
    for label in ("upright", "level", "m2..m1", "anomaly", "k=5", "N"):
        assert label in "\n".join(rows)
    assert "T=2" in rows[-1]
    assert "T_k" in rows[-1]


def test_a_sparkline_has_a_fixed_scale_on_which_only_zero_is_blank():
    assert sparkline_rows([0, 1e-9, 4, 5, 8, 99, None], 8, 1) == [" ▁▄▅██ "]
    assert sparkline_rows([4, 5], 20, 1) == ["▂▂"]
    assert sparkline_rows([0, 0.001, 0.5, 0.75, 1], 1, 2) == ["   ▄█", " ▁███"]


@pytest.mark.parametrize("height", range(5, 40))
def test_an_axis_that_follows_the_data_holds_all_of_it(height):
    slowdowns = Series("", [1, 2], [38_000, 123])
    assert "↑" not in "".join(rows_of(slowdowns, y=Axis(log=True), size=(60, height)))
    assert "↑" not in "".join(rows_of(slowdowns, y=Axis(low=7_300), size=(60, height)))
