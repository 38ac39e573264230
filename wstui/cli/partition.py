"""`wstui partition`: the paper's Figure 6, which compares fixed and variable partitions.

It prints the share of time for which each way of dividing memory holds every working set. The sizes
come from a given mean and sigma, or are measured on a SOURCE.
"""

import argparse
import re
from dataclasses import asdict, replace

from wstui.cli.flags import a_whole, add_seed, add_window, checked
from wstui.cli.output import add_format, emit, with_progress
from wstui.cli.source import add_source, read_options, read_source
from wstui.model.index import GapIndex
from wstui.model.partition import (
    MOST_SAMPLED_PROGRAMS,
    check_sampled_programs,
    competitive_sigma,
    generated_safeness,
    parse_pages,
    sampled_safeness,
)
from wstui.model.sizes import size_series
from wstui.model.windows import default_window
from wstui.readers.options import DEFAULTS
from wstui.util.errors import InputError
from wstui.util.units import check_list_length, parse_int_list, split_list
from wstui.views.sizes.figure6 import Figure6

EXAMPLES = (
    "wstui partition --programs 10 --mean 20 --sigma 2.5,5,10 --block 25",
    "wstui partition --programs 10 --mean 20 --sigma 0-10 --block 25 --format svg",
    "wstui partition phases -T 50 --programs 10 --block 16",
)


def _parse_sigmas(text: str) -> list[float]:
    """`2.5,5`, `0-10`, or a mixture."""
    if re.fullmatch(r"[0-9,]+", text):
        # Read as a whole, so that 1,000 is refused and not taken for the sigmas 1 and 0.
        return list(map(float, parse_int_list("sigma", text, 0)))
    sigmas: list[float] = []
    for item in split_list(text):
        is_range = re.search(r"[0-9]\s*(-|\.\.)", item)
        if is_range:
            sigmas += map(float, parse_int_list("sigma", item, 0))
        else:
            sigmas.append(parse_pages("sigma", item))
        check_list_length("sigma", len(sigmas))
    return sigmas


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--programs",
        type=a_whole("programs"),
        required=True,
        metavar="N",
        help="how many programs share the memory",
    )
    add(
        "--block",
        type=checked(lambda text: parse_pages("block", text)),
        required=True,
        metavar="B",
        help="the pages for each program; the whole memory is N times this",
    )
    add(
        "--mean",
        type=checked(lambda text: parse_pages("mean", text)),
        metavar="S",
        help="the mean size of a working set, unless a SOURCE is measured instead",
    )
    add(
        "--sigma",
        type=checked(_parse_sigmas),
        metavar="LIST",
        help="standard deviations of that size, such as 2.5,5 or 0-10",
    )
    add(
        "--sample",
        action="store_true",
        help=f"also sample generated runs, of at most {MOST_SAMPLED_PROGRAMS:,} programs; "
        "a SOURCE is always sampled",
    )
    add_seed(parser, "samples")
    add_source(parser, required=False)
    add_window(parser)
    add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    figure = _from_source(arguments) if arguments.source else _from_flags(arguments)
    data = {
        "programs": figure.programs,
        "mean": figure.mean,
        "block": figure.block,
        "competitive_sigma": competitive_sigma(figure.mean, figure.block),
        "rows": [
            {"sigma": point.sigma, "fixed": point.fixed, "variable": point.variable}
            for point in map(figure.at, figure.sigmas)
        ],
        "sampled": [asdict(point) for point in figure.samples],
    }
    return emit(arguments, data, figure.table, figure.chart)


def _from_flags(arguments: argparse.Namespace) -> Figure6:
    for name in ("mean", "sigma"):
        if getattr(arguments, name) is None:
            raise InputError(f"--{name} is needed, unless there is a SOURCE to measure")
    if arguments.window or read_options(arguments) != DEFAULTS:
        raise InputError("-T and the flags for reading need a SOURCE to measure")
    figure = Figure6(arguments.programs, arguments.mean, arguments.block, arguments.sigma)
    if not arguments.sample:
        return figure
    work = generated_safeness(figure.programs, figure.mean, figure.block, arguments.seed)
    return replace(figure, samples=with_progress("Sampling", work))


def _from_source(arguments: argparse.Namespace) -> Figure6:
    if arguments.mean is not None or arguments.sigma is not None:
        raise InputError(
            f"the SOURCE {arguments.source[0]!r} would decide the mean and sigma, so give either "
            "it or --mean and --sigma. A list of sigmas has commas and no spaces"
        )
    check_sampled_programs(arguments.programs)
    trace = read_source(arguments).trace
    gap_index = with_progress("Indexing", GapIndex.build(trace))
    window = arguments.window or default_window(trace)
    sizes = with_progress("Measuring", size_series(gap_index, window))
    work = sampled_safeness(sizes, arguments.programs, arguments.block, arguments.seed)
    point = with_progress("Sampling", work)
    return Figure6(arguments.programs, point.mean, arguments.block, [point.sigma], [point])
