"""The key s: the view's settings, in a panel beneath it, so that each change is seen at once."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from wstui.render.layout import rule
from wstui.render.line import Line
from wstui.render.theme import CURSOR, STRONG
from wstui.state.cache import Pending
from wstui.ui.commands import Command
from wstui.ui.dialogs.menu import MenuDialog
from wstui.ui.dialogs.picker import Choice, Picker, pointer, visible_rows
from wstui.ui.dialogs.prompt import Prompt
from wstui.ui.frame import Chrome, ClickableLine
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.ui.widgets.text_input import TextInput
from wstui.util.errors import InputError
from wstui.views.actions import Setting
from wstui.views.base import COMPACT_ROWS
from wstui.views.registry import view_named

_MIN_VALUE_WIDTH = 10
_MAX_VALUE_WIDTH = 24
# The rows that are neither the view nor a setting: the top two, the title and the footer.
_OTHER_ROWS = 4


def show_settings(session: Session) -> None:
    settings = view_named(session.scene.view).settings_now(session.scene, session.cache)
    if not settings:
        raise InputError("This view has no settings.")
    session.push(SettingsDialog(session, settings))


def ask_for(session: Session, setting: Setting) -> None:
    """One setting by itself: a box for a value, or a list of choices."""
    if setting.menu:
        session.push(MenuDialog(session, setting))
        return
    current = setting.get(session.scene, session.cache)
    if setting.choices is None:
        session.push(
            Prompt(session, setting.label, current, partial(_put, session, setting), setting.help)
        )
        return
    abouts = setting.choices()
    # Where a line is too long for its row, it is repeated in full beneath the list.
    too_long = max(map(len, abouts)) + max(map(len, abouts.values())) + 6 > session.size[0]
    choices = [
        Choice(name, about, partial(_put, session, setting, name), about if too_long else "")
        for name, about in abouts.items()
    ]
    session.push(Picker(session, f"{setting.label}: {setting.help}", choices, current))


def _put(session: Session, setting: Setting, text: str) -> None:
    session.show(setting.put(session.scene, session.cache, text))


class SettingsDialog(Overlay):
    modal = True

    def __init__(self, session: Session, settings: Sequence[Setting]) -> None:
        super().__init__(session)
        self._settings = settings
        self._index = 0
        # The new value, while one is being typed.
        self._box: TextInput | None = None

    @property
    def _setting(self) -> Setting:
        return self._settings[self._index]

    @property
    def _has_list(self) -> bool:
        return bool(self._setting.choices or self._setting.menu)

    def _list(self) -> None:
        ask_for(self.session, self._setting)

    def _value(self, setting: Setting) -> str:
        return setting.get(self.session.scene, self.session.cache)

    def commands(self) -> Sequence[Command]:
        moves = [
            Command(("up", "shift+tab"), "previous", partial(self._move, -1), "choose"),
            Command(("down", "tab"), "next", partial(self._move, 1), "choose"),
        ]
        if self._box:
            return [
                Command(("enter",), "accept", self._accept, "accept"),
                Command(("escape",), "cancel", self._cancel, "cancel"),
                *moves,
            ]
        if self._setting.several:
            moves.append(Command(("enter",), "list", self._list, "list"))
        elif self._has_list:
            moves += [
                Command(("left",), "previous value", partial(self._cycle, -1), "change"),
                Command(("right", "space"), "next value", partial(self._cycle, 1), "change"),
                Command(("enter",), "list", self._list, "list"),
            ]
        else:
            moves.append(Command(("enter",), "edit", self._edit, "edit, or just type"))
        return [*moves, Command(("escape", "s", "q"), "close", self.close, "close")]

    @property
    def text_input(self) -> TextInput | None:
        return self._box

    def type(self, key: str) -> bool:
        if self._box is None and len(key) == 1 and not self._has_list:
            self._edit()
        return self._box is not None and self._box.press(key)

    def paste(self, text: str) -> None:
        self._box = self._box or TextInput()
        self._box.insert(text)

    def scroll(self, rows: int) -> None:
        # Moving would accept a value that is half typed.
        if self._box is None:
            self._index = max(0, min(self._index + rows, len(self._settings) - 1))

    def _click(self, index: int, on_value: bool) -> None:
        """A click chooses a setting. A click on its value, or a second click, changes it."""
        again = index == self._index
        if again and self._box:
            return
        self._move(index - self._index)
        if not (on_value or again):
            return
        if self._has_list:
            self._list()
        else:
            self._edit()

    def _cancel(self) -> None:
        self._box = None

    def _edit(self) -> None:
        self._box = TextInput(self._value(self._setting))

    def _accept(self) -> None:
        if self._box:
            _put(self.session, self._setting, self._box.text.strip())
        self._box = None

    def _move(self, rows: int) -> None:
        self._accept()
        self._index = (self._index + rows) % len(self._settings)

    def _cycle(self, direction: int) -> None:
        names = self._setting.listed(self.session.scene, self.session.cache)
        current = self._value(self._setting)
        index = names.index(current) + direction if current in names else 0
        _put(self.session, self._setting, names[index % len(names)])

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        room = height - COMPACT_ROWS - _OTHER_ROWS
        values = [self._shown_value(setting) for setting in self._settings]
        longest_value = max(value.width for value in values)
        value_width = max(_MIN_VALUE_WIDTH, min(longest_value, _MAX_VALUE_WIDTH))
        value_column = max(len(setting.label) for setting in self._settings) + 4
        help_column = value_column + value_width + 2
        rows = []
        for index in visible_rows(self._index, len(values), room):
            setting = self._settings[index]
            line = Line(pointer(index == self._index), setting.label)
            line.at(value_column, values[index].cropped(value_width))
            row = ClickableLine(line.at(help_column, setting.help).cropped(width))
            row.on_click(partial(self._click, index, on_value=True), value_column, help_column)
            rows.append(row.on_click(partial(self._click, index, on_value=False)))
        title = "Settings"
        if len(values) > room:
            title += f"  {self._index + 1} of {len(values)}"
        return replace(chrome, panel=[rule(width, title), *rows])

    def _shown_value(self, setting: Setting) -> Line:
        if setting is self._setting and self._box:
            return self._box.line(_MAX_VALUE_WIDTH)
        style = CURSOR if setting is self._setting else STRONG
        try:
            return Line((self._value(setting) or " ", style))
        except Pending:
            return Line("…")
