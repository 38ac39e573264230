"""A whole screen: the top line, the status line, the view, anything beneath it, and the footer."""

from collections.abc import Sequence
from dataclasses import dataclass

from rich.style import Style

from wstui.render.layout import hinted, progress_bar
from wstui.render.line import Line, first_that_fits, joined, padded, wrap
from wstui.render.theme import BAD, CURSOR, FAINT, KEY, STRONG
from wstui.state.cache import Pending, ResultCache
from wstui.state.scene import VIEW_NAMES, Scene
from wstui.util.errors import InputError
from wstui.util.text import sentence
from wstui.views.base import COMPACT_ROWS, Area
from wstui.views.registry import view_named

LEAST_WIDTH, LEAST_HEIGHT = 80, 23
MARGIN = 1
# A view with fewer rows than this takes its compact form.
_FULL_ROWS = 16
_LEAST_ROWS = 5


@dataclass(frozen=True)
class Chrome:
    """What surrounds the view. Its lines are drawn for the width inside the margins."""

    # Takes the place of the tabs, and then the status shares the top line.
    title: Line | None = None
    # Shown at the right of the status line.
    aside: Line | None = None
    # Sits between the view and the footer: a lesson, a caption, a box.
    panel: Sequence[Line] = ()
    # Sits just above the footer, until the next key.
    notice: Sequence[Line] = ()
    # Takes the place of the status line and the view: the help, a list to pick from.
    sheet: Sequence[Line] | None = None
    # Keys and their words. Those in `last_hints` stay when there is no room for all.
    hints: Sequence[tuple[str, str]] = ()
    last_hints: Sequence[tuple[str, str]] = ()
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
    status, body = ([], chrome.sheet) if chrome.sheet else _view(scene, cache, chrome, area)
    lines = _heading(scene, chrome, status, area.width)
    if chrome.sheet:
        lines = lines[:1]
    above_notice = height - len(chrome.notice) - 1
    room = max(1, above_notice - len(chrome.panel))
    lines = [*lines, *body][:room]
    # A lesson reads best just under its view; a box belongs by the footer.
    lines = [*(padded(lines, room) if chrome.title is None else lines), *chrome.panel]
    lines = [*padded(lines, height)[:above_notice], *chrome.notice, footer(chrome, area.width)]
    lines = [Line().at(MARGIN, line).cropped(width) for line in lines]
    return [_for_projector(line) for line in lines] if chrome.projector else lines


def _view(
    scene: Scene, cache: ResultCache, chrome: Chrome, area: Area
) -> tuple[Sequence[Line], Sequence[Line]]:
    view = view_named(scene.view)
    status: Sequence[Line] = []
    if chrome.stopped:
        return status, [Line(), Line("Stopped. Press any key to go on, or 1 to 5 for a view.")]
    try:
        status = view.status(scene, cache)
        return status, view.draw(scene, cache, area)[: area.height]
    except Pending as pending:
        return status, [Line(), progress_bar(pending.job, area.width)]
    except InputError as error:
        return status, [Line(), *wrap(area.width, (sentence(str(error)), BAD))]


def tab_at(column: int) -> str:
    """The key of the tab that covers a column of the top line, if one does."""
    start = len("wstui ")
    for number, name in enumerate(VIEW_NAMES, 1):
        if start <= column < (start := start + len(f" 1 {name} ")):
            return str(number)
    return ""


def _heading(scene: Scene, chrome: Chrome, status: Sequence[Line], width: int) -> list[Line]:
    if chrome.title is not None:
        top = Line(("wstui ", KEY), " ", chrome.title)
        items = [*status[:2], *([chrome.aside] if chrome.aside else []), *status[2:]]
        tail = _fitted(items, max(24, width - top.width - 2))
        return [Line(top.cropped(width - tail.width - 2)).right(width, tail)]
    top = Line(("wstui ", KEY))
    for number, name in enumerate(VIEW_NAMES, 1):
        if name == scene.view:
            top.add(f"[{number} {name.title()}]", CURSOR)
        elif not chrome.projector:
            top.extend(" ", (str(number), KEY), f" {name.title()} ")
    top.right(width, Line((scene.source.title, STRONG)).cropped(width - top.width))
    line, aside = _fitted(status, width), chrome.aside or Line()
    if aside.width and line.width + aside.width + 2 > width:
        line = _fitted(status, max(width - aside.width - 2, _fitted(status[:2], width).width))
    return [top, line.right(width, aside) if line.width + aside.width < width else line]


def _fitted(items: Sequence[Line], width: int) -> Line:
    line = Line(*items[:1])
    for item in items[1:]:
        if line.width + 3 + item.width <= width:
            line.extend("   ", item)
    return line


def footer(chrome: Chrome, width: int) -> Line:
    shown = len(chrome.hints)
    while shown and _length([*chrome.hints[:shown], *chrome.last_hints]) > width:
        shown -= 1
    return joined(hinted([*chrome.hints[:shown], *chrome.last_hints]))


def _length(hints: Sequence[tuple[str, str]]) -> int:
    return sum(len(keys) + len(word) + 3 for keys, word in hints) - 2


def _for_projector(line: Line) -> Line:
    """Projectors wash out thin and grey strokes."""
    return Line(*((text, _strong(style)) for text, style in line.runs))


def _strong(style: Style) -> Style:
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
