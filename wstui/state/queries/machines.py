"""The machine that a Scene shows, and the names of the traces that its programs run.

A Scene holds only a plan and a tick. `machine(scene, cache)` replays the plan up to that tick.
"""

import json
from dataclasses import replace
from functools import lru_cache

from wstui.machine.changes import no_traces
from wstui.machine.machine import Machine
from wstui.machine.program import Program
from wstui.machine.replay import MachineReplay
from wstui.machine.settings import MachinePlan, ProgramSpec
from wstui.model.trace import Page
from wstui.readers.bundled import examples
from wstui.state.cache import ResultCache
from wstui.state.codec import decode, encode
from wstui.state.scene import Scene, Source
from wstui.util.errors import InputError

# Begins a trace's name when the rest of the name is a Source as JSON.
_JSON_PREFIX = "source "


class _MachineCache:
    """A cache's checkpoints, and the machine that it gave out last."""

    def __init__(self) -> None:
        self.replay = MachineReplay()
        self.wanted: tuple[MachinePlan, int] | None = None
        self.machine: Machine | None = None


def timeline(cache: ResultCache) -> MachineReplay:
    """The cache's one replay, which keeps the checkpoints of every run."""
    replay = cache.keeper(_MachineCache).replay
    if replay.traces is no_traces:
        replay.traces = lambda name: cache.trace(source_named(name))
    return replay


def machine(scene: Scene, cache: ResultCache) -> Machine:
    """The machine on show, which is not to be changed. A far tick raises Pending for a while."""
    kept = cache.keeper(_MachineCache)
    replay = timeline(cache)
    tick = scene.memory.tick
    plan = scene.memory.plan.until(tick)
    if kept.wanted != (plan, tick):
        near = replay.towards(plan, tick)
        kept.wanted = (plan, tick)
        kept.machine = near if near.tick == tick else None
    if kept.machine is None:
        kept.machine = cache.get("Running the machine", replay.reaching, plan, tick)
    return kept.machine


def with_memory(scene: Scene, **changes: object) -> Scene:
    """The scene with some fields of its MemoryScene changed."""
    return replace(scene, memory=replace(scene.memory, **changes))  # type: ignore[arg-type]


def selected(scene: Scene, machine: Machine) -> Program | None:
    """The selected program, or the last one if the list has become shorter."""
    programs = list(machine.programs.values())
    return programs[min(scene.memory.selected, len(programs) - 1)] if programs else None


def name_of(source: Source) -> str:
    """A name for ProgramSpec.trace that says all there is to say about a source."""
    return _JSON_PREFIX + json.dumps(encode(source))


@lru_cache(maxsize=64)
def source_named(name: str) -> Source:
    """The source that `name_of` named; or, as a lesson would write it, an example or a string."""
    if name.startswith(_JSON_PREFIX + "{"):
        try:
            return decode(Source, json.loads(name.removeprefix(_JSON_PREFIX)), "trace")
        except (json.JSONDecodeError, RecursionError) as error:
            raise InputError(f"a program's trace is damaged: {error}") from error
    return Source("bundled" if any(name == one.name for one in examples()) else "text", name)


def label(program: Program, page: Page, cache: ResultCache) -> str:
    """What the user calls one of a program's pages."""
    if program.job.trace is None:
        return str(page + 1)
    return cache.trace(source_named(program.job.trace)).names[page]


def describe_spec(job: ProgramSpec) -> str:
    """What a program runs, in a few words."""
    if job.trace is not None:
        return source_named(job.trace).title + (", repeated" if job.repeat else "")
    if job.recipe.kind == "localities":
        return f"localities of {job.recipe.size} pages"
    return f"{job.recipe.kind} over {job.recipe.pages:,} pages"


def typical_job(scene: Scene) -> ProgramSpec:
    """What one more generated program runs: the same as this machine's others."""
    return next((job for job in scene.memory.plan.settings.jobs if is_modest(job)), ProgramSpec())


def is_modest(job: ProgramSpec) -> bool:
    """Whether a program is a generated one with localities."""
    return job.trace is None and job.recipe.kind == "localities"
