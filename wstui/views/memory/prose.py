"""The Memory view in words, and the commands that it adds to --plain."""

from collections import Counter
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
from wstui.views.memory.frames import fullness
from wstui.views.memory.gauges import everyday_states

# Up to these numbers, each program is described, and each page is named.
_FEW_PROGRAMS = 4
_FEW_FRAMES = 9
_MOST_NAMED = 8
# The history of utilization is read out in this many parts.
_HISTORY_PARTS = 8
_ANY_WIDTH = 1000
# How many seconds' worth of ticks to wait for thrashing to come or go.
_LONGEST_WAIT = 25


def setup(scene: Scene, cache: ResultCache) -> str:
    now = machine(scene, cache)
    settings = now.settings
    programs = count(len(now.programs), "program")
    if not scene.shows("terms"):
        return f"The computer has {programs}, a memory and a disk."
    said = {
        "policy": f"The policy is {settings.policy}.",
        "window": f"The window is {settings.window}.",
        "traverse": f"A page takes {count(settings.traverse, 'tick')} to fetch.",
    }
    shown = [sentence for part, sentence in said.items() if scene.shows(part)]
    return " ".join([f"The machine has {programs} in {count(settings.frames, 'frame')}.", *shown])


def state(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The verdict on the machine, and what has just happened."""
    now = machine(scene, cache)
    explains = "explanation" not in scene.hidden
    verdict = describe.verdict_in(scene, now)
    said = [f"Tick {now.tick}."] if scene.shows("clock") else []
    if scene.shows("verdict") or scene.shows("work"):
        said += [f"{verdict.word.capitalize()}.", verdict.summary]
    if explains and scene.shows("reason"):
        said.append(verdict.reason)
    demand = status.demand(status.active(now))
    demand_was_said = verdict.reason in said and str(demand) in verdict.reason.split()
    if now.tick and scene.shows("demand") and not demand_was_said:
        if scene.shows("terms"):
            said.append(f"The active programs need {demand} frames, of {now.memory.size}.")
        else:
            said.append(f"They need {demand / now.memory.size:.0%} of the memory that there is.")
    if explains and scene.shows("events") and scene.shows("terms"):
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
    if scene.shows("programs"):
        if not scene.shows("terms"):
            doing = Counter(everyday_states(now).values())
            yield f"Programs: {join_words([f'{n} {what}' for what, n in doing.items()]) or 'none'}."
        elif len(now.programs) <= _FEW_PROGRAMS or scene.memory.pane == "program":
            yield from programs(scene, cache)
        else:
            yield _programs_in_brief(now)
    if scene.shows("memory"):
        yield _memory(scene, now)
    if scene.shows("disk"):
        yield _device(scene, now)
    samples = now.meter.samples
    if scene.shows("history") and "totals" not in scene.hidden and len(samples) >= _HISTORY_PARTS:
        edges = [len(samples) * part // _HISTORY_PARTS for part in range(_HISTORY_PARTS + 1)]
        shares = []
        for start, end in pairwise(edges):
            total = sum(sample.utilization for sample in samples[start:end])
            shares.append(percent(total / (end - start)))
        yield f"From earlier to now, the share of time spent working was {', '.join(shares)}."


def _memory(scene: Scene, now: Machine) -> str:
    if scene.shows("terms"):
        said = f"Memory has {fullness(scene, now)}."
        shares = {program.name: str(len(program.held)) for program in now.programs.values()}
    else:
        said = f"Memory is {fullness(scene, now)}."
        shares = {
            program.name: percent(len(program.held) / now.memory.size)
            for program in now.programs.values()
        }
    holders = [f"{name} holds {share}" for name, share in shares.items()]
    return f"{said} {join_words(holders, most=_MOST_NAMED)}." if holders else said


def _device(scene: Scene, now: Machine) -> str:
    name = "paging device" if scene.shows("terms") else "disk"
    busy = f"The {name} is busy {percent(now.recent_totals.device_utilization)} of the time."
    waiting = [transfer.program.name for transfer in now.device.queue]
    if not waiting:
        return f"{busy} Its queue is empty."
    return f"{busy} Its queue has {len(waiting)}: {join_words(waiting, most=_MOST_NAMED)}."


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
