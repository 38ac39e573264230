"""The keys and settings that change the machine while it runs.

Each adds a `Change` to the scene's plan, stamped with the present tick, so it can be rewound.
"""

from dataclasses import replace
from typing import Any

from wstui.machine.changes import apply
from wstui.machine.policies import MACHINE_POLICIES
from wstui.machine.presets import PRESETS, preset
from wstui.machine.settings import MOST_PROGRAMS, RANGES, Change, ProgramSpec
from wstui.model.windows import round_numbers
from wstui.state.cache import ResultCache
from wstui.state.memory_scene import FASTEST, MemoryScene
from wstui.state.queries import machines
from wstui.state.queries.machines import machine, timeline, typical_job, with_memory
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.units import parse_float, parse_int
from wstui.views.actions import Setting
from wstui.views.memory.guide import POLICY_NOTES
from wstui.views.memory.load_chart import overload
from wstui.views.timeline import neighbour

_ROUND_WINDOWS = (10, 12, 15, 20, 25, 30, 40, 50, 60, 80)
# A machine that is overloaded at tick 0 first runs normally for a while, so that the fall shows.
_HEALTHY_SAMPLES_FIRST = 20


def with_change(scene: Scene, cache: ResultCache, **fields: Any) -> Scene:
    """The scene with a `Change` made now. Raises InputError if the machine refuses it."""
    memory = scene.memory
    change = Change(memory.tick, **fields)
    # This raises Pending if the tick is far off, where `replay.at` would keep the keys waiting.
    machine(scene, cache)
    # Try the change on a copy, so that an impossible one never enters the plan.
    replay = timeline(cache)
    apply(replay.at(memory.plan, memory.tick), change, replay.traces)
    return with_memory(scene, changes=memory.plan.then(change).changes, latest=memory.tick)


def add(scene: Scene, cache: ResultCache) -> Scene:
    return with_change(scene, cache, add=(typical_job(scene),))


def add_open_trace(scene: Scene, cache: ResultCache, repeat: bool = False) -> Scene:
    job = ProgramSpec(trace=machines.name_of(scene.source), repeat=repeat)
    place = len(machine(scene, cache).programs)
    return with_memory(with_change(scene, cache, add=(job,)), selected=place)


def remove(scene: Scene, cache: ResultCache, newest: bool = False) -> Scene:
    """Remove the selected program, or else the newest."""
    now = machine(scene, cache)
    program = machines.selected(scene, now)
    if program is None:
        raise InputError("There is no program to remove.")
    return with_change(scene, cache, remove=(max(now.programs) if newest else program.number,))


def next_policy(scene: Scene, cache: ResultCache) -> Scene:
    now = machine(scene, cache)
    usable = [
        name
        for name, policy in MACHINE_POLICIES.items()
        if policy.can_run(len(now.programs), now.memory.size)
    ]
    following = usable[(usable.index(now.settings.policy) + 1) % len(usable)]
    return with_change(scene, cache, policy=following)


def force_thrashing(scene: Scene, cache: ResultCache) -> Scene:
    """Change to global LRU, add programs until memory is overloaded, and play."""
    now = machine(scene, cache)
    job = typical_job(scene)
    if 2 * now.memory.size > MOST_PROGRAMS * job.recipe.size:
        raise InputError(
            f"{MOST_PROGRAMS} programs, the most there can be, would not overload "
            f"{now.memory.size:,} frames. Press M for a smaller memory."
        )
    all_modest = all(machines.is_modest(program.job) for program in now.programs.values())
    has_later_changes = any(change.tick > 0 for change in scene.memory.plan.changes)
    if now.tick == 0 and all_modest and not now.done and not has_later_changes:
        scene = with_memory(scene, tick=_HEALTHY_SAMPLES_FIRST * now.settings.period)
        now = machine(scene, cache)
    programs = now.programs.values()
    # A tight loop that never ends keeps its pages, and the processor, however many others starve.
    gone = [
        program.number
        for program in programs
        if program.finished or _endless_and_not_modest(program.job)
    ]
    more = overload(now.memory.size, job) - len(programs) + len(gone)
    scene = with_change(scene, cache, policy="global-lru", remove=tuple(gone), add=(job,) * more)
    # Play at a hundred transfers a second or more, so that the result is soon seen.
    speed = min(FASTEST, max(scene.memory.ticks_a_second, 100 * now.settings.traverse))
    return replace(with_memory(scene, speed=speed, pane="machine"), playing=True)


