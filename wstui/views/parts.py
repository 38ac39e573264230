"""Hides the parts of a view that a scene leaves out, and marks the part that it points at.

A view names its parts in `View.parts`, and builds its picture and its status line from them:

    lines = [*part_rows(scene, "table", table), *part_rows(scene, "legend", [legend])]
    status = [*part_item(scene, "clock", "t=3/17")]

Ask `scene.shows("table")` to skip work, to share out rows, and to leave words out of --plain.
"""

from collections.abc import Collection, Iterable

from wstui.render.glyphs import POINT_LEFT, POINT_RIGHT
from wstui.render.line import Line, Piece
from wstui.render.theme import POINTER
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.text import join_words, suggestion


def part_rows(scene: Scene, name: str, lines: Iterable[Line]) -> list[Line]:
    """The rows of a part, or none if it is hidden.

    Pointing at it moves nothing, since the arrows go in the margins of the screen.
    """
    if not scene.shows(name):
        return []
    if scene.point != name:
        return list(lines)
    copies = [Line(line) for line in lines]
    for line in copies:
        line.pointed = bool(line.text.strip())
    return copies


def part_item(scene: Scene, name: str, *pieces: Piece) -> list[Line]:
    """A part that shares its row with others, in a list that is empty if it is hidden.

    Pointing at it puts an arrow on each side, which makes it two cells wider.
    """
    if not scene.shows(name):
        return []
    if scene.point != name:
        return [Line(*pieces)]
    return [Line((POINT_RIGHT, POINTER), *pieces, (POINT_LEFT, POINTER))]


def check_names(names: Iterable[str], parts: Collection[str], view: str) -> None:
    for name in names:
        if name not in parts:
            advice = suggestion(name, parts) or f"; its parts are {join_words(list(parts))}"
            raise InputError(f"the {view.title()} view has no part {name!r} here{advice}")
