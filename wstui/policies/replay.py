"""Any step of a policy's run, even far into a long trace.

    replay = finish(PolicyReplay.build(gap_index, policy, settings))
    steps = replay.steps(9_000_000, 9_000_020)

Building runs the policy once, and saves its state at checkpoints. A step is then replayed from the
checkpoint before it. A user's policy may hold anything, so it has no checkpoints: it is run again
from the start, and gives many steps at a time.
"""

import pickle
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from dataclasses import replace

from wstui.model.gaps import NEVER, Gaps
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.errors import is_built_in
from wstui.policies.info import PolicyInfo
from wstui.policies.own.isolation import run_isolated
from wstui.policies.own.source import PolicySource
from wstui.policies.runner import Runner
from wstui.policies.settings import PolicySettings
from wstui.policies.steps import PolicyStep, take_step
from wstui.policies.totals import Totals
from wstui.util.errors import InputError
from wstui.util.progress import Result, Work, finish, stage

_CHECKPOINT_BYTES = 16 << 20
_LEAST_BETWEEN_CHECKPOINTS = 2048
_LIGHT_PAGES = 128
# One run of an isolated policy brings back about this many cells of its table.
_CELLS_FETCHED = 40_000
_MOST_STEPS_FETCHED = 2000
_SEARCHED_AT_ONCE = 256
# As a number of stages, this makes the first count for next to nothing in the progress shown.
_NEGLIGIBLE = 10**9


