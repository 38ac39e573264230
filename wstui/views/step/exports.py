"""The Step view as a handout: the grid near t, and w over the whole run."""

from wstui.model.phases import column_edges, mean_sizes
from wstui.render.charts.chart import Axis, Chart, Series
from wstui.render.table import Table
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.views.step.cells import grid_table

_EXPORTED_COLUMNS = 200


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    gap_index = cache.gap_index(scene.source)
    length = len(gap_index.trace)
    last = min(length, max(_EXPORTED_COLUMNS, scene.t))
    grid = grid_table(gap_index, max(1, last - _EXPORTED_COLUMNS + 1), last, scene.window)
    points = min(length, 400)
    sizes = cache.get("Measuring w", mean_sizes, gap_index, 1, length, points, scene.window)
    series = Series("w(t,T)", column_edges(1, length, points), sizes)
    axes = Axis("time t", integer=True), Axis("pages", integer=True)
    return [grid, Chart(f"Working set size for T = {scene.window}", *axes, [series])]
