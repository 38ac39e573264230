"""The totals of the policies that are not shown in full, and the verdict on the two that are."""

from collections.abc import Callable, Sequence

from wstui.policies.run import Totals
from wstui.policies.table import POLICIES
from wstui.render.line import Line, flowed
from wstui.render.numbers import pages
from wstui.render.table import Cell, Table
from wstui.render.theme import STRONG
from wstui.state.cache import Pending, ResultCache
from wstui.state.queries.policies import is_long, timeline_of, whole_run
from wstui.state.scene import Scene
from wstui.util.text import count
from wstui.views.policies.cells import described

TABLE_ROWS = 5
# The controllers take longest, so they are left until last.
QUICKEST_FIRST = sorted(POLICIES, key=lambda name: POLICIES[name].adaptive)


def totals_of(scene: Scene, cache: ResultCache, name: str) -> Totals:
    """Up to t on a short string. On a long one, the whole run is quicker and says more."""
    if is_long(scene, cache):
        return whole_run(scene, cache, name)
    return timeline_of(scene, cache, name).totals(scene.t)


def ready(
    measure: Callable[[Scene, ResultCache, str], Totals],
    scene: Scene,
    cache: ResultCache,
    names: Sequence[str],
) -> dict[str, Totals]:
    """The totals that have been worked out. Work on the next is started."""
    found = {}
    try:
        for name in (name for name in QUICKEST_FIRST if name in names):
            found[name] = measure(scene, cache, name)
    except Pending:
        pass
    return found


def line_of(
    scene: Scene, cache: ResultCache, shown: Sequence[str], width: int, rows: int
) -> list[Line]:
    """The others' faults, and their mean sizes too if those fit."""
    long = is_long(scene, cache)
    names = [name for name in QUICKEST_FIRST if long or name not in shown]
    found, scope = ready(totals_of, scene, cache, names), "Whole run" if long else "Others"
    faults = {name: str(totals.faults) for name, totals in found.items()}
    both = {name: f"{faults[name]}/{pages(totals.mean_size)}" for name, totals in found.items()}
    for heading, values in (("faults/size", both), ("faults", faults)):
        items = [Line(f"{name} {values.get(name, '…')}") for name in names]
        lines = flowed([Line((f"{scope}, {heading}:", STRONG)), *items], width)
        if len(lines) <= rows:
            break
    return lines


def table_of(scene: Scene, cache: ResultCache, width: int) -> list[Line]:
    """All four totals of all the policies, or nothing if that is too wide."""
    found, names = ready(totals_of, scene, cache, list(POLICIES)), list(POLICIES)
    columns = [_numbers(found[name]) if name in found else ["…"] * 4 for name in names]
    rows = [[title, *row] for title, *row in zip(_TITLES, *columns, strict=True)]
    scope = "whole run" if is_long(scene, cache) else f"up to t={scene.t}"
    texts = [[scope, *names], *([_text(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) + 2 for column in zip(*texts, strict=True)]
    lines = [
        Line(row[0].ljust(widths[0]), "".join(map(str.rjust, row[1:], widths[1:]))) for row in texts
    ]
    return [Line((lines[0].text, STRONG)), *lines[1:]] if sum(widths) <= width else []


_TITLES = ("faults", "replacements", "mean size", "space-time")


def _numbers(totals: Totals) -> list[Cell]:
    return [totals.faults, totals.replacements, totals.mean_size, totals.space_time]


def _text(cell: Cell) -> str:
    return "-" if cell is None else f"{cell:.2f}" if isinstance(cell, float) else str(cell)


def totals_table(scene: Scene, cache: ResultCache) -> Table:
    rows = [totals_of(scene, cache, name) for name in POLICIES]
    return Table(
        ("policy", *_TITLES),
        [[described(row.policy, row.settings), *_numbers(row)] for row in rows],
        f"Totals over {count(rows[0].references, 'reference')} of {scene.source.title}",
    )


def verdict(upper: Totals, lower: Totals | None) -> str:
    """How the two compare so far."""
    if lower is None:
        made = f"{count(upper.faults, 'fault')} in {count(upper.references, 'reference')}"
        return f"So far {upper.policy} has made {made}."
    extra, share = upper.faults - lower.faults, upper.space_time / lower.space_time - 1
    faults = count(abs(extra), "more fault" if extra > 0 else "fewer fault") + " than"
    memory = f"{abs(share):.0%} {'more' if share > 0 else 'less'}"
    if abs(share) < 0.005:
        memory = "about the same" if share else "the same"
    faults = faults if extra else "as many faults as"
    return f"So far {upper.policy} has made {faults} {lower.policy}, in {memory} memory."
