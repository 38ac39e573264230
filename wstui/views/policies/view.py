"""The Policies view's panels, keys and help."""

from collections.abc import Sequence

from wstui.policies.table import POLICIES
from wstui.render.charts.chart import Chart
from wstui.render.glyphs import ENTERED
from wstui.render.line import Line
from wstui.render.table import Table
from wstui.state.cache import Pending, ResultCache
from wstui.state.codec import updated
from wstui.state.queries.policies import settings_in
from wstui.state.scene import Scene
from wstui.util.text import count
from wstui.views import timeline
from wstui.views.base import Area, View
from wstui.views.panels import Panels
from wstui.views.policies import controllers, controls, figure5, tables, trade_off, use_bits
from wstui.views.policies.cells import BIT, FAULT, HAND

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
}
_PANELS = {
    "steps": tables,
    "trade-off": trade_off,
    "figure 5": figure5,
    "use bits": use_bits,
    "controllers": controllers,
}
_FIRST_TERMS = {
    "trade-off": ("as set now", "mean size", *POLICIES),
    "figure 5": ("k, T_k, F(k)",),
    "use bits": ("use-bit", "size: bits, W"),
    "controllers": ("band m2..m1", "adaptive-window", "adaptive-lru"),
}
_CLICKS = {"steps": tables.click, "use bits": use_bits.click}

PANELS = Panels(
    list(_PANELS),
    lambda scene: scene.policies.panel,
    lambda scene, panel: updated(scene, {"scroll": 0, "policies": {"panel": panel}}),
)


def _status(scene: Scene, cache: ResultCache) -> list[Line]:
    items, panel = timeline.status(scene, cache), scene.policies.panel
    try:
        settings = settings_in(scene, cache)
    except Pending:
        return items
    # Over a lone table of variable space, a number of frames would pass for its limit.
    kinds = [POLICIES[name] for name in scene.policies.pair]
    unlimited = len(kinds) == 1 and not kinds[0].fixed_space
    if panel in ("trade-off", "figure 5") or (panel == "steps" and not unlimited):
        items.append(Line(count(settings.frames, "frame")))
    if panel == "controllers" or any(kind.adaptive for kind in kinds):
        items.append(Line(f"band {settings.m2:g}..{settings.m1:g}"))
    return items


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    return PANELS.draw(scene, cache, area, _PANELS[scene.policies.panel].draw)


def _click(scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
    return PANELS.click(scene, cache, area, x, y, _CLICKS.get(scene.policies.panel))


def _exports(scene: Scene, cache: ResultCache) -> Sequence[Table | Chart]:
    things: Sequence[Table | Chart] = _PANELS[scene.policies.panel].exports(scene, cache)
    return things


VIEW = View(
    ABOUT,
    TERMS,
    _status,
    _draw,
    actions=(
        *PANELS.actions,
        *controls.MAIN_ACTIONS,
        *timeline.WINDOW_ACTIONS,
        *controls.OTHER_ACTIONS,
        *timeline.TIME_ACTIONS,
    ),
    settings=(*controls.SETTINGS, timeline.TIME, timeline.SPEED, PANELS.setting),
    beat=timeline.beat,
    pace=timeline.pace,
    exports=_exports,
    click=_click,
    first_terms=lambda scene: _FIRST_TERMS.get(scene.policies.panel, ()),
)
