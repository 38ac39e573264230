"""How many rows a view needs above a lesson's words."""

from dataclasses import dataclass, replace

from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.views.base import COMPACT_ROWS, Area
from wstui.views.registry import view_named


@dataclass(frozen=True)
class ViewRows:
    """The least in which it is whole, and enough to be comfortable. The defaults are a chart's."""

    least: int = 8
    fair: int = 11
    # What it gets besides, before the words get any blank lines.
    extra: int = 0


def every_page_fits(scene: Scene, cache: ResultCache) -> bool:
    """Whether the scene is a grid that can have a row for each page in its compact form."""
    if scene.view != "step" or scene.span:
        return False
    trace = cache.trace(scene.source)
    return len(trace.labels) + (5 if trace.path else 3) <= COMPACT_ROWS


def rows_for(scene: Scene, cache: ResultCache, width: int) -> ViewRows:
    """A grid or a table needs all its rows. A picture that fills any room can do with fewer."""
    bare = replace(scene, hidden=("explanation", "totals", *scene.hidden))

    def used(height: int) -> int:
        lines = view_named(scene.view).draw(bare, cache, Area(width, height))
        return max((row for row, line in enumerate(lines, 1) if line.text.strip()), default=0)

    rows = used(COMPACT_ROWS)
    elastic = rows == COMPACT_ROWS or scene.view in ("memory", "curves")
    if elastic and not every_page_fits(scene, cache):
        return ViewRows()
    # A table keeps rows for its hidden explanation, and drops its fault row to do so.
    heights = range(max(rows, ViewRows.least), COMPACT_ROWS) if scene.view == "policies" else ()
    too_few = [height for height in heights if used(height) < rows]
    return ViewRows(rows, rows, max(too_few, default=rows - 1) + 1 - rows)
