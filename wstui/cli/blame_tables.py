"""What `wstui blame` prints, for one recording or for two."""

import argparse
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import NamedTuple, TypeAlias

from wstui.cli.output import text_width
from wstui.model.blame import Blame, LineFaults
from wstui.model.program import SourceFile
from wstui.model.trace import Trace
from wstui.render.line import Line
from wstui.render.table import Cell, Table, cell_widths, columns_of
from wstui.util.text import count

# A file's name and a line's number.
Place: TypeAlias = tuple[str | None, int | None]

_LEAST_SOURCE_WIDTH = 20
_COLUMN_GAP = 2


class _Row(NamedTuple):
    name: str
    # One count for each recording.
    faults: tuple[int, ...]
    text: str = ""


def record(blame: Blame) -> dict[str, object]:
    return {
        "faults": blame.faults,
        "variables": [row._asdict() for row in blame.variables],
        "lines": [
            {"file": row.file, "line": row.line, "faults": row.faults} for row in blame.lines
        ],
    }


def table(blame: Blame, policy: str, arguments: argparse.Namespace) -> Table:
    variables = [_Row(row.name, (row.faults,)) for row in blame.variables]
    lines = [_Row(row.place, (row.faults,), row.text) for row in blame.lines]
    groups: list[list[list[Cell]]] = [
        [
            [row.name, *row.faults, f"{row.faults[0] / blame.faults:.0%}".rjust(5), row.text]
            for row in _worst(rows, noun, arguments.top)
        ]
        for rows, noun in ((variables, "variable"), (lines, "line"))
    ]
    title = f"{policy}: {count(blame.faults, 'fault')}, by variable and then by line"
    return _table(["where", "faults", "share", "source"], groups, title, arguments)


@dataclass(frozen=True)
class Changes:
    """Two recordings side by side, with the largest change first."""

    before: Blame
    after: Blame
    # Each has the faults before and after.
    variables: Sequence[tuple[str, int, int]]
    lines: Sequence[tuple[LineFaults, int, int]]

    @classmethod
    def between(cls, before: Blame, after: Blame, first: Trace, second: Trace) -> "Changes":
        old_variables = Counter(dict(before.variables))
        new_variables = Counter(dict(after.variables))
        variables = [
            (name, old_variables[name], new_variables[name])
            for name in {**old_variables, **new_variables}
        ]
        moved = _moved_lines(first, second)
        unpaired = {(row.file, row.line): row for row in after.lines}
        lines = []
        for old in before.lines:
            new = unpaired.pop(moved.get((old.file, old.line), ("", 0)), None)
            lines.append((new or old, old.faults, new.faults if new else 0))
        lines += [(row, 0, row.faults) for row in unpaired.values()]
        variables.sort(key=_largest_change_first)
        lines.sort(key=_largest_change_first)
        return cls(before, after, variables, lines)

    def record(self) -> dict[str, object]:
        """The fields of one recording describe the second. Each `faults` gains two neighbours."""

        def counts(before: int, after: int) -> dict[str, int]:
            return {"faults": after, "before": before, "change": after - before}

        return {
            **counts(self.before.faults, self.after.faults),
            "variables": [{"name": name, **counts(old, new)} for name, old, new in self.variables],
            "lines": [
                {"file": row.file, "line": row.line, **counts(old, new)}
                for row, old, new in self.lines
            ],
        }

    def table(self, names: tuple[str, str], policy: str, arguments: argparse.Namespace) -> Table:
        variables = [_Row(name, (old, new)) for name, old, new in self.variables]
        lines = [_Row(row.place, (old, new), row.text) for row, old, new in self.lines]
        groups: list[list[list[Cell]]] = [
            [
                [row.name, *row.faults, row.faults[1] - row.faults[0], row.text]
                for row in _worst(rows, noun, arguments.top)
            ]
            for rows, noun in ((variables, "variable"), (lines, "line"))
        ]
        title = (
            f"{policy}: {count(self.before.faults, 'fault')} before ({names[0]}), "
            f"and {self.after.faults:,} after ({names[1]})"
        )
        return _table(["where", "before", "after", "change", "source"], groups, title, arguments)


def _largest_change_first(row: tuple[object, int, int]) -> tuple[int, int]:
    _, before, after = row
    return -abs(after - before), -after


def _moved_lines(first: Trace, second: Trace) -> dict[Place, Place]:
    """Where each line of the first program is in the second. An edit moves the lines below it."""
    moved: dict[Place, Place] = {(None, None): (None, None)}
    if not (first.origins and second.origins):
        return moved
    old_program = first.origins.program
    new_files = second.origins.program.files
    by_name = {file.name: file for file in new_files}
    for index, old in enumerate(old_program.files):
        # A fixed program is often saved under a new name.
        new = by_name.get(old.name) or (new_files[0] if new_files and index == 0 else None)
        if new and old.lines and new.lines:
            moved |= _same_lines(old, new)
        elif new and new.name == old.name:
            places = [(old.name, line.number) for line in old_program.lines if line.file == index]
            moved |= {place: place for place in places}
    return moved


def _same_lines(old: SourceFile, new: SourceFile) -> dict[Place, Place]:
    """The lines that differ in no more than their indentation."""
    texts = [[line.strip() for line in file.lines] for file in (old, new)]
    return {
        (old.name, block.a + offset): (new.name, block.b + offset)
        for block in SequenceMatcher(None, texts[0], texts[1]).get_matching_blocks()
        for offset in range(1, block.size + 1)
    }


def _worst(rows: list[_Row], noun: str, most: int) -> list[_Row]:
    """The first rows, and one that adds up the rest."""
    rest = rows[most:]
    if len(rest) < 2:
        return rows
    sums = tuple(map(sum, zip(*(row.faults for row in rest), strict=True)))
    return [*rows[:most], _Row(count(len(rest), f"other {noun}"), sums)]


def _table(
    header: list[str], groups: list[list[list[Cell]]], title: str, arguments: argparse.Namespace
) -> Table:
    """The variables, a rule, and the lines. On a terminal the source is cut to fit."""
    rows = [row for group in groups for row in group]
    whole = Table(header, rows, title, rules=[len(groups[0])] if rows else [])
    taken = sum(width + _COLUMN_GAP for width in cell_widths(columns_of(whole))[:-1])
    for row in rows:
        row[-1] = str(row[-1]).strip()
        if arguments.format == "text":
            room = max(_LEAST_SOURCE_WIDTH, text_width() - taken)
            row[-1] = Line(str(row[-1])).cropped(room).text
    return whole
