"""The paging device, which moves pages between main memory and the backing store.

It makes one transfer at a time, in the order of the requests. Every transfer takes `traverse`
ticks, whether it is of one page or of a whole working set. The machine starts and ends them.
"""

from collections import deque
from dataclasses import dataclass
from enum import Enum, auto

from wstui.machine.program import Program


class TransferKind(Enum):
    PAGE = auto()  # one page comes in, after a fault
    SWAP_IN = auto()  # an activated program's working set comes in
    SWAP_OUT = auto()  # a deactivated program's pages go out


@dataclass(slots=True)
class Transfer:
    kind: TransferKind
    program: Program


class Device:
    __slots__ = ("current", "done_at", "latest", "queue")

    def __init__(self) -> None:
        self.queue: deque[Transfer] = deque()
        self.current: Transfer | None = None
        self.latest: Transfer | None = None  # the last one begun, which may be over
        self.done_at = 0  # the tick at which the current transfer ends

    def is_serving(self, program: Program) -> bool:
        return self.current is not None and self.current.program is program

    def withdraw(self, program: Program, *kinds: TransferKind) -> None:
        """Drop a program's waiting requests of these kinds."""
        self.queue = deque(
            transfer
            for transfer in self.queue
            if transfer.program is not program or transfer.kind not in kinds
        )

    def promote_swap_out(self) -> bool:
        """Move the first waiting swap-out to the head of the queue. False if there is none."""
        for transfer in self.queue:
            if transfer.kind is TransferKind.SWAP_OUT:
                self.queue.remove(transfer)
                self.queue.appendleft(transfer)
                return True
        return False