class PolicyReplay:
    """One policy's run on one trace. It gives right answers before it is built, only slower."""

    def __init__(self, gap_index: GapIndex, policy: PolicyInfo, settings: PolicySettings) -> None:
        self.gap_index = gap_index
        self.trace = gap_index.trace
        self.policy = policy
        self.settings = settings
        # As far as it has been built: the most pages held at once, and the widest note seen.
        self.most_held = 0
        self.note_width = 0
        self._times: list[int] = []
        self._checkpoints: list[bytes] = []
        # The faults that were made before each checkpoint.
        self._faults: list[int] = []
        self._fetched: list[PolicyStep] = []

    @classmethod
    def build(
        cls, gap_index: GapIndex, policy: PolicyInfo, settings: PolicySettings, limit: int = NEVER
    ) -> Work["PolicyReplay"]:
        """Run as far as t = `limit`. Later times still work, by replaying further."""
        replay = cls(gap_index, policy, settings)
        end = min(limit, len(replay.trace))
        if policy.isolated:
            survey = yield from replay._isolated(_survey, end)
            replay.most_held, replay.note_width, replay._fetched = survey
            return replay
        runner = replay._new_runner()
        yield from stage(runner.run_to(0), 0, _NEGLIGIBLE)
        while runner.t < end - 1:
            spacing = replay._save(runner, end)
            yield from runner.run_to(min(end - 1, runner.t + spacing))
        replay.note_width = _note_width([take_step(runner)])
        replay.most_held = runner.most_held
        return replay

    def _save(self, runner: Runner, end: int) -> int:
        """Make a checkpoint, and say how many references to leave before the next."""
        if not is_built_in(self.policy.policy_class):
            return end
        saved = pickle.dumps(runner)
        self._times.append(runner.t)
        self._checkpoints.append(saved)
        self._faults.append(runner.faults)
        # A large state is saved seldom, which bounds both the memory and the time that it takes.
        within_memory = len(saved) * end // _CHECKPOINT_BYTES
        return max(_LEAST_BETWEEN_CHECKPOINTS, len(saved) // 4, within_memory)

    def is_quick(self, first: int, last: int) -> bool:
        """Whether a screenful of steps takes only a few milliseconds."""
        if self.most_held > _LIGHT_PAGES:
            return False
        return not self.policy.isolated or self._has_fetched(first, last)

    def totals(self, t: int) -> Totals:
        """The totals over references 1..t."""
        return self.step(t).totals

    def step(self, t: int) -> PolicyStep:
        return self.steps(t, t)[0]

    def steps(self, first: int, last: int) -> list[PolicyStep]:
        """The steps for times first..last."""
        return finish(self.replay(first, last))

    def replay(self, first: int, last: int) -> Work[list[PolicyStep]]:
        """As `steps`, but reporting progress, since a step costs more as more pages are held."""
        if first < 1:
            raise InputError(f"t must be from 1 to {len(self.trace)}, not {first}")
        self.gap_index.between(first, last)  # refuses a time beyond the end
        if not self.policy.isolated:
            runner = yield from stage(self._runner_at(first - 1), 0, _NEGLIGIBLE)
            return (yield from _take_steps(runner, last))
        fetched = self._fetched
        if not self._has_fetched(first, last):
            margin = _steps_to_fetch(self.most_held) // 2
            wanted = max(1, first - margin), min(len(self.trace), last + margin)
            fetched = self._fetched = yield from self._isolated(_steps_between, *wanted)
        return fetched[first - fetched[0].t : last - fetched[0].t + 1]

    def each_step(self) -> Iterator[PolicyStep]:
        """Every step in turn, from one run."""
        runner = finish(self._runner_at(0))
        for _ in range(len(self.trace)):
            yield take_step(runner)

    def next_fault(self, t: int, backwards: bool = False) -> Work[int | None]:
        """The nearest time after t, or before it, at which the policy faults."""
        if self.policy.isolated:
            nearby = [step.t for step in self._fetched if step.fault]
            nearby = [time for time in nearby if time != t and (time < t) == backwards]
            if nearby and self._has_fetched(t, t):
                return nearby[-1] if backwards else nearby[0]
            found: int | None = yield from self._isolated(_find_fault, t, backwards)
            return found
        runner = yield from self._runner_at(t - 1 if backwards else t)
        if backwards:
            # The fault comes after the last checkpoint that has fewer faults.
            earlier = self._times[: bisect_left(self._faults, runner.faults)]
            runner = yield from self._runner_at(earlier[-1] if earlier else 0)
            return (yield from _last_fault(runner, min(t - 1, self._after(runner.t))))
        no_more_faults = self._times[: bisect_right(self._faults, runner.faults)]
        if no_more_faults and no_more_faults[-1] > t:
            runner = yield from self._runner_at(no_more_faults[-1])
        return (yield from _first_fault(runner))

    def _after(self, t: int) -> int:
        """The time of the first checkpoint after t."""
        later = self._times[bisect_right(self._times, t) :]
        return later[0] if later else len(self.trace)

    def _has_fetched(self, first: int, last: int) -> bool:
        fetched = self._fetched
        return bool(fetched) and fetched[0].t <= first and last <= fetched[-1].t

    def _new_runner(self) -> Runner:
        return Runner(self.policy, self.settings, self.trace, self.gap_index.ahead)

    def _runner_at(self, t: int) -> Work[Runner]:
        if self._times:
            runner: Runner = pickle.loads(self._checkpoints[bisect_right(self._times, t) - 1])
            runner.info = self.policy
            runner.settings = self.settings
            runner.trace = self.trace
            runner.ahead = self.gap_index.ahead
        else:
            runner = self._new_runner()
        yield from runner.run_to(t)
        return runner

    def _isolated(self, work: Callable[..., Work[Result]], *arguments: object) -> Work[Result]:
        """Do `work(runner, *arguments)` in another process, with a new runner."""
        assert isinstance(self.policy.origin, PolicySource)
        policy = replace(self.policy, isolated=False)
        ahead = self.gap_index.ahead if policy.sees_future else None
        run = (policy, self.settings, self.trace, ahead)
        return run_isolated(self.policy.origin, _with_new_runner, run, work, arguments)


def _with_new_runner(
    run: tuple[PolicyInfo, PolicySettings, Trace, Gaps | None],
    work: Callable[..., Work[Result]],
    arguments: tuple[object, ...],
) -> Work[Result]:
    runner = Runner(*run)
    yield from stage(runner.run_to(0), 0, _NEGLIGIBLE)
    return (yield from work(runner, *arguments))


def _take_steps(runner: Runner, last: int) -> Work[list[PolicyStep]]:
    steps: list[PolicyStep] = []
    wanted = last - runner.t
    while runner.t < last:
        steps.append(take_step(runner))
        yield len(steps) / wanted
    return steps


def _steps_between(runner: Runner, first: int, last: int) -> Work[list[PolicyStep]]:
    yield from runner.run_to(first - 1)
    return finish(_take_steps(runner, last))


def _steps_to_fetch(pages: int) -> int:
    return min(_MOST_STEPS_FETCHED, _CELLS_FETCHED // max(1, pages))


def _survey(runner: Runner, end: int) -> Work[tuple[int, int, list[PolicyStep]]]:
    """The most pages held, the widest note, and the first steps."""
    steps: list[PolicyStep] = []
    while runner.t < end and len(steps) < _steps_to_fetch(runner.most_held):
        steps.append(take_step(runner))
    yield from runner.run_to(end)
    return runner.most_held, _note_width(steps), steps


def _note_width(steps: list[PolicyStep]) -> int:
    return max(len(note) for step in steps for note in step.notes.values())


def _find_fault(runner: Runner, t: int, backwards: bool) -> Work[int | None]:
    if backwards:
        return (yield from _last_fault(runner, t - 1))
    yield from runner.run_to(t)
    return (yield from _first_fault(runner))


def _first_fault(runner: Runner) -> Work[int | None]:
    """The time of the runner's next fault."""
    length = len(runner.trace)
    while runner.t < length:
        times: list[int] = []
        runner.fault_times = times
        runner.advance(min(length, runner.t + _SEARCHED_AT_ONCE))
        if times:
            return times[0]
        yield runner.t / length
    return None


def _last_fault(runner: Runner, end: int) -> Work[int | None]:
    """The time of the runner's last fault from now until `end`."""
    times: list[int] = []
    runner.fault_times = times
    yield from runner.run_to(end)
    return times[-1] if times else None
