"""The paging device: one transfer at a time, first come, first served."""

from collections import deque
from enum import Enum, auto
from typing import NamedTuple

from wstui.machine.program import Program


class TransferKind(Enum):
    PAGE = auto()
    SWAP_IN = auto()
    SWAP_OUT = auto()


class Transfer(NamedTuple):
    kind: TransferKind
    program: Program


class Device:
    def __init__(self) -> None:
        self.queue: deque[Transfer] = deque()
        self.current: Transfer | None = None
        self.latest: Transfer | None = None  # the last one begun, which may be over
        self.done = 0  # the tick at which the current transfer ends

    def serving(self, program: Program) -> bool:
        return self.current is not None and self.current.program is program

    def withdraw(self, program: Program, *kinds: TransferKind) -> None:
        """Drop a program's waiting requests of these kinds."""
        self.queue = deque(
            one for one in self.queue if one.program is not program or one.kind not in kinds
        )

    def hurry_swap_out(self) -> bool:
        """Put the first waiting swap-out at the head, for a request that needs its frames."""
        for transfer in self.queue:
            if transfer.kind is TransferKind.SWAP_OUT:
                self.queue.remove(transfer)
                self.queue.appendleft(transfer)
                return True
        return False
