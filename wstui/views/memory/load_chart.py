"""Utilization against the number of programs, for each policy. It fills in as it is worked out."""

from dataclasses import replace

from wstui.machine.changes import Traces
from wstui.machine.experiments import settled
from wstui.machine.machine import Machine
from wstui.machine.settings import MOST_PROGRAMS, POLICIES, MachineSettings, ProgramSpec
from wstui.render.charts.chart import Axis, Chart, Series, VerticalLine
from wstui.state.cache import Pending, ResultCache
from wstui.state.queries.machines import describe_spec, timeline, typical_job
from wstui.state.scene import Scene
from wstui.util.progress import Work, stage

_MAIN_POLICIES = POLICIES[:3]
_SIXTEENTHS = (1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16)
_POINTS_KEPT = 1000


class Points:
    """The utilization of each machine that has been tried lately."""

    def __init__(self) -> None:
        self.known: dict[MachineSettings, float] = {}

    def filling(
        self, runs: tuple[MachineSettings, ...], traces: Traces
    ) -> Work[dict[MachineSettings, float]]:
        if len(self.known) > _POINTS_KEPT:
            self.known = {}
        for index, run in enumerate(runs):
            if run not in self.known:
                totals, _ = yield from stage(settled(run, traces), index, len(runs))
                self.known[run] = totals.utilization
        return {run: self.known[run] for run in runs}


def overload(frames: int, job: ProgramSpec) -> int:
    """How many generated programs overcommit a memory well past the cliff: 16 in 48 frames."""
    return min(MOST_PROGRAMS, max(4, -(-8 * frames // (3 * job.recipe.size))))


def load_chart(
    scene: Scene, machine: Machine, cache: ResultCache, wait: bool = False
) -> tuple[Chart, float]:
    """The chart so far, and the share of its points that are done; or Pending, if told to wait."""
    settings, job = machine.settings, _job(scene, machine)
    policies = POLICIES if scene.memory.pane == "full chart" else (*_MAIN_POLICIES, settings.policy)
    most = 16 if job.trace else overload(settings.frames, job)
    loads = sorted({1, *(-(-most * part // 16) for part in _SIXTEENTHS)})
    runs = {
        (policy, load): replace(settings, policy=policy, jobs=_copies(job, load, cache), eager=0)
        for load in loads
        for policy in policies
        if policy != "fixed" or load <= settings.frames
    }
    points = cache.keeper(Points)
    try:
        known = cache.get("Charting", points.filling, tuple(runs.values()), timeline(cache).traces)
    except Pending:
        if wait:
            raise
        known = points.known
    found = {place: known.get(run) for place, run in runs.items()}
    series = [
        Series(
            policy, loads, [found.get((policy, load)) for load in loads], hue=POLICIES.index(policy)
        )
        for policy in dict.fromkeys(policies)
    ]
    now = len(machine.programs)
    chart = Chart(
        f"Processor utilization with {settings.frames} frames; each program: {describe_spec(job)}",
        Axis("programs", 1, most, integer=True),
        Axis("", 0, 1, percent=True),
        series,
        [VerticalLine(now, "now")] if 1 <= now <= most else [],
    )
    return chart, sum(value is not None for value in found.values()) / len(found)


def _job(scene: Scene, machine: Machine) -> ProgramSpec:
    """Generated programs; or a trace, if that is all that the machine runs."""
    traces = {program.job.trace for program in machine.programs.values()}
    if len(traces) == 1 and None not in traces:
        return ProgramSpec(trace=traces.pop(), repeat=True)
    return typical_job(scene)


def _copies(job: ProgramSpec, count: int, cache: ResultCache) -> tuple[ProgramSpec, ...]:
    length = len(timeline(cache).traces(job.trace)) if job.trace else 0
    return tuple(replace(job, skip=length * i // count) for i in range(count))
