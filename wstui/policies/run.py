"""A policy stepping through a trace, with its frames and its running totals."""

from collections.abc import Iterable
from dataclasses import dataclass
from heapq import heappop, heappush

from wstui.model.index import GapIndex
from wstui.model.trace import Page
from wstui.policies.base import Outcome, Policy
from wstui.policies.optimal import Future
from wstui.policies.settings import PolicySettings
from wstui.policies.table import policy_named
from wstui.util.progress import Work

# References between two reports of progress.
STRIDE = 1 << 14


@dataclass(frozen=True)
class Totals:
    """What a policy did over its first `references` references."""

    policy: str
    settings: PolicySettings
    references: int
    # First uses included.
    faults: int
    # Faults that found no empty frame; None when space is variable.
    replacements: int | None
    # The pages held after each reference, added up. Time spent waiting for pages is not in it.
    space_time: int

    @property
    def mean_size(self) -> float:
        """Occupied frames, on average."""
        return self.space_time / self.references

    @property
    def size(self) -> int:
        """The frames or the window, whichever the policy takes."""
        return self.settings.window if self.replacements is None else self.settings.frames

    def record(self) -> dict[str, str | float | None]:
        """The totals and the settings that were taken, by name."""
        return {
            "policy": self.policy,
            **{name: getattr(self.settings, name) for name in policy_named(self.policy).takes},
            "faults": self.faults,
            "replacements": self.replacements,
            "mean_size": self.mean_size,
            "space_time": self.space_time,
        }


class Frames:
    """Which page is in which frame. A page takes the first empty one, as in the textbooks."""

    def __init__(self) -> None:
        self.slot: dict[Page, int] = {}
        self._freed: list[int] = []

    @property
    def count(self) -> int:
        """How many frames have ever been used."""
        return len(self.slot) + len(self._freed)

    def update(self, page: Page, outcome: Outcome) -> None:
        for other in outcome[1]:
            heappush(self._freed, self.slot.pop(other))
        if page not in self.slot:
            self.slot[page] = heappop(self._freed) if self._freed else len(self.slot)

    def column(self) -> tuple[Page | None, ...]:
        """The frames in order, up to the last that is occupied."""
        pages: list[Page | None] = [None] * (max(self.slot.values(), default=-1) + 1)
        for page, slot in self.slot.items():
            pages[slot] = page
        return tuple(pages)


class Run:
    """Begins before the history. Totals are kept from t = 1."""

    def __init__(self, gap_index: GapIndex, name: str, settings: PolicySettings) -> None:
        self.name, self.settings = name, settings
        self.policy: Policy = policy_named(name).make(
            settings, Future(gap_index.ahead, gap_index.origin)
        )
        self.policy.t = -gap_index.origin
        self.frames = Frames()
        self.faults = self.evictions = self.space_time = 0

    def advance(self, pages: Iterable[Page]) -> Outcome:
        """Make the next references. Returns the outcome of the last."""
        reference, held, place = self.policy.reference, self.policy.held, self.frames.update
        outcome: Outcome = (False, ())
        space_time = 0
        for page in pages:
            fault, evicted = outcome = reference(page)
            space_time += len(held)
            if fault or evicted:
                self.faults += fault
                self.evictions += len(evicted)
                place(page, outcome)
        self.space_time += space_time
        return outcome

    def until(self, gap_index: GapIndex, t: int) -> Work[None]:
        """Run on to time t."""
        while (now := self.policy.t) < t:
            stop = min(now + STRIDE, t if now >= 0 else 0)
            self.advance(gap_index.string[gap_index.between(now + 1, stop)].tolist())
            if stop <= 0:
                self.faults = self.evictions = self.space_time = 0
            yield (gap_index.origin + stop) / len(gap_index.string)

    def totals(self) -> Totals:
        replacements = self.evictions if policy_named(self.name).fixed_space else None
        return Totals(
            self.name, self.settings, self.policy.t, self.faults, replacements, self.space_time
        )
