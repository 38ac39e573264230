"""When the Step view shows a recording's source, how many rows it gets, and its keys.

The view calls `with_source` to draw both, and `area_above` to learn what is left for the picture.
source_pane.py draws the source itself. It is imported only for a recording, to keep start-up quick.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from wstui.readers.bundled import is_recording
from wstui.render.glyphs import POINT_RIGHT
from wstui.render.line import Line, padded
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.views import timeline
from wstui.views.actions import Action
from wstui.views.base import COMPACT_ROWS, Area
from wstui.views.parts import part_rows
from wstui.views.rows import ViewRows

if TYPE_CHECKING:
    from wstui.model.program import Origins

PARTS = {"source": "the program's source, with each line's faults"}
TERMS = {
    "B+3": "In a recording, a page is named by what is in it: here, the variable B, three pages "
    "after its start. Others hold the code, the stack, the heap or a library such as libc.",
    "faults": "Beside a line of source: how many of its references were missing, so far and in "
    f"the whole run. {POINT_RIGHT} marks the line that made the reference at t.",
}

_FEWEST_ROWS = 4
_USUAL_ROWS = 6
_MOST_ROWS = 16
# A recording with no line numbers gets only a heading and some advice.
_ROWS_FOR_ADVICE = 3
_LEAST_PICTURE_ROWS = 6
# With fewer rows than this, the sparklines give way to the source.
_ROWS_FOR_TOTALS = 20
_NOT_A_RECORDING = "this trace has no source. To make one that has, use wstui record"


def shows_source(scene: Scene, cache: ResultCache) -> bool:
    """Whether the Step view may show the source. In a classroom, a file's waits to be asked for."""
    if not scene.shows("source"):
        return False
    if scene.listing is not None:
        return scene.listing
    return _asks_for_source(scene) or not (cache.has_guests and scene.source.kind == "loaded")


def _asks_for_source(scene: Scene) -> bool:
    """Whether the source is wanted even where there is little room for it."""
    return bool(scene.listing) or "source" in (*scene.show, scene.point)


def origins_on_show(scene: Scene, cache: ResultCache) -> "Origins | None":
    return cache.trace(scene.source).origins if shows_source(scene, cache) else None


def area_above(scene: Scene, cache: ResultCache, area: Area) -> tuple[Scene, Area]:
    """The scene and the room for the rest of the picture. With no room, it is left out."""
    origins = origins_on_show(scene, cache)
    if origins is None or (area.compact and not _asks_for_source(scene)):
        return scene, area
    if _is_alone(scene):
        return scene, replace(area, height=0)
    rows = max(_USUAL_ROWS, min(_MOST_ROWS, area.height // 3))
    if area.height - _FEWEST_ROWS > COMPACT_ROWS:
        # The picture keeps its full form, and its strip of the whole run, if it can.
        rows = max(_FEWEST_ROWS, min(rows, area.height - COMPACT_ROWS - 2))
    if not origins.program.line_table:
        rows = _ROWS_FOR_ADVICE
    rest = replace(area, height=area.height - rows)
    if rest.height < _LEAST_PICTURE_ROWS:
        return scene, replace(area, height=0)
    if rest.height < _ROWS_FOR_TOTALS and "curves" not in scene.show:
        scene = replace(scene, show=(*scene.show, "-curves"))
    return scene, rest


def _is_alone(scene: Scene) -> bool:
    """Whether the scene names the source, and besides it only parts of the status line."""
    return "source" in scene.show and set(scene.show) <= {"summary", *PARTS, *timeline.PARTS}


def min_rows(scene: Scene, cache: ResultCache) -> ViewRows | None:
    """What a lesson must leave for the view, if its scene asks for the source."""
    if not (_asks_for_source(scene) and origins_on_show(scene, cache)):
        return None
    if _is_alone(scene):
        return ViewRows(least=_USUAL_ROWS, fair=_USUAL_ROWS + 3)
    return ViewRows(least=_USUAL_ROWS + _LEAST_PICTURE_ROWS, fair=_USUAL_ROWS + COMPACT_ROWS)


def with_source(
    draw: Callable[[Scene, ResultCache, Area], list[Line]],
    scene: Scene,
    cache: ResultCache,
    area: Area,
) -> list[Line]:
    """What `draw` gives, and under it the source, if there is any to show."""
    upper_scene, upper = area_above(scene, cache, area)
    lines = draw(upper_scene, cache, upper) if upper.height else []
    origins = origins_on_show(scene, cache)
    if origins is None or upper == area:
        return lines
    from wstui.views.step.source_pane import source_pane

    pane = source_pane(scene, cache, origins, area.width, area.height - upper.height)
    return [*padded(lines, upper.height)[: upper.height], *part_rows(scene, "source", pane)]


def _toggle(scene: Scene, cache: ResultCache) -> Scene:
    if cache.trace(scene.source).origins is None:
        raise InputError(_NOT_A_RECORDING)
    if shows_source(scene, cache):
        return replace(scene, listing=False)
    return replace(scene, listing=True, show=scene.show if scene.shows("source") else ())


def _to_worst_line(scene: Scene, cache: ResultCache) -> Scene:
    from wstui.views.step.source_pane import next_fault_of_worst_line

    origins = cache.trace(scene.source).origins
    if origins is None:
        raise InputError(_NOT_A_RECORDING)
    return timeline.at(scene, cache, next_fault_of_worst_line(scene, cache, origins))


def _may_be_a_recording(scene: Scene) -> bool:
    source = scene.source
    return source.kind == "loaded" or (source.kind == "bundled" and is_recording(source.value))


ACTIONS = (
    Action(("c",), "show or hide the program's source", _toggle, applies=_may_be_a_recording),
    Action(("w",), "next fault of the worst line", _to_worst_line, applies=_may_be_a_recording),
)
