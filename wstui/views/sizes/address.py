"""Figure 1: an address splits into a page and an offset, and the pages make the string."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from wstui.model.addresses import EXAMPLE_PAGE_SIZE, Paging, example_addresses, offset_bits, pagings
from wstui.model.trace import Trace
from wstui.readers.options import parse_page_size
from wstui.render.charts.chart import Axis, Chart, Cursor, Series
from wstui.render.charts.plot import plot
from wstui.render.figure_speech import table_in_words
from wstui.render.line import Line, beside, first_that_fits
from wstui.render.table import Cell, Table, table_lines
from wstui.render.theme import CURSOR, FAINT, PLAIN, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import count
from wstui.views import timeline
from wstui.views.base import Action, Area, SceneChange, Setting
from wstui.views.prose import aloud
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
_PAGE, _OFFSET = hue(0), hue(1)
_EXPORTED = 200
_COMPARED = 21
_READ_OUT = 12
_SIZES_READ_OUT = 5


@dataclass(frozen=True)
class _Stream:
    addresses: tuple[int, ...]
    made_up: bool
    # The page size that gives the trace's own string, and whether its numbers are written in hex.
    page_size: int
    in_hex: bool
    bits: int

    def spelled(self, number: int) -> str:
        return hex(number) if self.in_hex else str(number)


def _stream_of(trace: Trace, seed: int) -> Work[_Stream]:
    yield 0
    addresses, own = trace.addresses or example_addresses(trace, seed), bool(trace.addresses)
    size = trace.page_size if own and trace.page_size else EXAMPLE_PAGE_SIZE
    in_hex = own and trace.labels[0].startswith("0x")
    return _Stream(addresses, not own, size, in_hex, max(addresses).bit_length())


def _stream(scene: Scene, cache: ResultCache) -> _Stream:
    stream = cache.get("Reading", _stream_of, cache.trace(scene.source), scene.sizes.seed)
    # A division can be followed only in decimal.
    divides = offset_bits(scene.sizes.page_size or stream.page_size) is None
    return replace(stream, in_hex=False) if divides else stream


def shown_page_size(scene: Scene, cache: ResultCache) -> int:
    return scene.sizes.page_size or _stream(scene, cache).page_size


def shown_addresses(scene: Scene, cache: ResultCache) -> tuple[int, ...]:
    """Made up to fit the string, if it has only pages."""
    return _stream(scene, cache).addresses


def _neighbours(scene: Scene, cache: ResultCache, number: int) -> list[Paging]:
    """What the page size in use and those near it make of the addresses."""
    addresses, size = shown_addresses(scene, cache), shown_page_size(scene, cache)
    sizes = tuple(sorted({*_PAGE_SIZES, size}))
    first = max(0, min(sizes.index(size) - number // 2, len(sizes) - number))
    return cache.get("Paging", pagings, addresses, sizes, scene.window)[first : first + number]


def _effects(scene: Scene, cache: ResultCache, rows: int) -> Table:
    window, addresses = scene.window, shown_addresses(scene, cache)
    return Table(
        ("page size", "pages used", f"s({window}) in pages", "in bytes", f"m({window})"),
        [
            (x.page_size, x.pages, x.mean_size, round(x.mean_size * x.page_size), x.missing_rate)
            for x in _neighbours(scene, cache, rows)
        ],
        f"Page sizes compared, over {count(len(addresses), 'address', 'addresses')}",
    )


def _chart(scene: Scene, cache: ResultCache) -> Chart:
    found, size = _neighbours(scene, cache, _COMPARED), shown_page_size(scene, cache)
    rates = Series("", [x.page_size for x in found], [x.missing_rate for x in found])
    axes = Axis("page size in bytes", log=True, integer=True), Axis()
    return Chart(f"Missing rate m({scene.window})", *axes, [rates], [Cursor(size, str(size))])


def _exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    stream, size = _stream(scene, cache), shown_page_size(scene, cache)
    last = min(len(stream.addresses), max(_EXPORTED, scene.t))
    rows: list[list[Cell]] = [
        [t, *map(stream.spelled, (address, *divmod(address, size)))]
        for t, address in list(enumerate(stream.addresses[:last], 1))[-_EXPORTED:]
    ]
    title = f"{'Example addresses' if stream.made_up else 'Addresses'} in pages of {size} bytes"
    split = Table(("t", "address", "page", "offset"), rows, title)
    return [split, _effects(scene, cache, _COMPARED), _chart(scene, cache)]


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    stream, size = _stream(scene, cache), shown_page_size(scene, cache)
    t, typed = min(scene.t, len(stream.addresses)), scene.sizes.address
    address = stream.addresses[t - 1] if typed is None else typed
    split = [_heading(scene, stream, t, address, size, area.width)]
    split += _split(scene, stream, address, size, area)
    string = _string(scene, stream, t, size, area.width)
    words = explanation(scene, area, _meaning(size), _origin(scene, stream))
    if area.compact:
        room = area.height - len(split) - len(words)
        return [*split, *(string if room >= 4 else string[1:3] if room >= 2 else []), *words]
    lines = [*split, Line(), *string, Line()]
    rows = area.height - len(lines) - len(words)
    if rows >= 5 and "totals" not in scene.hidden:
        table = _comparison(scene, cache, rows)
        left = max(line.width for line in table) + 4
        if rows >= 9 and area.width - left >= 40:
            table = beside(table, left, plot(_chart(scene, cache), area.width - left, rows - 1))
        lines += [*table, Line()]
    return [*lines, *words]


def _describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    stream = _stream(scene, cache)
    size = shown_page_size(scene, cache)
    t = min(scene.t, len(stream.addresses))
    typed = scene.sizes.address
    address = stream.addresses[t - 1] if typed is None else typed
    page, offset = (outcome_in_words(scene, stream.spelled(part)) for part in divmod(address, size))
    subject = f"At time {t} the address" if typed is None else "Your address"
    other_base = address if stream.in_hex else hex(address)
    yield (
        f"{subject} is {stream.spelled(address)}, or {other_base}, and the page size is "
        f"{count(size, 'byte')}. Its page is {page}, and its offset is {offset}."
    )
    if explained(scene):
        yield aloud(_meaning(size), " ", _origin(scene, stream))
    yield from _recent_addresses(scene, stream, size)


def _recent_addresses(scene: Scene, stream: _Stream, size: int) -> Iterator[str]:
    def listed(numbers: Iterable[int]) -> str:
        return ", ".join(map(stream.spelled, numbers))

    first = max(1, scene.t - _READ_OUT + 1)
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
    if "totals" not in scene.hidden:
        yield from table_in_words(_effects(scene, cache, _SIZES_READ_OUT))


def _comparison(scene: Scene, cache: ResultCache, rows: int) -> list[Line]:
    roomy, size = rows >= 9, shown_page_size(scene, cache)
    table = _effects(scene, cache, min(_COMPARED, rows - 4) if roomy else rows - 2)
    # It is laid out with room to spare, so that it never breaks into blocks.
    title, header, rule, *body = table_lines(table, 200)
    lines = [
        Line("▶ ", (line.text, STRONG)) if row[0] == size else Line("  ", line)
        for row, line in zip(table.rows, body, strict=True)
    ]
    if not roomy:
        return [Line("  ", header), *lines]
    return [title, Line("  ", header), Line("  ", rule), *lines]


def _heading(scene: Scene, stream: _Stream, t: int, address: int, size: int, width: int) -> Line:
    kind = "example address" if stream.made_up else "address"
    if scene.sizes.address is not None:
        kind = "your address"
    elif t < scene.t:
        kind = f"{kind}es stop at t={t}:"
    name = Line(f"{kind} ", (stream.spelled(address), STRONG))
    other = f" = {address if stream.in_hex else hex(address)}"
    pages = Line("   page size ", (count(size, "byte"), STRONG))
    return first_that_fits(width, Line(name, other, pages), Line(name, pages))


def _split(scene: Scene, stream: _Stream, address: int, size: int, area: Area) -> list[Line]:
    """Two boxes: the address's bits where the size is a power of two, and otherwise two sums."""
    (page, offset), bits = divmod(address, size), offset_bits(size)
    if bits is None:
        cells = [f"{address} ÷ {size}", "remainder"]
        names = ["page", "offset"]
    else:
        digits = f"{address:0{max(stream.bits, bits + 1)}b}"
        cells = [digits[: len(digits) - bits], digits[len(digits) - bits :]]
        names = ["page", f"offset, {count(bits, 'bit')}"]
        if len(digits) * 5 // 4 + 24 <= area.width:
            cells = [re.sub(r"(?<=.)(?=(.{4})+$)", " ", cell) for cell in cells]
        if len(cells[0]) + len(names[1]) + 7 > area.width:
            names[1] = "offset"
    top, middle, bottom = Line(), Line(), Line()
    parts = zip(names, cells, (page, offset), (_PAGE, _OFFSET), ("┌└", "┬┴"), strict=True)
    for name, cell, value, style, corners in parts:
        result = Line(outcome(scene, stream.spelled(value)))
        room = max(len(name), len(cell), result.width) + 2
        top.extend(
            (corners[0], FAINT), " ", (name, style), " ", ("─" * (room - len(name) - 2), FAINT)
        )
        middle.extend(("│", FAINT), (cell.center(room), style))
        bottom.extend((corners[1] + "─" * (room - result.width - 2), FAINT), " ", result, " ")
    return [top.add("┐", FAINT), middle.add("│", FAINT), bottom.add("┘", FAINT)]


