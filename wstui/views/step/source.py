"""The source of a recorded program, beneath the Step view's picture, with each line's faults.

The view calls `with_source` to draw both, and `area_above` to learn what is left for the picture.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wstui.model.program import NO_LINE, Origins, SourceLine
from wstui.readers.bundled import is_recording
from wstui.render.glyphs import KEPT, POINT_RIGHT
from wstui.render.line import Line, first_that_fits, padded, wrap
from wstui.render.theme import BAD, CURSOR, FAINT, KEY, PLAIN, STRONG
from wstui.state.cache import ResultCache, if_ready
from wstui.state.queries.source import SourceFaults, asks_for_source, shows_source, source_faults
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.views import timeline
from wstui.views.base import COMPACT_ROWS, Action, Area
from wstui.views.parts import part_rows
from wstui.views.rows import ViewRows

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
_ADVICE_ROWS = 2
_LEAST_PICTURE_ROWS = 6
# With fewer rows than this, the sparklines give way to the source.
_ROWS_FOR_TOTALS = 20
# The lines on show hold still for this many references, if they all fit.
_STEADY_REFERENCES = 4096
_SO_FAR = "faults so far"
_IN_ALL = "in all"
_NOT_A_RECORDING = "this trace has no source. To make one that has, use wstui record"


def origins_on_show(scene: Scene, cache: ResultCache) -> Origins | None:
    return cache.trace(scene.source).origins if shows_source(scene, cache) else None


def area_above(scene: Scene, cache: ResultCache, area: Area) -> tuple[Scene, Area]:
    """The scene and the room for the rest of the picture. With no room, it is left out."""
    origins = origins_on_show(scene, cache)
    if origins is None or (area.compact and not asks_for_source(scene)):
        return scene, area
    if _is_alone(scene):
        return scene, replace(area, height=0)
    rows = max(_USUAL_ROWS, min(_MOST_ROWS, area.height // 3))
    if area.height - _FEWEST_ROWS > COMPACT_ROWS:
        # The picture keeps its full form, and its strip of the whole run, if it can.
        rows = max(_FEWEST_ROWS, min(rows, area.height - COMPACT_ROWS - 2))
    if not origins.program.line_table:
        rows = 1 + _ADVICE_ROWS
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
    if not (asks_for_source(scene) and origins_on_show(scene, cache)):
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
    pane = _pane(scene, cache, origins, area.width, area.height - upper.height)
    return [*padded(lines, upper.height)[: upper.height], *part_rows(scene, "source", pane)]


def shows_whole_run(scene: Scene) -> bool:
    return scene.shows_totals and "future" not in scene.hidden


def _pane(scene: Scene, cache: ResultCache, origins: Origins, width: int, rows: int) -> list[Line]:
    program = origins.program
    advice = wrap(width, program.advice)[:_ADVICE_ROWS] if program.advice else []
    if not program.line_table:
        return [_ruled(Line(("source", STRONG)), width, Line(("c", KEY), " hide")), *advice][:rows]

    faults = if_ready(source_faults, scene, cache) if scene.shows_totals else None
    current = origins.line_at(scene.t)
    centre = current
    if current == NO_LINE:
        has_worst = faults and faults.worst != NO_LINE and shows_whole_run(scene)
        centre = faults.worst if faults and has_worst else program.lines[-1]
    lines = _lines_around(origins, centre, scene.t, max(1, rows - 1 - len(advice)))

    # The heading and a count for each line.
    columns: dict[str, list[int]] = {}
    length = len(origins.lines)
    if faults:
        columns[_SO_FAR] = [faults.until(line, scene.t) for line in lines]
        if shows_whole_run(scene):
            columns[_IN_ALL] = [faults.until(line, length) for line in lines]
    heading, *body = padded([], 1 + len(lines))
    for title, counts in columns.items():
        end = heading.width + max(len(title), len(f"{faults.blame.faults if faults else 0:,}"))
        heading.right(end, (title, STRONG)).add("  ")
        for row, line, number in zip(body, lines, counts, strict=True):
            is_worst = title == _IN_ALL and faults and line == faults.worst
            row.right(end, (f"{number:,}" if number else "", BAD if is_worst else PLAIN)).add("  ")

    texts = [program.text_of(line) for line in lines]
    indent = min((len(text) - len(text.lstrip()) for text in texts if text), default=0)
    digits = len(str(lines[-1].number))
    for row, line, text in zip(body, lines, texts, strict=True):
        number_text = f"{line.number:{digits}}"
        if line == current:
            row.extend((f"{POINT_RIGHT} {number_text}", CURSOR), "  ", (text[indent:], STRONG))
        else:
            row.add(f"  {number_text}  {text[indent:]}")
    heading.add(program.files[centre.file].name, STRONG)
    if current == NO_LINE:
        heading.add(" (not running now)")
    heading = _ruled(heading, width, *_key_hints(scene, origins, faults, centre))
    return [line.cropped(width) for line in (heading, *body, *advice)][:rows]


def _key_hints(
    scene: Scene, origins: Origins, faults: SourceFaults | None, centre: SourceLine
) -> list[Line]:
    """From the fullest wording to the shortest."""
    hide = Line(("c", KEY), " hide")
    if not faults or faults.worst == NO_LINE or not shows_whole_run(scene):
        return [hide]
    worst = faults.worst
    place = f"line {worst.number}" if worst.file == centre.file else origins.program.place_of(worst)
    line = Line(("w", KEY), f" worst: {place}")
    variable = f"worst variable: {faults.blame.variables[0].name}  "
    full = Line(variable, line, "  ", hide)
    return [full, Line(line, "  ", hide), line]


def _ruled(title: Line, width: int, *endings: Line) -> Line:
    """The title, a rule, and the first ending that fits."""
    ending = first_that_fits(width - title.width - len(" - "), *endings, Line())
    return Line(title, " ", (KEPT * (width - title.width - ending.width - 2), FAINT), " ", ending)


def _lines_around(origins: Origins, centre: SourceLine, t: int, rows: int) -> list[SourceLine]:
    """Lines that include `centre`. They do not move while a loop that fits in them is running."""
    program = origins.program
    start = (t - 1) // _STEADY_REFERENCES * _STEADY_REFERENCES
    uses = np.bincount(origins.lines[start : start + _STEADY_REFERENCES])
    busiest_first = np.argsort(-uses, kind="stable")[: np.count_nonzero(uses)]
    # The busiest lines gather into groups that each fit, and the centre's group is shown.
    groups: list[list[int]] = []
    for line in [*(program.lines[index] for index in busiest_first.tolist()), centre]:
        if line == NO_LINE or line.file != centre.file:
            continue
        near = (each for each in groups if max(each) - rows < line.number < min(each) + rows)
        group = next(near, None)
        if group is None:
            groups.append(group := [])
        group.append(line.number)
    numbers = next(group for group in groups if centre.number in group)
    # A loop's head is above its body, so an odd spare row goes to the top.
    first = min(numbers) - (rows - (max(numbers) - min(numbers))) // 2
    last = max(len(program.files[centre.file].lines), *numbers)
    first = max(1, min(first, last - rows + 1))
    return [SourceLine(centre.file, number) for number in range(first, min(last + 1, first + rows))]


def _toggle(scene: Scene, cache: ResultCache) -> Scene:
    if cache.trace(scene.source).origins is None:
        raise InputError(_NOT_A_RECORDING)
    if shows_source(scene, cache):
        return replace(scene, listing=False)
    return replace(scene, listing=True, show=scene.show if scene.shows("source") else ())


def _to_worst_line(scene: Scene, cache: ResultCache) -> Scene:
    """Its next fault, or after its last, its first."""
    origins = cache.trace(scene.source).origins
    if origins is None:
        raise InputError(_NOT_A_RECORDING)
    faults = source_faults(scene, cache)
    if faults.worst == NO_LINE:
        raise InputError(origins.program.advice or "no line of the source makes a fault here")
    times = faults.times[faults.worst]
    t = int(times[faults.until(faults.worst, scene.t) % len(times)])
    return timeline.at(scene, cache, t)


def _may_be_a_recording(scene: Scene) -> bool:
    source = scene.source
    return source.kind == "loaded" or (source.kind == "bundled" and is_recording(source.value))


ACTIONS = (
    Action(("c",), "show or hide the program's source", _toggle, applies=_may_be_a_recording),
    Action(("w",), "next fault of the worst line", _to_worst_line, applies=_may_be_a_recording),
)
