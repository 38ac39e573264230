"""Main memory as a box of frames, each marked with the program that holds it:

    ┌─ memory: 48 frames, 2 free ───────────────┐
    │ P1 P1 P3 p2!P4 P2 P1 P3 P3 P4 p4  ·  ·    │
    └─ P1 held by P1  ! just taken  · free ─────┘

A frame keeps its place, so a page that is taken shows as a change of owner.
"""

from dataclasses import dataclass
from math import ceil

from wstui.machine.machine import Machine
from wstui.render.glyphs import ABSENT
from wstui.render.line import Line, first_that_fits, joined, key_for
from wstui.render.numbers import percent
from wstui.render.theme import ALARM, FAINT, STRONG, hue
from wstui.state.scene import Scene
from wstui.util.text import count

_TAKEN = "!"
_BORDERS = len("││") + 2
_WIDEST_CELL = 6
# Rows of a multiple of this many frames are easier to count.
_GROUP = 4


@dataclass(frozen=True)
class FrameGrid:
    """How the frames are laid out. Make one with `fitted`."""

    columns: int
    # The width of one frame.
    cell: int
    # Whether owners are written as P12, rather than as 12.
    named: bool
    # A memory that is too large to draw whole shows one frame in every so many.
    every: int

    @classmethod
    def fitted(cls, machine: Machine, width: int, most_rows: int) -> "FrameGrid":
        frames = machine.memory.size
        room = width - _BORDERS
        digits = len(str(max(machine.programs, default=1)))
        named = frames <= room // (digits + 2) * most_rows
        cell = digits + (2 if named else 1)
        every = ceil(frames / (room // cell * most_rows))
        cells = ceil(frames / every)
        rows = ceil(cells / (room // cell))
        columns = min(cells, room // cell, ceil(cells / rows / _GROUP) * _GROUP)
        return cls(columns, min(_WIDEST_CELL, room // columns), named, every)

    def draw(self, scene: Scene, machine: Machine, width: int) -> list[Line]:
        margin = (width - self.columns * self.cell) // 2
        numbers = range(0, machine.memory.size, self.every)
        lines = [_border("┌┐", self._title(scene, machine, width), width)]
        for start in range(0, len(numbers), self.columns):
            line = Line(("│", FAINT))
            for place, number in enumerate(numbers[start : start + self.columns], 1):
                line.right(margin + place * self.cell, self._cell(scene, machine, number))
            lines.append(line.right(width, ("│", FAINT)))
        return [*lines, self._legend(scene, width)]

    def _legend(self, scene: Scene, width: int) -> Line:
        meanings = {"P1" if self.named else "1": "held by program 1"}
        if self._marks_spare(scene):
            meanings["p1"] = "held, not needed"
        meanings |= {_TAKEN: "just taken", ABSENT: "free"}
        return _border("└┘", joined(key_for(meanings, {_TAKEN: ALARM}), 3), width)

    def _title(self, scene: Scene, machine: Machine, width: int) -> Line:
        title = Line(("memory", STRONG), f": {fullness(scene, machine)}")
        if self.every > 1:
            note = Line(title, f"; one mark for every {self.every:,}")
            return first_that_fits(width - len("┌─  ┐"), note, title)
        return title

    def _marks_spare(self, scene: Scene) -> bool:
        return self.named and scene.shows("terms") and scene.shows("demand")

    def _cell(self, scene: Scene, machine: Machine, number: int) -> Line:
        frame = machine.memory.frames.get(number)
        if frame is None:
            return Line(ABSENT)
        colour = hue(frame.owner - 1)
        name = f"P{frame.owner}" if self.named else str(frame.owner)
        if _was_just_taken(machine, number):
            return Line((_TAKEN + name, ALARM))
        needed = frame.page in machine.programs[frame.owner].space or machine.is_pinned(frame)
        if self._marks_spare(scene) and not needed:
            return Line((name.lower(), colour))
        return Line((name, colour + STRONG))


def fullness(scene: Scene, machine: Machine) -> str:
    """'48 frames, 2 free', or in everyday words '96% full'."""
    memory = machine.memory
    if not scene.shows("terms"):
        return f"{percent(len(memory.frames) / memory.size)} full"
    free = f"{memory.free:,}" if memory.free > 0 else "none"
    return f"{count(memory.size, 'frame')}, {free} free"


def _was_just_taken(machine: Machine, number: int) -> bool:
    """Whether the frame is being filled, and its last owner still needed what was there."""
    fault = machine.last_fault
    if fault is None or fault.frame != number or fault.eviction is None:
        return False
    return fault.eviction.needed and machine.tick <= fault.tick + machine.settings.traverse


def _border(corners: str, words: Line, width: int) -> Line:
    line = Line((f"{corners[0]}─ ", FAINT), words, " ")
    return line.add("─" * (width - line.width - 1) + corners[1], FAINT)
