"""`MemoryView`: the view's table of keys, its status line and its exports."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from wstui.machine import status
from wstui.machine.machine import Machine
from wstui.render.charts.chart import Axis, Chart, Series
from wstui.render.line import Line
from wstui.render.table import Table
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache
from wstui.state.queries.machines import describe_spec, machine
from wstui.state.scene import Scene
from wstui.views.actions import Action
from wstui.views.base import COMPACT_ROWS, Area, View
from wstui.views.memory import clock, controls, describe, picture, prose
from wstui.views.memory.guide import ABOUT, PARTS, TERMS
from wstui.views.memory.load_chart import load_chart, shows_chart
from wstui.views.parts import part_item
from wstui.views.prose import charts_in_words
from wstui.views.rows import ViewRows


def _programs_table(now: Machine) -> Table:
    states = status.states(now)
    verdict = describe.verdict(now)
    return Table(
        ["program", "runs", "held", "w", "references", "faults", "missing", "state"],
        [
            [
                program.name,
                describe_spec(program.job),
                len(program.held),
                len(program.space),
                program.references,
                program.faults,
                program.window.missing,
                states[program.number],
            ]
            for program in now.programs.values()
        ],
        title=f"{now.settings.policy} with {now.memory.size} frames, at tick {now.tick}",
        notes=[f"{verdict.word}. {verdict.summary} {verdict.reason}"],
    )


def _utilization_chart(now: Machine) -> Chart:
    samples = now.meter.samples
    ticks = [sample.tick for sample in samples]
    utilizations = [sample.utilization for sample in samples]
    return Chart(
        "Processor utilization",
        Axis("tick", integer=True),
        Axis("utilization", 0, 1, percent=True),
        [Series("utilization", ticks, utilizations)],
    )


def _by_hand(scene: Scene) -> bool:
    return scene.memory.preset == "tiny"


_STEPS = (
    Action(("left",), "previous reference", clock.previous_reference, "step", part="events"),
    Action(("right",), "next reference", clock.next_reference, "step", part="events"),
    Action(("n",), "next fault", clock.next_fault, "fault", part="events"),
)


class MemoryView(View):
    about = ABOUT
    terms = TERMS
    parts = PARTS
    actions = (
        # On the machine that is followed by hand, these come first in the footer.
        *(replace(action, applies=_by_hand) for action in _STEPS),
        Action(("space",), "play or pause", clock.play, "play"),
        Action(("f",), "force thrashing", controls.force_thrashing, "thrash", part="guide"),
        Action(("p",), "next policy", controls.next_policy, "policy", part="policy"),
        Action(("a",), "add a generated program", controls.add, "add"),
        Action(
            ("d",), "remove the newest program", partial(controls.remove, newest=True), "remove"
        ),
        replace(_STEPS[-1], applies=lambda scene: not _by_hand(scene)),
        Action(
            ("c",),
            "show or hide the load chart",
            partial(controls.toggle_pane, "chart"),
            "chart",
            part="guide",
        ),
        Action(("m",), "choose a ready-made machine", controls.PRESET, "machines", part="guide"),
        *(replace(action, applies=lambda scene: not _by_hand(scene)) for action in _STEPS[:-1]),
        Action(("N",), "previous fault", clock.previous_fault),
        Action(("[",), "go back one tick", partial(clock.by_tick, -1)),
        Action(("]",), "go forward one tick", partial(clock.by_tick, 1)),
        Action(("r",), "start again from the beginning", controls.reset, "reset", part="guide"),
        Action(
            ("C",), "chart the load for every policy", partial(controls.toggle_pane, "full chart")
        ),
        Action(("t",), "add the open trace as a program", controls.add_open_trace),
        Action(
            ("A",), "add the open trace, repeating", partial(controls.add_open_trace, repeat=True)
        ),
        Action(("delete", "backspace"), "remove the selected program", controls.remove),
        Action(("up",), "select the previous program", partial(controls.select, -1), scrolls=True),
        Action(("down",), "select the next program", partial(controls.select, 1), scrolls=True),
        Action(
            ("enter",), "show or hide a program's detail", partial(controls.toggle_pane, "program")
        ),
        Action(("+", "="), "widen the window", partial(controls.step_window, 1)),
        Action(("-", "_"), "narrow the window", partial(controls.step_window, -1)),
        Action(("T",), "type the window", controls.WINDOW),
        Action(("M",), "type the size of memory", controls.FRAMES),
        Action(("g",), "go to a tick", clock.TICK),
        Action(("home",), "go to the start", lambda scene, _: clock.at(scene, 0)),
        Action(("end",), "go to the latest tick", clock.to_latest),
        Action(("pageup",), "leap back", partial(clock.leap, -1)),
        Action(("pagedown",), "leap forward", partial(clock.leap, 1)),
        Action(("<", ","), "play slower", partial(clock.change_speed, -1)),
        Action((">", "."), "play faster", partial(clock.change_speed, 1)),
    )
    settings = (
        controls.FRAMES,
        controls.TRAVERSE,
        controls.WINDOW,
        controls.POLICY,
        controls.PROGRAMS,
        controls.PRESET,
        controls.SEED,
        *controls.BAND,
        clock.SPEED,
        clock.TICK,
    )
    settings_before = "n"
    plain_commands = prose.COMMANDS
    uses_trace = False
    trace_hint = "Press t to run this string as a program."

    def draw(self, scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
        return picture.draw(scene, cache, area)

    def click(self, scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
        return picture.click(scene, cache, area, x, y)

    def status(self, scene: Scene, cache: ResultCache) -> list[Line]:
        settings = machine(scene, cache).settings
        speed = f"{scene.memory.ticks_a_second}/s" if scene.shows("clock") else "running"
        return [
            *part_item(scene, "policy", (settings.policy, STRONG)),
            *part_item(scene, "clock", (f"tick {scene.memory.tick}", STRONG)),
            *part_item(scene, "size", f"M={settings.frames}"),
            *part_item(scene, "window", (f"T={settings.window}", STRONG)),
            *part_item(scene, "traverse", f"traverse={settings.traverse}"),
            Line(f"▶ {speed}" if scene.playing else "paused"),
        ]

    def exports(self, scene: Scene, cache: ResultCache) -> list[Table | Chart]:
        now = machine(scene, cache)
        if shows_chart(scene):
            return [load_chart(scene, now, cache, wait=True)[0]]
        return [_programs_table(now), _utilization_chart(now)]

    def advance(self, scene: Scene, cache: ResultCache, steps: int) -> Scene:
        return clock.at(scene, scene.memory.tick + steps)

    def beat(self, scene: Scene, cache: ResultCache) -> Scene:
        return clock.beat(scene, cache)

    def pace(self, scene: Scene) -> float:
        return clock.pace(scene)

    def describe_setup(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        return [prose.setup(scene, cache)]

    def describe(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        return prose.state(scene, cache)

    def describe_details(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        if shows_chart(scene):
            return charts_in_words(scene, self.exports(scene, cache))
        return prose.details(scene, cache)

    def describe_change(self, before: Scene, scene: Scene, cache: ResultCache) -> Iterable[str]:
        if (before.memory.preset, before.memory.pane) != (scene.memory.preset, scene.memory.pane):
            return self.describe_fully(scene, cache)
        if prose.setup(before, cache) != prose.setup(scene, cache):
            return [prose.setup(scene, cache), *self.describe(scene, cache)]
        return self.describe(scene, cache)

    def fingerprint(self, scene: Scene, cache: ResultCache) -> list[object]:
        programs = machine(scene, cache).programs.values()
        return [(program.number, program.references, program.faults) for program in programs]

    def min_rows(self, scene: Scene, cache: ResultCache, width: int) -> ViewRows:
        return ViewRows(least=10, fair=COMPACT_ROWS) if scene.show else ViewRows()


VIEW = MemoryView()
