"""Answers that are made of pages: a set, one page, or a set for each of some columns."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import cast

from wstui.course.answers import read_columns, read_pages
from wstui.course.question import (
    DUPLICATES,
    AnswerInput,
    AnswerType,
    InputCommand,
    Marked,
    Question,
)
from wstui.course.values import Columns, Pages, Value, in_order, show
from wstui.render.line import Line
from wstui.render.theme import KEY
from wstui.state.scene import Mark, Scene
from wstui.util.errors import InputError
from wstui.util.text import count, join_words
from wstui.views.registry import view_named

_MOST_PAGES_NAMED = 4


def describe_difference(given: Pages, wanted: Pages) -> str:
    """Name the pages that do not belong. Those left out are only counted, to keep the answer."""
    extra = in_order(given - wanted)
    lacking = len(wanted - given)
    left_out = f"have left out {count(lacking, 'page')}."
    if not extra:
        return f"You {left_out}"
    named = join_words(extra, most=_MOST_PAGES_NAMED)
    wrong = f"Page {named} does not belong" if len(extra) == 1 else f"Pages {named} do not belong"
    return f"{wrong}, and you {left_out}" if lacking else f"{wrong}."


class PageSet(AnswerType[list[str]]):
    """Any number of pages, in any order: `1 2 6`."""

    name = "set"
    asked_columns = 1
    self_explanatory = True

    def accepts(self, value: Value) -> bool:
        return isinstance(value, frozenset)

    def parse(self, question: Question, text: str) -> list[str]:
        return read_pages(text, question.pages)

    def mark(self, question: Question, given: list[str]) -> Marked:
        repeated = in_order(page for page, times in Counter(given).items() if times > 1)
        if repeated:
            return self._mark_duplicates(question, given, repeated[0])
        pages = frozenset(given)
        if known := self.recognise(question, pages):
            return known
        wanted = cast(Pages, question.answer)
        extra = in_order(pages - wanted) if question.scene.asked else []
        marks = tuple(Mark(question.scene.t, page) for page in extra)
        return Marked(False, self.format(pages), self.reply(pages, wanted), marks=marks)

    def _mark_duplicates(self, question: Question, given: list[str], repeated: str) -> Marked:
        marks = next((slip.marks for slip in question.slips if slip.name == DUPLICATES), ())
        reply = f"You counted duplicates. Give page {repeated} only once, however often it is used."
        written = "{" + " ".join(in_order(given)) + "}"
        return Marked(False, written, reply, DUPLICATES, marks)

    def reply(self, given: Pages, wanted: Pages) -> str:
        """What to say to a wrong answer that is none of the known slips."""
        return describe_difference(given, wanted)

    def instructions(self, question: Question) -> str:
        return "Type the pages, with spaces between them."

    def can_start_with(self, question: Question, key: str) -> bool:
        return any(page[:1].upper() == key for page in question.pages)


class OnePage(PageSet):
    """A single page, such as a victim. Unlike `PageSet`, it tells the learner there is just one."""

    name = "page"

    def accepts(self, value: Value) -> bool:
        return isinstance(value, frozenset) and len(value) == 1

    def reply(self, given: Pages, wanted: Pages) -> str:
        if len(given) != 1:
            return "Name one page."
        (page,) = given
        return f"It is not page {page}."

    def instructions(self, question: Question) -> str:
        return "Type one page."

    def display(self, formatted: str) -> str:
        """One page needs no braces."""
        return formatted[1:-1] if re.fullmatch(r"\{\S+\}", formatted) else formatted


def _asked_times(scene: Scene) -> range:
    return range(max(1, scene.t - scene.asked + 1), scene.t + 1)


class GridCells(AnswerType[Columns]):
    """The hidden columns of the Step view's grid: filled in on screen, or typed as `1 2; 1 2 6`."""

    name = "cells"
    step_fields = ("answer", "wrong")
    asked_columns = 1
    needs_whole_grid = True

    def accepts(self, value: Value) -> bool:
        return isinstance(value, tuple)

    def check_scene(self, scene: Scene) -> None:
        if not view_named(scene.view).has_grid or not scene.asked:
            raise InputError("cells are filled in the Step view, with asked of 1 or more")

    def parse(self, question: Question, text: str) -> Columns:
        columns = len(cast(Columns, question.answer))
        return tuple(map(frozenset, read_columns(text, question.pages, columns)))

    def mark(self, question: Question, given: Columns) -> Marked:
        """A wrong answer is told about its first wrong column."""
        if known := self.recognise(question, given):
            return known
        wanted = cast(Columns, question.answer)
        column = next(column for column, pages in enumerate(given) if pages != wanted[column])
        t = question.scene.t - len(wanted) + 1 + column
        extra = in_order(given[column] - wanted[column])
        marks = tuple(Mark(t, page) for page in extra) if extra else (Mark(t),)
        reply = f"Look at time {t}. {describe_difference(given[column], wanted[column])}"
        return Marked(False, self.format(given), reply, marks=marks)

    def instructions(self, question: Question) -> str:
        times = join_words([str(t) for t in _asked_times(question.scene)])
        return f"Type the set for each time, {times}, with a semicolon between sets."

    def make_input(self, question: Question) -> AnswerInput:
        return GridCursor(_asked_times(question.scene), question.pages)


class GridCursor(AnswerInput):
    """A cursor that fills and clears cells. The view draws both, from `marks`."""

    def __init__(self, times: range, pages: Sequence[str]) -> None:
        self._times = times
        self._pages = pages
        self._column = 0
        self._row = 0
        self._filled: set[tuple[int, str]] = set()

    @property
    def text(self) -> str:
        return show(tuple(self._filled_at(t) for t in self._times))

    def _filled_at(self, t: int) -> Pages:
        return frozenset(page for page in self._pages if (t, page) in self._filled)

    @property
    def _cell(self) -> tuple[int, str]:
        return self._times[self._column], self._pages[self._row]

    def commands(self) -> Sequence[InputCommand]:
        return [
            InputCommand(("left",), "cursor left", partial(self._move, -1, 0), "move"),
            InputCommand(("right",), "cursor right", partial(self._move, 1, 0), "move"),
            InputCommand(("up",), "cursor up", partial(self._move, 0, -1), "move"),
            InputCommand(("down",), "cursor down", partial(self._move, 0, 1), "move"),
            InputCommand(("space", "x"), "fill or clear the cell", self._toggle, "fill"),
        ]

    def _move(self, columns: int, rows: int) -> None:
        self._column = max(0, min(self._column + columns, len(self._times) - 1))
        self._row = max(0, min(self._row + rows, len(self._pages) - 1))

    def _toggle(self) -> None:
        self._filled ^= {self._cell}

    def marks(self) -> tuple[Mark, ...]:
        filled = (Mark(t, page, "filled") for t, page in sorted(self._filled))
        return (*filled, Mark(*self._cell, "cursor"))

    def lines(self, width: int) -> list[Line]:
        t, page = self._cell
        position = Line(f"page {page} at time {t}")
        answer = Line(("> ", KEY), self.text).cropped(width - position.width - 2)
        return [answer.right(width, position)]
