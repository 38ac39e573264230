"""The picture of a machine that is small enough to follow by hand.

`frame_table` shows what is in every frame at every tick, as a textbook would. `strings` shows each
program's references, with its window.
"""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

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
from wstui.views.memory.describe import program_name

_GUTTER = len("processor")
_CELL_WIDTH = 5
_NOTE_WIDTH = len("  needed")
_HEADER_ROWS = ("tick", "processor", "device")
# Frames and programs must have one-digit numbers, and a transfer must fit on the screen.
_MOST_FRAMES = 9
_MOST_PROGRAMS = 9
_LONGEST_TRAVERSE = 10
_WIDEST_LABEL = 2
# How many of a program's references are shown before its present time, and after it.
_PAST_SHOWN = 9
_FUTURE_SHOWN = 7
# The columns at which the parts of a program's row end or start.
_PAST_END = 27
_SET_START = 44
_STATE_START = 62
_ARROWS = {TransferKind.PAGE: "", TransferKind.SWAP_IN: "↓", TransferKind.SWAP_OUT: "↑"}

# The program and the page in each frame that is in use.
_Contents: TypeAlias = dict[int, tuple[int, Page]]


class _TickColumn(NamedTuple):
    """What went on during one tick."""

    tick: int
    processor: Line
    device: Line
    frames: list[Line]


def fits(machine: Machine, cache: ResultCache, rows: int) -> bool:
    """Whether every frame and program can have a row, and every page be spelled in a cell."""
    programs = machine.programs.values()
    frames = machine.memory.size
    if (
        frames > _MOST_FRAMES
        or len(programs) > _MOST_PROGRAMS
        or machine.settings.traverse > _LONGEST_TRAVERSE
        or len(_HEADER_ROWS) + frames + len(programs) > rows
    ):
        return False
    return all(
        Line(label(program, page, cache)).width <= _WIDEST_LABEL
        for program in programs
        for page in (*program.stream.ahead(20), *program.held)
    )


def frame_table(scene: Scene, machine: Machine, cache: ResultCache, width: int) -> list[Line]:
    """A column for each of the latest ticks, and a row for the processor, device and frames."""
    lines = [Line(name) for name in _HEADER_ROWS]
    lines += [Line(f"frame {number + 1}") for number in range(machine.memory.size)]
    end = _GUTTER
    for column in _columns(scene, cache, (width - _GUTTER - _NOTE_WIDTH) // _CELL_WIDTH):
        end += _CELL_WIDTH
        last_digits = str(column.tick % 10_000)
        tick = Line((last_digits, CURSOR if column.tick == machine.tick else PLAIN))
        cells = [tick, column.processor, column.device, *column.frames]
        # Memory may have had another size at an earlier tick.
        for line, cell in zip(lines, cells, strict=False):
            line.right(end, cell.cropped(_CELL_WIDTH))
    for number, line in enumerate(lines[len(_HEADER_ROWS) :]):
        line.at(end + 2, _frame_note(machine, number))
    return lines


def _frame_note(machine: Machine, number: int) -> Line:
    frame = machine.memory.frames.get(number)
    if frame is None:
        return Line("free")
    if machine.is_pinned(frame):
        return Line("pinned")
    return Line("needed" if frame.page in machine.programs[frame.owner].space else "spare")


def _columns(scene: Scene, cache: ResultCache, most: int) -> list[_TickColumn]:
    """Replay the latest ticks one at a time, and note what each one did."""
    first = max(0, scene.memory.tick - most)
    columns = []
    contents_before: _Contents = {}
    busy_ticks_before = 0
    for machine in timeline(cache).onwards(scene.memory.plan, first, each_tick=True):
        memory = machine.memory
        if machine.tick > first:
            processor = _processor_cell(machine, cache)
            device_was_busy = machine.device_busy_ticks > busy_ticks_before
            device = _device_cell(machine) if device_was_busy else Line((ABSENT, FAINT))
            frames = [_frame_cell(machine, n, contents_before, cache) for n in range(memory.size)]
            columns.append(_TickColumn(machine.tick, processor, device, frames))
        if machine.tick == scene.memory.tick:
            break
        contents_before = {n: (frame.owner, frame.page) for n, frame in memory.frames.items()}
        busy_ticks_before = machine.device_busy_ticks
    return columns


def _page_name(program: Program, page: Page, cache: ResultCache) -> str:
    return f"{program.number}:{label(program, page, cache)}"


def _processor_cell(machine: Machine, cache: ResultCache) -> Line:
    reference = machine.last_reference
    if reference is None or reference.tick < machine.tick:
        return Line((ABSENT, FAINT))
    program = machine.programs[reference.program]
    page = int(program.stream.behind(1)[0])
    return Line((_page_name(program, page, cache), hue(program.number - 1) + STRONG))


def _device_cell(machine: Machine) -> Line:
    transfer = machine.device.latest
    assert transfer is not None
    program = transfer.program
    return Line((_ARROWS[transfer.kind], STRONG), (program.name, hue(program.number - 1)))


def _frame_cell(machine: Machine, number: int, before: _Contents, cache: ResultCache) -> Line:
    frame = machine.memory.frames.get(number)
    if frame is None:
        return Line((ABSENT, FAINT))
    text = _page_name(machine.programs[frame.owner], frame.page, cache)
    colour = hue(frame.owner - 1)
    if before.get(number) == (frame.owner, frame.page):
        return Line((text, colour))
    mark = ("!", BAD) if _just_lost_needed_page(machine, number) else (ENTERED, STRONG)
    return Line(mark, (text, colour + STRONG))


def _just_lost_needed_page(machine: Machine, frame_number: int) -> bool:
    fault = machine.last_fault
    if fault is None or fault.eviction is None:
        return False
    return fault.tick == machine.tick - 1 and fault.frame == frame_number and fault.eviction.needed


def legend(width: int) -> Line:
    meanings = {
        "1:4": "P1's page 4",
        ENTERED: "loaded",
        "!": "took a needed page",
        "↑ ↓": "swap out, in",
        "[ ]": "window",
    }
    entries = key_for(meanings, {"!": BAD})
    return first_that_fits(width, joined(entries), joined(entries[:-1]))


def strings(machine: Machine, cache: ResultCache, width: int, show_future: bool) -> list[Line]:
    """Each program's string with its window, then its working set and what it is doing."""
    states = status.states(machine)
    lines = []
    for program in machine.programs.values():
        line = Line(program_name(program.number))
        line.right(_PAST_END, _past(program, machine.settings.window, cache))
        line.add(" ")
        if show_future:
            line.add(_spelled(program, program.stream.ahead(_FUTURE_SHOWN), cache))
        members = Line("W={", _spelled(program, sorted(program.working_set), cache), "}")
        line = line.cropped(_SET_START - 1).at(_SET_START, members.cropped(width - _SET_START - 12))
        state = states[program.number]
        line.at(min(width - 10, _STATE_START), " ", (state, GOOD if state == "running" else PLAIN))
        lines.append(line)
    return lines


def _past(program: Program, window: int, cache: ResultCache) -> Line:
    """A program's latest references, with brackets round those in the window."""
    past = program.stream.behind(_PAST_SHOWN).tolist()
    before = _spelled(program, past[:-window], cache)
    inside = _spelled(program, past[-window:], cache)
    opening = "[" if min(window, program.references) <= _PAST_SHOWN else "…"
    return Line(before, " ", (f"{opening}{inside}]", hue(program.number - 1) + STRONG))


def _spelled(program: Program, pages: Iterable[Page], cache: ResultCache) -> str:
    return " ".join(label(program, page, cache) for page in pages)
