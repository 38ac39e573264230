"""A list under headings, for a setting that has a `menu`. It takes one item, or ticks several."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from wstui.render.layout import rule
from wstui.render.line import Line, padded, wrap
from wstui.render.theme import CURSOR, FAINT, STRONG
from wstui.ui.commands import Command
from wstui.ui.dialogs.picker import Choice, Picker, pointer, visible_rows
from wstui.ui.frame import Chrome, ClickableLine
from wstui.ui.session import Session
from wstui.views.actions import Setting

# The rows that are not the list: the top line, the title, the box, two beneath, and the footer.
_OTHER_ROWS = 7
_ABOUT_ROWS = 2


class MenuDialog(Picker):
    def __init__(self, session: Session, setting: Setting) -> None:
        assert setting.menu
        items = setting.menu(session.scene, session.cache)
        current = setting.get(session.scene, session.cache)
        choices = [Choice(item.name, item.about, partial(self._put, item.name)) for item in items]
        super().__init__(session, f"{setting.label}: {setting.help}", choices, current)
        self._setting = setting
        self._groups = {item.name: item.group for item in items}
        self._ticked = current.split(", ") if setting.several else []

    def _put(self, text: str) -> None:
        self.session.show(self._setting.put(self.session.scene, self.session.cache, text))

    def commands(self) -> Sequence[Command]:
        *moving, enter, escape = super().commands()
        if not self._setting.several:
            return [*moving, enter, escape]
        return [
            *moving,
            Command(("space",), "tick this one, or untick it", self._tick, "tick"),
            Command(("delete",), "untick them all", self._ticked.clear, "untick all"),
            enter,
            escape,
        ]

    def _tick(self) -> None:
        if not (choice := self.highlighted):
            return
        if choice.name in self._ticked:
            self._ticked.remove(choice.name)
        else:
            self._ticked.append(choice.name)
        # The search has served its purpose, and the next one starts afresh.
        self.box.set("")
        self.index = self.matches().index(choice)

    def _click(self, index: int) -> None:
        self.index = index
        if self._setting.several:
            self._tick()
        else:
            self.enter()

    def enter(self) -> None:
        if not self._setting.several:
            super().enter()
            return
        self._put(", ".join(self._ticked))
        self.close()

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        matches = self.matches()
        highlighted = self.highlighted
        name_width = max((Line(choice.name).width for choice in matches), default=0)
        rows: list[Line] = []
        current_row = 0
        group = None
        for index, choice in enumerate(matches):
            if self._groups[choice.name] != group:
                group = self._groups[choice.name]
                rows.append(Line((group, STRONG)))
            if choice is highlighted:
                current_row = len(rows)
            row = self._row(choice, choice is highlighted, name_width).cropped(width)
            rows.append(ClickableLine(row).on_click(partial(self._click, index)))

        room = max(1, height - _OTHER_ROWS)
        title = self.title
        if len(rows) > room:
            title += f"  {min(self.index, len(matches) - 1) + 1} of {len(matches)}"
        box = self.box_line(width)
        if not self.box.text:
            box.add(" type to search", FAINT)
        shown = [rows[row] for row in visible_rows(current_row, len(rows), room)]
        sheet = [rule(width, title), box, *padded(shown or [self.no_match_line()], room)]
        about = wrap(width, f"{highlighted.name}: {highlighted.about}" if highlighted else "")
        panel = [rule(width), *padded(about, _ABOUT_ROWS)[:_ABOUT_ROWS]]
        return replace(chrome, sheet=sheet, panel=panel)

    def _row(self, choice: Choice, highlighted: bool, name_width: int) -> Line:
        line = pointer(highlighted)
        if self._setting.several:
            line.add("[x] " if choice.name in self._ticked else "[ ] ")
        about_column = line.width + name_width + 2
        name = Line((choice.name, CURSOR)) if highlighted else Line(choice.name)
        return line.extend(name).at(about_column, choice.about)
