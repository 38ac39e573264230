"""The Memory view in words, and the commands that it adds to --plain."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from wstui.machine import status
from wstui.machine.machine import Machine
from wstui.machine.program import Program
from wstui.model.trace import Page
from wstui.render.numbers import percent
from wstui.render.speech import pages, spoken
from wstui.state.cache import ResultCache
from wstui.state.queries.machines import describe_spec, label, machine
from wstui.state.scene import Scene
from wstui.util.text import count, join_words
from wstui.views.actions import PlainCommands
from wstui.views.memory import clock, controls, describe

_FEW_PROGRAMS, _FEW_FRAMES = 4, 9
_SAMPLES = 8
_ANY_WIDTH = 1000
# How many seconds' worth of ticks to wait for thrashing to come or go.
_LONGEST_WAIT = 25


def setup(scene: Scene, cache: ResultCache) -> str:
    now = machine(scene, cache)
    settings = now.settings
    return (
        f"The policy is {settings.policy}, with {count(len(now.programs), 'program')} in "
        f"{count(settings.frames, 'frame')}. The window is {settings.window}, and a page takes "
        f"{count(settings.traverse, 'tick')} to fetch."
    )


def state(scene: Scene, cache: ResultCache) -> Iterator[str]:
    now, explains = machine(scene, cache), "explanation" not in scene.hidden
    word, _, how, why = describe.verdict(now)
    said = [f"Tick {now.tick}. {word.capitalize()}.", how]
    demand = status.demand(status.active(now))
    if explains:
        said.append(why)
    if now.tick and f" {demand} " not in why * explains:
        said.append(f"The active programs need {demand} frames, of {now.memory.size}.")
    if explains and now.memory.size <= _FEW_FRAMES:
        said.append(describe.last_tick(now, cache).text)
    if explains and now.last_fault and (now.thrashing or now.tick - now.last_fault.tick <= 1):
        said.append(describe.last_fault(now, cache, _ANY_WIDTH).text)
    yield spoken(" ".join(said))


def surroundings(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """What else a glance at the screen would take in."""
    now = machine(scene, cache)
    if not now.tick:
        return
    few = len(now.programs) <= _FEW_PROGRAMS or scene.memory.pane == "program"
    yield from programs(scene, cache) if few else [_in_brief(now)]
    recent = now.recent_totals
    yield (
        f"The paging device is busy {percent(recent.device_utilization)} of the time, with "
        f"{len(now.device.queue)} in its queue. Free frames: {now.memory.free}."
    )
    samples = list(now.meter.samples)
    if "totals" not in scene.hidden and len(samples) >= _SAMPLES:
        edges = [len(samples) * part // _SAMPLES for part in range(_SAMPLES + 1)]
        parts = [samples[a:b] for a, b in pairwise(edges)]
        shares = [percent(sum(one[1] for one in part) / len(part)) for part in parts]
        yield f"Since tick {samples[0][0]}, the processor's work has gone: {', '.join(shares)}."


def _in_brief(now: Machine) -> str:
    running = status.active(now)
    sizes = join_words([str(len(one.space)) for one in running], most=20)
    held = join_words([str(len(one.held)) for one in running], most=20)
    return f"The active programs' working sets have {sizes or 'no'} pages. They hold {held or 0}."


def programs(scene: Scene, cache: ResultCache) -> Iterator[str]:
    now = machine(scene, cache)
    states = status.states(now)
    for one in now.programs.values():
        holds, needs = count(len(one.held), "frame"), str(len(one.space))
        said = f"{one.name}, {describe_spec(one.job)}: {states[one.number]}. "
        if now.memory.size <= _FEW_FRAMES:
            holds, needs = (_named(one, some, cache) for some in (one.held, one.space))
        said += f"It holds {holds}, and needs {needs}. "
        said += f"Lately {percent(one.fault_rate)} of its references fault."
        if now.memory.size <= _FEW_FRAMES and "future" not in scene.hidden and not one.finished:
            coming = ", ".join(label(one, page, cache) for page in one.tape.ahead(3))
            said += f" Next it uses {coming}."
        yield said


def _named(program: Program, some: Iterable[Page], cache: ResultCache) -> str:
    return pages([label(program, page, cache) for page in sorted(some)])


def _thrash(scene: Scene, cache: ResultCache) -> Scene:
    return _run_until(controls.force_thrashing(scene, cache), cache, thrashing=True)


def _cure(scene: Scene, cache: ResultCache) -> Scene:
    return _run_until(controls.POLICY.put(scene, cache, "working-set"), cache, thrashing=False)


def _run_until(scene: Scene, cache: ResultCache, thrashing: bool) -> Scene:
    """Run until thrashing starts or stops, and a second more so that the figures have settled."""
    for _ in range(_LONGEST_WAIT):
        arrived = machine(scene, cache).thrashing == thrashing
        scene = clock.at(scene, scene.memory.tick + scene.memory.ticks_a_second)
        if arrived and machine(scene, cache).thrashing == thrashing:
            break
    return scene


COMMANDS = PlainCommands(
    invitation="Enter runs the machine. Type thrash to overload it, and then cure.",
    help=(
        "play runs the machine for a while, and takes a number of ticks.",
        "thrash overloads memory and runs until it thrashes. "
        "cure changes to the working set policy.",
        "add and remove change the number of programs, and programs describes each of them.",
    ),
    changes={"thrash": _thrash, "cure": _cure},
    reports={"programs": programs},
    enter_plays=lambda scene: scene.memory.preset != "tiny",
    play_length=lambda scene: scene.memory.ticks_a_second,
)
