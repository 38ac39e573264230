"""`SizesView`: the list of panels, the keys and settings that they share, and the help."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from wstui.render.line import Line, wrap
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene, Source
from wstui.util.units import parse_int
from wstui.views import timeline
from wstui.views.actions import Action
from wstui.views.base import Area
from wstui.views.panels import PanelView, field_setting
from wstui.views.parts import part_item
from wstui.views.prose import aloud
from wstui.views.sizes import (
    address,
    blocks,
    code_and_data,
    equipment,
    normal,
    partition,
    path,
    sharing,
)
from wstui.views.sizes.panel import (
    EXAMPLE_KEY,
    SizesPanel,
    UnsuitedError,
    next_example,
    offer,
)

ABOUT = (
    "This view has eight panels. Each is an experiment from the end of the paper or from its first "
    "two figures. Press v for the next panel. The first keys in the footer change the panel's main "
    "parameter, and O opens a trace that suits it."
)
TERMS = {
    "s and σ": "The mean of the size w(t,T) over the whole run, and its standard deviation.",
    "largest gap": "The largest difference, for any size x, between the measured share of time "
    "with w ≤ x and the share that equation 9 predicts.",
    "autocorrelation": "How well the present predicts what comes a given number of references (the "
    "lag) later: 1 means perfectly, and 0 not at all. It is shown for w and for the pages.",
    "L3": "The third property of locality: the further apart two moments are, the less alike "
    "their references are.",
    "safe": "A fixed partition is safe while each of n working sets fits its block of b pages. A "
    "variable one is safe while their sum fits all M = n·b pages.",
    "b = s + 2σ": "Left of this line, the paper finds that a fixed partition does nearly as well "
    "as a variable one.",
    "sampled": "Measured from n copies of a run, each taken at a random moment. Sizes "
    "are whole numbers, so samples follow the formulas for a block of b + ½.",
    "traverse": "The ticks that it takes to fetch a page. A reference takes one tick.",
    "busy": "The share of ticks in which the processor, or the paging device, is working.",
    "code, data": "The pages in the window that were fetched as instructions, or used as data.",
    "padded": "The words needed if every block took a frame as large as the largest block.",
    "sum, union": "The pages that the copies need if each keeps its own, and if they share.",
    "page, offset": "The quotient and the remainder of an address divided by the page size.",
    "page table": "It gives the frame that holds each page. A page that is not in memory has no "
    "frame, and using it is a fault. Unless you type a table, this is LRU's just after time t.",
    "physical address": "Where the byte really is in memory: frame × page size + offset.",
    "residence": "How many references the program makes in one stay in a locality.",
    "peak w": "The largest size of the working set during the time that each column covers.",
}
_PANELS = {
    "normal": normal.PANEL,
    "partition": partition.PANEL,
    "equipment": equipment.PANEL,
    "code/data": code_and_data.PANEL,
    "blocks": blocks.PANEL,
    "sharing": sharing.PANEL,
    "address": address.PANEL,
    "path": path.PANEL,
}


def _panel(scene: Scene) -> SizesPanel:
    return _PANELS[scene.sizes.panel]


def _open_example(scene: Scene, cache: ResultCache) -> Scene:
    panel = _panel(scene)
    source = Source("bundled", next_example(scene, panel.examples))
    opened = cache.opened(scene, source)
    # At t = 1 a working set has one page, which would leave the panel all but empty.
    return panel.on_example(timeline.at(opened, cache, opened.window))


def _only_in(panel: SizesPanel, action: Action) -> Action:
    return replace(action, applies=lambda scene: _panel(scene) is panel and action.applies(scene))


class SizesView(PanelView):
    about = ABOUT
    terms = TERMS
    panels = _PANELS
    scene_field = "sizes"
    shared_parts: Mapping[str, str] = {
        **PanelView.shared_parts,
        "title": "the panel's title, at the top",
        "explanation": "the sentences beneath",
    }

    def __init__(self) -> None:
        super().__init__()
        self.actions = (
            *self.panel_actions(),
            *(_only_in(panel, action) for panel in _PANELS.values() for action in panel.actions),
            Action(
                (EXAMPLE_KEY,),
                "open an example for this panel",
                _open_example,
                "example",
                part="tabs",
            ),
            # These work in every panel, but only a panel that they move lists them in the footer.
            *(replace(action, footer="") for action in timeline.ACTIONS),
        )
        self.settings = (
            self.panel_setting(),
            *timeline.SETTINGS,
            *(setting for panel in _PANELS.values() for setting in panel.settings),
            field_setting(
                "sizes.seed",
                "seed",
                "decides samples, block sizes and copies",
                partial(parse_int, least=0),
            ),
        )

    def status(self, scene: Scene, cache: ResultCache) -> list[Line]:
        return [*super().status(scene, cache), *part_item(scene, "title", _panel(scene).title)]

    def names_trace(self, scene: Scene, cache: ResultCache) -> bool:
        return _panel(scene).names_trace(scene, cache)

    def draw_panel(self, scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
        panel = _panel(scene)
        try:
            lines = panel.draw(scene, cache, area)
        except UnsuitedError as error:
            lines = [Line(), *wrap(area.width, str(error)), Line(), offer(scene, panel.examples)]
        return [line.cropped(area.width) for line in lines]

    def describe(self, scene: Scene, cache: ResultCache) -> Iterator[str]:
        try:
            yield from super().describe(scene, cache)
        except UnsuitedError as error:
            yield aloud(str(error))
            yield aloud(offer(scene, _panel(scene).examples))

    def describe_details(self, scene: Scene, cache: ResultCache) -> Iterator[str]:
        # `describe` has said what the trace lacks.
        with suppress(UnsuitedError):
            yield from super().describe_details(scene, cache)

    def shows_whole_run(self, scene: Scene) -> bool:
        return scene.sizes.panel == "normal"


VIEW = SizesView()
