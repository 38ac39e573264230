"""`wstui sizes`: how often the working set has each size w, beside the normal distribution.

A flag chooses the autocorrelation instead, or one of the extensions in the paper's conclusion.
The tables and charts are those of the Sizes view.
"""

import argparse

from wstui.cli.flags import a_whole, add_seed, add_window, checked
from wstui.cli.output import add_format, emit, with_progress
from wstui.cli.source import add_source, read_source
from wstui.model.extensions import Blocks, InstructionsAndData, copies_of, parse_words
from wstui.model.index import GapIndex
from wstui.model.sizes import Distribution, distribution, size_series
from wstui.model.windows import default_window
from wstui.state.sizes_scene import MOST_COPIES
from wstui.util.errors import InputError
from wstui.views.sizes import blocks, code_and_data, normal, sharing
from wstui.views.sizes.over_time import SizesReport

EXAMPLES = (
    "wstui sizes phases -T 50",
    "wstui sizes loop --autocorrelation --format svg > loop.svg",
    "wstui sizes quicksort --split",
    "wstui sizes figure-3 --words 1=100,2=40",
    "wstui sizes quicksort --copies 4",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    add_window(parser)
    group = parser.add_argument_group("to print something else, choose one of")
    add = group.add_mutually_exclusive_group().add_argument
    add(
        "--autocorrelation",
        action="store_true",
        help="how alike the sizes, and the pages, are at two times a given lag apart",
    )
    add("--split", action="store_true", help="separate working sets for instructions and for data")
    add(
        "--blocks",
        action="store_true",
        help="treat the pages as blocks with random sizes, measured in words",
    )
    add(
        "--words",
        type=checked(parse_words),
        metavar="SIZES",
        help="like --blocks, but you give some of the sizes, such as 1=100,2=40",
    )
    add(
        "--copies",
        type=a_whole("copies", 1, MOST_COPIES),
        metavar="N",
        help=f"run N copies that share pages (at most {MOST_COPIES}), and compare the union of "
        "their working sets with the sum",
    )
    group.add_argument(
        "--shared",
        type=a_whole("shared", 0),
        metavar="N",
        help="with --copies: how many pages they share (default: the code, or else half)",
    )
    add_seed(parser, "blocks and copies")
    add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.shared is not None and arguments.copies is None:
        raise InputError("--shared needs --copies, to say how many programs share the pages")
    trace = read_source(arguments).trace
    window = arguments.window or default_window(trace)
    gap_index = with_progress("Indexing", GapIndex.build(trace))
    if arguments.autocorrelation:
        return _print_autocorrelation(arguments, gap_index, window)
    report = _extension_report(arguments, gap_index, window)
    sizes = with_progress("Measuring", size_series(gap_index, window))
    spread = with_progress("Counting", distribution(sizes))
    data = _json_data(spread, window)
    if report:
        total = report.summary
        data["extension"] = {"references": total.length, "mean": total.mean, "peak": total.peak}
        return emit(arguments, data, report.table, report.chart)
    return emit(
        arguments,
        data,
        lambda: normal.size_table(spread, window),
        lambda: normal.histogram(spread, window),
    )


def _print_autocorrelation(arguments: argparse.Namespace, gap_index: GapIndex, window: int) -> int:
    measured = with_progress("Measuring", normal.measure(gap_index, window))
    table = normal.correlation_table(measured, window)
    data = _json_data(measured.spread, window)
    data["autocorrelation"] = [dict(zip(table.header, row, strict=True)) for row in table.rows]
    return emit(arguments, data, lambda: table, lambda: normal.correlation_chart(measured))


def _json_data(spread: Distribution, window: int) -> dict[str, object]:
    rows = zip(spread.sizes, spread.counts, spread.normal_counts.tolist(), strict=True)
    return {
        "window": window,
        "references": spread.references,
        "mean": spread.mean,
        "sigma": spread.sigma,
        "max_cdf_gap": spread.max_cdf_gap,
        "rows": [
            {"size": size, "count": count, "normal": expected} for size, count, expected in rows
        ],
    }


def _extension_report(
    arguments: argparse.Namespace, gap_index: GapIndex, window: int
) -> SizesReport | None:
    """The report on the extension that the flags ask for, if they ask for one."""
    if arguments.split:
        split = with_progress("Indexing", InstructionsAndData.build(gap_index.trace))
        return code_and_data.report(with_progress("Measuring", split.summary(window)), window)
    if arguments.blocks or arguments.words is not None:
        sized = Blocks(gap_index, arguments.words or {}, arguments.seed)
        return blocks.report(with_progress("Measuring", sized.summary(window)), window)
    if arguments.copies:
        work = copies_of(gap_index.trace, arguments.copies, arguments.shared, arguments.seed)
        copies, _ = with_progress("Running the copies", work)
        return sharing.report(with_progress("Measuring", copies.summary(window)), window)
    return None