def _string(scene: Scene, stream: _Stream, t: int, size: int, width: int) -> list[Line]:
    """The addresses near t, over the reference string that they become."""
    lines = [Line("t"), Line("address"), Line(("page r(t)", _PAGE)), Line(("offset", _OFFSET))]
    cell = 2 + max(len(stream.spelled(2**stream.bits - 1)), len(str(len(stream.addresses))))
    columns = max(1, (width - 9) // cell)
    last = t if "future" in scene.hidden else len(stream.addresses)
    first = max(1, min(t - columns // 2, last - columns + 1))
    for column, time in enumerate(range(first, min(last + 1, first + columns)), 1):
        address = stream.addresses[time - 1]
        asked = t - scene.asked < time <= t
        parts = ["?" if asked else stream.spelled(part) for part in divmod(address, size)]
        texts = (str(time), stream.spelled(address), *parts)
        styles = (STRONG if time == t else PLAIN, CURSOR if time == t else PLAIN, _PAGE, PLAIN)
        for line, text, style in zip(lines, texts, styles, strict=True):
            line.right(9 + cell * column, (text, style))
    return lines


def _meaning(size: int) -> str:
    if (bits := offset_bits(size)) is None:
        return f"{size:,} is no power of two, so finding the page takes a division."
    if not bits:
        return "With pages of one byte, every address is a page and there is no offset."
    return f"The offset is the low {count(bits, 'bit')}, and the page is the rest."


def _origin(scene: Scene, stream: _Stream) -> Line:
    if stream.made_up:
        return Line(
            "This trace has no addresses, so these are made up. ",
            offer(scene, _EXAMPLES),
        )
    return Line(
        "Larger pages tend to miss less but hold more bytes: the table compares them on the first "
        f"{len(stream.addresses):,} addresses. Other panels keep to {stream.page_size:,} bytes."
    )


def _move_size(direction: int) -> SceneChange:
    return stepped("page_size", _PAGE_SIZES, shown_page_size, direction)


def _set_size(scene: Scene, cache: ResultCache, text: str) -> Scene:
    try:
        return changed(scene, page_size=parse_page_size(text) if text.strip() else None)
    except InputError as error:
        raise InputError(str(error).replace("--page-size", "the page size")) from None


def _set_address(scene: Scene, cache: ResultCache, text: str) -> Scene:
    text = text.strip().lower()
    if text and not re.fullmatch(r"0x[0-9a-f]{1,16}|0b[01]{1,64}|[0-9]{1,20}", text):
        raise InputError(f"an address is like 1234, 0x4d2 or 0b101, up to 64 bits, not {text!r}")
    return changed(scene, address=int(text, 10 if text.isdigit() else 0) if text else None)


_SIZE = Setting(
    "page size",
    "address: bytes, such as 100 or 4K",
    lambda scene, cache: str(shown_page_size(scene, cache)),
    _set_size,
)
_ADDRESS = Setting(
    "address",
    "address: your own, such as 1234 or 0x4d2",
    lambda scene, _: "" if scene.sizes.address is None else str(scene.sizes.address),
    _set_address,
)
PANEL = SizesPanel(
    title="Figure 1: from addresses to pages",
    draw=_draw,
    describe=_describe,
    describe_details=_describe_details,
    exports=_exports,
    actions=(
        Action(("up",), "enlarge the pages", _move_size(1), "page size"),
        Action(("down",), "shrink the pages", _move_size(-1), "page size"),
        *timeline.TIME_ACTIONS[:2],
        Action(("a",), "type an address", _ADDRESS, "address"),
        Action(
            ("d",),
            "remove your address",
            lambda scene, _: changed(scene, address=None),
            "remove it",
            lambda scene: scene.sizes.address is not None,
        ),
        Action(("S",), "type the page size", _SIZE),
    ),
    examples=_EXAMPLES,
    settings=(_SIZE, _ADDRESS),
    first_terms=("page, offset",),
    on_example=lambda scene: changed(scene, page_size=None, address=None),
)
