"""What a machine is set to, and what the user changes while it runs.

`MachineSettings` describes a machine at tick 0, a `Change` is one thing done to it later, and a
`MachinePlan` is both together. All are plain data. Lessons and decks store them, so their field
names must not change.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import cycle, islice

from wstui.machine.policies import MACHINE_POLICIES
from wstui.machine.stream import ProgramSpec as ProgramSpec
from wstui.policies.settings import PolicySettings, check_reachable
from wstui.util.errors import InputError, check_whole
from wstui.util.text import count, join_words

POLICIES = tuple(MACHINE_POLICIES)
MOST_PROGRAMS = 256
LAST_TICK = 10**12
# The least and the most of each setting that is a whole number.
RANGES = {
    "frames": (1, 1_000_000),
    "traverse": (0, 10_000_000),
    "window": (1, 1_000_000_000),
    "seed": (0, 2**64),
    "quantum": (1, 1_000_000),
    "time_slice": (1, 1_000_000_000),
    "sample": (1, 1_000_000),
    "eager": (0, MOST_PROGRAMS),
}


@dataclass(frozen=True)
class MachineSettings:
    """A machine at tick 0. Its programs are numbered from 1."""

    policy: str = "global-lru"
    frames: int = 48
    # The ticks that the paging device takes over one transfer.
    traverse: int = 200
    window: int = 100
    jobs: tuple[ProgramSpec, ...] = (ProgramSpec(),) * 4
    # If given, this many programs start, taking the jobs in turn.
    programs: int | None = None
    seed: int = 1
    # The band for the adaptive policies.
    m1: float = 0.05
    m2: float = 0.01
    # References in a turn on the processor, and in a turn among the active programs.
    quantum: int = 50
    time_slice: int = 20_000
    # The fewest ticks in a sample of utilization.
    sample: int = 2000
    # The scheduler admits a program whenever the processor has idled, up to this many in all.
    eager: int = 0

    def __post_init__(self) -> None:
        if self.policy not in MACHINE_POLICIES:
            raise InputError(f"policy must be {join_words(POLICIES, 'or')}, not {self.policy!r}")
        for name, (least, most) in RANGES.items():
            check_whole(name, getattr(self, name), least, most)
        PolicySettings(m1=self.m1, m2=self.m2)  # refuses an impossible band
        if self.programs is not None:
            check_whole("programs", self.programs, 0, MOST_PROGRAMS)
            if not self.jobs:
                raise InputError("programs needs at least one job to run")
        self.check_load(len(self.workload))

    @property
    def workload(self) -> tuple[ProgramSpec, ...]:
        """The job of each program that starts."""
        if self.programs is None:
            return self.jobs
        return tuple(islice(cycle(self.jobs), self.programs))

    @cached_property
    def period(self) -> int:
        """The ticks in a sample, which must span several transfers to mean anything."""
        return max(self.sample, 10 * self.traverse)

    @property
    def most_programs(self) -> int:
        if MACHINE_POLICIES[self.policy].needs_frame_each:
            return min(self.frames, MOST_PROGRAMS)
        return MOST_PROGRAMS

    def check_load(self, programs: int) -> None:
        """Raise InputError if the machine cannot run so many programs."""
        if programs > MOST_PROGRAMS:
            raise InputError(f"a machine runs at most {MOST_PROGRAMS} programs, not {programs:,}")
        if programs > self.most_programs:
            raise InputError(
                f"{self.policy} gives each program at least one frame, so {programs} programs "
                f"cannot share {count(self.frames, 'frame')}"
            )


@dataclass(frozen=True)
class Change:
    """What the user did once `tick` ticks had passed. None leaves a setting as it is."""

    tick: int
    policy: str | None = None
    frames: int | None = None
    traverse: int | None = None
    window: int | None = None
    m1: float | None = None
    m2: float | None = None
    # Programs to stop, by number, and then jobs to start.
    remove: tuple[int, ...] = ()
    add: tuple[ProgramSpec, ...] = ()

    def __post_init__(self) -> None:
        check_whole("tick", self.tick, 0, LAST_TICK)
        check_reachable(self.m1, self.m2)

    def applied_to(self, settings: MachineSettings) -> MachineSettings:
        names = ("policy", "frames", "traverse", "window", "m1", "m2")
        given = {name: getattr(self, name) for name in names if getattr(self, name) is not None}
        return replace(settings, **given)


@dataclass(frozen=True)
class MachinePlan:
    """A whole run: with a tick, it decides the machine's state."""

    settings: MachineSettings = field(default_factory=MachineSettings)
    changes: tuple[Change, ...] = ()

    def __post_init__(self) -> None:
        ticks = [change.tick for change in self.changes]
        if ticks != sorted(ticks):
            raise InputError("a machine's changes must be in the order of their ticks")

    def until(self, tick: int) -> "MachinePlan":
        """The part that the state at `tick` depends on."""
        made = tuple(change for change in self.changes if change.tick <= tick)
        return MachinePlan(self.settings, made)

    def then(self, change: Change) -> "MachinePlan":
        """With one more change. After a rewind, that drops the later ones."""
        return MachinePlan(self.settings, (*self.until(change.tick).changes, change))
