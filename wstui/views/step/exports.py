"""The Step view as a handout: the grid near t, and a chart of w over the whole run."""

from wstui.model.index import GapIndex
from wstui.model.phases import column_edges, mean_sizes
from wstui.render.charts.chart import Axis, Chart, Series
from wstui.render.export import MOST_HANDOUT_CELLS
from wstui.render.table import Table
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.views.step.table import grid_size, grid_table

# The grid has the first of these numbers of columns that keeps it small enough for a handout.
_GRID_COLUMNS = (200, 50, 10, 1)
_CHART_POINTS = 400


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    grid = _grid(cache.gap_index(scene.source), scene.t, scene.window)
    chart = _size_chart(scene, cache)
    return [grid, chart] if grid else [chart]


def _grid(gap_index: GapIndex, t: int, window: int) -> Table | None:
    """The columns up to t, or None if even one of them has too many pages."""
    for width in _GRID_COLUMNS:
        last = min(len(gap_index.trace), max(width, t))
        first = max(1, last - width + 1)
        rows, columns = grid_size(gap_index, first, last, window)
        if rows * columns <= MOST_HANDOUT_CELLS:
            return grid_table(gap_index, first, last, window)
    return None


def _size_chart(scene: Scene, cache: ResultCache) -> Chart:
    gap_index = cache.gap_index(scene.source)
    length = len(gap_index.trace)
    points = min(length, _CHART_POINTS)
    sizes = cache.get("Measuring w", mean_sizes, gap_index, 1, length, points, scene.window)
    return Chart(
        f"Working set size for T = {scene.window}",
        Axis("time t", integer=True),
        Axis("pages", integer=True),
        [Series("w(t,T)", column_edges(1, length, points), sizes)],
    )
