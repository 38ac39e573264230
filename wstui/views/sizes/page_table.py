"""The address panel's second half: from a page, through a page table, to a physical address.

The table is the user's own if one was typed. Otherwise it is the one that LRU leaves at time t.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.settings import PolicySettings
from wstui.render.line import Line, first_that_fits
from wstui.render.table import Cell, Table
from wstui.render.theme import BAD, PLAIN, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import count, join_words
from wstui.views.actions import Setting
from wstui.views.columns import centred
from wstui.views.panels import field_setting
from wstui.views.prose import aloud
from wstui.views.sizes.panel import changed

if TYPE_CHECKING:
    # The policies are slow to load and no other panel needs them, so they are imported when used.
    from wstui.policies.replay import PolicyReplay

PAGE_STYLE = hue(0)
OFFSET_STYLE = hue(1)
_FRAME_STYLE = hue(2)
_NO_FRAME = "-"
# A table this short is shown whole. Of a longer one, only the pages in memory are shown.
_MOST_ENTRIES = 12
_ENTRIES_READ_OUT = 12
_NUMBER = r"(?:0x[0-9a-f]{1,16}|[0-9]{1,20})"


@dataclass(frozen=True)
class Lookup:
    """One address, and the page table that it is looked up in."""

    address: int
    page_size: int
    # The frame of each page that is in memory, and the pages whose entries are on show.
    frame_of: Mapping[int, int]
    pages: Sequence[int]
    # Where the table comes from, such as 'LRU, 3 frames'.
    origin: str
    # Whether this very reference loaded its page, and the page that it replaced.
    loaded: bool = False
    replaced: int | None = None

    @property
    def page(self) -> int:
        return self.address // self.page_size

    @property
    def offset(self) -> int:
        return self.address % self.page_size

    @property
    def physical_address(self) -> int | None:
        """None if the page is not in memory."""
        frame = self.frame_of.get(self.page)
        return None if frame is None else frame * self.page_size + self.offset


def _lru_on(
    addresses: Sequence[int], page_size: int, frames: int
) -> Work[tuple[list[int], "PolicyReplay"]]:
    """The pages that the addresses touch, in order, and LRU's run on their places in that list."""
    from wstui.policies.registry import policy_named
    from wstui.policies.replay import PolicyReplay

    touched, string = np.unique(
        np.array(addresses, np.uint64) // np.uint64(page_size), return_inverse=True
    )
    pages: list[int] = touched.tolist()
    gap_index = yield from GapIndex.build(Trace(string.astype(np.int32), list(map(str, pages))))
    settings = PolicySettings(frames=frames)
    return pages, (yield from PolicyReplay.build(gap_index, policy_named("lru"), settings))


