"""Changing the machine while it runs. Each change is stamped with the tick, and can be rewound."""

from dataclasses import replace
from typing import Any

from wstui.machine import settings as model
from wstui.machine.changes import apply
from wstui.machine.presets import PRESETS, preset
from wstui.machine.settings import MOST_PROGRAMS, POLICIES, RANGES, ProgramSpec
from wstui.model.windows import round_numbers
from wstui.state.cache import ResultCache
from wstui.state.memory_scene import FASTEST, MemoryScene
from wstui.state.queries import machines
from wstui.state.queries.machines import machine, timeline, typical_job, with_memory
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.units import parse_float, parse_int
from wstui.views.base import SceneChange, Setting
from wstui.views.memory.guide import POLICY_NOTES
from wstui.views.memory.load_chart import overload
from wstui.views.timeline import neighbour

_ROUND = (10, 12, 15, 20, 25, 30, 40, 50, 60, 80)
# Samples of health that go before a thrashing forced from tick 0, so that the fall can be seen.
_PRELUDE = 20


def changed(scene: Scene, cache: ResultCache, **fields: Any) -> Scene:
    """The scene with a change made now, unless the machine refuses it."""
    memory, line = scene.memory, timeline(cache)
    change = model.Change(memory.tick, **fields)
    machine(scene, cache)
    apply(line.at(memory.plan, memory.tick), change, line.traces)
    return with_memory(scene, changes=memory.plan.then(change).changes, latest=memory.tick)


def add(scene: Scene, cache: ResultCache) -> Scene:
    return changed(scene, cache, add=(typical_job(scene),))


def add_open_trace(repeat: bool) -> SceneChange:
    def add(scene: Scene, cache: ResultCache) -> Scene:
        job = ProgramSpec(trace=machines.name_of(scene.source), repeat=repeat)
        place = len(machine(scene, cache).programs)
        return with_memory(changed(scene, cache, add=(job,)), selected=place)

    return add


def remove(newest: bool) -> SceneChange:
    def remove(scene: Scene, cache: ResultCache) -> Scene:
        now = machine(scene, cache)
        program = machines.selected(scene, now)
        if program is None:
            raise InputError("There is no program to remove.")
        return changed(scene, cache, remove=(max(now.programs) if newest else program.number,))

    return remove


def next_policy(scene: Scene, cache: ResultCache) -> Scene:
    now = machine(scene, cache)
    usable = [one for one in POLICIES if one != "fixed" or len(now.programs) <= now.memory.size]
    following = usable[(usable.index(now.settings.policy) + 1) % len(usable)]
    return changed(scene, cache, policy=following)


def force_thrashing(scene: Scene, cache: ResultCache) -> Scene:
    now, job = machine(scene, cache), typical_job(scene)
    if 2 * now.memory.size > MOST_PROGRAMS * job.recipe.size:
        raise InputError(
            f"{MOST_PROGRAMS} programs, the most there can be, would not overload "
            f"{now.memory.size:,} frames. Press M for a smaller memory."
        )
    modest = all(machines.is_modest(one.job) for one in now.programs.values())
    if modest and not (now.tick or now.done or any(one.tick for one in scene.memory.plan.changes)):
        scene = with_memory(scene, tick=_PRELUDE * now.settings.period)
        now = machine(scene, cache)
    programs = now.programs.values()
    # A tight loop that never ends keeps its pages, and the processor, however many others starve.
    gone = [one.number for one in programs if one.finished or _endless_and_not_modest(one.job)]
    more = overload(now.memory.size, job) - len(programs) + len(gone)
    scene = changed(scene, cache, policy="global-lru", remove=tuple(gone), add=(job,) * more)
    speed = min(FASTEST, max(scene.memory.ticks_a_second, 100 * now.settings.traverse))
    return replace(with_memory(scene, speed=speed, pane="machine"), playing=True)


def _endless_and_not_modest(job: ProgramSpec) -> bool:
    return job.repeat if job.trace is not None else not machines.is_modest(job)


def reset(scene: Scene, cache: ResultCache) -> Scene:
    """Back to how the machine started, with the user's changes undone."""
    memory = scene.memory
    fresh = MemoryScene(memory.preset, memory.settings, tick=preset(memory.preset).tick)
    return replace(scene, memory=fresh, playing=False)


def select(direction: int) -> SceneChange:
    def move(scene: Scene, cache: ResultCache) -> Scene:
        last = max(0, len(machine(scene, cache).programs) - 1)
        place = min(scene.memory.selected, last) + direction
        return with_memory(scene, selected=max(0, min(place, last)))

    return move


def toggle(pane: str) -> SceneChange:
    return lambda scene, _: with_memory(
        scene, pane="machine" if scene.memory.pane == pane else pane
    )


def nudge_window(direction: int) -> SceneChange:
    def nudge(scene: Scene, cache: ResultCache) -> Scene:
        window = machine(scene, cache).settings.window
        rungs = sorted({*range(1, 10), *round_numbers(RANGES["window"][1], _ROUND)})
        return changed(scene, cache, window=neighbour(rungs, window, direction))

    return nudge


def _whole(label: str, name: str, help: str) -> Setting:
    return Setting(
        label,
        help,
        lambda scene, cache: str(getattr(machine(scene, cache).settings, name)),
        lambda scene, cache, text: changed(
            scene, cache, **{name: parse_int(label, text, *RANGES[name])}
        ),
    )


def _rate(name: str, help: str) -> Setting:
    return Setting(
        name,
        help,
        lambda scene, cache: f"{getattr(machine(scene, cache).settings, name):g}",
        lambda scene, cache, text: changed(scene, cache, **{name: parse_float(name, text)}),
    )


def _set_programs(scene: Scene, cache: ResultCache, text: str) -> Scene:
    wanted, numbers = (
        parse_int("programs", text, 0, MOST_PROGRAMS),
        [*machine(scene, cache).programs],
    )
    more = (typical_job(scene),) * (wanted - len(numbers))
    return changed(scene, cache, remove=tuple(numbers[wanted:]), add=more)


def _set_seed(scene: Scene, cache: ResultCache, text: str) -> Scene:
    seed = parse_int("the seed", text, *RANGES["seed"])
    return with_memory(scene, settings=replace(scene.memory.plan.settings, seed=seed))


def _set_preset(scene: Scene, cache: ResultCache, name: str) -> Scene:
    return reset(replace(scene, memory=MemoryScene(name)), cache)


PRESET = Setting(
    "preset",
    "a machine that makes one point",
    lambda scene, _: scene.memory.preset,
    _set_preset,
    lambda: {name: one.title for name, one in PRESETS.items()},
)
POLICY = Setting(
    "policy",
    "whose page a fault may take, and who may run",
    lambda scene, cache: machine(scene, cache).settings.policy,
    lambda scene, cache, name: changed(scene, cache, policy=name),
    lambda: POLICY_NOTES,
)
PROGRAMS = Setting(
    "programs",
    "how many there are; new ones are generated",
    lambda scene, cache: str(len(machine(scene, cache).programs)),
    _set_programs,
)
FRAMES = _whole("memory M", "frames", "how many frames main memory has")
TRAVERSE = _whole("traverse time", "traverse", "the ticks that the device takes over one page")
WINDOW = _whole("window T", "window", "how many references a program's window holds")
BAND = (
    _rate("m1", "adaptive: more space above this missing rate"),
    _rate("m2", "adaptive: less space below this missing rate"),
)
SEED = Setting(
    "seed",
    "decides the generated programs, from tick 0",
    lambda scene, _: str(scene.memory.plan.settings.seed),
    _set_seed,
)
