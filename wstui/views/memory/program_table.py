"""The list of programs. Each has a row, with a bar that shows how much of it is in memory:

    P1  ■■■■■■>··o   8/9  12% loading

Make a `ProgramTable` with `fitted`, and then `draw` it. Many programs go into several columns.
"""

from dataclasses import dataclass
from functools import cached_property
from math import ceil

from wstui.machine import status
from wstui.machine.machine import Machine
from wstui.machine.policies import MACHINE_POLICIES
from wstui.machine.program import Program
from wstui.model.trace import Page
from wstui.render.glyphs import key_names
from wstui.render.line import Line, first_that_fits, joined, key_for, padded
from wstui.render.numbers import percent
from wstui.render.theme import BAD, CURSOR, FAINT, GOOD, KEY, PLAIN, STRONG, hue
from wstui.views.memory.describe import STARVED_FAULT_RATE

_IN_MEMORY = "■"
_ARRIVING = ">"
_OUT = "·"
_SPARE = "o"
_MEANINGS = {
    _IN_MEMORY: "in memory",
    _OUT: "needed but out",
    _ARRIVING: "arriving",
    _SPARE: "held, not needed",
}
_BRIEF_MEANINGS = {_IN_MEMORY: "in", _OUT: "out", _ARRIVING: "arriving", _SPARE: "spare"}

# The limits of a column's width. In a wider one, a program's figures would be far from its bar.
NARROWEST_COLUMN = 37
_WIDEST = 100
_DIVIDER = "│ "
_LEAST_BAR = 12
_ROOMY_BAR = 24
# The widths of the figures that follow the bar.
_HELD_WIDTH = len(" 11/13")
# The heading of the fault rate: in full where there is room, and otherwise as wide as " 100%".
_RATE_HEADING = "  fault rate "
_BRIEF_RATE_HEADING = "fault"
_STATE_WIDTH = len(" queue 14")
_FIGURES_WIDTH = _HELD_WIDTH + len(_BRIEF_RATE_HEADING) + _STATE_WIDTH
# The headings of the running totals, which are also the names of a Program's attributes.
_TOTALS = ("references", "faults")
# A working set may overrun its bar by this many pages before anything moves to make room.
_OVERRUN = 2


