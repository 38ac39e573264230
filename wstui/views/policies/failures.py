"""What the Policies view shows while a policy of the user's own is broken.

The message goes beneath the picture. If the policy cannot even be drawn, the picture is the last
one that could.
"""

from collections.abc import Callable
from dataclasses import replace

from wstui.policies.errors import PolicyError
from wstui.policies.names import names_a_file
from wstui.render.line import Line, padded, wrap
from wstui.render.theme import BAD
from wstui.state.cache import ResultCache
from wstui.state.own_policies import OwnPolicies
from wstui.state.scene import Scene
from wstui.util.text import sentence
from wstui.views.base import Area

_MOST_MESSAGE_ROWS = 4
_LEAST_PICTURE_ROWS = 5


class _LastPictures:
    def __init__(self) -> None:
        self.by_width: dict[int, list[Line]] = {}


def problems(scene: Scene, cache: ResultCache) -> list[str]:
    """What is wrong with the files of the policies on show, as they were last saved."""
    own = cache.keeper(OwnPolicies)
    return [
        f"{sentence(own.problems[name])} This is the last version that worked."
        for name in scene.policies.listed
        if name in own.problems and name in own.working
    ]


def draw_despite_failures(
    scene: Scene, cache: ResultCache, area: Area, draw: Callable[[Area], list[Line]]
) -> list[Line]:
    if not any(map(names_a_file, scene.policies.listed)):
        return draw(area)
    last = cache.keeper(_LastPictures).by_width
    message = _message(problems(scene, cache), area)
    try:
        picture = last[area.width] = draw(replace(area, height=area.height - len(message)))
    except PolicyError as error:
        picture = last.get(area.width, [])
        note = " Above is the last picture that worked." if picture else ""
        message = _message([sentence(str(error)) + note], area)
    if not message:
        return picture
    room = area.height - len(message)
    return [*padded(picture, room if picture else 1)[:room], *message]


def _message(texts: list[str], area: Area) -> list[Line]:
    lines = [line for text in texts for line in wrap(area.width, (text, BAD))]
    return lines[: max(1, min(_MOST_MESSAGE_ROWS, area.height - _LEAST_PICTURE_ROWS))]
