"""The chart of utilization against the number of programs, with a curve for each policy.

Each point is a separate run of the machine. The runs are made in the background, and the chart is
drawn with the points that are known so far.
"""

from dataclasses import replace
from math import ceil

from wstui.machine.changes import Traces
from wstui.machine.experiments import settled
from wstui.machine.machine import Machine
from wstui.machine.policies import MACHINE_POLICIES
from wstui.machine.settings import MOST_PROGRAMS, POLICIES, MachineSettings, ProgramSpec
from wstui.render.charts.chart import Axis, Chart, Series, VerticalLine
from wstui.state.cache import ResultCache, if_ready
from wstui.state.queries.machines import describe_spec, timeline, typical_job
from wstui.state.scene import Scene
from wstui.util.progress import Work, stage

_MAIN_POLICIES = POLICIES[:3]
# The loads that are tried, in sixteenths of the greatest.
_SIXTEENTHS = (1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16)
_MOST_COPIES_OF_A_TRACE = 16
_POINTS_KEPT = 1000


class MeasuredRuns:
    """The utilization of each machine that has been tried lately."""

    def __init__(self) -> None:
        self.known: dict[MachineSettings, float] = {}

    def measure(
        self, runs: tuple[MachineSettings, ...], traces: Traces
    ) -> Work[dict[MachineSettings, float]]:
        """The utilization of each run. `known` fills up along the way."""
        if len(self.known) > _POINTS_KEPT:
            self.known = {}
        for index, run in enumerate(runs):
            if run not in self.known:
                totals, _ = yield from stage(settled(run, traces), index, len(runs))
                self.known[run] = totals.utilization
        return {run: self.known[run] for run in runs}


def shows_chart(scene: Scene) -> bool:
    return scene.memory.pane in ("chart", "full chart")


def overload(frames: int, job: ProgramSpec) -> int:
    """How many generated programs are sure to thrash: their localities total 8/3 of the memory."""
    programs = ceil(8 * frames / (3 * job.recipe.size))
    return min(MOST_PROGRAMS, max(4, programs))


def load_chart(
    scene: Scene, machine: Machine, cache: ResultCache, wait: bool = False
) -> tuple[Chart, float]:
    """The chart so far, and the share of its points that are done.

    With `wait`, it raises Pending until they are all done.
    """
    settings = machine.settings
    job = _charted_job(scene, machine)
    policies = POLICIES if scene.memory.pane == "full chart" else (*_MAIN_POLICIES, settings.policy)
    most = _MOST_COPIES_OF_A_TRACE if job.trace else overload(settings.frames, job)
    loads = sorted({1, *(ceil(most * part / 16) for part in _SIXTEENTHS)})
    runs = {
        (policy, load): replace(settings, policy=policy, jobs=_copies(job, load, cache), eager=0)
        for load in loads
        for policy in policies
        if MACHINE_POLICIES[policy].can_run(load, settings.frames)
    }
    measured = cache.keeper(MeasuredRuns)

    def every_run() -> dict[MachineSettings, float]:
        return cache.get("Charting", measured.measure, tuple(runs.values()), timeline(cache).traces)

    known = every_run() if wait else (if_ready(every_run) or measured.known)
    found = {point: known.get(run) for point, run in runs.items()}
    series = []
    for policy in dict.fromkeys(policies):
        utilizations = [found.get((policy, load)) for load in loads]
        series.append(Series(policy, loads, utilizations, hue=POLICIES.index(policy)))
    now = len(machine.programs)
    chart = Chart(
        f"Processor utilization with {settings.frames} frames; each program: {describe_spec(job)}",
        Axis("programs", 1, most, integer=True),
        Axis("", 0, 1, percent=True),
        series,
        [VerticalLine(now, "now")] if 1 <= now <= most else [],
    )
    return chart, sum(value is not None for value in found.values()) / len(found)


def _charted_job(scene: Scene, machine: Machine) -> ProgramSpec:
    """Generated programs; or a trace, if that is all that the machine runs."""
    traces = {program.job.trace for program in machine.programs.values()}
    if len(traces) == 1 and None not in traces:
        return ProgramSpec(trace=traces.pop(), repeat=True)
    return typical_job(scene)


def _copies(job: ProgramSpec, count: int, cache: ResultCache) -> tuple[ProgramSpec, ...]:
    """So many copies of a job. Copies of a trace start at evenly spaced places in it."""
    length = len(timeline(cache).traces(job.trace)) if job.trace else 0
    return tuple(replace(job, skip=length * i // count) for i in range(count))
