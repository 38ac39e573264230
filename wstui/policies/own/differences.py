"""Finds a short string on which two policies give up different pages.

    comparison = finish(compare(mine, policy_named("lru"), PolicySettings(), {"frames": [2, 3]}))
    if comparison.difference:
        print(*comparison.difference.trial.references)

Both policies run on many seeded strings. A string on which they differ is made simpler for as long
as they still differ. Then every short string is tried, in case one is shorter still. Each stage
stops after a fixed amount of work, not of time, so the answer is the same on any computer.
"""

import random
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from math import inf

from wstui.model.index import GapIndex
from wstui.model.trace import Page
from wstui.policies.base import Frame, Policy
from wstui.policies.errors import PolicyError
from wstui.policies.info import PolicyInfo, defines
from wstui.policies.own.trials import Choices, Trial, seeded_trials, short_trials, simpler_trials
from wstui.policies.parameters import SHARED, format_value
from wstui.policies.runner import Runner
from wstui.policies.settings import PolicySettings
from wstui.policies.steps import PolicyStep, take_step
from wstui.util.errors import InputError
from wstui.util.progress import Work, finish

# Work is counted in references. Starting a run costs about as much as this many.
_COST_OF_A_RUN = 40
_WORK_ON_SHORT_STRINGS = 120_000
_WORK_ON_SIMPLIFYING = 250_000
# Simplifying can come to a dead end, so it starts from several strings.
_STRINGS_SIMPLIFIED = 8
_STEPS_KEPT = 16
_ATTEMPTS_TO_REPEAT = 20
_LONGEST_STRING_QUOTED = 60


@dataclass(frozen=True)
class Difference:
    """A trial, with each policy's last few steps. The policies first differ at the last step."""

    trial: Trial
    steps: Sequence[PolicyStep]
    expected_steps: Sequence[PolicyStep]


@dataclass(frozen=True)
class Comparison:
    strings_tried: int
    difference: Difference | None


def compare(
    policy: PolicyInfo,
    against: PolicyInfo,
    settings: PolicySettings,
    choices: Choices,
    seed: str = "",
) -> Work[Comparison]:
    """Compare `policy` with `against`, which is taken to be right.

    The settings named in `choices` are varied, and the rest are as in `settings`. Raises
    PolicyError if a policy fails, and InputError if one has fixed space and the other has not.
    """
    if policy.fixed_space != against.fixed_space:
        fixed, variable = (policy, against) if policy.fixed_space else (against, policy)
        raise InputError(
            f"{fixed.name} has a fixed number of frames (it defines victim) and {variable.name} "
            "has variable space (it defines release), so they cannot be compared"
        )
    search = _Search(policy, against, settings, choices, seed)
    try:
        trial = yield from search.simplest_difference()
        difference = search.shown(trial) if trial else None
    except _TrialError as failure:
        raise search.explained(failure) from failure
    return Comparison(search.strings_tried, difference)


def flags_of(policies: Sequence[PolicyInfo], settings: PolicySettings) -> str:
    """The flags that repeat a run of these policies, such as '--frames 2 --period 3'."""
    flags = {}
    for policy in policies:
        for parameter in policy.parameters:
            value = settings.value(parameter)
            if parameter.default is False and value:
                flags[parameter.name] = parameter.flag
            elif parameter.name in SHARED or value != parameter.default:
                flags[parameter.name] = f"{parameter.flag} {format_value(value)}"
    return " ".join(flags.values())


class _TrialError(Exception):
    """A policy has failed on a trial."""

    def __init__(self, policy: PolicyInfo, trial: Trial, error: PolicyError) -> None:
        self.policy = policy
        self.trial = trial
        self.error = error


