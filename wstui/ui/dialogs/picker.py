"""A list to pick from, narrowed by typing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from wstui.render.layout import rule
from wstui.render.line import Line, padded, wrap
from wstui.render.theme import CURSOR, KEY, PLAIN, STRONG
from wstui.ui.dialogs.prompt import BoxDialog
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Command
from wstui.ui.session import Session

_PAGE = 10
_FIRST_ROW = 3


@dataclass(frozen=True)
class Choice:
    name: str
    # Beside the name; and, for the highlighted choice, under the list.
    about: str
    take: Callable[[], object]
    detail: str = ""


class Picker(BoxDialog):
    def __init__(
        self, session: Session, title: str, choices: Sequence[Choice], current: str = ""
    ) -> None:
        super().__init__(session)
        self.title, self._choices = title, choices
        self.index = next((i for i, choice in enumerate(choices) if choice.name == current), 0)
        # The matches on show, and the screen row of the first of them.
        self._rows, self._y = range(0), _FIRST_ROW

    def matches(self) -> list[Choice]:
        text = self.box.text.strip().lower()
        found = [
            choice
            for choice in self._choices
            if all(word in f"{choice.name} {choice.about}".lower() for word in text.split())
        ]
        return sorted(found, key=lambda c: (c.name.lower() != text, text not in c.name.lower()))

    @property
    def highlighted(self) -> Choice | None:
        matches = self.matches()
        return matches[min(self.index, len(matches) - 1)] if matches else None

    def commands(self) -> Sequence[Command]:
        return [
            Command(("up",), "previous", partial(self.move, -1), "choose"),
            Command(("down",), "next", partial(self.move, 1), "choose"),
            Command(("pageup",), "previous page", partial(self.move, -_PAGE)),
            Command(("pagedown",), "next page", partial(self.move, _PAGE)),
            Command(("enter",), "accept", self.enter, "accept"),
            Command(("escape",), "cancel", self.close, "cancel"),
        ]

    def move(self, rows: int) -> None:
        self.index = max(0, min(self.index + rows, len(self.matches()) - 1))

    def type(self, key: str) -> bool:
        before = self.box.text
        taken = super().type(key)
        if self.box.text != before:
            self.index = 0
        return taken

    def paste(self, text: str) -> None:
        super().paste(text)
        self.index = 0

    def click(self, x: int, y: int) -> bool:
        if 0 <= y - self._y < len(self._rows):
            self.index = self._rows[y - self._y]
            self.enter()
        return True

    def enter(self) -> None:
        if choice := self.highlighted:
            self.close()
            self.session.attempt(choice.take)

    def nothing(self) -> Line:
        return Line("  Nothing here matches.")

    def beneath(self, width: int, height: int) -> list[Line]:
        """What goes under the list."""
        if not any(choice.detail for choice in self._choices):
            return []
        detail = wrap(width, self.highlighted.detail if self.highlighted else "")
        return [rule(width), *padded(detail, 3)[:3]]

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        beneath, matches = self.beneath(width, height), self.matches()
        # A short list sits under the view, as the settings do. A long one takes its place.
        short = 0 < len(self._choices) <= height * 2 // 5 - 2 - len(beneath)
        under = short and chrome.title is None and chrome.sheet is None
        end = height - 1 - len(beneath)
        self._y = end - len(self._choices) if under else _FIRST_ROW
        room = max(1, end - self._y)
        index = min(self.index, max(0, len(matches) - 1))
        top = max(0, min(index - room // 2, len(matches) - room))
        self._rows = range(top, min(len(matches), top + room))
        column = min(
            width * 2 // 3, max((Line(choice.name).width for choice in matches), default=0)
        )
        rows = [_row(matches[i], i == index, column, width) for i in self._rows]
        place = f"  {index + 1} of {len(matches)}" if len(matches) > room else ""
        box = self.box_line(width) if self.box.text else self.box_line(width).add(" type to search")
        lines = [rule(width, self.title + place), box, *padded(rows or [self.nothing()], room)]
        if under:
            return replace(chrome, panel=[*lines, *beneath])
        return replace(chrome, sheet=lines, panel=beneath)


def _row(choice: Choice, highlighted: bool, column: int, width: int) -> Line:
    name = Line((choice.name, CURSOR if highlighted else STRONG))
    line = Line(
        ("▶ ", KEY) if highlighted else "  ", name.cropped(column if choice.about else width)
    )
    return line.at(column + 4, (choice.about, PLAIN)).cropped(width)
