"""The "equipment" panel: how much memory keeps one processor busy?

It charts the experiment in `wstui.machine.equipment`, for the traverse time that the user picks.
"""

from collections.abc import Iterator
from dataclasses import astuple
from functools import partial
from typing import TYPE_CHECKING

from wstui.machine.settings import RANGES, MachineSettings
from wstui.model.windows import SHORT_TRACE, round_numbers
from wstui.render.charts.chart import Axis, Chart, HorizontalLine, Mark, Series, VerticalLine
from wstui.render.charts.plot import plot
from wstui.render.line import Line, beside
from wstui.render.table import Table, table_lines
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.text import count
from wstui.util.units import parse_int
from wstui.views import timeline
from wstui.views.actions import Action
from wstui.views.base import Area
from wstui.views.panels import field_setting
from wstui.views.prose import aloud
from wstui.views.sizes.panel import (
    SizesPanel,
    changed,
    explained,
    explanation,
    stepped,
    total,
)

if TYPE_CHECKING:
    # The machine is slow to load and no other panel needs it, so it is imported when it is used.
    from wstui.machine.equipment import Configurations

_TRAVERSES = (0, *round_numbers(RANGES["traverse"][1], (10, 20, 50)))
_TABLE_WIDTH = 38
# The table's header and its rule, and a blank row beside the chart's axis.
_TABLE_EXTRA_ROWS = 3


def _uses_trace(scene: Scene, cache: ResultCache) -> bool:
    """Unless the user has chosen, a long trace is used and a short string is not."""
    if scene.sizes.workload is None:
        return timeline.length(scene, cache) > SHORT_TRACE
    return scene.sizes.workload == "trace"


def _window(scene: Scene, cache: ResultCache) -> int:
    """Generated programs keep the machine's own T, as in the Memory view."""
    if _uses_trace(scene, cache):
        _, largest = RANGES["window"]
        return min(scene.window, largest)
    return MachineSettings().window


def _search(scene: Scene, cache: ResultCache) -> "Configurations":
    from wstui.machine.equipment import memory_needed

    trace = cache.trace(scene.source) if _uses_trace(scene, cache) else None
    traverse = scene.sizes.traverse
    window = _window(scene, cache)
    label = f"Trying memories, traverse {traverse:,}"
    return cache.get(label, memory_needed, trace, traverse, window, scene.sizes.seed)


def _chart(scene: Scene, found: "Configurations") -> Chart:
    from wstui.machine.equipment import BUSY

    frames = [row.frames for row in found.rows]
    marks: list[Mark] = [HorizontalLine(BUSY, f"{BUSY:.0%}")]
    if found.answer and "totals" not in scene.hidden:
        marks.append(VerticalLine(found.answer.frames, f"M={found.answer.frames:,}"))
    return Chart(
        "Time busy",
        Axis("memory M in frames", log=frames[-1] > 100, integer=True),
        Axis("", 0, 1, percent=True),
        [
            Series("processor", frames, [row.utilization for row in found.rows]),
            Series("paging device", frames, [row.device_utilization for row in found.rows]),
        ],
        marks,
    )


def _exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    found = _search(scene, cache)
    header = ("frames", "programs", "processor busy", "device busy")
    title = f"Memory for one processor, traverse {scene.sizes.traverse}"
    rows = [astuple(row) for row in found.rows]
    return [_chart(scene, found), Table(header, rows, title, [_workload(scene, cache)])]


def _workload(scene: Scene, cache: ResultCache) -> str:
    what = "copies of this trace" if _uses_trace(scene, cache) else "generated programs"
    return f"{what}, working-set policy, T={_window(scene, cache)}"


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    found = _search(scene, cache)
    traverse = (f"traverse={scene.sizes.traverse}", STRONG)
    words = [
        Line(traverse, " ticks   ", _workload(scene, cache)),
        *explanation(scene, area, _answer(scene, found), _remark(scene, found)),
    ]
    height = area.height - len(words)
    if "totals" in scene.hidden or area.compact:
        return [*plot(_chart(scene, found), area.width, height), *words]
    rows = [
        (row.frames, row.programs, f"{row.utilization:9.1%}", f"{row.device_utilization:6.0%}")
        for row in found.rows[-(height - _TABLE_EXTRA_ROWS) :]
    ]
    table = table_lines(Table(("M", "programs", "processor", "device"), rows), _TABLE_WIDTH)
    left = area.width - table[0].width - 3
    return [*beside(plot(_chart(scene, found), left, height), left + 3, table), *words]


def _describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    found = _search(scene, cache)
    traverse = count(scene.sizes.traverse, "tick")
    yield aloud(f"The traverse time is {traverse}, with {_workload(scene, cache)}")
    if explained(scene):
        yield aloud(_answer(scene, found), " ", _remark(scene, found))


def _answer(scene: Scene, found: "Configurations") -> Line:
    from wstui.machine.equipment import BUSY

    if row := found.answer:
        return Line(
            total(scene, f"M={count(row.frames, 'frame')}"),
            f" is the least tried that keeps the processor {BUSY:.0%} busy: it reaches ",
            f"{row.utilization:.1%}, with {count(row.programs, 'program')}.",
        )
    best = max(found.rows, key=lambda row: row.utilization)
    limit = ": the paging device is the limit." if best.device_utilization >= BUSY else "."
    return Line(
        ("No memory tried is enough.", STRONG),
        f" The processor reaches {best.utilization:.1%} at best, with the device ",
        f"{best.device_utilization:.0%} busy{limit}",
    )


def _remark(scene: Scene, found: "Configurations") -> str:
    if found.answer and not found.answer.device_utilization and scene.sizes.traverse:
        return "That much holds every page. No smaller memory was enough."
    return "Each size of memory runs its best number of programs."


def _move_traverse(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    return stepped(scene, "traverse", _TRAVERSES, scene.sizes.traverse, direction)


def _toggle_workload(scene: Scene, cache: ResultCache) -> Scene:
    return changed(scene, workload="generated" if _uses_trace(scene, cache) else "trace")


PANEL = SizesPanel(
    title="how much memory keeps one processor busy?",
    draw=_draw,
    describe=_describe,
    exports=_exports,
    names_trace=_uses_trace,
    actions=(
        Action(("up",), "lengthen the traverse", partial(_move_traverse, 1), "traverse"),
        Action(("down",), "shorten the traverse", partial(_move_traverse, -1), "traverse"),
        Action(("u",), "use this trace, or generated runs", _toggle_workload, "trace or generated"),
    ),
    examples=("phases", "quicksort", "uniform"),
    settings=(
        field_setting(
            "sizes.traverse",
            "traverse",
            "equipment: ticks to fetch a page",
            partial(parse_int, least=0),
        ),
    ),
    first_terms=("busy", "traverse"),
    # Generated programs have a T of their own, so the panel states the one that it uses.
    unused=lambda scene: ("clock", "window"),
    on_example=lambda scene: changed(scene, workload=None),
)
