"""The machine's policies: the ways in which it can share memory among programs.

To add one, add a row to `MACHINE_POLICIES`. The settings, `wstui thrash`, the Memory view's keys
and its chart all follow this table.

A row gives its classes as "module:Class". Every start of wstui reads the table to check its
settings, and this way it need not load the whole simulation to do so.
"""

from typing import NamedTuple


class MachinePolicy(NamedTuple):
    # What it does, in a few words, for lists of the policies.
    summary: str
    # An Allocator, which decides whose page a fault takes, and who may run.
    allocator: str
    # A QuickController, which decides the pages that a program needs. None means its working set.
    controller: str | None = None
    # Whether every program must have at least one frame to itself.
    needs_frame_each: bool = False

    def can_run(self, programs: int, frames: int) -> bool:
        return programs <= frames or not self.needs_frame_each


# The Memory view offers them in this order: first one that thrashes, and then its cure.
MACHINE_POLICIES = {
    "global-lru": MachinePolicy(
        "a fault takes whichever page is longest unused",
        "wstui.machine.allocators:GlobalLru",
    ),
    "working-set": MachinePolicy(
        "only programs whose working sets fit may run",
        "wstui.machine.load_control:LoadControl",
    ),
    "fixed": MachinePolicy(
        "an equal share of frames each, under its own LRU",
        "wstui.machine.allocators:FixedPartition",
        needs_frame_each=True,
    ),
    "global-fifo": MachinePolicy(
        "a fault takes the oldest page of anyone",
        "wstui.machine.allocators:GlobalFifo",
    ),
    "global-clock": MachinePolicy(
        "a fault takes the next page whose use bit is clear",
        "wstui.machine.allocators:GlobalClock",
    ),
    "adaptive-window": MachinePolicy(
        "load control, with each program's T steered",
        "wstui.machine.load_control:LoadControl",
        controller="wstui.machine.controllers:QuickAdaptiveWindow",
    ),
    "adaptive-lru": MachinePolicy(
        "load control, with each program's frames steered",
        "wstui.machine.load_control:LoadControl",
        controller="wstui.machine.controllers:QuickAdaptiveLru",
    ),
}
