"""The answer that exams mark: a frames-by-time table, filled in one column at a time.

A column is its pages, in any order. `=` repeats the column before, and several columns may be
given at once with semicolons between them. The rules are in `wstui.course.frame_table`.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import cast

from wstui.course.answers import read_pages
from wstui.course.frame_table import MOST_COLUMNS, FrameTable
from wstui.course.question import AnswerType, Marked, Question
from wstui.course.values import Columns, Value
from wstui.policies.steps import PolicyStep
from wstui.render.glyphs import ABSENT
from wstui.render.line import Line, flowed, joined, key_for
from wstui.render.theme import BAD, CURSOR, FAINT, PLAIN, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.text import count, join_words, printable
from wstui.views.policies import cells
from wstui.views.registry import view_named

_SAME = "="
_WORDS_FOR_SAME = ("same", "hit", "no change", "unchanged")
_GUTTER = len("reference ")
# How many references are kept in sight after the column that is being filled in.
_LOOK_AHEAD = 8
_LONGEST_NAME = 10
_MEANINGS = {cells.BIT: "use bit set", cells.HAND: "hand", cells.DIRTY: "dirty"}


class FrameTableAnswer(AnswerType[list[list[str]]]):
    name = "table"
    step_fields = ()
    quantity = "contents"
    asked_columns = MOST_COLUMNS
    in_parts = True

    def accepts(self, value: Value) -> bool:
        return isinstance(value, frozenset)

    def check_scene(self, scene: Scene) -> None:
        if view_named(scene.view).policy_on_show(scene) is None:
            raise InputError('a table is filled in with view = "policies"')

    def prepare(self, question: Question, cache: ResultCache) -> Question:
        table = FrameTable.for_scene(question.scene, cache)
        faults = count(sum(step.fault for step in table.to_do), "fault")
        explanation = f"Those columns have {faults}." if table.done else f"That makes {faults}."
        question = replace(question, clues=question.clues[:1], explanation=explanation)
        return _asking_for(table, replace(question, slips=(), also_right=()))

    def parse(self, question: Question, text: str) -> list[list[str]]:
        table = _table_of(question)
        parts = re.split("[;|]", text.strip().rstrip(";|"))
        if len(parts) > len(table.to_do):
            raise InputError(f"The table has only {count(len(table.to_do), 'column')} left.")
        columns = [table.before]
        for part in parts:
            word = part.strip().casefold()
            is_page = word in map(str.casefold, question.pages)
            if word == _SAME or (word in _WORDS_FOR_SAME and not is_page):
                columns.append(columns[-1])
            else:
                columns.append(read_pages(_without_marks(part, question.pages), question.pages))
        return columns[1:]

    def mark(self, question: Question, given: list[list[str]]) -> Marked:
        """It stops at the first slip, and keeps the right columns that came before it."""
        table = _table_of(question)
        written = _written(given)
        for number, column in enumerate(given):
            if slip := table.slip_in(column):
                reply = f"Look at time {table.step.t}. {slip.reply}" if given[1:] else slip.reply
                rest = _asking_for(table, question) if number else None
                return Marked(False, written, reply, slip.name, rest=rest)
            table = table.filled(column)
        if table.to_do:
            return Marked(True, written, table.done[-1].reason, rest=_asking_for(table, question))
        if not table.own_victims:
            return Marked(True, written, question.explanation)
        faults = count(table.done[-1].totals.faults, "fault")
        note = (
            f"Your table had {faults}. The one now on show chooses differently between equally "
            "good victims, and both are correct."
        )
        return Marked(True, written, note)

    def solution(self, question: Question) -> str:
        table = _table_of(question)
        return _written([table.column(step) for step in table.to_do])

    def short_solution(self, question: Question) -> str:
        table = _table_of(question)
        return " ".join(table.column(table.step))

    def instructions(self, question: Question) -> str:
        return (
            "For each time, type the pages that are in memory after its reference. "
            f"Type {_SAME} if they do not change."
        )

    def placeholder(self, question: Question) -> str:
        return f"type the pages now in memory, or {_SAME} for no change"

    def can_start_with(self, question: Question, key: str) -> bool:
        return any(page[:1].upper() == key for page in question.pages)

    def echo(self, text: str, marked: Marked) -> str:
        return "the table is complete"

    def picture(self, question: Question, typed: str, width: int) -> list[Line]:
        column: list[str] = []
        with suppress(InputError):
            column = self.parse(question, typed)[0]
        return _draw(_table_of(question), column, width)

    def describe_part(self, question: Question) -> str:
        table = _table_of(question)
        if not table.before:
            return "Memory is empty."
        words = f"Memory holds {join_words(table.before)}."
        if table.done and table.replay.policy.shows_use_bits:
            words += "".join(f" Page {page}: {note}." for page, note in _notes_by_frame(table))
        if table.done and (hand := table.done[-1].hand) is not None:
            words += f" The hand is at frame {hand + 1}."
        return words


def _without_marks(text: str, pages: Sequence[str]) -> str:
    """A learner may copy the table's marks for a use bit and the hand, which are not asked for."""
    for mark in (cells.BIT, cells.HAND, ">"):
        if not any(mark in page for page in pages):
            text = text.replace(mark, " ")
    return text


