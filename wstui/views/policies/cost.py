"""The cost panel: from a fault rate to the time of a reference, and slowdown against frames.

`cost_steps.py` writes the working, and `cost_controls.py` has the keys and settings.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from wstui.model.index import GapIndex
from wstui.model.windows import spread
from wstui.policies.analysis.comparisons import trade_off
from wstui.policies.curves import all_frames, fault_curve, totals
from wstui.policies.info import PolicyInfo
from wstui.policies.settings import PolicySettings
from wstui.policies.totals import Totals
from wstui.render.charts.chart import Axis, Chart, HorizontalLine, Mark, Point, Series
from wstui.render.charts.plot import plot
from wstui.render.layout import progress_bar
from wstui.render.line import Line, padded, wrap
from wstui.render.table import Table
from wstui.render.theme import KEY, PLAIN, STRONG
from wstui.state.cache import Pending, ResultCache
from wstui.state.queries.cost import cost_in, cost_of_run, upper_run
from wstui.state.queries.policies import policy_of
from wstui.state.scene import Scene
from wstui.util.progress import Work, stage
from wstui.views.base import Area
from wstui.views.panels import Panel, shows_results
from wstui.views.parts import part_rows
from wstui.views.policies.cost_steps import WorkedStep, Working
from wstui.views.policies.queries import charted_settings, unused_by_the_pair
from wstui.views.prose import aloud, charts_in_words

TERMS = {
    "access time": "The mean time that a reference takes, faults included. Books also call it the "
    "effective access time.",
    "slowdown": "The access time divided by the time of one memory access.",
    "p, w, h": "The faults, the write-backs and the TLB hits, each divided by the references. They "
    "are measured over the upper policy's whole run, unless you type them.",
    "dirty share": "The write-backs for each fault. A page is dirty once it has been written to, "
    "and must then be written back to the disk before its frame is used again.",
    "TLB": "The translation lookaside buffer: a small, fast memory that keeps the frames of the "
    "pages used most recently. A miss in it costs one more memory access, to read the page table.",
    "target": "The longest access time that you would accept.",
}

_POINTS = 24
_LEAST_CHART_ROWS = 6
# From this height, blank rows separate the parts.
_ROOMY = 24
_SOLUTION_ROWS = 2
_GAP = 2
# With more frames than this, the chart's x axis is logarithmic.
_MOST_ON_A_LINEAR_AXIS = 100
_MARGIN = 1.5
_UNITS_ALOUD = {"ns": "nanoseconds", "μs": "microseconds", "ms": "milliseconds", "s": "seconds"}


def _runs(gap_index: GapIndex, policy: PolicyInfo, settings: PolicySettings) -> Work[list[Totals]]:
    """A policy at many sizes, as on the trade-off's chart, but with its write-backs counted."""
    trace = gap_index.trace
    if not policy.controller:
        top = len(all_frames(trace)) if policy.fixed_space else len(gap_index.string)
        sizes = spread(top, _POINTS) if policy.size_name else [1]
        return list((yield from fault_curve(trace, policy, sizes, settings, gap_index)))
    runs = yield from trade_off(gap_index, policy, settings, _POINTS)
    if trace.writes is not None:
        for index, run in enumerate(runs):
            work = totals(trace, policy, run.settings, gap_index)
            runs[index] = yield from stage(work, index, len(runs))
    return runs


def _runs_of(scene: Scene, cache: ResultCache, name: str) -> list[Totals]:
    policy = policy_of(cache, name)
    settings = charted_settings(scene, cache, policy)
    runs = cache.get(f"Charting {name}", _runs, cache.gap_index(scene.source), policy, settings)
    return sorted(runs, key=_frames)


def _frames(run: Totals) -> float:
    """A policy with variable space has no one number of frames, so its mean size stands in."""
    return run.size if run.policy.fixed_space else run.mean_size


def _chart(scene: Scene, cache: ResultCache) -> Chart:
    series = []
    most_frames = 2.0
    for name in scene.policies.pair:
        runs = _runs_of(scene, cache, name)
        slowdowns = [cost_of_run(scene, cache, run).slowdown for run in runs]
        label = name if policy_of(cache, name).fixed_space else f"{name} (mean size)"
        series.append(Series(label, [_frames(run) for run in runs], slowdowns))
        most_frames = max(most_frames, _frames(runs[-1]))

    cost = cost_in(scene, cache)
    x = Axis("frames", 1, most_frames, log=most_frames > _MOST_ON_A_LINEAR_AXIS, integer=True)
    y = Axis("times slower", log=True)
    mark: Mark = Point(min(most_frames, _frames(upper_run(scene, cache))), cost.slowdown, "now")
    if scene.cost.fault_rate is not None:
        mark = HorizontalLine(cost.slowdown, "at the given p")
        # A line does not stretch the axis by itself.
        heights = np.concatenate([[cost.slowdown], *(each.arrays()[1] for each in series)])
        y = replace(y, low=heights.min() / _MARGIN, high=heights.max() * _MARGIN)
    return Chart("Slowdown against frames", x, y, series, [mark])


