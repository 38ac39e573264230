"""The machine's policies: the ways in which it can share memory among programs.

To add one, add a row to `MACHINE_POLICIES`. The settings, `wstui thrash`, the Memory view's keys
and its chart all follow this table.
"""

from typing import NamedTuple

from wstui.machine.allocators import Allocator, FixedPartition, GlobalClock, GlobalFifo, GlobalLru
from wstui.machine.controllers import QuickAdaptiveLru, QuickAdaptiveWindow, QuickController
from wstui.machine.load_control import LoadControl


class MachinePolicy(NamedTuple):
    # What it does, in a few words, for lists of the policies.
    summary: str
    # Decides whose page a fault takes, and who may run.
    allocator: type[Allocator]
    # Decides the pages that a program needs. None means its working set.
    controller: type[QuickController] | None = None
    # Whether every program must have at least one frame to itself.
    needs_frame_each: bool = False

    def can_run(self, programs: int, frames: int) -> bool:
        return programs <= frames or not self.needs_frame_each


# The Memory view offers them in this order: first one that thrashes, and then its cure.
MACHINE_POLICIES = {
    "global-lru": MachinePolicy(
        "a fault takes whichever page is longest unused",
        GlobalLru,
    ),
    "working-set": MachinePolicy(
        "only programs whose working sets fit may run",
        LoadControl,
    ),
    "fixed": MachinePolicy(
        "an equal share of frames each, under its own LRU",
        FixedPartition,
        needs_frame_each=True,
    ),
    "global-fifo": MachinePolicy(
        "a fault takes the oldest page of anyone",
        GlobalFifo,
    ),
    "global-clock": MachinePolicy(
        "a fault takes the next page whose use bit is clear",
        GlobalClock,
    ),
    "adaptive-window": MachinePolicy(
        "load control, with each program's T steered",
        LoadControl,
        controller=QuickAdaptiveWindow,
    ),
    "adaptive-lru": MachinePolicy(
        "load control, with each program's frames steered",
        LoadControl,
        controller=QuickAdaptiveLru,
    ),
}
