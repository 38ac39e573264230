"""A list to pick from, with the arrows or the mouse. Typing narrows it.

session.push(Picker(session, "Export", [Choice("csv", "for a spreadsheet", save_csv)]))
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import partial

from wstui.render.layout import rule
from wstui.render.line import Line, padded, wrap
from wstui.render.theme import CURSOR, KEY, PLAIN, STRONG
from wstui.ui.commands import Command
from wstui.ui.dialogs.prompt import BoxDialog
from wstui.ui.frame import Chrome, ClickableLine
from wstui.ui.session import Session

_PAGE = 10
_DETAIL_ROWS = 3
# The rows that are not the list: the top line, the title, the box and the footer.
_OTHER_ROWS = 4
# How alike a mistyped word must be to a real one, from 0 to 1.
_LIKENESS = 0.75
# Nobody abbreviates a command to more characters than this.
_MAX_FUZZY_LENGTH = 60


@dataclass(frozen=True)
class Choice:
    name: str
    # Shown beside the name.
    about: str
    take: Callable[[], object]
    # Shown under the list while this choice is highlighted.
    detail: str = ""
    # More words by which it can be found. They are not shown.
    keywords: str = ""


class Picker(BoxDialog):
    def __init__(
        self, session: Session, title: str, choices: Sequence[Choice], current: str = ""
    ) -> None:
        super().__init__(session)
        self.title = title
        self._choices = choices
        self.index = next((i for i, choice in enumerate(choices) if choice.name == current), 0)

    def matches(self) -> list[Choice]:
        """The choices that contain every typed word, the closest first."""
        text = self.box.text.strip().lower()
        found = [
            choice
            for choice in self._choices
            if all(
                word in f"{choice.name} {choice.about} {choice.keywords}".lower()
                for word in text.split()
            )
        ]
        # Sorting is stable, so the last of these decides first.
        found.sort(key=lambda choice: text not in choice.name.lower())
        found.sort(key=lambda choice: choice.name.lower() != text)
        return found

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

    def scroll(self, rows: int) -> None:
        self.move(rows)

    def _click(self, index: int) -> None:
        self.index = index
        self.enter()

    def enter(self) -> None:
        if choice := self.highlighted:
            self.close()
            self.session.attempt(choice.take)

    def no_match_line(self) -> Line:
        return Line("  Nothing here matches.")

    def beneath(self, width: int, height: int) -> list[Line]:
        """What goes under the list."""
        if not any(choice.detail for choice in self._choices):
            return []
        detail = wrap(width, self.highlighted.detail if self.highlighted else "")
        return [rule(width), *padded(detail, _DETAIL_ROWS)[:_DETAIL_ROWS]]

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        beneath = self.beneath(width, height)
        # A short list sits under the view, as the settings do. A long one takes its place.
        short = 0 < len(self._choices) <= height * 2 // 5 - 2 - len(beneath)
        if short and chrome.title is None and chrome.sheet is None:
            return replace(chrome, panel=[*self._lines(width, len(self._choices)), *beneath])
        room = max(1, height - _OTHER_ROWS - len(beneath))
        return replace(chrome, sheet=self._lines(width, room), panel=beneath)

    def _lines(self, width: int, room: int) -> list[Line]:
        """The title, the box, and `room` rows of the list."""
        matches = self.matches()
        highlighted = min(self.index, max(0, len(matches) - 1))
        longest_name = max((Line(choice.name).width for choice in matches), default=0)
        name_width = min(width * 2 // 3, longest_name)
        rows: list[Line] = []
        for index in visible_rows(highlighted, len(matches), room):
            row = _row(matches[index], index == highlighted, name_width, width)
            rows.append(ClickableLine(row).on_click(partial(self._click, index)))
        title = self.title
        if len(matches) > room:
            title += f"  {highlighted + 1} of {len(matches)}"
        box = self.box_line(width)
        if not self.box.text:
            box.add(" type to search")
        return [rule(width, title), box, *padded(rows or [self.no_match_line()], room)]


class FuzzyPicker(Picker):
    """It also finds a name from some of its letters, or with a slip in its spelling."""

    def matches(self) -> list[Choice]:
        exact = super().matches()
        text = self.box.text.strip().lower()
        if len(text) > _MAX_FUZZY_LENGTH:
            return exact
        distances = {}
        for choice in self._choices:
            distance = _distance(text, choice.name)
            if distance is not None and choice not in exact:
                distances[choice] = distance
        return [*exact, *sorted(distances, key=distances.__getitem__)]


def _distance(text: str, name: str) -> int | None:
    """How far typed text is from a name: the lower the closer, and None if they are unrelated."""
    name_words = re.findall(r"\w+", name.lower())
    slips = [word for word in text.split() if word not in name.lower()]
    if all(get_close_matches(word, name_words, cutoff=_LIKENESS) for word in slips):
        return len(slips)
    return _jumps("".join(text.split()), name.lower())


def _jumps(letters: str, name: str) -> int | None:
    """The least cost of finding letters in a name, in order, or None if they are not all there.

    The very next character is free, the start of a later word costs 1, and any other costs 2.
    """
    # The least cost so far, by the position after the last letter found.
    costs = {0: 0}
    for letter in letters:
        found = {}
        for place, character in enumerate(name):
            if character != letter:
                continue
            jump = 2 if name[place - 1 : place].isalnum() else 1
            ways = [cost + jump for end, cost in costs.items() if end < place]
            if place in costs:
                ways.append(costs[place])
            if ways:
                found[place + 1] = min(ways)
        costs = found
    return min(costs.values(), default=None)


def visible_rows(current: int, total: int, room: int) -> range:
    """The rows of a list that fit, with the current one as near the middle as it can be."""
    top = max(0, min(current - room // 2, total - room))
    return range(top, min(total, top + room))


def pointer(here: bool) -> Line:
    """The start of a row in a list, which marks the current one."""
    return Line(("▶ ", KEY)) if here else Line("  ")


def _row(choice: Choice, highlighted: bool, name_width: int, width: int) -> Line:
    name = Line((choice.name, CURSOR if highlighted else STRONG))
    line = Line(pointer(highlighted), name.cropped(name_width if choice.about else width))
    return line.at(name_width + 4, (choice.about, PLAIN)).cropped(width)
