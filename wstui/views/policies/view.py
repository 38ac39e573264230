"""The Policies view's panels, keys and help."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from wstui.policies.registry import POLICIES
from wstui.render.glyphs import ENTERED
from wstui.render.line import Line
from wstui.state.cache import ResultCache, if_ready
from wstui.state.own_policies import OwnPolicies
from wstui.state.queries.policies import changed, settings_in, whole_run
from wstui.state.scene import Scene
from wstui.util.text import count
from wstui.views import timeline
from wstui.views.actions import Setting
from wstui.views.base import COMPACT_ROWS, Area
from wstui.views.panels import PanelView
from wstui.views.parts import part_item
from wstui.views.policies import (
    controllers,
    controls,
    cost,
    cost_controls,
    failures,
    figure5,
    ring,
    sweep,
    tables,
    tracking,
    trade_off,
    use_bits,
)
from wstui.views.policies.cells import BIT, DIRTY, FAULT, HAND, TICK, WRITE_BACK
from wstui.views.prose import nearby_references
from wstui.views.rows import ViewRows

ABOUT = (
    "A policy is a rule for which pages to keep in memory. Some have a fixed number of frames, "
    "and others hold as many pages as they need. Compare faults and memory together, since more "
    "memory usually means fewer faults. Press u for a list of all the policies."
)
TERMS = {
    f"{FAULT} {ENTERED}": "A fault, and the page that it loaded. First uses count.",
    f"{BIT} {HAND}": "A use bit that is set, and the clock's hand.",
    f"w {DIRTY} {WRITE_BACK}": "A reference that writes, a dirty page, and a write-back.",
    "dirty": "A page is dirty if it has been written to since the disk last had a copy of it.",
    "write-back": "Copying a dirty page to the disk. It must be done before the frame is reused.",
    "R, M": "The use bit (referenced), which every reference sets, and the dirty bit (modified).",
    "tick": f"A timer interrupts after each period of references. Tables mark it with {TICK}.",
    "stamp, age": "When WSClock last knew that a page was in use, and how long ago that is.",
    "ring": "The frames in a circle. The hand moves clockwise until it finds a victim.",
    "taken to be in use": "The pages that a policy believes were used in the last T references. "
    "For aging, R or a recent bit of the counter is set. For WSClock, R is set or the age is at "
    "most T.",
    "ref. 0x…": "The references are addresses, and cells show only their last digits.",
    "replacements": "The faults that found no empty frame. Some exams count only these.",
    "mean size": "How many frames are occupied, on average.",
    "space-time": "The pages held after each reference, added up. Waiting is not counted.",
    "stack": "The pages in the order in which the rule would keep them: the bottom goes first.",
    **{name: kind.rule for name, kind in POLICIES.items()},
    "conventions": "Of tied victims OPT takes the one loaded earliest. Clock sets the bit of a "
    "page that it loads, unless the load bit is 0. Use bits are read after t = T, 2T and so on.",
    "your settings": "Each policy's mean size and faults over the whole run, at your T, frames and "
    "band. Its line on the chart comes from other settings; lower and further left is better.",
    "size: bits, W": "How many pages the use bits hold, and how many are in the moving window.",
    "Belady's anomaly": "More frames giving more faults. LRU and OPT cannot have it.",
    "k, T_k, F(k)": "A number of frames, the least T whose s(T) reaches k, and LRU's fault rate.",
    "band m2..m1": "The rates that a controller leaves alone. It measures p/T: the faults of an "
    "interval over its length.",
    **cost.TERMS,
}
_PANELS = {
    "steps": tables.PANEL,
    "trade-off": trade_off.PANEL,
    "figure 5": figure5.PANEL,
    "use bits": use_bits.PANEL,
    "controllers": controllers.PANEL,
    "ring": ring.PANEL,
    "tracking": tracking.PANEL,
    "cost": cost.PANEL,
}


class PoliciesView(PanelView):
    about = ABOUT
    terms = TERMS
    panels = _PANELS
    scene_field = "policies"
    column_answers = ("contents", "victim", "fault")

    shared_parts: Mapping[str, str] = {
        **PanelView.shared_parts,
        "frames": "the number of frames, at the top",
    }

    def __init__(self) -> None:
        super().__init__()
        self.actions = (
            *self.panel_actions(),
            *cost_controls.ACTIONS,
            *controls.MAIN_ACTIONS,
            *cost_controls.LATER_ACTIONS,
            *timeline.WINDOW_ACTIONS,
            *controls.OTHER_ACTIONS,
            *(replace(action, part="clock") for action in timeline.TIME_ACTIONS),
        )
        self.settings = (
            *controls.SETTINGS,
            timeline.TIME,
            timeline.SPEED,
            self.panel_setting(),
            *cost_controls.SETTINGS,
        )

    def settings_now(self, scene: Scene, cache: ResultCache) -> Sequence[Setting]:
        unused = controls.unused_settings(scene)
        settings = [setting for setting in self.settings if setting not in unused]
        return [*controls.own_settings(cache), *settings]

    def draw_panel(self, scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
        draw = partial(super().draw_panel, scene, cache)
        return failures.draw_despite_failures(scene, cache, area, draw)

    def advance(self, scene: Scene, cache: ResultCache, steps: int) -> Scene:
        if scene.policies.panel == "ring" and abs(steps) == 1:
            return sweep.move(scene, cache, steps)
        return super().advance(scene, cache, steps)

    def beat(self, scene: Scene, cache: ResultCache) -> Scene:
        later = super().beat(scene, cache)
        if scene.policies.panel != "ring" or later.t > scene.t + 1:
            return later
        moved = sweep.move(scene, cache, 1)
        return replace(moved, playing=moved != replace(scene, playing=False))

    def status(self, scene: Scene, cache: ResultCache) -> list[Line]:
        items = super().status(scene, cache)
        panel = scene.policies.panel
        settings = if_ready(settings_in, scene, cache)
        if settings is None:
            return items
        kinds = [POLICIES[name] for name in scene.policies.pair if name in POLICIES]
        if self.has_on_show(scene, "frames"):
            # Over a table of variable space, a bare number of frames would pass for its limit.
            fixed = [kind.name for kind in kinds if kind.fixed_space]
            whose = f" for {fixed[0]}" if panel == "steps" and 0 < len(fixed) < len(kinds) else ""
            items += part_item(scene, "frames", count(settings.frames, "frame") + whose)
        if panel == "controllers" or (panel != "ring" and any(kind.controller for kind in kinds)):
            items.append(Line(f"band {settings.m2:g}..{settings.m1:g}"))
        if panel == "tracking":
            items.append(Line(f"period {settings.period}"))
        items += [Line(f"loading {name}…") for name in cache.keeper(OwnPolicies).loading]
        return items

    def describe_setup(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        if self.shows_whole_run(scene):
            return super().describe_setup(scene, cache)
        return nearby_references(scene, cache)

    def describe(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        problems = failures.problems(scene, cache)
        if self.shows_whole_run(scene):
            return [*problems, *super().describe(scene, cache)]
        # A column's words give the time and the settings, so the status line is left out.
        return [*problems, *self.panel(scene).describe(scene, cache)]

    def fingerprint(self, scene: Scene, cache: ResultCache) -> list[object]:
        faults = [whole_run(scene, cache, name).faults for name in scene.policies.pair]
        return [*super().fingerprint(scene, cache), *faults]

    def min_rows(self, scene: Scene, cache: ResultCache, width: int) -> ViewRows:
        rows = self.rows_used(scene, cache, Area(width, COMPACT_ROWS))
        if scene.show:
            # The scene has named all that it wants, sentences included.
            lines = self.draw(replace(scene, hidden=(), asked=0), cache, Area(width, COMPACT_ROWS))
            return ViewRows(least=min(rows, ViewRows().least), fair=len(lines))
        if rows == COMPACT_ROWS:
            return ViewRows()
        # A table keeps rows for its hidden explanation, and drops its fault row to do so.
        too_few = [
            height
            for height in range(max(rows, ViewRows().least), COMPACT_ROWS)
            if self.rows_used(scene, cache, Area(width, height)) < rows
        ]
        enough = max(too_few) + 1 if too_few else rows
        return ViewRows(least=rows, fair=rows, extra=enough - rows)

    def shows_whole_run(self, scene: Scene) -> bool:
        return scene.policies.panel in ("trade-off", "figure 5", "tracking", "cost")

    def policy_on_show(self, scene: Scene) -> str:
        return scene.policies.front

    def question_scene(self, scene: Scene) -> Scene:
        if scene.policies.panel in ("use bits", "ring"):
            return scene
        return changed(scene, panel="steps", first=scene.policies.front)


VIEW = PoliciesView()