def _table_of(question: Question) -> FrameTable:
    return cast(FrameTable, question.context)


def _written(columns: list[list[str]]) -> str:
    return "; ".join(map(" ".join, columns))


def _asking_for(table: FrameTable, question: Question) -> Question:
    """The question about the columns that the table still lacks."""
    step = table.step
    answer: Columns = tuple(frozenset(table.column(later)) for later in table.to_do)
    verb = "writes to" if step.write else "uses"
    return replace(
        question,
        scene=replace(question.scene, asked=len(table.to_do)),
        answer=answer,
        context=table,
        part=f"Time {step.t} {verb} page {printable(table.trace.labels[step.page])}",
    )


def _draw(table: FrameTable, typed: list[str], width: int) -> list[Line]:
    """The columns so far, what has been typed of the next, and the references still to come."""
    trace = table.trace
    now = table.step.t
    earliest = table.done[0].t if table.done else now
    nearby = range(earliest, min(len(trace), now + width) + 1)
    references = {t: _reference(table, t) for t in nearby}
    glyphs = cells.glyphs_of(table.replay.policy, trace.writes is not None)
    # A cell has room for one mark before its page, and for two after it.
    body = 1 + max(len(str(nearby[-1])), *(Line(name).width for name in references.values()))
    pitch = body + 1 + (cells.DIRTY in glyphs)
    fitting = (width - _GUTTER) // pitch
    last = min(nearby[-1], max(now + min(_LOOK_AHEAD, fitting // 2), earliest + fitting - 1))
    times = range(max(earliest, last - fitting + 1), last + 1)

    heading = [Line("time"), Line("reference")]
    rows = [Line(f"frame {number + 1}") for number in range(table.frames)]
    faults = Line("fault")
    for t in times:
        end = _GUTTER + (t - times[0]) * pitch + body
        heading[0].right(end, (str(t), STRONG if t == now else PLAIN))
        heading[1].right(end, (references[t], CURSOR if t == now else STRONG))
        if t < now:
            _add_column(table, table.done[t - earliest], rows, faults, end)
        elif t == now:
            for number, row in enumerate(rows):
                row.right(end, (_short(typed[number]) if typed[number:] else "?", CURSOR))
    title = Line((table.replay.policy.described(table.replay.settings), STRONG), " ")
    meanings = {glyph: _MEANINGS[glyph] for glyph in glyphs}
    if "period" in table.replay.policy.takes:
        meanings[cells.TICK] = "tick"
    key = joined(key_for(meanings))
    title.add("─" * max(1, width - title.width - key.width - 1), FAINT).extend(" ", key)
    lines = [title, *heading, *rows, faults, *_notes(table, width), Line()]
    return [line.cropped(width) for line in lines]


def _short(label: str) -> str:
    return printable(label)[-_LONGEST_NAME:]


def _reference(table: FrameTable, t: int) -> str:
    trace = table.trace
    is_write = trace.writes is not None and trace.writes[t - 1]
    return _short(trace.labels[trace.references[t - 1]]) + ("w" if is_write else "")


def _add_column(
    table: FrameTable, step: PolicyStep, rows: list[Line], faults: Line, end: int
) -> None:
    for number, row in enumerate(rows):
        page = step.slots[number] if number < len(step.slots) else None
        before, after = cells.marks(step, number, page, stacked=False)
        # The fault row says enough, and in ASCII the mark of a new page looks like a use bit.
        before = before if before == cells.HAND else ""
        if page is None:
            row.right(end, before, (ABSENT, FAINT))
        else:
            row.right(end, (before + _short(table.trace.labels[page]), hue(page)))
            row.add(after, hue(page))
    if step.fault:
        faults.right(end, (cells.FAULT, BAD))
    if step.ticked:
        faults.at(end, (cells.TICK, FAINT))


def _notes(table: FrameTable, width: int) -> list[Line]:
    """Rows for what no mark shows, such as aging's counters, if the policy has any."""
    if not (table.replay.policy.shows_use_bits and table.replay.policy.prints_notes):
        return []
    notes = _notes_by_frame(table) if table.done else []
    return flowed([Line((f"page {page}: ", STRONG), note) for page, note in notes], width)


def _notes_by_frame(table: FrameTable) -> list[tuple[str, str]]:
    """Each page with its note. The notes' own order would give the next victim away."""
    last = table.done[-1]
    pages = [page for page in last.slots if page is not None]
    return [(_short(table.trace.labels[page]), last.notes[page]) for page in pages]
