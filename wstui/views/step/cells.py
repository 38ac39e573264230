"""The cells of Figure 3, as glyphs, and the figure as a table for commands and handouts."""

from collections.abc import Iterable, Sequence

import numpy as np

from wstui.model.correctness import correct, residences
from wstui.model.index import GapIndex
from wstui.model.trace import Locality, Page, Residence
from wstui.model.windows import checked_window
from wstui.render.glyphs import ABSENT, ENTERED, KEPT, RIGHT, USED, WRONG
from wstui.render.table import Cell, Table

LEGEND = {ENTERED: "entered", USED: "used again", KEPT: "kept", ABSENT: "not in set"}
CORRECTNESS = "= locality?"


def page_cells(
    gap_index: GapIndex, pages: Sequence[Page], first: int, last: int, window: int
) -> list[list[str]]:
    """For each page, a glyph for each t from first to last."""
    rows = np.array(pages, np.intp)[:, np.newaxis]
    columns = np.arange(last - first + 1)
    used = gap_index.string[gap_index.between(first, last)] == rows
    last_use = np.maximum.accumulate(
        np.where(used, columns, -gap_index.ages(first - 1)[rows]), axis=1
    )
    member = columns - last_use < checked_window(window)
    depth = member.astype(np.int8) + used + (used & gap_index.missing(first, last, window))
    cells: list[list[str]] = np.array([ABSENT, KEPT, USED, ENTERED])[depth].tolist()
    return cells


def correctness_cells(gap_index: GapIndex, first: int, last: int, window: int) -> list[str]:
    marks = correct(gap_index, first, last, window)
    return [] if marks is None else [RIGHT if mark else WRONG for mark in marks]


def distinct_localities(stays: Iterable[Residence]) -> list[Locality]:
    return list({stay.locality.name: stay.locality for stay in stays}.values())


def locality_tag(page: Page, localities: Sequence[Locality]) -> str:
    """The localities that a page belongs to: `AC`, or `loop,sort` when names are longer."""
    joint = "" if all(len(locality.name) == 1 for locality in localities) else ","
    return joint.join(locality.name for locality in localities if page in locality.pages)


def pages_shown(gap_index: GapIndex, first: int, last: int, window: int) -> list[Page]:
    """Every page that is in the working set at some time from first to last."""
    used = gap_index.string[gap_index.between(first, last)]
    return list(np.union1d(gap_index.members(first, window), used).tolist())


def grid_table(gap_index: GapIndex, first: int, last: int, window: int) -> Table:
    trace, pages = gap_index.trace, pages_shown(gap_index, first, last, window)
    stays = residences(trace, first, last)
    localities = distinct_localities(stays)
    above: list[list[Cell]] = []
    if stays:
        spans = [(stay, min(last, stay.last) - max(first, stay.first) + 1) for stay in stays]
        above.append(["locality", *(stay.locality.name for stay, n in spans for _ in range(n))])
    above.append(
        ["reference", *(trace.labels[page] for page in trace.references[first - 1 : last])]
    )
    body: list[list[Cell]] = [
        [f"page {trace.labels[page]} {locality_tag(page, localities)}".rstrip(), *cells]
        for page, cells in zip(
            pages, page_cells(gap_index, pages, first, last, window), strict=True
        )
    ]
    below: list[list[Cell]] = [["size", *gap_index.sizes(first, last, window).tolist()]]
    legend = [f"{glyph} {meaning}" for glyph, meaning in LEGEND.items()]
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
