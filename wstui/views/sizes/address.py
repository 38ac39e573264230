"""The "address" panel (Figure 1): an address splits into a page and an offset.

From top to bottom it shows one address being split, its page being looked up in a page table
(`page_table.py`), the addresses near t over the reference string that they become, and a
comparison of page sizes.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from wstui.model.addresses import EXAMPLE_PAGE_SIZE, Paging, example_addresses, offset_bits, pagings
from wstui.model.trace import Trace
from wstui.readers.options import parse_page_size
from wstui.render.charts.chart import Axis, Chart, Cursor, Series
from wstui.render.charts.plot import plot
from wstui.render.figure_speech import table_in_words
from wstui.render.line import Line, beside, first_that_fits
from wstui.render.table import Cell, Table, table_lines
from wstui.render.theme import CURSOR, FAINT, PLAIN, STRONG
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import count
from wstui.views import timeline
from wstui.views.actions import Action, Setting
from wstui.views.base import Area
from wstui.views.columns import centred
from wstui.views.panels import field_setting
from wstui.views.parts import part_rows
from wstui.views.prose import aloud
from wstui.views.sizes import page_table
from wstui.views.sizes.page_table import OFFSET_STYLE, PAGE_STYLE, Lookup
from wstui.views.sizes.panel import (
    SizesPanel,
    changed,
    explained,
    explanation,
    offer,
    outcome,
    outcome_in_words,
    stepped,
)

_EXAMPLES = ("quicksort", "matrix-columns")
# Powers of ten are among them because the division is then as easy to see as the bits are.
_PAGE_SIZES = tuple(sorted({*(2**power for power in range(31)), 10, 100, 1000}))
_GUTTER = len("address  ")
# The comparison of page sizes needs this many rows, and with more it has a title and a chart.
_LEAST_TABLE_ROWS = 4
_ROOMY_TABLE_ROWS = 9
_LEAST_CHART_WIDTH = 40
_ADDRESSES_EXPORTED = 200
_SIZES_COMPARED = 21
_ADDRESSES_READ_OUT = 12
_SIZES_READ_OUT = 5


@dataclass(frozen=True)
class _AddressStream:
    """The addresses on show. They are made up if the trace has only pages."""

    addresses: tuple[int, ...]
    made_up: bool
    # The page size that gives the trace's own string, and whether its numbers are written in hex.
    page_size: int
    in_hex: bool
    # How many bits the largest address has.
    bits: int

    def spelled(self, number: int) -> str:
        return hex(number) if self.in_hex else str(number)


def _stream_of(trace: Trace, seed: int) -> Work[_AddressStream]:
    yield 0
    addresses = trace.addresses or example_addresses(trace, seed)
    bits = max(addresses).bit_length()
    if not trace.addresses:
        return _AddressStream(addresses, True, EXAMPLE_PAGE_SIZE, in_hex=False, bits=bits)
    in_hex = trace.labels[0].startswith("0x")
    return _AddressStream(addresses, False, trace.page_size or EXAMPLE_PAGE_SIZE, in_hex, bits)


def _stream(scene: Scene, cache: ResultCache) -> _AddressStream:
    stream = cache.get("Reading", _stream_of, cache.trace(scene.source), scene.sizes.seed)
    # A division can be followed only in decimal.
    needs_division = offset_bits(scene.sizes.page_size or stream.page_size) is None
    in_decimal = needs_division or not scene.shows("hex")
    return replace(stream, in_hex=False) if in_decimal else stream


def shown_page_size(scene: Scene, cache: ResultCache) -> int:
    return scene.sizes.page_size or _stream(scene, cache).page_size


def shown_addresses(scene: Scene, cache: ResultCache) -> tuple[int, ...]:
    """The trace's addresses, or made-up ones that fit its string if it has only pages."""
    return _stream(scene, cache).addresses


