"""The programs, a row each: how much of its working set is in memory, and what it is doing."""

from dataclasses import dataclass
from functools import cached_property

from wstui.machine import status
from wstui.machine.machine import Machine
from wstui.machine.program import Program
from wstui.render.glyphs import key_names
from wstui.render.line import Line, first_that_fits, joined, key_for
from wstui.render.numbers import percent
from wstui.render.theme import BAD, CURSOR, FAINT, GOOD, KEY, PLAIN, STRONG, hue

IN_MEMORY, OUT, ARRIVING, SPARE = "■", "·", ">", "o"
# The width of a column. In a wider one, a program's figures would be far from its bar.
_NARROWEST, _WIDEST = 37, 100
_FIGURES = len(" 11/13 100% queue 14")
_TOTALS = ("references", "faults")
# A working set may overrun its bar by this many pages before anything moves to make room.
_OVERRUN = 2


@dataclass(frozen=True)
class Roster:
    """Where each program goes: down the first column and then the next, from place `first`."""

    programs: list[Program]
    columns: int
    rows: int
    first: int
    width: int  # of one column, with the rule before the next

    @classmethod
    def fitted(cls, machine: Machine, selected: int, width: int, most_rows: int) -> "Roster":
        programs = list(machine.programs.values())
        columns = max(1, min(-(-len(programs) // most_rows), (width + 2) // (_NARROWEST + 2)))
        rows = max(1, min(most_rows, -(-len(programs) // columns)))
        # Scroll by whole columns, no further than it takes to show the selected program.
        column = max(0, min(selected, len(programs) - 1)) // rows
        first = max(0, column - columns + 1) * rows
        return cls(programs, columns, rows, first, min(_WIDEST, (width + 2) // columns))

    @property
    def shown(self) -> list[Program]:
        return self.programs[self.first : self.first + self.columns * self.rows]

    @property
    def name(self) -> int:
        """The width of the widest name, and a space."""
        return max([3, *(len(program.name) for program in self.programs[-1:])]) + 1

    @cached_property
    def largest(self) -> int:
        return max((len(program.space) for program in self.programs), default=0)

    @cached_property
    def totals(self) -> tuple[str, ...]:
        """The running totals that there is room for. They give way to a large working set."""
        room = self.width - 3 - self.name - _FIGURES - max(12, self.largest - _OVERRUN)
        return next((names for names in (_TOTALS, _TOTALS[:1]) if _span(names) <= room), ())

    @property
    def bar(self) -> int:
        return self.width - 3 - self.name - _FIGURES - _span(self.totals)

    @property
    def unit(self) -> int:
        """Pages to a mark."""
        return max(1, -(-(self.largest - _OVERRUN) // self.bar))

    def place_at(self, x: int, row: int) -> int | None:
        place = self.first + min(x // self.width, self.columns - 1) * self.rows + row
        return place if 0 <= row < self.rows and place < len(self.programs) else None

    def draw(self, machine: Machine, selected: Program | None) -> list[Line]:
        """A heading, and then the rows."""
        states, unit = status.states(machine), self.unit
        lines = [Line() for _ in range(self.rows + 1)]
        for column in range(self.columns):
            members = self.shown[column * self.rows : (column + 1) * self.rows]
            cells = [self._row(one, states[one.number], one is selected, unit) for one in members]
            cells = [self._heading(machine), *cells] + [Line()] * (self.rows - len(cells))
            for line, cell in zip(lines, cells, strict=True):
                if column:
                    line.at(column * self.width - 2, ("│ ", FAINT))
                line.extend(cell.cropped(self.width - 2))
        return lines

    def _heading(self, machine: Machine) -> Line:
        what = "its space" if machine.settings.policy.startswith("adaptive") else "working set"
        line = (
            Line().at(self.name, what).right(self.name + self.bar + 6, "held/w").add(" fault state")
        )
        return line.right(self.width - 3, "  ".join(self.totals))

    def _row(self, program: Program, state: str, selected: bool, unit: int) -> Line:
        colour, end = hue(program.number - 1), self.name + self.bar
        line = Line((program.name, colour + (CURSOR if selected else STRONG)))
        held = Line(f" {len(program.held)}/{len(program.space)}")
        room = min(self.bar, self.bar + 6 - held.width)
        line.at(self.name, _bar(program, state, unit, room)).right(end + 6, held)
        rate = program.fault_rate
        line.right(
            end + 11,
            (
                percent(rate).lstrip("<") if program.references and state != "inactive" else "",
                BAD if rate > 0.1 else PLAIN,
            ),
        )
        if len(state) > 8:
            state = state.replace("queue", "q")
        line.at(end + 12, (state, GOOD if state == "running" else PLAIN))
        end += _FIGURES
        for name in self.totals:
            end += len(name) + 2
            line.right(end, f" {getattr(program, name):,}")
        return line

    def key(self, width: int) -> Line:
        meanings = {
            IN_MEMORY: "in memory",
            OUT: "needed but out",
            ARRIVING: "arriving",
            SPARE: "held, not needed",
        }
        brief = {IN_MEMORY: "in", OUT: "out", ARRIVING: "arriving", SPARE: "spare"}
        tail = Line(f"a mark is {self.unit} pages  " * (self.unit > 1))
        if len(self.shown) < len(self.programs):
            span = f" {self.first + 1}-{self.first + len(self.shown)} of {len(self.programs)}"
            tail.extend((key_names("↑ ↓"), KEY), span)
        choices = [joined([*key_for(words), tail], 3) for words in (meanings, brief)]
        return first_that_fits(width, *choices)


def _span(names: tuple[str, ...]) -> int:
    return sum(len(name) + 2 for name in names)


def _bar(program: Program, state: str, unit: int, room: int) -> Line:
    held, space = program.held.keys(), program.space.keys()
    arriving = {"loading": {program.pinned} & held, "swap in": held}.get(state, set())
    # A page that has been fetched is needed, though it joins the working set only when used.
    present = len((held & space | {program.pinned} & held) - arriving)
    counts = (present, len(arriving), len(space - held), len(held) - present - len(arriving))
    colour, line = hue(program.number - 1), Line()
    styles = (colour, STRONG, PLAIN, colour)
    for glyph, pages, style in zip((IN_MEMORY, ARRIVING, OUT, SPARE), counts, styles, strict=True):
        line.add(glyph * -(-pages // unit), style)
    return line.cropped(room)
