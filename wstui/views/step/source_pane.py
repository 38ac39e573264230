"""Draws the source of a recorded program, with each line's faults. source.py says where."""

import numpy as np

from wstui.model.program import NO_LINE, Origins, SourceLine
from wstui.render.glyphs import KEPT, POINT_RIGHT
from wstui.render.line import Line, first_that_fits, padded, wrap
from wstui.render.theme import BAD, CURSOR, FAINT, KEY, PLAIN, STRONG
from wstui.state.cache import ResultCache, if_ready
from wstui.state.queries.source import SourceFaults, source_faults
from wstui.state.scene import Scene
from wstui.util.errors import InputError

_ADVICE_ROWS = 2
# The lines on show hold still for this many references, if they all fit.
_STEADY_REFERENCES = 4096
_SO_FAR = "faults so far"
_IN_ALL = "in all"


def shows_whole_run(scene: Scene) -> bool:
    return scene.shows_totals and "future" not in scene.hidden


def source_pane(
    scene: Scene, cache: ResultCache, origins: Origins, width: int, rows: int
) -> list[Line]:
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


def next_fault_of_worst_line(scene: Scene, cache: ResultCache, origins: Origins) -> int:
    """The time of its next fault, or after its last, of its first."""
    faults = source_faults(scene, cache)
    if faults.worst == NO_LINE:
        raise InputError(origins.program.advice or "no line of the source makes a fault here")
    times = faults.times[faults.worst]
    return int(times[faults.until(faults.worst, scene.t) % len(times)])