def _nearby_pagings(scene: Scene, cache: ResultCache, number: int) -> list[Paging]:
    """What the page size in use and those near it make of the addresses."""
    addresses = shown_addresses(scene, cache)
    size = shown_page_size(scene, cache)
    sizes = tuple(sorted({*_PAGE_SIZES, size}))
    nearby = centred(sizes.index(size), number, len(sizes))
    return cache.get("Paging", pagings, addresses, sizes, scene.window)[nearby]


def _page_size_table(scene: Scene, cache: ResultCache, rows: int) -> Table:
    window = scene.window
    addresses = shown_addresses(scene, cache)
    return Table(
        ("page size", "pages used", f"s({window}) in pages", "in bytes", f"m({window})"),
        [
            (x.page_size, x.pages, x.mean_size, round(x.mean_size * x.page_size), x.missing_rate)
            for x in _nearby_pagings(scene, cache, rows)
        ],
        f"Page sizes compared, over {count(len(addresses), 'address', 'addresses')}",
    )


def _chart(scene: Scene, cache: ResultCache) -> Chart:
    found = _nearby_pagings(scene, cache, _SIZES_COMPARED)
    size = shown_page_size(scene, cache)
    rates = Series("", [x.page_size for x in found], [x.missing_rate for x in found])
    x_axis = Axis("page size in bytes", log=True, integer=True)
    cursor = Cursor(size, str(size))
    return Chart(f"Missing rate m({scene.window})", x_axis, Axis(), [rates], [cursor])


def _exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    stream = _stream(scene, cache)
    size = shown_page_size(scene, cache)
    last = min(len(stream.addresses), max(_ADDRESSES_EXPORTED, scene.t))
    rows: list[list[Cell]] = []
    for t in range(max(1, last - _ADDRESSES_EXPORTED + 1), last + 1):
        address = stream.addresses[t - 1]
        page, offset = divmod(address, size)
        rows.append([t, *map(stream.spelled, (address, page, offset))])
    title = f"{'Example addresses' if stream.made_up else 'Addresses'} in pages of {size} bytes"
    split = Table(("t", "address", "page", "offset"), rows, title)
    sizes = _page_size_table(scene, cache, _SIZES_COMPARED)
    frames = page_table.page_table_export(_lookup(scene, cache), stream.spelled)
    return [split, sizes, _chart(scene, cache), frames]


def _current_address(scene: Scene, stream: _AddressStream) -> tuple[int, int]:
    """t, kept within the addresses, and the address to split: the user's own, or the one at t."""
    t = min(scene.t, len(stream.addresses))
    typed = scene.sizes.address
    return t, stream.addresses[t - 1] if typed is None else typed


def _lookup(scene: Scene, cache: ResultCache) -> Lookup:
    stream = _stream(scene, cache)
    _, address = _current_address(scene, stream)
    size = shown_page_size(scene, cache)
    return page_table.look_up(scene, cache, stream.addresses, size, address)


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    stream = _stream(scene, cache)
    size = shown_page_size(scene, cache)
    t, address = _current_address(scene, stream)
    split = part_rows(scene, "address", [_heading(scene, stream, t, address, size, area.width)])
    split += part_rows(scene, "split", _split_boxes(scene, stream, address, size, area))
    string = part_rows(scene, "string", _address_rows(scene, stream, t, size, area.width))
    words = explanation(scene, area, _meaning(scene, size), _note_on_addresses(scene, stream))
    # Under a lesson there is room for the page table only if the lesson is about it.
    about_the_table = scene.sizes.page_table or scene.sizes.frames or scene.asks_for("page table")
    if not area.compact or about_the_table:
        lookup = page_table.lookup_lines(scene, _lookup(scene, cache), stream.spelled, area.width)
        split += part_rows(scene, "page table", lookup)
    if area.compact and not scene.asks_for("page sizes"):
        room = area.height - len(split) - len(words)
        if string and room < len(string):
            _, addresses, pages, _ = string
            string = [addresses, pages] if room >= 2 else []
        return [*split, *string, *words][: area.height]
    spare = area.height - len(split) - len(string) - len(words)
    # Blank rows part the sections, unless the comparison of page sizes needs them.
    rows = max(spare - 2, min(spare - 1, _LEAST_TABLE_ROWS))
    if rows < _LEAST_TABLE_ROWS or "totals" in scene.hidden or not scene.shows("page sizes"):
        gap = [Line()] if spare >= 2 else []
        return [*split, *gap, *string, *gap, *words]

    table = _comparison(scene, cache, rows)
    left = max(line.width for line in table) + 4
    if rows >= _ROOMY_TABLE_ROWS and area.width - left >= _LEAST_CHART_WIDTH:
        table = beside(table, left, plot(_chart(scene, cache), area.width - left, rows - 1))
    gap = [Line()] if rows == spare - 2 else []
    lines = [*split, *gap, *string, Line(), *part_rows(scene, "page sizes", table)]
    words = [line for line in words if line.width]
    gap = [Line()] if len(lines) + len(words) < area.height else []
    return [*lines, *gap, *words]


