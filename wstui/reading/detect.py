"""Chooses a reader from the first lines of a source. A file's name plays no part."""

import re

from wstui.errors import InputError
from wstui.reading.accesses import AccessReader, fits
from wstui.reading.chunks import LONGEST_LINE, text_of
from wstui.reading.columns import Table, find_table, has_header, is_columns
from wstui.reading.layouts import LAYOUTS, Layout, LineParser, is_blank, is_remark
from wstui.reading.lines import LineReader
from wstui.reading.options import BASES, ReadOptions
from wstui.reading.outline import saved_as
from wstui.reading.result import Reading
from wstui.reading.tables import TableReader
from wstui.reading.tokens import looks_unbroken
from wstui.reading.typed import TypedReader

_WHOLE_LINE_ONLY = re.compile(r"#|^\s*(?:title|note|history)\s*[:=]|\+?=\s*\{[^}]*$", re.IGNORECASE)


class StringReader:
    """A file that holds a typed string."""

    columns: tuple[str, ...] = ()

    def __init__(self, options: ReadOptions) -> None:
        self.typed = TypedReader(options)
        self.builder = self.typed.builder

    @property
    def format(self) -> str:
        return self.typed.format

    @property
    def line(self) -> int:
        return self.typed.outline.line

    @property
    def full(self) -> bool:
        return self.typed.full

    def feed(self, chunk: bytes) -> None:
        text = text_of(chunk)
        last = text[text.rfind("\n") + 1 :] if len(chunk) >= LONGEST_LINE else ""
        if len(chunk) - chunk.rfind(b"\n") > LONGEST_LINE and not self._may_be_cut(last):
            raise InputError(
                f"Line {self.line + text.count(chr(10)):,} runs on for over {LONGEST_LINE:,} "
                "characters. If each is a page, use --input-format characters, with --limit."
            )
        self.typed.feed(text)

    def _may_be_cut(self, line: str) -> bool:
        unbroken = re.search(r"\W", line[-1000:]) is None
        whole_line_only = "#" in line or _WHOLE_LINE_ONLY.search(line[:200].partition("[")[0])
        return not whole_line_only and (self.typed.per_character or not unbroken)

    def explain(self, lines: list[str]) -> list[str]:
        return self.typed.explain(lines)

    def reading(self) -> Reading:
        return self.typed.reading()


Reader = LineReader | StringReader


def choose_reader(sample: list[str], options: ReadOptions) -> Reader:
    chosen = options.input_format
    saved = saved_as(sample[0])
    if chosen == "csv" or options.column:
        return _column_reader(sample, options)
    if named := [layout for layout in LAYOUTS if layout.name == chosen]:
        layout = next((layout for layout in named if fits(layout, sample)), named[0])
        return AccessReader(layout, sample, options)
    if saved == "trace" or chosen == "characters":
        return StringReader(options)
    table = find_table(sample, None)
    if table and has_header(table) and not _is_valgrind(sample):
        if not _is_headed_layout(table, sample, options):
            return TableReader(table, options)
    for layout in LAYOUTS:
        if _is_candidate(layout, sample, options) and fits(layout, sample):
            return AccessReader(layout, sample, options)
    if table and chosen in (None, *BASES) and is_columns(table):
        return TableReader(table, options)
    reader = StringReader(options)
    if table and chosen is None and 2 <= table.width <= 4 and len(table.rows) >= 3:
        if all(cell.isdecimal() for row in table.rows for cell in row):
            reader.typed.notices.append(
                "Every number was read as a page, row by row. To read one column, use --column."
            )
    return reader


def _is_valgrind(sample: list[str]) -> bool:
    return fits(LAYOUTS[0], sample)


def _is_headed_layout(table: Table, sample: list[str], options: ReadOptions) -> bool:
    """Whether a header that names no column we know stands over lines that explain themselves."""
    try:
        TableReader(table, options)
    except InputError:
        return any(
            layout.name == "operation-address" and fits(layout, sample) for layout in LAYOUTS
        )
    return False


def _column_reader(sample: list[str], options: ReadOptions) -> TableReader:
    if options.input_format not in (None, "csv", "pages", "names", *BASES):
        raise InputError(f"--column cannot go with --input-format {options.input_format}.")
    table = find_table(sample, options.column)
    if table is None or (len(table.rows) < 2 and not table.names):
        flag = "--column" if options.column else "--input-format csv"
        raise InputError(f"{flag} cannot apply: these lines are not the rows of a table.")
    return TableReader(table, options)


def _is_candidate(layout: Layout, sample: list[str], options: ReadOptions) -> bool:
    """Some layouts could also be typed strings, or comments."""
    if options.input_format == "names":
        return False
    if options.input_format == "pages" and layout.name not in ("numbers", "operation-address"):
        return False
    match = LineParser(layout).match
    lines = [text for text in sample[:500] if not is_blank(text)]
    if layout.name == "hash-led":
        return sum(map(is_remark, lines)) > 0.9 * len(lines)
    if layout.name == "operation-address":
        # `L: 1` and `M: 2` label localities.
        return not all(re.match(r"\s*\w: [0-9]{1,3}\b", text) for text in lines[:5])
    if layout.name != "numbers":
        return True
    lines = [text for text in lines if not is_remark(text)]
    words = [found["address"] for text in lines if (found := match(text))]
    misfits = [text for text in lines[1:] if not match(text)]
    if len(words) < 2 or re.search("[:=|]", lines[0]):
        return False
    if options.input_format is None and not options.page_size and looks_unbroken(words):
        return "x" not in "".join(words) and not all(map(str.isdigit, words)) and _is_hex(words)
    if all(map(str.isdigit, words)):
        # A typed string may have a line with one page, but then many lines have more.
        return len(misfits) * 20 < len(words) and not any(re.search("[:=|]", t) for t in misfits)
    return options.input_format == "hex" or _is_hex(words)


def _is_hex(words: list[str]) -> bool:
    """Not names such as A, B1 or face, nor one slip among decimal pages."""
    lettered = [word for word in words if not word.isdigit()]
    return any(word[0].isdigit() or (len(word) > 5 and not word.isalpha()) for word in lettered)
