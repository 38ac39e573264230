"""One program: its string, its working set, and the frames that it holds."""

from collections import OrderedDict, deque
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import takewhile

from wstui.machine.settings import MachineSettings, ProgramSpec
from wstui.machine.stream import ReferenceStream
from wstui.machine.window import SlidingWindow, last_uses
from wstui.model.trace import Page
from wstui.policies.fast.controllers import QuickAdaptiveLru, QuickAdaptiveWindow, QuickController


@dataclass(slots=True)
class MemoryFrame:
    number: int
    owner: int
    page: Page
    used: int  # the tick of its last use
    swept: int = -1  # the tick at which the clock's hand last cleared its use bit


class Program:
    def __init__(self, number: int, job: ProgramSpec, stream: ReferenceStream, window: int) -> None:
        self.number, self.job, self.stream = number, job, stream
        self.window = SlidingWindow(window)
        self.controller: QuickController | None = None
        # The pages that load control must keep for it, the least recently used first.
        self.space: Mapping[Page, int] = self.window.pages
        # Its pages in memory, the least recently used first.
        self.held: OrderedDict[Page, MemoryFrame] = OrderedDict()
        # The page fetched for its next reference, which nobody may take.
        self.pinned: Page | None = None
        self.references = self.faults = 0
        self.slice_start = 0
        self.finished = False
        # In its own time: its latest faults, and when each needed page was taken from it.
        self.fault_times: deque[int] = deque(maxlen=200)
        self.lost_pages: deque[tuple[int, Page]] = deque(maxlen=200)

    @property
    def name(self) -> str:
        return f"P{self.number}"

    @property
    def working_set(self) -> Mapping[Page, int]:
        return self.window.pages

    @property
    def next_page_is_missing(self) -> bool:
        return self.stream.ahead(1)[0] not in self.space

    @property
    def fault_rate(self) -> float:
        """Faults per reference, over its last 10 faults."""
        if len(self.fault_times) <= 10:
            return self.faults / max(1, self.references)
        return 10 / (self.references - self.fault_times[-11])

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
        # Only each page's last use matters, which saves most of the work where there is locality.
        # Just after one fault another is likely, so then it pays to look for that first.
        latest = last_uses(pages) if self.pinned is None else None
        if latest is None or not latest.keys() <= held.keys():
            pages = list(takewhile(held.__contains__, pages))
            latest = last_uses(pages)
        for page, place in latest.items():
            held[page].last_used = tick + place
            held.move_to_end(page)
        if self.pinned is not None:
            self.pinned = None
            self.faults += 1
            self.fault_times.append(self.references + 1)
        if self.controller is not None:
            self.controller.follow(pages)
        self.references += len(pages)
        self.stream.advance(len(pages))
        return len(pages), self.window.slide(pages, latest)

    def configure(self, settings: MachineSettings) -> None:
        """Take on T and the policy. A controller starts from the working set as it is now."""
        self.window.resize(settings.window)
        self.controller, self.space = None, self.window.pages
        if settings.policy == "adaptive-window":
            self.controller = QuickAdaptiveWindow(
                settings.window, settings.m1, settings.m2, self.working_set
            )
        elif settings.policy == "adaptive-lru":
            self.controller = QuickAdaptiveLru(
                settings.window, settings.m1, settings.m2, self.working_set
            )
        if self.controller is not None:
            self.space = self.controller.held

    def finish(self) -> None:
        self.window.pages.clear()
        self.pinned, self.controller, self.space, self.finished = None, None, {}, True