def _step_lines(steps: Sequence[WorkedStep], width: int) -> list[Line]:
    """The steps in columns. Very long numbers leave no room for their formula."""
    formula_start = max(len(step.name) for step in steps) + _GAP
    result_width = max(len(step.result) for step in steps) + _GAP
    widest = max(len(step.formula) + _GAP + len(step.numbers) for step in steps)
    numbers_end = min(formula_start + widest, width - result_width)

    lines = []
    for step in steps:
        style = STRONG if step in steps[-2:] else PLAIN
        line = Line((step.name, style)).at(formula_start)
        if line.width + len(step.formula) + _GAP + len(step.numbers) <= numbers_end:
            line.add(step.formula)
        line.right(numbers_end, step.numbers)
        lines.append(line.right(numbers_end + result_width, (step.result, style)).cropped(width))
    return lines


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    working = Working(scene, cache)
    steps = part_rows(scene, "working", _step_lines(working.steps(), area.width))
    subject = part_rows(scene, "rate", wrap(area.width, working.subject()))
    given = wrap(area.width, working.given())
    hint = Line(" Keys ", ("m f w", KEY), " set times.")
    if not area.compact and not scene.show and given[-1].width + hint.width <= area.width:
        given[-1].extend(hint)
    solution = wrap(area.width, working.mean_fault(), " ", working.solution())
    if not working.mean_fault():
        solution = padded(wrap(area.width, working.solution()), _SOLUTION_ROWS)
    given = part_rows(scene, "given", given)
    solution = part_rows(scene, "target", solution)

    if area.compact and not scene.show:
        # What fits, with the steps as the most important part.
        for lines in ([*given, *steps, *solution], [*given, *steps]):
            if len(lines) <= area.height:
                return lines
        return steps[-area.height :]

    gap = [Line()] if area.height >= _ROOMY else []
    lines = [*subject, *given, *gap, *steps, *gap, *solution]
    rows = area.height - len(lines)
    if rows > _LEAST_CHART_ROWS and lines and lines[-1].width:
        lines.append(Line())
        rows -= 1
    if rows < _LEAST_CHART_ROWS or not shows_results(scene) or not scene.shows("chart"):
        return lines
    try:
        return [*lines, *part_rows(scene, "chart", plot(_chart(scene, cache), area.width, rows))]
    except Pending as pending:
        return [*lines, progress_bar(pending.job, area.width)]


def _exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    working = Working(scene, cache)
    notes = [working.subject(), working.given(), working.mean_fault(), working.solution()]
    steps = Table(
        ("step", "formula", "numbers", "result"),
        working.steps(),
        "The access time, step by step",
        [note for note in notes if note],
    )
    rows = []
    for name in scene.policies.pair:
        for run in _runs_of(scene, cache, name):
            cost = cost_of_run(scene, cache, run)
            rows.append((run.title, run.mean_size, run.faults, cost.access_time, cost.slowdown))
    header = ("policy", "mean size", "faults", "access time in ns", "slowdown")
    sizes = Table(header, rows, f"Slowdown against memory for {scene.source.title}")
    return [steps, _chart(scene, cache), sizes]


def _said(text: str) -> str:
    """A sentence with its units, and anything that a question hides, in words."""
    text = re.sub(r"(?<=[\d?] )(ns|μs|ms|s)\b", lambda unit: _UNITS_ALOUD[unit[0]], text)
    return aloud(text.replace("?", "unknown").replace(" + ", " plus ").replace(" = ", ", or "))


def _describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    working = Working(scene, cache)
    *_, access_time, slowdown = working.steps()
    sentences = {
        "rate": working.subject(),
        "given": working.given(),
        "working": f"The access time is {access_time.result}, a slowdown of {slowdown.result}.",
        "target": working.solution(),
    }
    yield from (_said(text) for part, text in sentences.items() if scene.shows(part))


def _describe_details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    working = Working(scene, cache)
    for number, step in enumerate(working.steps() if scene.shows("working") else (), 1):
        numbers = f" That is {step.numbers}." if step.numbers else ""
        yield _said(
            f"Step {number}, {step.name}: {step.formula}.{numbers} The result is {step.result}."
        )
    if working.mean_fault() and scene.shows("target"):
        yield _said(working.mean_fault())
    if shows_results(scene) and scene.shows("chart"):
        yield from charts_in_words(scene, [_chart(scene, cache)])


def _unused(scene: Scene) -> list[str]:
    if scene.cost.fault_rate is not None and not scene.shows("chart"):
        return ["clock", "window", "frames"]
    return ["clock", *unused_by_the_pair(scene)]


PANEL = Panel(
    draw=_draw,
    describe=_describe,
    describe_details=_describe_details,
    exports=_exports,
    first_terms=tuple(TERMS),
    parts={
        "rate": "the sentence on where the fault rate comes from",
        "given": "the sentence that gives the times",
        "working": "the access time, worked out step by step",
        "target": "the fault rate that would meet a target",
        "chart": "the chart",
    },
    unused=_unused,
)
