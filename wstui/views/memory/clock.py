"""The keys that move the machine's clock: playing, stepping and rewinding.

Each returns a scene with another tick. The machine at that tick is found later, when it is drawn.
"""

from collections.abc import Callable
from dataclasses import replace

from wstui.machine.machine import Machine
from wstui.machine.settings import LAST_TICK
from wstui.state.cache import ResultCache
from wstui.state.memory_scene import FASTEST
from wstui.state.queries.machines import machine, timeline, with_memory
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.units import parse_int
from wstui.views.actions import Setting
from wstui.views.timeline import neighbour

SPEEDS = (1, 2, 5, 20, 100, 500, 2000, 5000, 20_000, 100_000, 500_000, 10**7, FASTEST)
_BEATS_A_SECOND = 10
_CHECKPOINT_SPACING = 1000


def at(scene: Scene, tick: int, playing: bool = False) -> Scene:
    """The scene at a tick. It remembers the furthest tick reached, for the End key."""
    tick = max(0, min(tick, LAST_TICK))
    moved = with_memory(scene, tick=tick, latest=max(tick, scene.memory.latest))
    return replace(moved, playing=playing)


def beat(scene: Scene, cache: ResultCache) -> Scene:
    """The next frame while playing. If the machine cannot keep up, it goes as far as it can."""
    memory = scene.memory
    if _run_is_over(scene, machine(scene, cache)):
        return replace(scene, playing=False)
    target = min(LAST_TICK, memory.tick + max(1, memory.ticks_a_second // _BEATS_A_SECOND))
    after = timeline(cache).towards(memory.plan, target)
    if _run_is_over(scene, after) and after.last_reference:
        return at(scene, max(memory.tick + 1, after.last_reference.tick))
    return at(scene, max(memory.tick, after.tick), playing=True)


def _run_is_over(scene: Scene, machine: Machine) -> bool:
    """Whether every program has ended, and no other will be started."""
    changes_to_come = any(change.tick > machine.tick for change in scene.memory.plan.changes)
    scheduler_will_admit = len(machine.programs) < machine.settings.eager
    return machine.done and not changes_to_come and not scheduler_will_admit


def pace(scene: Scene) -> float:
    return 1 / min(scene.memory.ticks_a_second, _BEATS_A_SECOND)


def play(scene: Scene, cache: ResultCache) -> Scene:
    if not scene.playing:
        _check_running(scene, machine(scene, cache))
    return replace(scene, playing=not scene.playing)


def _check_running(scene: Scene, machine: Machine) -> None:
    if _run_is_over(scene, machine):
        raise InputError("No program is left to run. Press a to add one, or r to start again.")


def _search_forward(
    scene: Scene, cache: ResultCache, what: str, found: Callable[[Machine], int]
) -> Scene:
    """Go to the tick that `found` first gives, which is 0 until there is one."""
    _check_running(scene, machine(scene, cache))
    for later in timeline(cache).onwards(scene.memory.plan, scene.memory.tick):
        if tick := found(later):
            return at(scene, tick)
        if _run_is_over(scene, later):
            raise InputError(f"There is no later {what}.")
    if later.device.current is None:
        raise InputError(
            f"There is no {what} in the next {later.tick - scene.memory.tick:,} ticks."
        )
    return at(scene, later.tick)


def next_reference(scene: Scene, cache: ResultCache) -> Scene:
    made = machine(scene, cache).references

    def found(later: Machine) -> int:
        # References are made in runs, one a tick, and it is the first that is wanted.
        return later.tick - (later.references - made) + 1 if later.references > made else 0

    return _search_forward(scene, cache, "reference", found)


def next_fault(scene: Scene, cache: ResultCache) -> Scene:
    def found(later: Machine) -> int:
        fault = later.last_fault
        return fault.tick + 1 if fault and fault.tick >= scene.memory.tick else 0

    return _search_forward(scene, cache, "fault", found)


def _just_before(scene: Scene, cache: ResultCache) -> Machine:
    tick = max(0, scene.memory.tick - 1)
    # This leaves a checkpoint a little way back, which the next steps back will start from.
    machine(with_memory(scene, tick=tick - tick % _CHECKPOINT_SPACING), cache)
    return machine(with_memory(scene, tick=tick), cache)


def previous_reference(scene: Scene, cache: ResultCache) -> Scene:
    reference = _just_before(scene, cache).last_reference
    return at(scene, reference.tick if reference else _before_last_removal(scene))


def previous_fault(scene: Scene, cache: ResultCache) -> Scene:
    fault = _just_before(scene, cache).last_fault
    return at(scene, fault.tick + 1 if fault else _before_last_removal(scene))


def _before_last_removal(scene: Scene) -> int:
    """Removing a program erases the record of its references, so a step back stops just before."""
    removals = [change.tick for change in scene.memory.plan.changes if change.remove]
    return max((tick - 1 for tick in removals if tick < scene.memory.tick), default=0)


def by_tick(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    return at(scene, scene.memory.tick + direction)


def leap(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    distance = max(10, scene.memory.ticks_a_second)
    return at(scene, scene.memory.tick + direction * distance)


def to_latest(scene: Scene, cache: ResultCache) -> Scene:
    changes = [change.tick for change in scene.memory.plan.changes]
    return at(scene, max([scene.memory.tick, scene.memory.latest, *changes]))


def change_speed(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    speed = neighbour(SPEEDS, scene.memory.ticks_a_second, direction)
    return replace(with_memory(scene, speed=speed), playing=True)


TICK = Setting(
    "tick",
    "how many ticks have passed; a reference takes one",
    lambda scene, _: str(scene.memory.tick),
    lambda scene, _, text: at(scene, parse_int("the tick", text, 0, LAST_TICK)),
)
SPEED = Setting(
    "speed",
    "ticks a second, while playing",
    lambda scene, _: str(scene.memory.ticks_a_second),
    lambda scene, _, text: with_memory(scene, speed=parse_int("the speed", text, 1, FASTEST)),
)
