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

# Up to these numbers, each program is described, and each page is named.
_FEW_PROGRAMS = 4
_FEW_FRAMES = 9
# The history of utilization is read out in this many parts.
_HISTORY_PARTS = 8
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
    """The verdict on the machine, and what has just happened."""
    now = machine(scene, cache)
    explains = "explanation" not in scene.hidden
    verdict = describe.verdict(now)
    said = [f"Tick {now.tick}. {verdict.word.capitalize()}.", verdict.summary]
    if explains:
        said.append(verdict.reason)
    demand = status.demand(status.active(now))
    demand_was_said = explains and f" {demand} " in verdict.reason
    if now.tick and not demand_was_said:
        said.append(f"The active programs need {demand} frames, of {now.memory.size}.")
    if explains:
        if now.memory.size <= _FEW_FRAMES:
            said.append(describe.last_tick(now, cache).text)
        if now.last_fault and (now.thrashing or now.tick - now.last_fault.tick <= 1):
            said.append(describe.last_fault(now, cache, _ANY_WIDTH).text)
    yield spoken(" ".join(said))


def details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The rest of the screen: the programs, the device and the history of utilization."""
    now = machine(scene, cache)
    if not now.tick:
        return
    if len(now.programs) <= _FEW_PROGRAMS or scene.memory.pane == "program":
        yield from programs(scene, cache)
    else:
        yield _programs_in_brief(now)
    recent = now.recent_totals
    yield (
        f"The paging device is busy {percent(recent.device_utilization)} of the time, with "
        f"{len(now.device.queue)} in its queue. Free frames: {now.memory.free}."
    )
    samples = now.meter.samples
    if "totals" not in scene.hidden and len(samples) >= _HISTORY_PARTS:
        edges = [len(samples) * part // _HISTORY_PARTS for part in range(_HISTORY_PARTS + 1)]
        shares = []
        for start, end in pairwise(edges):
            total = sum(sample.utilization for sample in samples[start:end])
            shares.append(percent(total / (end - start)))
        yield f"Since tick {samples[0].tick}, the processor's work has gone: {', '.join(shares)}."


def _programs_in_brief(now: Machine) -> str:
    running = status.active(now)
    sizes = join_words([str(len(program.space)) for program in running], most=20)
    held = join_words([str(len(program.held)) for program in running], most=20)
    return f"The active programs' working sets have {sizes or 'no'} pages. They hold {held or 0}."


def programs(scene: Scene, cache: ResultCache) -> Iterator[str]:
    now = machine(scene, cache)
    states = status.states(now)
    for program in now.programs.values():
        if now.memory.size <= _FEW_FRAMES:
            holds = _page_names(program, program.held, cache)
            needs = _page_names(program, program.space, cache)
        else:
            holds = count(len(program.held), "frame")
            needs = str(len(program.space))
        said = f"{program.name}, {describe_spec(program.job)}: {states[program.number]}. "
        said += f"It holds {holds}, and needs {needs}. "
        said += f"Lately {percent(program.fault_rate)} of its references fault."
        if now.memory.size <= _FEW_FRAMES and "future" not in scene.hidden and not program.finished:
            coming = ", ".join(label(program, page, cache) for page in program.stream.ahead(3))
            said += f" Next it uses {coming}."
        yield said


def _page_names(program: Program, some: Iterable[Page], cache: ResultCache) -> str:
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
