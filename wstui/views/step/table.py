"""The paper's Figure 3 as a Table, for commands and handouts: `grid_table(gap_index, 1, 17, 4)`."""

import numpy as np

from wstui.model.correctness import residences
from wstui.model.index import GapIndex
from wstui.model.trace import Page
from wstui.render.glyphs import RIGHT
from wstui.render.table import Cell, Table
from wstui.views.step.cells import (
    CORRECTNESS,
    ENTERED_BY_WRITE,
    LEGEND,
    USED_BY_WRITE,
    correctness_cells,
    distinct_localities,
    has_writes,
    locality_tag,
    page_cells,
)


def _pages_shown(gap_index: GapIndex, first: int, last: int, window: int) -> list[Page]:
    """Every page that is in the working set at some time from first to last."""
    used = gap_index.string[gap_index.between(first, last)]
    return list(np.union1d(gap_index.members(first, window), used).tolist())


def grid_size(gap_index: GapIndex, first: int, last: int, window: int) -> tuple[int, int]:
    """How many rows and columns `grid_table` would have, found without building it."""
    pages = len(_pages_shown(gap_index, first, last, window))
    # The references and the sizes, and with localities their names and their test.
    other_rows = 4 if gap_index.trace.path else 2
    # The rows' names are one more column.
    return pages + other_rows, last - first + 2


def grid_table(gap_index: GapIndex, first: int, last: int, window: int) -> Table:
    """The figure for the times from first to last, with a row for each page that it needs."""
    trace = gap_index.trace
    pages = _pages_shown(gap_index, first, last, window)
    stays = residences(trace, first, last)
    localities = distinct_localities(stays)

    above: list[list[Cell]] = []
    if stays:
        above.append(["locality"])
        for stay in stays:
            times = range(max(first, stay.first), min(last, stay.last) + 1)
            above[0] += [stay.locality.name] * len(times)
    references = trace.references[first - 1 : last]
    above.append(["reference", *(trace.labels[page] for page in references)])

    rows = page_cells(gap_index, pages, first, last, window)
    body: list[list[Cell]] = [
        [f"page {trace.labels[page]} {locality_tag(page, localities)}".rstrip(), *glyphs]
        for page, glyphs in zip(pages, rows, strict=True)
    ]

    below: list[list[Cell]] = [["size", *gap_index.sizes(first, last, window).tolist()]]
    legend = [f"{glyph} {meaning}" for glyph, meaning in LEGEND.items()]
    if has_writes(trace):
        legend.append(f"{ENTERED_BY_WRITE} entered by a write")
        legend.append(f"{USED_BY_WRITE} used again by a write")
    if stays:
        below.insert(0, [CORRECTNESS, *correctness_cells(gap_index, first, last, window)])
        legend.append(f"{RIGHT} the set is the locality")
    return Table(
        ["t", *map(str, range(first, last + 1))],
        [*above, *body, *below],
        title=f"Working sets for T = {window}",
        notes=[", ".join(legend)],
        rules=(len(above), len(above) + len(body)),
        label_columns=1,
    )