def _describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    stream = _stream(scene, cache)
    size = shown_page_size(scene, cache)
    t, address = _current_address(scene, stream)
    page, offset = (outcome_in_words(scene, stream.spelled(part)) for part in divmod(address, size))
    subject = f"At time {t} the address" if scene.sizes.address is None else "Your address"
    other_base = f", or {address if stream.in_hex else hex(address)}" if scene.shows("hex") else ""
    yield (
        f"{subject} is {stream.spelled(address)}{other_base}, and the page size is "
        f"{count(size, 'byte')}. Its page is {page}, and its offset is {offset}."
    )
    if scene.shows("page table"):
        yield from page_table.lookup_in_words(scene, _lookup(scene, cache), stream.spelled)
    if explained(scene):
        yield aloud(_meaning(scene, size), " ", _note_on_addresses(scene, stream))
    if scene.shows("string"):
        yield from _recent_addresses(scene, stream, size)


def _recent_addresses(scene: Scene, stream: _AddressStream, size: int) -> Iterator[str]:
    def listed(numbers: Iterable[int]) -> str:
        return ", ".join(map(stream.spelled, numbers))

    first = max(1, scene.t - _ADDRESSES_READ_OUT + 1)
    recent = stream.addresses[first - 1 : scene.t]
    if recent:
        yield f"From time {first} the addresses are {listed(recent)}."
    known = recent[: max(0, len(recent) - scene.asked)]
    if known:
        pages = listed(address // size for address in known)
        offsets = listed(address % size for address in known)
        last = first + len(known) - 1
        yield f"Up to time {last} their pages are {pages}, and their offsets {offsets}."


def _describe_details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if scene.shows("page table"):
        yield page_table.page_table_in_words(_lookup(scene, cache), _stream(scene, cache).spelled)
    if "totals" not in scene.hidden and scene.shows("page sizes"):
        yield from table_in_words(_page_size_table(scene, cache, _SIZES_READ_OUT))


def _comparison(scene: Scene, cache: ResultCache, rows: int) -> list[Line]:
    """The table of page sizes, with the one in use marked."""
    roomy = rows >= _ROOMY_TABLE_ROWS
    size = shown_page_size(scene, cache)
    few = max(_LEAST_TABLE_ROWS - 1, rows - 2)
    table = _page_size_table(scene, cache, min(_SIZES_COMPARED, rows - 4) if roomy else few)
    # It is laid out with room to spare, so that it never breaks into blocks.
    title, header, rule, *body = table_lines(table, 200)
    lines = [
        Line("▶ ", (line.text, STRONG)) if row[0] == size else Line("  ", line)
        for row, line in zip(table.rows, body, strict=True)
    ]
    if not roomy:
        return [Line("  ", header), *lines]
    return [title, Line("  ", header), Line("  ", rule), *lines]


def _heading(
    scene: Scene, stream: _AddressStream, t: int, address: int, size: int, width: int
) -> Line:
    kind = "example address" if stream.made_up else "address"
    if scene.sizes.address is not None:
        kind = "your address"
    elif t < scene.t:
        kind = f"{kind}es stop at t={t}:"
    name = Line(f"{kind} ", (stream.spelled(address), STRONG))
    other = f" = {address if stream.in_hex else hex(address)}" if scene.shows("hex") else ""
    pages = Line("   page size ", (count(size, "byte"), STRONG))
    return first_that_fits(width, Line(name, other, pages), Line(name, pages))


def _split_boxes(
    scene: Scene, stream: _AddressStream, address: int, size: int, area: Area
) -> list[Line]:
    """Two boxes, for the page and the offset, with each one's value on its lower edge."""
    names, cells = _box_texts(scene, stream, address, size, area.width)
    top = Line()
    middle = Line()
    bottom = Line()
    styles = (PAGE_STYLE, OFFSET_STYLE)
    boxes = zip(names, cells, divmod(address, size), styles, "┌┬", "└┴", strict=True)
    for name, cell, value, style, top_corner, bottom_corner in boxes:
        result = Line(outcome(scene, stream.spelled(value)))
        room = max(len(name), len(cell), result.width) + 2
        top.extend((top_corner, FAINT), " ", (name, style), " ")
        top.add("─" * (room - len(name) - 2), FAINT)
        middle.extend(("│", FAINT), (cell.center(room), style))
        bottom.extend((bottom_corner + "─" * (room - result.width - 2), FAINT), " ", result, " ")
    return [top.add("┐", FAINT), middle.add("│", FAINT), bottom.add("┘", FAINT)]


def _box_texts(
    scene: Scene, stream: _AddressStream, address: int, size: int, width: int
) -> tuple[list[str], list[str]]:
    """The boxes' names and contents: bits if the size is a power of two, or else a division."""
    bits = offset_bits(size)
    if bits is None or not scene.shows("bits"):
        return ["page", "offset"], [f"{address} ÷ {size}", "remainder"]
    digits = f"{address:0{max(stream.bits, bits + 1)}b}"
    page_bits = len(digits) - bits
    cells = [digits[:page_bits], digits[page_bits:]]
    if len(digits) * 5 // 4 + 24 <= width:
        cells = [_in_fours(cell) for cell in cells]
    offset_name = f"offset, {count(bits, 'bit')}"
    if len(f"│ {cells[0]} │ {offset_name} │") > width:
        offset_name = "offset"
    return ["page", offset_name], cells


def _in_fours(digits: str) -> str:
    """Binary digits in groups of four, counted from the right."""
    return re.sub(r"(?<=.)(?=(.{4})+$)", " ", digits)


def _address_rows(
    scene: Scene, stream: _AddressStream, t: int, size: int, width: int
) -> list[Line]:
    """The addresses near t, over the reference string that they become."""
    times = Line("time t")
    addresses = Line("address")
    pages = Line(("page", PAGE_STYLE))
    offsets = Line(("offset", OFFSET_STYLE))
    largest = stream.spelled(2**stream.bits - 1)
    cell_width = 2 + max(len(largest), len(str(len(stream.addresses))))
    columns = max(1, (width - _GUTTER) // cell_width)
    last = t if "future" in scene.hidden else len(stream.addresses)
    end = _GUTTER
    for time in range(1, last + 1)[centred(t - 1, columns, last)]:
        end += cell_width
        address = stream.addresses[time - 1]
        page, offset = divmod(address, size)
        is_asked = t - scene.asked < time <= t
        times.right(end, (str(time), CURSOR if time == t else PLAIN))
        addresses.right(end, (stream.spelled(address), STRONG if time == t else PLAIN))
        pages.right(end, ("?" if is_asked else stream.spelled(page), PAGE_STYLE))
        offsets.right(end, ("?" if is_asked else stream.spelled(offset), OFFSET_STYLE))
    return [times, addresses, pages, offsets]


def _meaning(scene: Scene, size: int) -> str:
    if not scene.shows("bits"):
        return f"Divide the address by {size:,} to find its page. The remainder is the offset."
    if (bits := offset_bits(size)) is None:
        return f"{size:,} is not a power of two, so finding the page takes a division."
    if not bits:
        return "With pages of one byte, every address is a page and there is no offset."
    return f"The offset is the low {count(bits, 'bit')}, and the page is the rest."


def _note_on_addresses(scene: Scene, stream: _AddressStream) -> Line:
    if not scene.shows("page sizes"):
        return Line()
    if stream.made_up:
        return Line(
            "This trace has no addresses, so these are made up. ",
            offer(scene, _EXAMPLES),
        )
    return Line(
        "Larger pages tend to miss less but hold more bytes: the table compares them on the first "
        f"{len(stream.addresses):,} addresses. Other panels keep to {stream.page_size:,} bytes."
    )


def _move_size(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    return stepped(scene, "page_size", _PAGE_SIZES, shown_page_size(scene, cache), direction)


def _set_size(scene: Scene, cache: ResultCache, text: str) -> Scene:
    try:
        return changed(scene, page_size=parse_page_size(text) if text.strip() else None)
    except InputError as error:
        raise InputError(str(error).replace("--page-size", "the page size")) from None


def _parse_address(name: str, text: str) -> int:
    text = text.strip().lower()
    if not re.fullmatch(r"0x[0-9a-f]{1,16}|0b[01]{1,64}|[0-9]{1,20}", text):
        raise InputError(f"an address is like 1234, 0x4d2 or 0b101, up to 64 bits, not {text!r}")
    # Base 0 follows a prefix, but refuses a decimal number that starts with a zero.
    return int(text, 10 if text.isdigit() else 0)


_SIZE = Setting(
    "page size",
    "address: bytes, such as 100 or 4K",
    lambda scene, cache: str(shown_page_size(scene, cache)),
    _set_size,
)
_ADDRESS = field_setting(
    "sizes.address", "address", "address: your own, such as 1234 or 0x4d2", _parse_address, unset=""
)
PANEL = SizesPanel(
    title="Figure 1: from addresses to pages",
    draw=_draw,
    describe=_describe,
    describe_details=_describe_details,
    exports=_exports,
    actions=(
        Action(("up",), "enlarge the pages", partial(_move_size, 1), "page size"),
        Action(("down",), "shrink the pages", partial(_move_size, -1), "page size"),
        *timeline.TIME_ACTIONS[:2],
        Action(("a",), "type an address", _ADDRESS, "address"),
        Action(
            ("d",),
            "remove your address",
            lambda scene, _: changed(scene, address=None),
            "remove it",
            lambda scene: scene.sizes.address is not None,
        ),
        Action(("m",), "type a page table", page_table.PAGE_TABLE, "table", part="page table"),
        Action(("F",), "type the frames that LRU has", page_table.FRAMES),
        Action(("S",), "type the page size", _SIZE),
    ),
    examples=_EXAMPLES,
    settings=(_SIZE, _ADDRESS, page_table.PAGE_TABLE, page_table.FRAMES),
    parts={
        "address": "the address and the page size",
        "hex": "numbers in hexadecimal as well as decimal",
        "split": "the two boxes, for the page and the offset",
        "bits": "the address's bits in those boxes, which otherwise show a division",
        "page table": "the page table and the physical address",
        "string": "the addresses near t, with their pages and offsets",
        "page sizes": "the table that compares page sizes",
    },
    # Only the comparison of page sizes has a window.
    unused=lambda scene: () if scene.shows("page sizes") else ("window",),
    first_terms=("page, offset", "page table", "physical address"),
    on_example=lambda scene: changed(scene, page_size=None, address=None, page_table=()),
)
