"""What the Policies view's cost panel works with. Times are in nanoseconds."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from wstui.state.view_scene import ViewScene
from wstui.util.errors import InputError, check_whole

if TYPE_CHECKING:
    from wstui.policies.cost import Times


@dataclass(frozen=True)
class CostScene(ViewScene):
    """A rate that is None is measured on the trace, with the upper policy."""

    memory_ns: float = 200.0
    fault_ns: float = 8_000_000.0  # a disk
    write_ns: float = 0.0
    tlb_ns: float = 0.0
    # There is a TLB if it has either a size or a hit rate.
    tlb_entries: int | None = None
    hit_rate: float | None = None
    fault_rate: float | None = None
    # The write-backs for each fault.
    dirty_share: float | None = None
    # The longest access time that is acceptable. None is a tenth more than with no faults.
    target_ns: float | None = None

    def check(self) -> None:
        from wstui.policies.cost import MOST_TLB_ENTRIES
        from wstui.util.durations import check_duration

        self.times()  # refuses impossible ones
        if self.tlb_entries is not None:
            check_whole("the TLB's entries", self.tlb_entries, 1, MOST_TLB_ENTRIES)
        if self.target_ns is not None:
            check_duration("the target", self.target_ns)
        for name in ("hit_rate", "fault_rate", "dirty_share"):
            share = getattr(self, name)
            if share is not None and not 0 <= share <= 1:
                raise InputError(
                    f"the {name.replace('_', ' ')} must be from 0 to 1, or 0% to 100%, "
                    f"not {share:g}"
                )

    def times(self) -> "Times":
        from wstui.policies.cost import Times

        return Times(self.memory_ns, self.fault_ns, self.write_ns, self.tlb_ns)
