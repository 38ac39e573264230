"""`wstui curves`: prints the mean size s(T) and the missing rate m(T), over the whole string."""

import argparse

from wstui.cli.flags import add_windows
from wstui.cli.output import add_format, emit, with_progress
from wstui.cli.source import add_source, read_source
from wstui.model.curves import LiveCurves
from wstui.model.index import GapIndex
from wstui.model.windows import SHORT_TRACE, window_steps
from wstui.render.charts.chart import Axis, Chart, Series
from wstui.render.table import Table

EXAMPLES = (
    "wstui curves figure-3 -T 1-10",
    "wstui curves gcc.trace --format svg --chart m > rate.svg",
)
# The columns' names, for programs and for people.
_KEYS = ("window", "mean_size", "missing_rate")
_HEADINGS = ("T", "mean size s(T)", "missing rate m(T)")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    add_windows(parser, "from 1 to the length of the string")
    parser.add_argument(
        "--chart", choices=("s", "m"), default="s", help="the curve that SVG draws (default: s)"
    )
    add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    trace = read_source(arguments).trace
    windows = arguments.window or window_steps(len(trace))
    gap_index = with_progress("Indexing", GapIndex.build(trace))
    curves = with_progress("Measuring", LiveCurves.build(gap_index, windows)).at(len(trace))
    rows = list(zip(windows, curves.mean_size.tolist(), curves.missing_rate.tolist(), strict=True))
    header = _KEYS if arguments.format == "csv" else _HEADINGS
    data = {"references": len(trace), "rows": [dict(zip(_KEYS, row, strict=True)) for row in rows]}
    return emit(arguments, data, lambda: Table(header, rows), lambda: _chart(arguments.chart, rows))


def _chart(curve: str, rows: list[tuple[int, float, float]]) -> Chart:
    windows, sizes, rates = zip(*sorted(rows), strict=True)
    x = Axis("window T", log=windows[-1] > SHORT_TRACE, integer=True)
    if curve == "s":
        return Chart("Mean working set size", x, Axis("pages"), [Series("s(T)", windows, sizes)])
    y = Axis("share of references", log=x.log and min(rates) > 0)
    return Chart("Missing-page rate", x, y, [Series("m(T)", windows, rates)])
