"""A view with several panels, which shows one at a time under a row of their names.

Subclass PanelView, fill in `panels`, and name the `scene_field` that keeps the choice. The Curves
view is the shortest example. The functions at the end are those that the panels have in common.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeAlias

from wstui.render.charts.chart import Cursor
from wstui.render.layout import progress_bar
from wstui.render.line import Line, Piece, padded, wrap
from wstui.render.theme import CURSOR, FAINT, KEY, PLAIN
from wstui.state.cache import Pending, ResultCache
from wstui.state.codec import updated
from wstui.state.scene import Scene
from wstui.util.units import parse_int
from wstui.views import timeline
from wstui.views.actions import Action, Describe, Setting
from wstui.views.base import Area, Exports, View
from wstui.views.parts import part_rows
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
    # Those of the view's shared parts that have no bearing on this picture.
    unused: Callable[[Scene], Collection[str]] = lambda scene: ()
    names_trace: Callable[[Scene, ResultCache], bool] = lambda scene, cache: True


class PanelView(View):
    """Hands each call on to the panel on show.

    A subclass lists `panel_actions()` among its actions, and `panel_setting()` among its settings.
    """

    # By name, in the order of their tabs.
    panels: Mapping[str, Panel]
    # The field of Scene that has this view's own values, and `panel` among them.
    scene_field: str
    # The parts that every panel has, besides its own.
    shared_parts: Mapping[str, str] = {**timeline.PARTS, "tabs": "the row of the panels' names"}

    def __init__(self) -> None:
        self.parts = dict(self.shared_parts)
        for panel in self.panels.values():
            self.parts = {**panel.parts, **self.parts}

    def panel_name(self, scene: Scene) -> str:
        """The name of the panel on show."""
        name: str = getattr(scene, self.scene_field).panel
        return name

    def panel(self, scene: Scene) -> Panel:
        return self.panels[self.panel_name(scene)]

    def parts_now(self, scene: Scene) -> Mapping[str, str]:
        panel = self.panel(scene)
        unused = panel.unused(scene)
        shared = {name: what for name, what in self.shared_parts.items() if name not in unused}
        return {**shared, **panel.parts}

    def status(self, scene: Scene, cache: ResultCache) -> list[Line]:
        """t and T, if the panel depends on them."""
        unused = [name for name in timeline.PARTS if name not in self.parts_now(scene)]
        return timeline.status(_without(scene, unused), cache)

    def _switch(self, scene: Scene, name: str) -> Scene:
        """Another panel starts whole, paused and at its top, as another view does."""
        changes = {"playing": False, "scroll": 0, self.scene_field: {"panel": name}}
        return updated(scene.with_every_part(), changes)

    def panel_actions(self) -> tuple[Action, ...]:
        return (
            Action(("v",), "next panel", partial(self._turn, 1), "panel", part="tabs"),
            Action(("V",), "previous panel", partial(self._turn, -1)),
        )

    def panel_setting(self) -> Setting:
        return Setting(
            "panel",
            "what the view shows",
            get=lambda scene, _: self.panel_name(scene),
            put=lambda scene, _, name: self._switch(scene, name),
            choices=lambda: dict.fromkeys(self.panels, ""),
        )

    def _turn(self, direction: int, scene: Scene, cache: ResultCache) -> Scene:
        names = list(self.panels)
        index = names.index(self.panel_name(scene)) + direction
        return self._switch(scene, names[index % len(names)])

    def draw(self, scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
        """The row of tabs, unless the view is compact, and the panel beneath it."""
        try:
            lines = self.draw_panel(scene, cache, _under_the_tabs(scene, area))
        except Pending as pending:
            lines = [Line(), progress_bar(pending.job, area.width)]
        return lines if area.compact else [*part_rows(scene, "tabs", [self.tabs(scene)]), *lines]

    def draw_panel(self, scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
        return self.panel(scene).draw(scene, cache, area)

    def tabs(self, scene: Scene) -> Line:
        line = Line(("v", KEY), ("│", FAINT))
        for name in self.panels:
            if name == self.panel_name(scene):
                line.add(f"[{name}]", CURSOR)
            else:
                line.add(f" {name} ", PLAIN)
        return line

    def click(self, scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
        inside = _under_the_tabs(scene, area)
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
                return self._switch(scene, name)
            start = end
        return scene

    def beat(self, scene: Scene, cache: ResultCache) -> Scene:
        """A panel that does not depend on t has nothing to play."""
        if "clock" in self.panel(scene).unused(scene):
            return replace(scene, playing=False)
        return timeline.beat(scene, cache)

    def first_terms(self, scene: Scene) -> Sequence[str]:
        return self.panel(scene).first_terms

    def exports(self, scene: Scene, cache: ResultCache) -> Exports:
        return self.panel(scene).exports(scene, cache)

    def describe_setup(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        panel = self.panel_name(scene)
        return [f"The {scene.view.title()} view's {panel} panel, on {scene.source.title}."]

    def describe(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        # The status line begins with "t=3/17", which reads badly aloud.
        items = [item.text for item in self.status(_without(scene, ["clock"]), cache)]
        if self.has_on_show(scene, "clock"):
            items.insert(0, f"Time {scene.t}")
        if items:
            yield aloud(", ".join(items))
        yield from self.panel(scene).describe(scene, cache)

    def describe_details(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        if describe_details := self.panel(scene).describe_details:
            return describe_details(scene, cache)
        return charts_in_words(scene, self.exports(scene, cache))

    def describe_change(self, before: Scene, scene: Scene, cache: ResultCache) -> Iterable[str]:
        if self.panel_name(before) != self.panel_name(scene):
            return self.describe_fully(scene, cache)
        return self.describe(scene, cache)


def _under_the_tabs(scene: Scene, area: Area) -> Area:
    has_tabs = not area.compact and scene.shows("tabs")
    return replace(area, height=area.height - 1) if has_tabs else area


def _without(scene: Scene, parts: Iterable[str]) -> Scene:
    """The scene with some more parts hidden."""
    return replace(scene, show=(*scene.show, *(f"-{name}" for name in parts)))


def shows_results(scene: Scene) -> bool:
    """Whether to give sentences that state a total. A question may hide either of those."""
    return scene.shows_totals and scene.shows_explanation


def last_known(scene: Scene, length: int) -> int:
    """The last time that a chart may show: the end of the run, unless a question hides the rest."""
    if scene.asked or "future" in scene.hidden:
        return min(scene.t, length) - scene.asked
    return length


def time_cursor(t: int) -> Cursor:
    return Cursor(t, f"t={t}")


def paragraph(width: int, rows: int, *pieces: Piece) -> list[Line]:
    """Sentences in exactly so many rows, so that the picture around them stays still."""
    lines = wrap(width, *pieces)
    if len(lines) > rows > 0:
        # Overfill the last row, so that it ends in an ellipsis.
        lines[rows - 1] = Line(lines[rows - 1], " ", lines[rows]).cropped(width)
    return padded(lines, rows)[:rows]


def field_setting(
    path: str,
    label: str,
    help: str,
    parse: Callable[[str, str], object] = parse_int,
    write: Callable[[Any], str] = str,
    unset: str | None = None,
) -> Setting:
    """A setting for one field of the scene, such as "sizes.copies".

    `parse` is given the label and the text. If `unset` is given, it is the word that stands for
    the field's default, and typing that word or nothing restores the default.
    """
    group, name = path.split(".")
    default = getattr(getattr(Scene(), group), name)

    def get(scene: Scene, _: ResultCache) -> str:
        value = getattr(getattr(scene, group), name)
        if value is None or (unset and value == default):
            return unset or ""
        return write(value)

    def put(scene: Scene, _: ResultCache, text: str) -> Scene:
        restores = unset is not None and text.strip().lower() in ("", unset)
        value = default if restores else parse(label, text)
        changes: dict[str, Any] = {group: replace(getattr(scene, group), **{name: value})}
        return replace(scene, **changes)

    return Setting(label, f"{help}; or {unset}" if unset else help, get, put)
