"""A view of your own: how long ago each page of the working set was last used.

    python docs/examples/ages_view.py figure-3 --view ages
    python docs/examples/ages_view.py figure-3 --view ages --plain

It is the app, with one more tab. To build the view into wstui instead, put the class and the line
`VIEW = AgesView()` in wstui/views/ages/view.py, and add "ages" to VIEW_NAMES in
wstui/state/scene.py.
"""

import sys

from wstui.cli import main
from wstui.render.line import Line
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.views.base import Area, View
from wstui.views.registry import register_view

LABEL_WIDTH = 20


def youngest_pages(scene: Scene, cache: ResultCache, most: int) -> list[tuple[str, int]]:
    """The working set's pages with their ages, the most recently used first.

    The page used at t has age 1. While a question asks about t, the answer is not given away.
    """
    t = scene.t - scene.asked
    if t < 1:
        return []
    index = cache.gap_index(scene.source)
    ages = index.ages(t)
    pages = sorted(index.members(t, scene.window).tolist(), key=lambda page: ages[page])
    return [(index.trace.labels[page], int(ages[page])) for page in pages[:most]]


class AgesView(View):
    about = "Each bar is the age of a page. A page leaves the working set when its age passes T."

    def draw(self, scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
        lines = [Line(("The working set, by age", STRONG))]
        longest_bar = min(scene.window, area.width // 2)
        for label, age in youngest_pages(scene, cache, area.height - 1):
            bar = "█" * (longest_bar * age // scene.window)
            lines.append(Line(f"page {label}").at(LABEL_WIDTH, f"{bar} {age}"))
        return lines

    def describe(self, scene: Scene, cache: ResultCache) -> list[str]:
        ages = [f"Page {label} has age {age}." for label, age in youngest_pages(scene, cache, 10)]
        return [" ".join([f"Time {scene.t}.", *ages])]


if __name__ == "__main__":
    register_view("ages", AgesView())
    sys.exit(main(sys.argv[1:]))
