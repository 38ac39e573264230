"""The totals of all the policies that are compared, and the verdict on the two shown in full."""

from collections.abc import Callable, Sequence

from wstui.policies.errors import PolicyError
from wstui.policies.registry import POLICIES
from wstui.policies.totals import Totals
from wstui.render.line import Line, flowed
from wstui.render.numbers import pages
from wstui.render.table import Cell, Table
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache, if_ready
from wstui.state.queries.policies import is_long, replay_of, steps_of, whole_run
from wstui.state.scene import Scene
from wstui.util.text import count

TABLE_ROWS = 5
_WAITING = "…"
_SAME_MEMORY = 0.005


def quickest_first(names: Sequence[str]) -> list[str]:
    """The controllers take longest to count, so they are left until last."""
    return sorted(names, key=lambda name: name in POLICIES and bool(POLICIES[name].controller))


def totals_of(scene: Scene, cache: ResultCache, name: str) -> Totals:
    """Up to t on a short string. On a long one, the whole run is quicker and says more."""
    if is_long(scene, cache):
        return whole_run(scene, cache, name)
    (step,) = steps_of(cache, replay_of(scene, cache, name), scene.t, scene.t)
    return step.totals


def ready(
    measure: Callable[[Scene, ResultCache, str], Totals],
    scene: Scene,
    cache: ResultCache,
    names: Sequence[str],
) -> dict[str, Totals]:
    """The totals that have been worked out. Work on the next is started."""
    found = {}
    for name in quickest_first(names):
        try:
            totals = if_ready(measure, scene, cache, name)
        except PolicyError:
            # Its message is shown when that policy is.
            continue
        if totals is None:
            break
        found[name] = totals
    return found


def as_lines(
    scene: Scene, cache: ResultCache, shown: Sequence[str], width: int, rows: int
) -> list[Line]:
    """The faults of the policies that are not `shown`, and their mean sizes too if those fit."""
    long = is_long(scene, cache)
    names = [name for name in quickest_first(scene.policies.listed) if long or name not in shown]
    if not names:
        return []
    found = ready(totals_of, scene, cache, names)
    faults = {name: str(totals.faults) for name, totals in found.items()}
    both = {name: f"{faults[name]}/{pages(totals.mean_size)}" for name, totals in found.items()}
    scope = "Whole run" if long else "Others"
    for heading, values in (("faults/mean size", both), ("faults/size", both), ("faults", faults)):
        items = [Line(f"{name} {values.get(name, _WAITING)}") for name in names]
        lines = flowed([Line((f"{scope}, {heading}:", STRONG)), *items], width)
        if len(lines) <= rows:
            break
    return lines


def as_table(scene: Scene, cache: ResultCache, width: int) -> list[Line]:
    """Four totals for each policy, or nothing if that is too wide."""
    names = scene.policies.listed
    found = ready(totals_of, scene, cache, names)
    titles = _titles(scene, cache)[: TABLE_ROWS - 1]
    scope = "whole run" if is_long(scene, cache) else f"up to t={scene.t}"
    columns = [[scope, *titles]]
    for name in names:
        numbers = _numbers(found[name]) if name in found else {}
        columns.append([name, *(_text(numbers.get(title, _WAITING)) for title in titles)])
    widths = [max(map(len, column)) + 2 for column in columns]
    if sum(widths) > width:
        return []
    heading, *rows = (
        row[0].ljust(widths[0]) + "".join(map(str.rjust, row[1:], widths[1:]))
        for row in zip(*columns, strict=True)
    )
    return [Line((heading, STRONG)), *map(Line, rows)]


def _titles(scene: Scene, cache: ResultCache) -> list[str]:
    titles = ["faults", "replacements", "mean size", "space-time"]
    if cache.trace(scene.source).writes is not None:
        titles.insert(1, "write-backs")
    return titles


def _numbers(totals: Totals) -> dict[str, Cell]:
    return {
        "faults": totals.faults,
        "write-backs": totals.write_backs,
        "replacements": totals.replacements,
        "mean size": totals.mean_size,
        "space-time": totals.space_time,
    }


def _text(cell: Cell) -> str:
    if cell is None:
        return "-"
    return f"{cell:.2f}" if isinstance(cell, float) else str(cell)


def totals_table(scene: Scene, cache: ResultCache) -> Table:
    rows = [totals_of(scene, cache, name) for name in scene.policies.listed]
    titles = _titles(scene, cache)
    return Table(
        ("policy", *titles),
        [[row.title, *(_numbers(row)[title] for title in titles)] for row in rows],
        f"Totals over {count(rows[0].references, 'reference')} of {scene.source.title}",
    )


def verdict(upper: Totals, lower: Totals | None) -> str:
    """How the two compare so far."""
    opening = f"So far {upper.policy.name} has made"
    if lower is None:
        return (
            f"{opening} {count(upper.faults, 'fault')} in {count(upper.references, 'reference')}."
        )

    extra = upper.faults - lower.faults
    faults = "as many faults as"
    if extra:
        faults = count(abs(extra), "more fault" if extra > 0 else "fewer fault") + " than"
    share = upper.space_time / lower.space_time - 1
    memory = f"{abs(share):.0%} {'more' if share > 0 else 'less'}"
    if abs(share) < _SAME_MEMORY:
        memory = "about the same" if share else "the same"
    return f"{opening} {faults} {lower.policy.name}, using {memory} memory."
