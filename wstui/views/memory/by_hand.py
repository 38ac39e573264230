"""A machine to follow by hand: every frame at every tick, and each program's string."""

from typing import NamedTuple

from wstui.machine import status
from wstui.machine.device import TransferKind
from wstui.machine.machine import Machine
from wstui.machine.program import Program
from wstui.model.trace import Page
from wstui.render.glyphs import ABSENT, ENTERED
from wstui.render.line import Line, first_that_fits, joined, key_for
from wstui.render.theme import BAD, CURSOR, FAINT, GOOD, PLAIN, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.queries.machines import label, timeline
from wstui.state.scene import Scene
from wstui.views.memory.describe import named

_GUTTER = len("processor")
_CELL = 5
_NOTE = len("  needed")


class Column(NamedTuple):
    """What went on during one tick."""

    tick: int
    processor: Line
    device: Line
    frames: list[Line]


def fits(machine: Machine, cache: ResultCache, rows: int) -> bool:
    """Whether every frame and program can have a row, and every page be spelled in a cell."""
    programs = machine.programs.values()
    if machine.memory.size > 9 or len(programs) > 9 or machine.settings.traverse > 10:
        return False
    pages = ((one, page) for one in programs for page in one.tape.ahead(20) + list(one.held))
    brief = all(Line(label(one, page, cache)).width <= 2 for one, page in pages)
    return brief and 3 + machine.memory.size + len(programs) <= rows


def frame_table(scene: Scene, machine: Machine, cache: ResultCache, width: int) -> list[Line]:
    columns = _columns(scene, cache, (width - _GUTTER - _NOTE) // _CELL)
    names = ["tick", "processor", "device", *(f"frame {n + 1}" for n in range(machine.memory.size))]
    lines = [Line(name) for name in names]
    end = _GUTTER
    for column in columns:
        end += _CELL
        now = column.tick == machine.tick
        clock = Line((str(column.tick % 10_000), CURSOR if now else PLAIN))
        for line, cell in zip(
            lines, [clock, column.processor, column.device, *column.frames], strict=False
        ):
            line.right(end, cell.cropped(_CELL))
    for number, line in enumerate(lines[3:]):
        line.at(end + 2, _note(machine, number))
    return lines


def _note(machine: Machine, number: int) -> Line:
    frame = machine.memory.frames.get(number)
    if frame is None:
        return Line("free")
    if machine.is_pinned(frame):
        return Line("pinned")
    return Line("needed" if frame.page in machine.programs[frame.owner].space else "spare")


def _columns(scene: Scene, cache: ResultCache, most: int) -> list[Column]:
    first = max(0, scene.memory.tick - most)
    before: dict[int, tuple[int, Page]] = {}
    columns, transferring = [], 0
    for machine in timeline(cache).onwards(scene.memory.plan, first, each_tick=True):
        contents = {n: (frame.owner, frame.page) for n, frame in machine.memory.frames.items()}
        if machine.tick > first:
            device = (
                _device(machine)
                if machine.device_busy_ticks > transferring
                else Line((ABSENT, FAINT))
            )
            cells = [_frame(machine, n, before, cache) for n in range(machine.memory.size)]
            columns.append(Column(machine.tick, _processor(machine, cache), device, cells))
        if machine.tick == scene.memory.tick:
            break
        before, transferring = contents, machine.device_busy_ticks
    return columns


def _page(program: Program, page: Page, cache: ResultCache) -> str:
    return f"{program.number}:{label(program, page, cache)}"


def _processor(machine: Machine, cache: ResultCache) -> Line:
    reference = machine.last_reference
    if reference is None or reference.tick < machine.tick:
        return Line((ABSENT, FAINT))
    program = machine.programs[reference.program]
    page = int(program.tape.behind(1)[0])
    return Line((_page(program, page, cache), hue(program.number - 1) + STRONG))


def _device(machine: Machine) -> Line:
    assert machine.device.latest is not None
    kind, program = machine.device.latest
    word = {TransferKind.PAGE: "", TransferKind.SWAP_IN: "↓", TransferKind.SWAP_OUT: "↑"}[kind]
    return Line((word, STRONG), (program.name, hue(program.number - 1)))


def _frame(
    machine: Machine, number: int, before: dict[int, tuple[int, Page]], cache: ResultCache
) -> Line:
    frame, fault = machine.memory.frames.get(number), machine.last_fault
    if frame is None:
        return Line((ABSENT, FAINT))
    text = _page(machine.programs[frame.owner], frame.page, cache)
    if before.get(number) == (frame.owner, frame.page):
        return Line((text, hue(frame.owner - 1)))
    latest = fault and (fault.tick, fault.frame) == (machine.tick - 1, number)
    stolen = latest and fault and fault.eviction and fault.eviction.needed
    return Line(("!", BAD) if stolen else (ENTERED, STRONG), (text, hue(frame.owner - 1) + STRONG))


def key(width: int) -> Line:
    meanings = {"1:4": "P1's page 4", ENTERED: "loaded", "!": "took a needed page"}
    keys = key_for(meanings | {"↑ ↓": "swap out, in", "[ ]": "window"}, {"!": BAD})
    return first_that_fits(width, joined(keys), joined(keys[:-1]))


def strings(machine: Machine, cache: ResultCache, width: int, future: bool) -> list[Line]:
    """Each program's string with its window, then its working set and what it is doing."""
    states, window = status.states(machine), machine.settings.window
    lines = []
    for program in machine.programs.values():

        def spelled(pages: list[Page], program: Program = program) -> str:
            return " ".join(label(program, page, cache) for page in pages)

        past = program.tape.behind(9).tolist()
        before, inside = past[: max(0, len(past) - window)], past[-window:]
        opening = "[" if window <= 9 or program.references <= 9 else "…"
        seen = Line(
            spelled(before),
            " ",
            (opening + spelled(inside) + "]", hue(program.number - 1) + STRONG),
        )
        line = Line(named(program.number)).right(27, seen)
        line.add(" " + spelled(program.tape.ahead(7)) * future)
        members = Line("W={", spelled(sorted(program.working_set)), "}").cropped(width - 56)
        state = states[program.number]
        line = line.cropped(43).at(44, members).at(min(width - 10, 62), " ")
        lines.append(line.add(state, GOOD if state == "running" else PLAIN))
    return lines
