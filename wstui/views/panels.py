"""A view with several panels, which shows one at a time under a row of their names.

Subclass PanelView, fill in `panels`, and say where the scene keeps the choice. The Curves view is
the shortest example.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeAlias

from wstui.render.layout import progress_bar
from wstui.render.line import Line
from wstui.render.theme import FAINT, KEY, PLAIN, SELECTED
from wstui.state.cache import Pending, ResultCache
from wstui.state.scene import Scene
from wstui.views.actions import Action, Describe, Setting
from wstui.views.base import Area, Exports, View
from wstui.views.prose import aloud, charts_in_words

Draw: TypeAlias = Callable[[Scene, ResultCache, Area], list[Line]]
Click: TypeAlias = Callable[[Scene, ResultCache, Area, int, int], Scene]


@dataclass(frozen=True, kw_only=True)
class Panel:
    """One of a view's pictures. Each field does what the View's method of that name does."""

    draw: Draw
    describe: Describe
    exports: Callable[[Scene, ResultCache], Exports]
    # None reads out the charts among the exports.
    describe_details: Describe | None = None
    click: Click | None = None
    first_terms: Sequence[str] = ()
    parts: Mapping[str, str] = field(default_factory=dict)


class PanelView(View):
    """Hands each call on to the panel on show.

    A subclass lists `panel_actions()` among its actions, and `panel_setting()` among its settings.
    """

    # By name, in the order of their tabs.
    panels: Mapping[str, Panel]

    @abstractmethod
    def panel_name(self, scene: Scene) -> str:
        """The name of the panel on show."""

    @abstractmethod
    def with_panel(self, scene: Scene, name: str) -> Scene:
        """The scene with another panel on show. Raises InputError for an unknown name."""

    def panel(self, scene: Scene) -> Panel:
        return self.panels[self.panel_name(scene)]

    def panel_actions(self) -> tuple[Action, ...]:
        return (
            Action(("v",), "next panel", partial(self._turn, 1), "panel"),
            Action(("V",), "previous panel", partial(self._turn, -1)),
        )

    def panel_setting(self) -> Setting:
        return Setting(
            "panel",
            "what the view shows",
            get=lambda scene, _: self.panel_name(scene),
            put=lambda scene, _, name: self.with_panel(scene, name),
            choices=lambda: dict.fromkeys(self.panels, ""),
        )

    def _turn(self, direction: int, scene: Scene, cache: ResultCache) -> Scene:
        names = list(self.panels)
        index = names.index(self.panel_name(scene)) + direction
        return self.with_panel(scene, names[index % len(names)])

    def draw(self, scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
        """The row of tabs, unless the view is compact, and the panel beneath it."""
        try:
            lines = self.draw_panel(scene, cache, _under_the_tabs(area))
        except Pending as pending:
            lines = [Line(), progress_bar(pending.job, area.width)]
        return lines if area.compact else [self.tabs(scene), *lines]

    def draw_panel(self, scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
        return self.panel(scene).draw(scene, cache, area)

    def tabs(self, scene: Scene) -> Line:
        line = Line(("v", KEY), ("│", FAINT))
        for name in self.panels:
            if name == self.panel_name(scene):
                line.add(f"[{name}]", SELECTED)
            else:
                line.add(f" {name} ", PLAIN)
        return line

    def click(self, scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
        inside = _under_the_tabs(area)
        tab_rows = area.height - inside.height
        if y < tab_rows:
            return self._click_tab(scene, x)
        click = self.panel(scene).click
        return click(scene, cache, inside, x, y - tab_rows) if click else scene

    def _click_tab(self, scene: Scene, x: int) -> Scene:
        start = len("v│")
        for name in self.panels:
            end = start + len(f"[{name}]")
            if start <= x < end:
                return self.with_panel(scene, name)
            start = end
        return scene

    def first_terms(self, scene: Scene) -> Sequence[str]:
        return self.panel(scene).first_terms

    def exports(self, scene: Scene, cache: ResultCache) -> Exports:
        return self.panel(scene).exports(scene, cache)

    def describe_setup(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        panel = self.panel_name(scene)
        return [f"The {scene.view.title()} view's {panel} panel, on {scene.source.title}."]

    def describe(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        # The status line begins with "t=3/17", which reads badly aloud.
        _, *items = self.status(scene, cache)
        yield aloud(f"Time {scene.t}, ", ", ".join(item.text for item in items))
        yield from self.panel(scene).describe(scene, cache)

    def describe_details(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        if describe_details := self.panel(scene).describe_details:
            return describe_details(scene, cache)
        return charts_in_words(scene, self.exports(scene, cache))

    def describe_change(self, before: Scene, scene: Scene, cache: ResultCache) -> Iterable[str]:
        if self.panel_name(before) != self.panel_name(scene):
            return self.describe_fully(scene, cache)
        return self.describe(scene, cache)


def _under_the_tabs(area: Area) -> Area:
    return area if area.compact else replace(area, height=area.height - 1)
