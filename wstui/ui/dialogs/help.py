"""The help page and the command palette. Both are made from the keys that work just now."""

import math
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from wstui.course.glossary import glossary
from wstui.render.layout import hinted, rule
from wstui.render.line import Line, beside, flowed, wrap
from wstui.render.theme import KEY, STRONG
from wstui.state.scene import VIEW_NAMES
from wstui.ui.commands import Command, hints, key_name
from wstui.ui.dialogs.picker import Choice, FuzzyPicker
from wstui.ui.dialogs.settings import ask_for
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.views.registry import view_named

CONVENTIONS = (
    "Time starts at 1. The window includes the current reference. A page is tested for being "
    "missing before the window slides, and its first use counts. A history runs before t = 1 and "
    "counts in no total. These are the paper's rules; textbooks differ on each of them."
)
_LONGEST_LINE = 100
_SYMBOLS_WIDTH = 26
# A column of the list of keys, and the part of it that names the key.
_COLUMN = 39
_KEY_WIDTH = 6
_HELP_WIDTH = _COLUMN - _KEY_WIDTH - 1
_GUTTER = 4
_ABOUT_KEYS = "The bottom row of every screen lists its main keys. Press ctrl+c to quit."
_EDITING = (
    "In a box, alt or ctrl with ← and → moves by a word, and shift selects. ctrl+w and alt+d "
    "delete a word, ctrl+z undoes, ctrl+y redoes and alt+c copies. Paste a string, or drop a file "
    "on the window, to open it. Click on a view's name, a key in the footer, a setting or a "
    "choice. Drag across text to copy it."
)


def show_help(session: Session) -> None:
    view = view_named(session.scene.view)
    commands = session.commands()
    terms = {term: view.terms[term] for term in (*view.first_terms(session.scene), *view.terms)}

    def page(width: int) -> list[Line]:
        prose = min(width, _LONGEST_LINE)
        start = [
            *wrap(prose, view.about),
            *_section("Keys to start with", _first_keys(commands, prose)),
            *_section("What is on the screen", definitions(terms, prose)),
        ]
        rest = [
            *_section("Editing and the mouse", wrap(prose, _EDITING)),
            *_section("Conventions", wrap(prose, CONVENTIONS)),
            *_section("Glossary", _glossary(prose)),
        ]
        side = width - prose - _GUTTER
        if side >= 2 * _COLUMN:
            keys = _section("Every key", _keys(commands, side))[1:]
            return beside([*start, *rest], prose + _GUTTER, keys)
        return [*start, *_section("Every key", _keys(commands, width)), *rest]

    session.push(TextPage(session, f"Help: the {session.scene.view.title()} view", page))


def show_keys(session: Session) -> None:
    """The help for a screen that has none of its own."""
    # A key that only says why it cannot be used here is not worth listing.
    commands = [each for each in session.commands() if getattr(each.run, "func", 0) != session.say]

    def page(width: int) -> list[Line]:
        opening = Line("Press ", ("esc", KEY), " to close this help. Then you can use these keys:")
        return [opening, Line(), *_keys(commands, _COLUMN), Line(), *wrap(width, _ABOUT_KEYS)]

    session.push(TextPage(session, "Help: the keys on this screen", page))


def show_glossary(session: Session) -> None:
    session.push(TextPage(session, "Glossary", lambda width: _glossary(min(width, _LONGEST_LINE))))


def _glossary(width: int) -> list[Line]:
    lines = []
    for entry in glossary():
        heading = wrap(_SYMBOLS_WIDTH, (entry.heading, KEY))
        description = wrap(width - _SYMBOLS_WIDTH - 2, entry.description)
        lines += beside(heading, _SYMBOLS_WIDTH + 2, description)
    return lines


def show_palette(session: Session) -> None:
    choices = [
        Choice(command.help, " ".join(map(key_name, command.keys[:1])), command.run)
        for command in session.commands()
        if ":" not in command.keys
    ]
    choices += [
        Choice(f"set {setting.label}", "s", partial(ask_for, session, setting))
        for setting in view_named(session.scene.view).settings
    ]
    session.push(FuzzyPicker(session, "Commands", choices))


def definitions(terms: Mapping[str, str], width: int) -> list[Line]:
    column = max((Line(term).width for term in terms), default=0) + 2
    return [
        line
        for term, meaning in terms.items()
        for line in beside([Line((term, KEY))], column, wrap(width - column, meaning))
    ]


def _section(title: str, lines: Sequence[Line]) -> list[Line]:
    return [Line(), Line((title, STRONG)), *lines]


def _first_keys(commands: Sequence[Command], width: int) -> list[Line]:
    """All that the footer would list if it had room, and the way to the rest."""
    listed = hints(command for command in commands if "?" not in command.keys)
    further = [(f"1-{len(VIEW_NAMES)}", "the views"), (":", "find any command by name")]
    return [*flowed(hinted(listed), width), *flowed(hinted(further), width)]


def _keys(commands: Sequence[Command], width: int) -> list[Line]:
    """In as many columns as fit. A command with no key of its own is found through `:`."""
    entries = []
    for command in commands:
        key = key_name(command.keys[0]) if command.keys else ":"
        entries += beside([Line((key, KEY), " ")], _KEY_WIDTH, wrap(_HELP_WIDTH, command.help))
    rows = math.ceil(len(entries) / (width // _COLUMN))
    lines = entries[:rows]
    for number, start in enumerate(range(rows, len(entries), rows), 1):
        lines = beside(lines, number * _COLUMN, entries[start : start + rows])
    return lines


class TextPage(Overlay):
    """Something to read, which scrolls."""

    modal = True

    def __init__(self, session: Session, title: str, lines: Callable[[int], list[Line]]) -> None:
        super().__init__(session)
        self._title = title
        self._lines = lines
        self._top = 0

    def commands(self) -> Sequence[Command]:
        page = self.session.size[1] - 4
        return [
            Command(("up",), "scroll up", partial(self.scroll, -1), "scroll"),
            Command(("down",), "scroll down", partial(self.scroll, 1), "scroll"),
            Command(("pageup",), "previous page", partial(self.scroll, -page)),
            Command(("space", "pagedown"), "next page", partial(self.scroll, page), "more"),
            Command(("home",), "the start", partial(self.scroll, -sys.maxsize)),
            Command(("end",), "the end", partial(self.scroll, sys.maxsize)),
            Command(("escape", "enter", "q", "?"), "close", self.close, "close"),
        ]

    def scroll(self, rows: int) -> None:
        self._top = max(0, self._top + rows)

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        lines = self._lines(width)
        # All but the top line, the title and the footer.
        room = height - 3
        self._top = max(0, min(self._top, len(lines) - room))
        below = len(lines) - room - self._top
        title = self._title + ("  (more below)" if below > 0 else "")
        sheet = [rule(width, title), *lines[self._top : self._top + room]]
        return replace(chrome, sheet=sheet, panel=[])
