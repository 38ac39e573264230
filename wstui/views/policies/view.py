"""The Policies view's panels, keys and help."""

from collections.abc import Iterable

from wstui.policies.names import STANDARD_NAMES
from wstui.policies.registry import POLICIES
from wstui.render.glyphs import ENTERED
from wstui.render.line import Line
from wstui.state.cache import ResultCache, if_ready
from wstui.state.codec import updated
from wstui.state.queries.policies import changed, policy_of, settings_in, whole_run
from wstui.state.scene import Scene
from wstui.util.text import count
from wstui.views import timeline
from wstui.views.base import COMPACT_ROWS, Area
from wstui.views.panels import Panel, PanelView
from wstui.views.policies import (
    controllers,
    controls,
    cost,
    cost_controls,
    figure5,
    prose,
    tables,
    trade_off,
    use_bits,
)
from wstui.views.policies.cells import BIT, FAULT, HAND
from wstui.views.prose import nearby_references
from wstui.views.rows import ViewRows

ABOUT = (
    "Other rules for which pages to hold, on the same string as the working set. Those with "
    "frames have a fixed space; those with T take what they need. Compare faults and memory "
    "together, since either can be bought with the other."
)
TERMS = {
    f"{FAULT} {ENTERED}": "A fault, and the page that it loaded. First uses count.",
    f"{BIT} {HAND}": "A use bit that is set, and the clock's hand.",
    "ref. 0x…": "The references are addresses, and cells show only their last digits.",
    "replacements": "The faults that found no empty frame. Some exams count only these.",
    "mean size": "How many frames are occupied, on average.",
    "space-time": "The pages held after each reference, added up. Waiting is not counted.",
    "stack": "The pages in the order in which the rule would keep them: the bottom goes first.",
    **{name: kind.rule for name, kind in POLICIES.items()},
    "conventions": "Of tied victims OPT takes the one loaded earliest. Clock sets the bit of a "
    "page that it loads, unless the load bit is 0. Use bits are read after t = T, 2T and so on.",
    "as set now": "Each policy's mean size and faults over the whole run, at your T, frames and "
    "band. Its line on the chart comes from other settings; lower and further left is better.",
    "size: bits, W": "How many pages the use bits hold, and how many are in the moving window.",
    "Belady's anomaly": "More frames giving more faults. LRU and OPT cannot have it.",
    "k, T_k, F(k)": "A number of frames, the least T whose s(T) reaches k, and LRU's fault rate.",
    "band m2..m1": "The rates that a controller leaves alone. It measures p/T: the faults of an "
    "interval over its length.",
    **cost.TERMS,
}
_PANELS = {
    "steps": Panel(
        draw=tables.draw,
        describe=prose.latest_columns,
        describe_details=prose.earlier_columns,
        exports=tables.exports,
        click=tables.click,
    ),
    "trade-off": Panel(
        draw=trade_off.draw,
        describe=trade_off.describe,
        describe_details=trade_off.describe_details,
        exports=trade_off.exports,
        first_terms=("as set now", "mean size", *STANDARD_NAMES),
    ),
    "figure 5": Panel(
        draw=figure5.draw,
        describe=figure5.describe,
        describe_details=figure5.describe_details,
        exports=figure5.exports,
        first_terms=("k, T_k, F(k)",),
    ),
    "use bits": Panel(
        draw=use_bits.draw,
        describe=prose.latest_columns,
        describe_details=prose.earlier_columns,
        exports=use_bits.exports,
        click=use_bits.click,
        first_terms=("use-bit", "size: bits, W"),
    ),
    "controllers": Panel(
        draw=controllers.draw,
        describe=prose.latest_columns,
        describe_details=controllers.describe_details,
        exports=controllers.exports,
        first_terms=("band m2..m1", "adaptive-window", "adaptive-lru"),
    ),
    "cost": cost.PANEL,
}


class PoliciesView(PanelView):
    about = ABOUT
    terms = TERMS
    panels = _PANELS
    column_answers = ("contents", "victim", "fault")

    def __init__(self) -> None:
        self.actions = (
            *self.panel_actions(),
            *cost_controls.ACTIONS,
            *controls.MAIN_ACTIONS,
            *cost_controls.LATER_ACTIONS,
            *timeline.WINDOW_ACTIONS,
            *controls.OTHER_ACTIONS,
            *timeline.TIME_ACTIONS,
        )
        self.settings = (
            *controls.SETTINGS,
            timeline.TIME,
            timeline.SPEED,
            self.panel_setting(),
            *cost_controls.SETTINGS,
        )

    def panel_name(self, scene: Scene) -> str:
        return scene.policies.panel

    def with_panel(self, scene: Scene, name: str) -> Scene:
        return updated(scene, {"scroll": 0, "policies": {"panel": name}})

    def status(self, scene: Scene, cache: ResultCache) -> list[Line]:
        items = timeline.status(scene, cache)
        panel = scene.policies.panel
        settings = if_ready(settings_in, scene, cache)
        if settings is None:
            return items
        # Over a lone table of variable space, a number of frames would pass for its limit.
        kinds = [policy_of(cache, name) for name in scene.policies.pair]
        unlimited = len(kinds) == 1 and not kinds[0].fixed_space
        if panel in ("trade-off", "figure 5", "cost") or (panel == "steps" and not unlimited):
            items.append(Line(count(settings.frames, "frame")))
        if panel == "controllers" or any(kind.controller for kind in kinds):
            items.append(Line(f"band {settings.m2:g}..{settings.m1:g}"))
        return items

    def describe_setup(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        if self.shows_whole_run(scene):
            return super().describe_setup(scene, cache)
        return nearby_references(scene, cache)

    def describe(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        if self.shows_whole_run(scene):
            return super().describe(scene, cache)
        # A column's words give the time and the settings, so the status line is left out.
        return self.panel(scene).describe(scene, cache)

    def fingerprint(self, scene: Scene, cache: ResultCache) -> list[object]:
        faults = [whole_run(scene, cache, name).faults for name in scene.policies.pair]
        return [*super().fingerprint(scene, cache), *faults]

    def min_rows(self, scene: Scene, cache: ResultCache, width: int) -> ViewRows:
        rows = self.rows_used(scene, cache, Area(width, COMPACT_ROWS))
        if rows == COMPACT_ROWS:
            return ViewRows()
        # A table keeps rows for its hidden explanation, and drops its fault row to do so.
        too_few = [
            height
            for height in range(max(rows, ViewRows.least), COMPACT_ROWS)
            if self.rows_used(scene, cache, Area(width, height)) < rows
        ]
        enough = max(too_few) + 1 if too_few else rows
        return ViewRows(least=rows, fair=rows, extra=enough - rows)

    def shows_whole_run(self, scene: Scene) -> bool:
        return scene.policies.panel in ("trade-off", "figure 5", "cost")

    def policy_on_show(self, scene: Scene) -> str:
        return scene.policies.front

    def question_scene(self, scene: Scene) -> Scene:
        if scene.policies.panel == "use bits":
            return scene
        return changed(scene, panel="steps", first=scene.policies.front)


VIEW = PoliciesView()
