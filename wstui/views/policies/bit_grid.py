"""Each page's use bit over time, on the screen and as a table."""

from collections.abc import Sequence

import numpy as np

from wstui.model.trace import Page, Trace
from wstui.model.windows import SHORT_TRACE
from wstui.policies.analysis.use_bits import UseBitState
from wstui.render.glyphs import ABSENT, KEPT
from wstui.render.line import Line, key_for, padded
from wstui.render.table import Cell, Table
from wstui.render.theme import FAINT, hue
from wstui.state.scene import Scene
from wstui.views.parts import part_item, part_rows
from wstui.views.policies.columns import TableColumns

_READ = "│"
LEGEND = {
    "1": "bit set",
    "0": "clear, held",
    ABSENT: "not held",
    KEPT: "in window",
    _READ: "read, reset",
}
SIZES = ("size: bits", "size: W")


def _glyph(moment: UseBitState, page: Page) -> str:
    age = moment.age(page)
    if age <= moment.recent:
        return "1"
    return "0" if age <= moment.kept else ABSENT


def _shown_pages(moment: UseBitState, total: int, rows: int, scroll: int) -> list[Page]:
    """The newest pages, whose bits are being set, and the oldest, on which the two rules differ."""
    if total <= rows:
        return list(range(total))
    near = moment.ages <= moment.kept + rows
    newest_first = moment.pages[near][np.argsort(moment.ages[near])].tolist()
    old_rows = rows // 2
    new = newest_first[: rows - old_rows]
    oldest_first = newest_first[rows - old_rows :][::-1]
    skipped = max(0, min(scroll, len(oldest_first) - old_rows))
    return sorted(new + oldest_first[skipped : skipped + old_rows])


def _page_row(
    scene: Scene, page: Page, known: Sequence[UseBitState], columns: TableColumns
) -> Line:
    line = Line("page ")
    colour = hue(page)
    line.right(line.width + columns.names.width, (columns.names[page].text, colour))
    for moment in known:
        line.at(columns.start(moment.t), (_READ if moment.recent == 1 < moment.t else "", FAINT))
        glyph = _glyph(moment, page)
        fill = KEPT if moment.age(page) <= moment.window and scene.shows("set") else " "
        text = glyph.rjust(columns.end(moment.t) - line.width, fill)
        line.add(text, FAINT if glyph == ABSENT else colour)
    return line


def grid(
    scene: Scene, columns: TableColumns, moments: Sequence[UseBitState], rows: int
) -> list[Line]:
    """`moments` run from the first column to the end of its steady stretch."""
    known = [moment for moment in moments if moment.t <= scene.t - scene.asked]
    shown = _shown_pages(moments[-1], len(columns.trace.labels), rows, scene.scroll)
    body = padded(
        [columns.ask(_page_row(scene, page, known, columns), scene) for page in shown], rows
    )
    body = part_rows(scene, "bits", body)
    for index, name in enumerate(SIZES if scene.shows("set") else SIZES[:1]):
        sizes = [moment.sizes()[index] for moment in known]
        row = columns.ask(columns.numbers(name, sizes, scene.t - scene.asked), scene)
        body += part_rows(scene, "size", [row])
    lines = [*columns.string_rows(scene, scene.window if scene.shows("set") else 0), *body]
    legend = {glyph: what for glyph, what in LEGEND.items() if glyph != KEPT or scene.shows("set")}
    # Right beside the references, the legend's digits would pass for more of them.
    with_legend = body if len(body) >= len(legend) else lines
    for line, key in zip(with_legend, key_for(legend), strict=False):
        line.at(columns.side, *part_item(scene, "legend", key))
    return lines


def table(trace: Trace, moments: Sequence[UseBitState]) -> Table:
    used = trace.references[moments[0].t - 1 : moments[-1].t].tolist()
    shown = sorted({*used, *moments[0].within(moments[0].kept)[:SHORT_TRACE]})
    rows: list[Sequence[Cell]] = [["reference", *(trace.labels[page] for page in used)]]
    for page in shown:
        rows.append([f"page {trace.labels[page]}", *(_glyph(moment, page) for moment in moments)])
    rows.append(
        ["read", *("R" if moment.recent == moment.window else ABSENT for moment in moments)]
    )
    for index, name in enumerate(SIZES):
        rows.append([name, *(moment.sizes()[index] for moment in moments)])
    return Table(
        ["t", *(str(moment.t) for moment in moments)],
        rows,
        title=f"Use bits for T = {moments[0].window}",
        notes=[", ".join([*(key.text for key in key_for(LEGEND)[:3]), "R then read and reset"])],
        rules=(1, 1 + len(shown)),
        label_columns=1,
    )
