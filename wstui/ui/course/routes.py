"""The choice of a route: after the first lesson, and from the list of lessons."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from wstui.course.lessons.catalog import describe_length
from wstui.course.lessons.layout import LONGEST_LINE
from wstui.course.lessons.routes import ROUTES
from wstui.course.progress import Progress
from wstui.render.layout import rule
from wstui.render.line import Line, beside, wrap
from wstui.render.theme import CURSOR, STRONG
from wstui.ui.commands import Command
from wstui.ui.dialogs.picker import pointer
from wstui.ui.frame import Chrome, ClickableLine
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session

_INDENT = 2
_CAN_CHANGE = (
    "The routes share their lessons, so the lessons' numbers will not come in order. You can "
    "change your mind later, in the list of lessons. A lesson that you have done counts on both."
)


class RouteOverlay(Overlay):
    """It saves the choice, closes, and calls `on_chosen`."""

    modal = True

    def __init__(
        self, session: Session, progress: Progress, on_chosen: Callable[[], object]
    ) -> None:
        super().__init__(session)
        self._progress = progress
        self._on_chosen = on_chosen
        self._names = list(ROUTES)
        current = progress.record.route
        self._selected = current if current in ROUTES else self._names[0]

    def commands(self) -> Sequence[Command]:
        choose = partial(self._choose, self._selected)
        return [
            Command(("up",), "previous", partial(self.scroll, -1), "choose"),
            Command(("down",), "next", partial(self.scroll, 1), "choose"),
            Command(("enter",), "take this route", choose, "take this route"),
            Command(("escape",), "go back", self.close, "back"),
            Command(("q",), "quit", self.session.close, "quit"),
        ]

    def scroll(self, rows: int) -> None:
        index = self._names.index(self._selected) + rows
        self._selected = self._names[index % len(self._names)]

    def _choose(self, name: str) -> None:
        self._progress.choose_route(name)
        self.close()
        self._on_chosen()

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        prose = min(width, LONGEST_LINE)
        sheet = [rule(width, "Which way would you like to go?"), Line()]
        for name, route in ROUTES.items():
            is_selected = name == self._selected
            heading = Line(
                pointer(is_selected),
                (f"The {name} route", CURSOR if is_selected else STRONG),
                f": {describe_length(route)}",
            )
            for line in (heading, *beside([], _INDENT, wrap(prose - _INDENT, route.about))):
                sheet.append(ClickableLine(line).on_click(partial(self._choose, name)))
            sheet.append(Line())
        sheet += wrap(prose, _CAN_CHANGE)
        return replace(chrome, title=Line(("The course", STRONG)), sheet=sheet, panel=[])
