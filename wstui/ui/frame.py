"""A whole screen: the top line, the status line, the view, anything beneath it, and the footer.

`compose` draws it from a scene and a `Chrome`, which holds all that is not the view.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from rich.style import Style

from wstui.render.glyphs import POINT_LEFT, POINT_RIGHT
from wstui.render.layout import hinted, progress_bar
from wstui.render.line import Line, first_that_fits, padded, wrap
from wstui.render.theme import BAD, CURSOR, FAINT, KEY, POINTER, STRONG
from wstui.state.cache import Pending, ResultCache
from wstui.state.scene import VIEW_NAMES, Scene
from wstui.ui.commands import Hint, key_shown_as
from wstui.util.errors import InputError
from wstui.util.text import sentence
from wstui.views.base import COMPACT_ROWS, Area
from wstui.views.registry import view_named

LEAST_WIDTH = 80
LEAST_HEIGHT = 23
MARGIN = 1
# A view with fewer rows than this takes its compact form.
_FULL_ROWS = 16
_LEAST_ROWS = 5
# The columns that the status keeps beside a long title, and those between its items.
_LEAST_STATUS = 24
_STATUS_GAP = "   "
_HINT_GAP = "  "
# In a hint such as `← → step`, a click on the word presses the key that goes forward.
_FORWARD_KEYS = ("right", "down", "pagedown", ">", "]")

# What a click does: a function to call, or a key to press.
ClickAction: TypeAlias = Callable[[], object] | str


class ClickableLine(Line):
    """A row that takes clicks. Put it in a panel or a sheet as it is: a copy loses them."""

    __slots__ = ("targets",)

    def __init__(self, line: Line | None = None) -> None:
        super().__init__(line or "")
        self.targets: list[tuple[int, int | None, ClickAction]] = []

    def on_click(
        self, action: ClickAction, start: int = 0, stop: int | None = None
    ) -> "ClickableLine":
        """Give an action to some columns, or to the whole row. The first that covers one wins."""
        self.targets.append((start, stop, action))
        return self

    def action_at(self, column: int) -> ClickAction | None:
        for start, stop, action in self.targets:
            if start <= column and (stop is None or column < stop):
                return action
        return None


@dataclass(frozen=True)
class Chrome:
    """What surrounds the view. Its lines are drawn for the width inside the margins."""

    # Takes the place of the tabs, and then the status shares the top line.
    title: Line | None = None
    # Shown at the right of the status line.
    aside: Line | None = None
    # Sits between the view and the footer: a lesson, a caption, a box.
    panel: Sequence[Line] = ()
    # Paragraphs that go under the panel, for as long as there are empty rows for them.
    if_room: Sequence[Sequence[Line]] = ()
    # Sits just above the footer, until the next key.
    notice: Sequence[Line] = ()
    # Takes the place of the status line and the view: the help, a list to pick from.
    sheet: Sequence[Line] | None = None
    # Keys and their words. Those in `last_hints` stay when there is no room for all.
    hints: Sequence[Hint] = ()
    last_hints: Sequence[Hint] = ()
    projector: bool = False
    # The view is not asked to draw, so none of its work is started.
    stopped: bool = False
    # It is drawn for a classroom's watchers, so an overlay leaves out what is the lecturer's alone.
    audience: bool = False


def fits(width: int, height: int) -> bool:
    return width >= LEAST_WIDTH and height >= LEAST_HEIGHT


def view_area(chrome: Chrome, width: int, height: int) -> tuple[int, Area]:
    """The row where the view starts, and the room it has."""
    top = 2 if chrome.title is None else 1
    rows = max(_LEAST_ROWS, height - top - len(chrome.panel) - len(chrome.notice) - 1)
    if rows < _FULL_ROWS:
        rows = min(rows, COMPACT_ROWS)
    return top, Area(width - 2 * MARGIN, rows, chrome.projector)


def compose(
    scene: Scene, cache: ResultCache, chrome: Chrome, width: int, height: int
) -> list[Line]:
    """Exactly `height` lines, none wider than `width`."""
    if not fits(width, height):
        return _too_small(width, height)
    _, area = view_area(chrome, width, height)
    if chrome.sheet:
        lines = [_heading(scene, cache, chrome, [], area.width)[0], *chrome.sheet]
    else:
        status, body = _view(scene, cache, chrome, area)
        lines = [*_heading(scene, cache, chrome, status, area.width), *body]
    above_notice = height - len(chrome.notice) - 1
    room = max(1, above_notice - len(chrome.panel))
    lines = lines[:room]
    # A lesson, which has a title, reads best just under its view. A box belongs by the footer.
    if chrome.title is None:
        lines = padded(lines, room)
    elif 1 < len(lines) < room and lines[-1].text.strip():
        lines.append(Line())
    lines += chrome.panel
    for paragraph in chrome.if_room:
        if len(lines) + len(paragraph) >= above_notice:
            break
        lines += paragraph
    lines = padded(lines, height)[:above_notice]
    lines += [*chrome.notice, footer(chrome, area.width)]
    return [_on_screen(line, width, chrome.projector) for line in lines]


def _on_screen(line: Line, width: int, projector: bool) -> Line:
    """A row moved inside the margin, with whatever takes clicks in it."""
    moved = Line().at(MARGIN, line).cropped(width)
    if line.pointed:
        moved = Line((POINT_RIGHT, POINTER), line.cropped(width - 2 * MARGIN))
        moved.right(width, (POINT_LEFT, POINTER))
    if projector:
        moved = Line(*((text, _for_projector(style)) for text, style in moved.runs))
    if not isinstance(line, ClickableLine):
        return moved
    clickable = ClickableLine(moved)
    for start, stop, action in line.targets:
        clickable.on_click(action, start + MARGIN, None if stop is None else stop + MARGIN)
    return clickable


def _view(
    scene: Scene, cache: ResultCache, chrome: Chrome, area: Area
) -> tuple[Sequence[Line], Sequence[Line]]:
    view = view_named(scene.view)
    status: Sequence[Line] = []
    if chrome.stopped:
        advice = f"Stopped. Press any key to go on, or 1 to {len(VIEW_NAMES)} for a view."
        return status, [Line(), Line(advice)]
    try:
        status = [item for item in view.status(scene, cache) if item.width]
        return status, view.draw(scene, cache, area)[: area.height]
    except Pending as pending:
        return status, [Line(), progress_bar(pending.job, area.width)]
    except InputError as error:
        return status, [Line(), *wrap(area.width, (sentence(str(error)), BAD))]


def _heading(
    scene: Scene, cache: ResultCache, chrome: Chrome, status: Sequence[Line], width: int
) -> list[Line]:
    if chrome.title is not None:
        return [_title_line(chrome.title, chrome.aside, status, width)]
    tabs = _tabs(scene, chrome.projector)
    if _names_trace(scene, cache):
        tabs.right(width, Line((scene.source.title, STRONG)).cropped(width - tabs.width))
    return [tabs, _status_line(status, chrome.aside, width)]


def _title_line(title: Line, aside: Line | None, status: Sequence[Line], width: int) -> Line:
    line = Line(("wstui ", KEY), " ", title)
    items = list(status)
    if aside:
        items.insert(2, aside)
    room = max(_LEAST_STATUS, width - line.width - 2)
    tail = _fitted([item for item in items if item.width <= room], room)
    return Line(line.cropped(width - tail.width - 2)).right(width, tail)


def _names_trace(scene: Scene, cache: ResultCache) -> bool:
    try:
        return view_named(scene.view).names_trace(scene, cache)
    except (Pending, InputError):
        return True


def _tabs(scene: Scene, projector: bool) -> Line:
    line = ClickableLine(Line(("wstui ", KEY)))
    for number, name in enumerate(VIEW_NAMES, 1):
        start = line.width
        if name == scene.view:
            line.add(f"[{number} {name.title()}]", CURSOR)
        elif not projector:
            line.extend(" ", (str(number), KEY), f" {name.title()} ")
        line.on_click(str(number), start, line.width)
    return line


def _status_line(status: Sequence[Line], aside: Line | None, width: int) -> Line:
    """The aside gets the room of all but the first two items, if it needs it."""
    line = _fitted(status, width)
    aside = aside or Line()
    if aside.width and line.width + aside.width + 2 > width:
        line = _fitted(status, max(width - aside.width - 2, _fitted(status[:2], width).width))
    return line.right(width, aside) if line.width + aside.width < width else line


def _fitted(items: Sequence[Line], width: int) -> Line:
    """The first item, and as many of the others as fit."""
    line = Line(*items[:1])
    for item in items[1:]:
        if line.width + len(_STATUS_GAP) + item.width <= width:
            line.extend(_STATUS_GAP, item)
    return line


def footer(chrome: Chrome, width: int) -> Line:
    """As many hints as fit. A click on one presses its key."""
    first = list(chrome.hints)
    while first and _footer_width([*first, *chrome.last_hints]) > width:
        first.pop()
    shown = [*first, *chrome.last_hints]
    line = ClickableLine()
    for (names, _), entry in zip(shown, hinted(shown), strict=True):
        if line.width:
            line.add(_HINT_GAP)
        start = line.width
        line.extend(entry)
        _make_hint_clickable(line, names.split(), start)
    return line


def _footer_width(hints: Sequence[Hint]) -> int:
    return len(_HINT_GAP.join(f"{keys} {word}" for keys, word in hints))


def _make_hint_clickable(line: ClickableLine, names: list[str], start: int) -> None:
    """The hint runs from `start` to the end of the line, and `names` are its keys as shown."""
    # Projector mode shows the last key in brackets: [ → ].
    if len(names) == 3 and names[::2] == ["[", "]"]:
        line.on_click(key_shown_as(names[1]), start, line.width)
        return
    keys = [key_shown_as(name) for name in names]
    for name, key in zip(names, keys, strict=True):
        stop = start + Line(name).width + 1
        line.on_click(key, start, stop)
        start = stop
    if keys:
        forward = next((key for key in keys if key in _FORWARD_KEYS), keys[0])
        line.on_click(forward, start, line.width)


def _for_projector(style: Style) -> Style:
    """Projectors wash out thin and grey strokes."""
    return Style.null() if style == FAINT else style + STRONG


def _too_small(width: int, height: int) -> list[Line]:
    note = wrap(
        max(2, width),
        f"This terminal is too small: it is {width}x{height}, and wstui needs "
        f"{LEAST_WIDTH}x{LEAST_HEIGHT}. Please enlarge it, or press q to quit.",
    )
    if len(note) > height:
        note = [first_that_fits(width, Line("Too small: please enlarge"), Line("Too small"))]
    return padded([line.cropped(width) for line in note], height)[:height]
