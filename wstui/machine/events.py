"""What a machine remembers of the recent past, so that it can be told in words."""

from enum import Enum, auto
from typing import NamedTuple

from wstui.model.trace import Page


class Taken(NamedTuple):
    """A page that lost its frame, and whether it was in its program's working set."""

    program: int
    page: Page
    needed: bool


class Fault(NamedTuple):
    """The device began to fetch a page once `tick` ticks had passed."""

    tick: int
    program: int
    page: Page
    frame: int
    taken: Taken | None


class MoveCause(Enum):
    ROOM = auto()  # activated, since its working set fits
    SHORTAGE = auto()  # deactivated, since every frame held a needed page
    SLICE = auto()  # deactivated, to give others a turn
    IDLE = auto()  # started by the eager scheduler
    END = auto()  # reached the end of its string


class ProgramMove(NamedTuple):
    """A program joined or left the active ones, wanting `size` frames."""

    tick: int
    program: int
    cause: MoveCause
    size: int


class Reference(NamedTuple):
    """The latest reference, which was over once `tick` ticks had passed."""

    tick: int
    program: int
