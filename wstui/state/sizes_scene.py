"""The Sizes view's part of a Scene: the panel on show, and each panel's parameters."""

from dataclasses import dataclass
from typing import Literal

from wstui.readers.options import LARGEST_PAGE_SIZE
from wstui.state.view_scene import ViewScene
from wstui.util.errors import InputError, check_whole

MOST_PROGRAMS = 1000
MOST_COPIES = 16
MOST_PAGES = 10**7
MOST_FRAMES = 2**40
LAST_ADDRESS = 2**64 - 1


@dataclass(frozen=True)
class SizesScene(ViewScene):
    panel: Literal[
        "normal", "partition", "equipment", "code/data", "blocks", "sharing", "address", "path"
    ] = "normal"
    seed: int = 1
    # Partition: n, s, σ and b. With `measured`, s and σ are the open trace's instead.
    programs: int = 10
    mean: float = 20.0
    sigma: float = 2.5
    measured: bool = False
    # None is a quarter more than s, or s + 2σ for a measured trace, rounded up.
    block: int | None = None
    # Equipment. None is the open trace, unless that is short enough to work by hand.
    workload: Literal["trace", "generated"] | None = None
    traverse: int = 200
    # Blocks: sizes in words, by label. The others are drawn from the seed.
    words: tuple[tuple[str, int], ...] = ()
    # Sharing: how many copies run, and how many pages they share. None shares the code.
    copies: int = 3
    shared: int | None = None
    # Address. None is the trace's own page size, and its own address at t.
    page_size: int | None = None
    address: int | None = None
    # The user's own page table, as (page, frame) pairs. Without one, it is LRU's in `frames`.
    page_table: tuple[tuple[int, int], ...] = ()
    frames: int | None = None

    def check(self) -> None:
        from wstui.machine.settings import RANGES
        from wstui.model.extensions import MOST_WORDS

        for name in ("seed", "traverse"):
            check_whole(name, getattr(self, name), *RANGES[name])
        check_whole("programs", self.programs, 1, MOST_PROGRAMS)
        check_whole("copies", self.copies, 1, MOST_COPIES)
        for name, least in (("mean", 1), ("sigma", 0)):
            value = getattr(self, name)
            if not least <= value <= MOST_PAGES:
                raise InputError(f"{name} must be from {least} to {MOST_PAGES:,}, not {value:g}")
        for label, words in self.words:
            check_whole(f"the size of block {label!r}", words, 1, MOST_WORDS)
        for name, least, most in (
            ("block", 1, MOST_PAGES),
            ("shared", 0, MOST_PAGES),
            ("page_size", 1, LARGEST_PAGE_SIZE),
            ("address", 0, LAST_ADDRESS),
            ("frames", 1, MOST_PAGES),
        ):
            if getattr(self, name) is not None:
                check_whole(name.replace("_", " "), getattr(self, name), least, most)
        self._check_page_table()

    def _check_page_table(self) -> None:
        pages: set[int] = set()
        frames: set[int] = set()
        for page, frame in self.page_table:
            check_whole("a page in the page table", page, 0, LAST_ADDRESS)
            check_whole("a frame in the page table", frame, 0, MOST_FRAMES)
            if page in pages:
                raise InputError(f"the page table has two entries for page {page}")
            if frame in frames:
                raise InputError(f"the page table puts two pages in frame {frame}")
            pages.add(page)
            frames.add(frame)
