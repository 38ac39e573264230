"""One program in the machine: its string, its working set, and the frames that it holds.

A `Program` keeps three sets of pages apart: `working_set` is W(t, T), `space` is what the policy
says that the program needs, and `held` is what it actually has in memory.
"""

from collections import OrderedDict, deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from wstui.machine.controllers import QuickController
from wstui.machine.stream import ProgramSpec, ReferenceStream
from wstui.machine.window import SlidingWindow, last_uses
from wstui.model.trace import Page

# How many of a program's latest faults and lost pages are remembered.
_EVENTS_KEPT = 200
# The fault rate is measured over this many faults.
_RECENT_FAULTS = 10


@dataclass(slots=True)
class MemoryFrame:
    """A frame that is in use, and the page in it."""

    number: int
    owner: int  # the program's number
    page: Page
    last_used: int  # a tick
    swept_at: int = -1  # the tick at which the clock's hand last cleared its use bit


@dataclass(slots=True, eq=False)
class Program:
    number: int
    job: ProgramSpec
    stream: ReferenceStream
    window: SlidingWindow
    controller: QuickController | None = None
    # The pages that load control must keep for it, the least recently used first.
    space: Mapping[Page, int] = field(default_factory=dict)
    # Its pages in memory, the least recently used first.
    held: OrderedDict[Page, MemoryFrame] = field(default_factory=OrderedDict)
    # The page fetched for its next reference, which nobody may take.
    pinned: Page | None = None
    # How many references it has made, which is its own time t.
    references: int = 0
    faults: int = 0
    # Its own time when its present time slice began.
    slice_start: int = 0
    finished: bool = False
    # In its own time: its latest faults, and when each needed page was taken from it.
    fault_times: deque[int] = field(default_factory=partial(deque, maxlen=_EVENTS_KEPT))
    lost_pages: deque[tuple[int, Page]] = field(default_factory=partial(deque, maxlen=_EVENTS_KEPT))

    @property
    def name(self) -> str:
        return f"P{self.number}"

    @property
    def working_set(self) -> Mapping[Page, int]:
        return self.window.pages

    @property
    def next_page_is_missing(self) -> bool:
        return self.stream.next_page() not in self.space

    @property
    def fault_rate(self) -> float:
        """Faults per reference, over its last few faults."""
        if len(self.fault_times) <= _RECENT_FAULTS:
            return self.faults / max(1, self.references)
        return _RECENT_FAULTS / (self.references - self.fault_times[-1 - _RECENT_FAULTS])

    def oldest_frame(self) -> MemoryFrame | None:
        """Its least recently used frame, unless that is pinned."""
        for page in self.held:
            return None if page == self.pinned else self.held[page]
        return None

    def run(self, pages: list[Page], tick: int) -> tuple[int, int]:
        """Make references up to the first absent page. Returns how many, and the sum of w."""
        held = self.held
        if pages[0] not in held:
            return 0, 0
        # Without a fault, only each page's last use matters, which saves most of the work.
        # Just after one fault another is likely, so then that is not worth a try.
        latest = last_uses(pages) if self.pinned is None else None
        if latest is not None and latest.keys() <= held.keys():
            for page, place in latest.items():
                held[page].last_used = tick + place
                held.move_to_end(page)
        else:
            latest = None
            made = 0
            for page in pages:
                if page not in held:
                    break
                made += 1
                held[page].last_used = tick + made
                held.move_to_end(page)
            pages = pages[:made]
        if self.pinned is not None:  # a fault is counted when its reference is at last made
            self.pinned = None
            self.faults += 1
            self.fault_times.append(self.references + 1)
        if self.controller is not None:
            self.controller.follow(pages)
        self.references += len(pages)
        self.stream.advance(len(pages))
        return len(pages), self.window.slide(pages, latest)

    def set_controller(self, controller: QuickController | None) -> None:
        """Let a controller decide its space. With None, its space is its working set."""
        self.controller = controller
        self.space = self.window.pages if controller is None else controller.held

    def finish(self) -> None:
        self.finished = True
        self.window.pages.clear()
        self.space = {}
        self.controller = None
        self.pinned = None
