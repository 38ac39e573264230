"""What faults cost in time: the mean time of a reference, or the effective access time.

    >>> times = Times(memory=200, fault=8_000_000)
    >>> round(times.access_time(Rates(faults=0.001)), 1)
    8199.8

All times are in nanoseconds. docs/cost.md explains the formula.
"""

from dataclasses import dataclass
from typing import NamedTuple

from wstui.model.trace import Trace
from wstui.policies.curves import totals
from wstui.policies.registry import policy_named
from wstui.policies.settings import PolicySettings
from wstui.util.durations import MICROSECOND, MILLISECOND, check_duration, duration
from wstui.util.errors import InputError
from wstui.util.progress import Work

# Round figures for the time that each device takes to read or write a page.
DEVICES = {"disk": 8 * MILLISECOND, "SSD": 100 * MICROSECOND}
MOST_TLB_ENTRIES = 10**9


@dataclass(frozen=True)
class Rates:
    """How often each thing happens, per reference."""

    faults: float
    write_backs: float = 0
    # None leaves the TLB and the page table out of the formula.
    tlb_hits: float | None = None


class Terms(NamedTuple):
    """The parts of the access time, which add up to it."""

    memory: float
    faults: float
    write_backs: float
    translation: float


@dataclass(frozen=True)
class Times:
    """How long each thing takes. Raises InputError for times that no machine could have."""

    memory: float
    # The whole of a reference that faults, so it includes that reference's memory access.
    fault: float
    write: float = 0
    tlb: float = 0

    def __post_init__(self) -> None:
        check_duration("the memory time", self.memory)
        check_duration("the fault time", self.fault)
        check_duration("the write time", self.write)
        check_duration("the TLB time", self.tlb)
        if self.memory == 0:
            raise InputError("the memory time must be more than 0")
        if self.fault < self.memory:
            raise InputError(
                f"the fault time ({duration(self.fault)}) cannot be less than "
                f"the memory time ({duration(self.memory)})"
            )

    def terms(self, rates: Rates) -> Terms:
        translation = 0.0
        if rates.tlb_hits is not None:
            # Every reference asks the TLB, and a miss then reads the page table, in memory.
            translation = self.tlb + (1 - rates.tlb_hits) * self.memory
        return Terms(
            memory=(1 - rates.faults) * self.memory,
            faults=rates.faults * self.fault,
            write_backs=rates.write_backs * self.write,
            translation=translation,
        )

    def access_time(self, rates: Rates) -> float:
        return sum(self.terms(rates))

    def slowdown(self, rates: Rates) -> float:
        """How many times longer a reference takes than a memory access alone."""
        return self.access_time(rates) / self.memory

    def without_faults(self, tlb_hits: float | None = None) -> float:
        """The access time that no policy can improve on."""
        return self.access_time(Rates(faults=0, tlb_hits=tlb_hits))

    def mean_fault_time(self, dirty_share: float) -> float:
        """The time of a fault with its share of the write-backs, which is w ÷ p."""
        return self.fault + dirty_share * self.write

    def largest_fault_rate(
        self, target: float, dirty_share: float = 0, tlb_hits: float | None = None
    ) -> float | None:
        """The largest p whose access time is at most `target`, or None if even 0 is too large."""
        spare = target - self.without_faults(tlb_hits)
        added_by_a_fault = self.mean_fault_time(dirty_share) - self.memory
        if spare < 0:
            return None
        if spare >= added_by_a_fault:
            return 1.0
        return spare / added_by_a_fault


def tlb_hit_count(trace: Trace, entries: int) -> Work[int]:
    """A TLB is a small LRU memory, so its hits are the references on which LRU does not fault."""
    lru = yield from totals(trace, policy_named("lru"), PolicySettings(frames=entries))
    return lru.references - lru.faults