class _Search:
    def __init__(
        self,
        policy: PolicyInfo,
        against: PolicyInfo,
        settings: PolicySettings,
        choices: Choices,
        seed: str,
    ) -> None:
        self.policy = policy
        self.against = against
        self.settings = settings
        self.seed = seed
        self.strings_tried = 0
        self._accepting = _accepting_ties(against)
        self._work_left = _WORK_ON_SIMPLIFYING
        # One frame leaves no choice of victim, so it is tried last, only to see that nothing fails.
        self._all_choices = choices
        self.choices = dict(choices)
        if "frames" in choices:
            self.choices["frames"] = [frames for frames in choices["frames"] if frames > 1] or [1]

    def simplest_difference(self) -> Work[Trial | None]:
        found: list[Trial] = []
        for trial in seeded_trials(self.settings, self.choices, self.seed):
            if self.differs(trial):
                found.append(self._simplified(trial, self._cut_at_difference))
                if len(found) == _STRINGS_SIMPLIFIED or self._work_left <= 0:
                    break
        for stage, with_writes in enumerate((False, True), 1):
            yield stage / 3
            trials = short_trials(self.settings, self.choices, with_writes)
            trials = _within_budget(trials, longest=min(map(len, found), default=inf))
            found += islice(filter(self.differs, trials), 1)
        if found:
            return min(found, key=lambda trial: trial.complexity)
        self._look_for_other_failures()
        return None

    def _look_for_other_failures(self) -> None:
        """Try the least memory, and the methods that only tables call, such as `describe`."""
        least = {name: values[:1] for name, values in self._all_choices.items()}
        for choices in (least, self.choices):
            for trial in islice(seeded_trials(self.settings, choices, self.seed), 3):
                self._run(self.policy, trial, steps_until=len(trial))

    def differs(self, trial: Trial) -> bool:
        self.strings_tried += 1
        return self._first_difference(trial) is not None

    def _first_difference(self, trial: Trial) -> int | None:
        mine = self._run(self.policy, trial)
        expected = self._run(self.against, trial, mine)
        return min((t for t, _ in mine.departures ^ expected.departures), default=None)

    def _run(
        self,
        policy: PolicyInfo,
        trial: Trial,
        following: "_Recorder | None" = None,
        steps_until: int = 0,
    ) -> "_Recorder":
        """Make the whole run, or else keep the last few steps up to t = `steps_until`."""
        # A policy that uses chance must choose the same way each time that it meets a string.
        random.seed(0)
        ahead = GapIndex(trial.trace).ahead if policy.sees_future else None
        try:
            if following and self._accepting:
                runner = _Recorder(self._accepting, trial.settings, trial.trace, ahead)
                runner.info = policy
                assert isinstance(runner.policy, _AcceptsTies)
                runner.policy.other_victims = following.victims()
            else:
                runner = _Recorder(policy, trial.settings, trial.trace, ahead)
            runner.departures = set()
            runner.steps = []
            finish(runner.run_to(steps_until - _STEPS_KEPT if steps_until else len(trial)))
            while runner.t < steps_until:
                runner.steps.append(take_step(runner))
        except PolicyError as error:
            raise _TrialError(policy, trial, error) from error
        return runner

    def _cut_at_difference(self, trial: Trial) -> Trial | None:
        """None if there is no difference. A policy that sees the future may need the whole."""
        t = self._first_difference(trial)
        if t is None:
            return None
        if self.policy.sees_future or self.against.sees_future:
            return trial
        return trial.with_references(trial.references[:t])

    def _simplified(self, trial: Trial, check: Callable[[Trial], Trial | None]) -> Trial:
        """`check` returns the part of a trial that shows the problem, or None if none does."""
        trial = check(trial) or trial
        seen = {trial}
        while True:
            for simpler in simpler_trials(trial, self.choices):
                if self._work_left <= 0:
                    return trial
                if simpler in seen:
                    continue
                seen.add(simpler)
                self._work_left -= _COST_OF_A_RUN + len(simpler)
                if showing := check(simpler):
                    trial = showing
                    break
            else:
                return trial

    def shown(self, trial: Trial) -> Difference:
        for _ in range(_ATTEMPTS_TO_REPEAT):
            if t := self._first_difference(trial):
                mine = self._run(self.policy, trial, steps_until=t)
                expected = self._run(self.against, trial, mine, steps_until=t)
                if {time for time, _ in mine.departures ^ expected.departures} == {t}:
                    return Difference(trial, mine.steps, expected.steps)
        raise PolicyError(
            f"{self.policy.name} and {self.against.name} differed on one run, but not when it was "
            f"repeated. A policy must choose the same way each time.{_shared_state(self.policy)}"
        )

    def explained(self, failure: _TrialError) -> PolicyError:
        """The policy's error, on the simplest string that causes one."""

        def failing(trial: Trial) -> Trial | None:
            nonlocal failure
            try:
                self._run(failure.policy, trial)
            except _TrialError as simpler:
                failure = simpler
                return trial
            return None

        self._work_left = _WORK_ON_SIMPLIFYING
        trial = self._simplified(failure.trial, failing)
        string = " ".join(map(str, trial.references))
        if len(trial) > _LONGEST_STRING_QUOTED:
            string = f"{len(trial):,} references long"
        if flags := flags_of([failure.policy], trial.settings):
            string += f", with {flags}"
        message = str(failure.error).removesuffix(".")
        return PolicyError(f"{message}. The string was {string}.{_shared_state(failure.policy)}")


def _within_budget(trials: Iterable[Trial], longest: float) -> Iterator[Trial]:
    work = 0
    for trial in trials:
        work += _COST_OF_A_RUN + len(trial)
        if work > _WORK_ON_SHORT_STRINGS or len(trial) > longest:
            return
        yield trial


def _shared_state(policy: PolicyInfo) -> str:
    """A hint about a common mistake, which shows only when a policy is run more than once."""
    for name, value in vars(policy.policy_class).items():
        if isinstance(value, list | dict | set | deque) and value and not name.startswith("__"):
            return f" Note that every run shares the class's {name}: make it in __init__ instead."
    return ""


class _Recorder(Runner):
    """A runner that notes each page that leaves memory, with the time."""

    departures: set[tuple[int, Page]]
    steps: list[PolicyStep]

    def _evict(self, frame: Frame, method: str) -> None:
        super()._evict(frame, method)
        self.departures.add((self.t, self.evicted[frame]))

    def victims(self) -> dict[int, str]:
        return {t: self.trace.labels[page] for t, page in self.departures}


class _AcceptsTies(Policy):
    """Takes the other policy's victim whenever that is as right as its own."""

    other_victims: Mapping[int, str]

    def victim(self, frames: Sequence[Frame]) -> Frame:
        own = super().victim(frames)
        for frame in frames:
            if frame.page == self.other_victims.get(self.t) and self.is_tied(frame, own):
                return frame
        return own


def _accepting_ties(policy: PolicyInfo) -> PolicyInfo | None:
    """The policy with `_AcceptsTies` mixed in, or None if it never has ties."""
    original = policy.policy_class
    if not (policy.fixed_space and defines(original, "is_tied")):
        return None
    mixed = type(original.__name__, (_AcceptsTies, original), {"__module__": original.__module__})
    return replace(policy, origin=mixed)