def look_up(
    scene: Scene, cache: ResultCache, addresses: tuple[int, ...], page_size: int, address: int
) -> Lookup:
    """`address` is the user's own, or else the one among `addresses` at time t."""
    from wstui.state.queries.policies import suited

    # Which page the address is in may be the question, so it then adds no entry to the table.
    wanted = [] if scene.asked else [address // page_size]
    if scene.sizes.page_table:
        frame_of = dict(scene.sizes.page_table)
        pages = _on_show(max(frame_of), [*frame_of, *wanted])
        return Lookup(address, page_size, frame_of, pages, "given")

    frames = scene.sizes.frames or suited(scene, cache).frames
    touched, lru = cache.get("Filling the page table", _lru_on, addresses, page_size, frames)
    origin = f"LRU, {count(frames, 'frame')}"
    t = min(scene.t, len(addresses)) - scene.asked
    if t < 1:
        return Lookup(address, page_size, {}, _on_show(touched[-1], wanted), origin)
    step = lru.step(t)
    frame_of = {touched[page]: frame for frame, page in enumerate(step.slots) if page is not None}
    pages = _on_show(touched[-1], [*frame_of, *wanted])
    loaded = step.fault and scene.sizes.address is None and not scene.asked
    replaced = touched[step.evicted[0]] if loaded and step.evicted else None
    return Lookup(address, page_size, frame_of, pages, origin, loaded, replaced)


def _on_show(last_page: int, needed: Sequence[int]) -> list[int]:
    whole = range(last_page + 1) if last_page < _MOST_ENTRIES else ()
    return sorted({*whole, *needed})


def lookup_lines(
    scene: Scene, lookup: Lookup, spelled: Callable[[int], str], width: int
) -> list[Line]:
    """The page table as two rows, and a row that takes the frame on to the physical address."""
    pages = Line(("page table", STRONG))
    frames = Line(lookup.origin)
    gutter = max(pages.width, frames.width) + 2
    pages.at(gutter, ("page ", PAGE_STYLE))
    frames.at(gutter, ("frame", _FRAME_STYLE))

    frame_texts = {page: str(lookup.frame_of.get(page, _NO_FRAME)) for page in lookup.pages}
    texts = [*map(spelled, lookup.pages), *frame_texts.values()]
    cell = max(map(len, texts), default=0) + len(" []")
    # The last column is kept for a sign that there are more entries.
    room = max(1, (width - pages.width - len("  …")) // cell)
    here = 0 if scene.asked else lookup.pages.index(lookup.page)
    start = pages.width
    for place, page in enumerate(lookup.pages[centred(here, room, len(lookup.pages))], 1):
        is_chosen = page == lookup.page and not scene.asked
        for line, text, style in (
            (pages, spelled(page), PAGE_STYLE),
            (frames, frame_texts[page], _FRAME_STYLE),
        ):
            entry = (f"[{text}]", style + STRONG) if is_chosen else (f"{text} ", PLAIN)
            line.right(start + place * cell, entry)
    if len(lookup.pages) > room:
        pages.add(" …")
    legend = f"  ({_NO_FRAME} not in memory)"
    if _NO_FRAME in frame_texts.values() and frames.width + len(legend) <= width:
        frames.add(legend)
    return [pages, frames, _result(scene, lookup, spelled, width)]


def _result(scene: Scene, lookup: Lookup, spelled: Callable[[int], str], width: int) -> Line:
    if scene.asked:
        return Line("physical address = frame × page size + offset = ", ("?", STRONG))
    if lookup.physical_address is None:
        fault = Line(("Fault", BAD), f": page {spelled(lookup.page)} is not in memory")
        return first_that_fits(
            width, Line(fault, ", so it has no physical address yet."), Line(fault, ".")
        )
    frame = (str(lookup.frame_of[lookup.page]), _FRAME_STYLE)
    offset = (spelled(lookup.offset), OFFSET_STYLE)
    answer = Line(" = ", (spelled(lookup.physical_address), STRONG))
    working = Line(" = frame ", frame, f" × {spelled(lookup.page_size)} + ", offset)
    names = [Line("physical address")]
    if lookup.loaded:
        endings = (": the page was just loaded. Physical address", ". Physical address")
        names = [Line(("Fault", BAD), ending) for ending in endings]
    wordings = [Line(name, working, answer) for name in names]
    return first_that_fits(width, *wordings, Line(names[-1], answer))


def lookup_in_words(scene: Scene, lookup: Lookup, spelled: Callable[[int], str]) -> Iterator[str]:
    if scene.asked:
        return
    page = f"Page {spelled(lookup.page)}"
    if lookup.physical_address is None:
        yield f"{page} is not in memory, so this is a fault, and it has no physical address yet."
        return
    frame = lookup.frame_of[lookup.page]
    where = f"{page} is in frame {frame}."
    if lookup.loaded:
        instead = "" if lookup.replaced is None else f" in place of page {spelled(lookup.replaced)}"
        where = f"{page} was not in memory, so it faults and is loaded into frame {frame}{instead}."
    yield aloud(
        f"{where} The physical address is {frame} × {spelled(lookup.page_size)} plus "
        f"{spelled(lookup.offset)}, which is {spelled(lookup.physical_address)}."
    )


def page_table_in_words(lookup: Lookup, spelled: Callable[[int], str]) -> str:
    entries = [
        f"page {spelled(page)} in frame {frame}" for page, frame in sorted(lookup.frame_of.items())
    ]
    held = join_words(entries, most=_ENTRIES_READ_OUT) or "no page in memory"
    return f"The page table ({lookup.origin}) has {held}."


def page_table_export(lookup: Lookup, spelled: Callable[[int], str]) -> Table:
    rows: list[list[Cell]] = [[spelled(page), lookup.frame_of.get(page)] for page in lookup.pages]
    note = "A page that has no frame here is not in memory."
    return Table(("page", "frame"), rows, f"Page table ({lookup.origin})", [note])


def parse_page_table(text: str) -> tuple[tuple[int, int], ...]:
    """Pairs such as `0:5 3:2`, or the frames of pages 0, 1, 2 and so on, such as `5 - - 2`."""
    words = re.sub(r"\s*:\s*", ":", text.lower()).replace(",", " ").split()
    if not any(":" in word for word in words):
        words = [f"{page}:{word}" for page, word in enumerate(words)]
    entries = []
    for word in words:
        entry = re.fullmatch(f"({_NUMBER}):({_NUMBER}|{_NO_FRAME})", word)
        if not entry:
            raise InputError(
                "a page table is pairs of a page and its frame, like 0:5 3:2, or the frames of "
                f"pages 0, 1, 2 and so on, like 5 - - 2, not {text!r}"
            )
        if entry[2] != _NO_FRAME:
            entries.append((_number(entry[1]), _number(entry[2])))
    if words and not entries:
        raise InputError("the page table needs at least one page that has a frame")
    return tuple(entries)


def _number(text: str) -> int:
    return int(text, 16 if text.startswith("0x") else 10)


PAGE_TABLE = Setting(
    "page table",
    "address: page:frame pairs, such as 0:5 3:2",
    lambda scene, _: " ".join(f"{page}:{frame}" for page, frame in scene.sizes.page_table),
    lambda scene, _, text: changed(scene, page_table=parse_page_table(text)),
)
FRAMES = field_setting("sizes.frames", "frames", "address: how many LRU has", unset="auto")
