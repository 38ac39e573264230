"""How each kind of question takes its answer. Every entry gives text that `mark` can read."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial

from wstui.course.question import LETTERS, Question
from wstui.course.values import show
from wstui.render.line import Line, beside, wrap
from wstui.render.theme import CURSOR, KEY, PLAIN
from wstui.state.scene import Mark
from wstui.ui.overlay import Command
from wstui.ui.widgets.text_input import TextInput


class Entry(ABC):
    def __init__(self, question: Question) -> None:
        self.question = question

    @property
    @abstractmethod
    def text(self) -> str:
        """The answer so far."""

    @abstractmethod
    def lines(self, width: int) -> list[Line]:
        """What goes under the prompt."""

    def commands(self) -> Sequence[Command]:
        return ()

    def wants(self, key: str) -> bool:
        """Whether a printable key is part of an answer just now, rather than a command."""
        return False

    def type(self, key: str) -> bool:
        return False

    def paste(self, text: str) -> None:
        """Take pasted text, if there is a box for it."""
        return

    def marks(self) -> tuple[Mark, ...]:
        return ()

    def refused(self) -> None:
        """The answer was wrong, and another is wanted."""
        return


class Typed(Entry):
    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self.box = TextInput()

    @property
    def text(self) -> str:
        return self.box.text

    def lines(self, width: int) -> list[Line]:
        line = Line(("> ", KEY), self.box.line(width - 2))
        return [line if self.text else line.add(f"  type {self._example}")]

    @property
    def _example(self) -> str:
        if self.question.kind == "set":
            return "one page" if self.question.one_page else "pages, with spaces between them"
        whole = isinstance(self.question.answer, int)
        return "a number" if whole else "a number, a fraction or a percentage"

    def wants(self, key: str) -> bool:
        begins_a_page = any(page[:1].upper() == key for page in self.question.pages)
        typing = bool(self.text) and not self.box.selected
        return typing or (self.question.kind == "set" and begins_a_page)

    def type(self, key: str) -> bool:
        return self.box.press(key)

    def paste(self, text: str) -> None:
        self.box.insert(text)

    def refused(self) -> None:
        self.box.selected = True


class Chosen(Entry):
    index: int | None = None

    @property
    def text(self) -> str:
        return "" if self.index is None else LETTERS[self.index]

    def commands(self) -> Sequence[Command]:
        letters = LETTERS[: len(self.question.choices)]
        return [
            Command(("up", "left"), "previous option", partial(self._move, -1), "choose"),
            Command(("down", "right"), "next option", partial(self._move, 1), "choose"),
            *(
                Command((letter, letter.upper()), f"option {letter}", partial(self._pick, index))
                for index, letter in enumerate(letters)
            ),
        ]

    def type(self, key: str) -> bool:
        spelled = {choice[0]: i for i, choice in enumerate(self.question.choices)}
        if self.question.choices != (show(True), show(False)) or key not in spelled:
            return False
        self._pick(spelled[key])
        return True

    def _move(self, rows: int) -> None:
        start = -(rows > 0) if self.index is None else self.index
        self.index = (start + rows) % len(self.question.choices)

    def _pick(self, index: int) -> None:
        self.index = index

    def lines(self, width: int) -> list[Line]:
        """On one row if they fit."""
        names, texts = [], []
        for index, choice in enumerate(self.question.choices):
            here = index == self.index
            names.append(Line(("▶ " if here else "  ", KEY), (f"{LETTERS[index]})", KEY), " "))
            texts.append(Line((choice, CURSOR if here else PLAIN)))
        options = list(zip(names, texts, strict=True))
        row = Line(*(Line(name, text, "  ") for name, text in options))
        if row.width <= width + 2:
            return [Line(*(Line(name, text, "  ") for name, text in options[:-1]), *options[-1])]
        return [
            line
            for name, text in options
            for line in beside([name], name.width, wrap(width - name.width, text))
        ]


class Filled(Entry):
    """A cursor over the asked columns of the grid."""

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        scene = question.scene
        self._times = range(max(1, scene.t - scene.asked + 1), scene.t + 1)
        self._column = self._row = 0
        self._filled: set[tuple[int, str]] = set()

    @property
    def text(self) -> str:
        return show(tuple(frozenset(p for at, p in self._filled if at == t) for t in self._times))

    @property
    def _cell(self) -> tuple[int, str]:
        return self._times[self._column], self.question.pages[self._row]

    def commands(self) -> Sequence[Command]:
        return [
            Command(("left",), "cursor left", partial(self._move, -1, 0), "move"),
            Command(("right",), "cursor right", partial(self._move, 1, 0), "move"),
            Command(("up",), "cursor up", partial(self._move, 0, -1), "move"),
            Command(("down",), "cursor down", partial(self._move, 0, 1), "move"),
            Command(("space", "x"), "fill or clear the cell", self._toggle, "fill"),
        ]

    def _move(self, columns: int, rows: int) -> None:
        self._column = max(0, min(self._column + columns, len(self._times) - 1))
        self._row = max(0, min(self._row + rows, len(self.question.pages) - 1))

    def _toggle(self) -> None:
        self._filled ^= {self._cell}

    def marks(self) -> tuple[Mark, ...]:
        filled = (Mark(t, page, "filled") for t, page in sorted(self._filled))
        return (*filled, Mark(*self._cell, "cursor"))

    def lines(self, width: int) -> list[Line]:
        t, page = self._cell
        where = Line(f"page {page} at time {t}")
        return [Line(("> ", KEY), self.text).cropped(width - where.width - 2).right(width, where)]


_ENTRIES: dict[str, Callable[[Question], Entry]] = {
    "set": Typed,
    "number": Typed,
    "choice": Chosen,
    "cells": Filled,
}


def entry_for(question: Question) -> Entry:
    return _ENTRIES[question.kind](question)