def _endless_and_not_modest(job: ProgramSpec) -> bool:
    return job.repeat if job.trace is not None else not machines.is_modest(job)


def reset(scene: Scene, cache: ResultCache) -> Scene:
    """Back to how the machine started, with the user's changes undone."""
    memory = scene.memory
    fresh = MemoryScene(memory.preset, memory.settings, tick=preset(memory.preset).tick)
    return replace(scene, memory=fresh, playing=False)


def select(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    last = max(0, len(machine(scene, cache).programs) - 1)
    place = min(scene.memory.selected, last) + direction
    return with_memory(scene, selected=max(0, min(place, last)))


def toggle_pane(pane: str, scene: Scene, cache: ResultCache) -> Scene:
    return with_memory(scene, pane="machine" if scene.memory.pane == pane else pane)


def step_window(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    window = machine(scene, cache).settings.window
    windows = sorted({*range(1, 10), *round_numbers(RANGES["window"][1], _ROUND_WINDOWS)})
    return with_change(scene, cache, window=neighbour(windows, window, direction))


def _whole_setting(label: str, name: str, help: str) -> Setting:
    return Setting(
        label,
        help,
        lambda scene, cache: str(getattr(machine(scene, cache).settings, name)),
        lambda scene, cache, text: with_change(
            scene, cache, **{name: parse_int(label, text, *RANGES[name])}
        ),
    )


def _rate_setting(name: str, help: str) -> Setting:
    return Setting(
        name,
        help,
        lambda scene, cache: f"{getattr(machine(scene, cache).settings, name):g}",
        lambda scene, cache, text: with_change(scene, cache, **{name: parse_float(name, text)}),
    )


def _set_programs(scene: Scene, cache: ResultCache, text: str) -> Scene:
    wanted = parse_int("programs", text, 0, MOST_PROGRAMS)
    numbers = list(machine(scene, cache).programs)
    more = (typical_job(scene),) * max(0, wanted - len(numbers))
    return with_change(scene, cache, remove=tuple(numbers[wanted:]), add=more)


def _set_seed(scene: Scene, cache: ResultCache, text: str) -> Scene:
    seed = parse_int("the seed", text, *RANGES["seed"])
    return with_memory(scene, settings=replace(scene.memory.plan.settings, seed=seed))


def _set_preset(scene: Scene, cache: ResultCache, name: str) -> Scene:
    return reset(replace(scene, memory=MemoryScene(name)), cache)


PRESET = Setting(
    "preset",
    "a ready-made machine to experiment with",
    lambda scene, _: scene.memory.preset,
    _set_preset,
    lambda: {name: one.title for name, one in PRESETS.items()},
)
POLICY = Setting(
    "policy",
    "whose page a fault may take, and who may run",
    lambda scene, cache: machine(scene, cache).settings.policy,
    lambda scene, cache, name: with_change(scene, cache, policy=name),
    lambda: POLICY_NOTES,
)
PROGRAMS = Setting(
    "programs",
    "how many programs run; new ones are generated",
    lambda scene, cache: str(len(machine(scene, cache).programs)),
    _set_programs,
)
FRAMES = _whole_setting("memory M", "frames", "how many frames main memory has")
TRAVERSE = _whole_setting("traverse time", "traverse", "how many ticks it takes to fetch one page")
WINDOW = _whole_setting("window T", "window", "how many references a program's window holds")
BAND = (
    _rate_setting("m1", "adaptive: more space above this missing rate"),
    _rate_setting("m2", "adaptive: less space below this missing rate"),
)
SEED = Setting(
    "seed",
    "decides the generated programs, from tick 0",
    lambda scene, _: str(scene.memory.plan.settings.seed),
    _set_seed,
)
