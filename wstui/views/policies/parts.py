"""What the Policies view's panels share among their parts."""

from collections.abc import Iterable

from wstui.policies.registry import POLICIES
from wstui.render.line import Line
from wstui.state.scene import Scene
from wstui.views.parts import part_rows
from wstui.views.policies.ruler import Ruler

STRING_PARTS = {
    "times": "the row of times",
    "references": "the row of references",
    "legend": "the key to the symbols",
    "explanation": "the sentences on what has just happened",
}


def string_rows(scene: Scene, ruler: Ruler, window: int = 0) -> list[Line]:
    """The times, over the references."""
    return [
        *part_rows(scene, "times", [ruler.clock(scene.t)]),
        *part_rows(scene, "references", [ruler.string(scene, window)]),
    ]


def unused_by(names: Iterable[str]) -> list[str]:
    """The settings at the top that none of some policies takes. A user's own may take any."""
    kinds = [POLICIES.get(name) for name in names]
    return [
        setting
        for setting in ("window", "frames")
        if not any(kind is None or setting in kind.takes for kind in kinds)
    ]


def unused_by_the_pair(scene: Scene) -> list[str]:
    return unused_by(scene.policies.pair)
