"""A view with several panels shows one at a time, under a row of their names."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from wstui.render.layout import progress_bar
from wstui.render.line import Line
from wstui.render.theme import FAINT, KEY, PLAIN, SELECTED
from wstui.state.cache import Pending, ResultCache
from wstui.state.scene import Scene
from wstui.views.base import Action, Area, Click, Draw, SceneChange, Setting


class Panels:
    def __init__(
        self,
        names: Sequence[str],
        current: Callable[[Scene], str],
        show: Callable[[Scene, str], Scene],
    ) -> None:
        self._names, self._current, self._show = names, current, show

    @property
    def actions(self) -> tuple[Action, ...]:
        return (
            Action(("v",), "next panel", self._turn(1), "panel"),
            Action(("V",), "previous panel", self._turn(-1)),
        )

    @property
    def setting(self) -> Setting:
        return Setting(
            "panel",
            "what the view shows",
            lambda scene, _: self._current(scene),
            lambda scene, _, name: self._show(scene, name),
            lambda: dict.fromkeys(self._names, ""),
        )

    def _turn(self, direction: int) -> SceneChange:
        def turned(scene: Scene) -> str:
            index = self._names.index(self._current(scene)) + direction
            return self._names[index % len(self._names)]

        return lambda scene, _: self._show(scene, turned(scene))

    def draw(self, scene: Scene, cache: ResultCache, area: Area, panel: Draw) -> list[Line]:
        """The row of names, unless the view is compact, and the panel beneath it."""
        try:
            lines = panel(scene, cache, _inside(area))
        except Pending as pending:
            lines = [Line(), progress_bar(pending.job, area.width)]
        return lines if area.compact else [self.row(scene), *lines]

    def click(
        self,
        scene: Scene,
        cache: ResultCache,
        area: Area,
        x: int,
        y: int,
        panel: Click | None = None,
    ) -> Scene:
        if y > 0 or area.compact:
            inside = _inside(area)
            return (
                panel(scene, cache, inside, x, y - area.height + inside.height) if panel else scene
            )
        start = len("v│")
        for name in self._names:
            if start <= x < (start := start + len(name) + 2):
                return self._show(scene, name)
        return scene

    def row(self, scene: Scene) -> Line:
        line = Line(("v", KEY), ("│", FAINT))
        for name in self._names:
            current = name == self._current(scene)
            line.add(f"[{name}]" if current else f" {name} ", SELECTED if current else PLAIN)
        return line


def _inside(area: Area) -> Area:
    return area if area.compact else replace(area, height=area.height - 1)