@dataclass(frozen=True)
class ProgramTable:
    """Where each program goes: down the first column and then the next, from place `first`."""

    programs: list[Program]
    columns: int
    rows: int
    first: int
    width: int  # of one column, with the divider before the next

    @classmethod
    def fitted(cls, machine: Machine, selected: int, width: int, most_rows: int) -> "ProgramTable":
        programs = list(machine.programs.values())
        width += len(_DIVIDER)  # the last column needs none
        most_columns = width // (NARROWEST_COLUMN + len(_DIVIDER))
        columns = max(1, min(most_columns, ceil(len(programs) / most_rows)))
        rows = max(1, min(most_rows, ceil(len(programs) / columns)))
        # Scroll by whole columns, no further than it takes to show the selected program.
        selected_column = max(0, min(selected, len(programs) - 1)) // rows
        first = max(0, selected_column - columns + 1) * rows
        return cls(programs, columns, rows, first, min(_WIDEST, width // columns))

    @property
    def shown(self) -> list[Program]:
        return self.programs[self.first : self.first + self.columns * self.rows]

    def place_at(self, x: int, row: int) -> int | None:
        """The place in the list of the program that is drawn at this point, if there is one."""
        column = min(x // self.width, self.columns - 1)
        place = self.first + column * self.rows + row
        return place if 0 <= row < self.rows and place < len(self.programs) else None

    def draw(self, machine: Machine, selected: Program | None) -> list[Line]:
        """A heading, and then the rows."""
        states = status.states(machine)
        lines = [Line() for _ in range(self.rows + 1)]
        for column in range(self.columns):
            cells = [self._heading(machine)]
            for program in self.shown[column * self.rows : (column + 1) * self.rows]:
                cells.append(self._row(program, states[program.number], program is selected))
            for line, cell in zip(lines, padded(cells, len(lines)), strict=True):
                if column > 0:
                    line.at(column * self.width - len(_DIVIDER), (_DIVIDER, FAINT))
                line.extend(cell.cropped(self.width - len(_DIVIDER)))
        return lines

    def legend(self, width: int) -> Line:
        notes = Line()
        if self._pages_per_mark > 1:
            notes.add(f"a mark is {self._pages_per_mark} pages  ")
        if len(self.shown) < len(self.programs):
            span = f" {self.first + 1}-{self.first + len(self.shown)} of {len(self.programs)}"
            notes.extend((key_names("↑ ↓"), KEY), span)
        choices = [joined([*key_for(words), notes], 3) for words in (_MEANINGS, _BRIEF_MEANINGS)]
        return first_that_fits(width, *choices)

    @cached_property
    def _name_width(self) -> int:
        """The width of the last name, which is the longest, and a space."""
        longest = len(self.programs[-1].name) if self.programs else 0
        return max(3, longest) + 1

    @cached_property
    def _right_edge(self) -> int:
        return self.width - len(_DIVIDER) - 1

    @cached_property
    def _longest_bar(self) -> int:
        """The pages that a bar must have room for."""
        return max((len(program.space) for program in self.programs), default=0) - _OVERRUN

    @cached_property
    def _totals(self) -> tuple[str, ...]:
        """The running totals that there is room for. They give way to a large working set."""
        room = self._right_edge - self._name_width - _FIGURES_WIDTH
        room -= max(_LEAST_BAR, self._longest_bar)
        return next((names for names in (_TOTALS, _TOTALS[:1]) if _width_of(names) <= room), ())

    @cached_property
    def _spare_width(self) -> int:
        """What the bar and the rate have between them."""
        figures = _HELD_WIDTH + _STATE_WIDTH + _width_of(self._totals)
        return self._right_edge - self._name_width - figures

    @cached_property
    def _rate_heading(self) -> str:
        has_room = self._spare_width - len(_RATE_HEADING) >= max(_ROOMY_BAR, self._longest_bar)
        return _RATE_HEADING if has_room else _BRIEF_RATE_HEADING

    @cached_property
    def _bar_width(self) -> int:
        return self._spare_width - len(self._rate_heading)

    @cached_property
    def _pages_per_mark(self) -> int:
        return max(1, ceil(self._longest_bar / self._bar_width))

    def _heading(self, machine: Machine) -> Line:
        has_controller = MACHINE_POLICIES[machine.settings.policy].controller is not None
        line = Line().at(self._name_width, "its space" if has_controller else "working set")
        line.right(self._name_width + self._bar_width + _HELD_WIDTH, "held/w")
        # The brief heading fills its column, so it needs a space before it.
        line.at(line.width + 1, self._rate_heading.removeprefix(" "), " state")
        line.right(self._right_edge, "  ".join(self._totals))
        return Line((line.text, STRONG))

    def _row(self, program: Program, state: str, is_selected: bool) -> Line:
        line = Line((program.name, hue(program.number - 1) + (CURSOR if is_selected else STRONG)))

        held = Line(f" {len(program.held)}/{len(program.space)}")
        bar_room = min(self._bar_width, self._bar_width + _HELD_WIDTH - held.width)
        line.at(self._name_width, _bar(program, state, self._pages_per_mark).cropped(bar_room))
        end = self._name_width + self._bar_width + _HELD_WIDTH
        line.right(end, held)

        rate = program.fault_rate
        if program.references and state != "inactive":
            style = BAD if rate > STARVED_FAULT_RATE else PLAIN
            line.right(end + len(self._rate_heading.rstrip()), (percent(rate).lstrip("<"), style))
        end += len(self._rate_heading)

        if len(state) >= _STATE_WIDTH:
            state = state.replace("queue", "q")
        line.at(end + 1, (state, GOOD if state == "running" else PLAIN))
        end += _STATE_WIDTH

        for name in self._totals:
            end += _width_of((name,))
            line.right(end, f" {getattr(program, name):,}")
        return line


def _width_of(headings: tuple[str, ...]) -> int:
    return sum(len(heading) + 2 for heading in headings)


def _bar(program: Program, state: str, pages_per_mark: int) -> Line:
    held = program.held.keys()
    needed = program.space.keys()
    # A page that has been fetched is needed, though it joins the working set only when used.
    fetched = set() if program.pinned is None else held & {program.pinned}
    arriving: set[Page] = set()
    if state == "loading":
        arriving = fetched
    elif state == "swap in":
        arriving = set(held)
    present = ((held & needed) | fetched) - arriving
    colour = hue(program.number - 1)
    line = Line()
    for glyph, pages, style in (
        (_IN_MEMORY, len(present), colour),
        (_ARRIVING, len(arriving), STRONG),
        (_OUT, len(needed - held), PLAIN),
        (_SPARE, len(held) - len(present) - len(arriving), colour),
    ):
        line.add(glyph * ceil(pages / pages_per_mark), style)
    return line
