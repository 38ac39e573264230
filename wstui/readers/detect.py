"""Chooses a reader from the first lines of a source. A file's name plays no part."""

import re

from wstui.readers.addresses.lackey import LackeyReader
from wstui.readers.addresses.layouts import (
    LAYOUTS,
    Layout,
    LineParser,
    is_blank,
    is_remark,
    mostly_hex,
)
from wstui.readers.addresses.reader import AccessReader, fits
from wstui.readers.lines import LineReader
from wstui.readers.options import TYPED_FORMATS, ReadOptions
from wstui.readers.tables.columns import (
    TableFormat,
    find_table,
    has_header,
    is_columns,
    names_a_column,
)
from wstui.readers.tables.reader import TableReader
from wstui.readers.typed.file import StringReader
from wstui.readers.typed.outline import is_sideways, saved_as
from wstui.readers.typed.words import looks_unbroken
from wstui.util.errors import InputError

Reader = LineReader | StringReader


def choose_reader(sample: list[str], options: ReadOptions) -> Reader:
    chosen = options.input_format
    saved = saved_as(sample[0])
    if chosen == "csv" or options.column:
        return _column_reader(sample, options)
    if named := [layout for layout in LAYOUTS if layout.name == chosen]:
        layout = next((layout for layout in named if fits(layout, sample, asked=True)), named[0])
        reader = LackeyReader if layout.amid_output else AccessReader
        return reader(layout, sample, options)
    if saved == "trace" or chosen == "characters":
        return StringReader(options)
    return _detect(sample, options)


def _detect(sample: list[str], options: ReadOptions) -> Reader:
    """A header that names the column, else a layout, else a table, else a typed string."""
    layout = next((layout for layout in LAYOUTS if _suits(layout, sample, options)), None)
    if layout and layout.amid_output:
        return LackeyReader(layout, sample, options)
    table = find_table(sample, None)
    headed = table is not None and has_header(table)
    if table and headed and names_a_column(table):
        return TableReader(table, options)
    # Under a header, two columns of numbers are not Dinero's.
    if layout and not (headed and layout.name == "dinero"):
        return AccessReader(layout, sample, options)
    if table and (_is_labelled(table, sample) or is_sideways("\n".join(sample))):
        return StringReader(options)
    if table and options.input_format not in TYPED_FORMATS and (headed or is_columns(table)):
        return TableReader(table, options)
    reader = StringReader(options)
    if table and not options.input_format and _could_be_columns(table):
        reader.typed.notices.append(
            "Every number was read as a page, row by row. To read one column, use --column."
        )
    return reader


def _is_labelled(table: TableFormat, sample: list[str]) -> bool:
    """Whether the table would start with a setting, a label or a declaration."""
    top = sample[table.first_line - 1 - bool(table.names)]
    return re.match(r"\s*[^\W\d][\w ]{0,80}(:\s|\+?=\s*\{)", top) is not None


def _could_be_columns(table: TableFormat) -> bool:
    numeric = all(cell.isdecimal() for row in table.rows for cell in row)
    return numeric and 2 <= table.width <= 4 and len(table.rows) >= 3


def _column_reader(sample: list[str], options: ReadOptions) -> TableReader:
    if options.input_format not in (None, "csv", "pages", "names", "hex", "decimal"):
        raise InputError(f"--column cannot go with --input-format {options.input_format}.")
    table = find_table(sample, options.column)
    if table is None or (len(table.rows) < 2 and not table.names):
        flag = "--column" if options.column else "--input-format csv"
        raise InputError(f"{flag} cannot apply: these lines are not the rows of a table.")
    return TableReader(table, options)


def _suits(layout: Layout, sample: list[str], options: ReadOptions) -> bool:
    """Whether the lines fit, and are not better read as a typed string or as comments."""
    typed_too = layout.name in ("dinero", "hash-led")
    if options.input_format == "names" or (options.input_format == "pages" and typed_too):
        return False
    lines = [text for text in sample[:500] if not is_blank(text)]
    if layout.name == "hash-led" and sum(map(is_remark, lines)) < 0.8 * len(lines):
        return False
    # `L: 1` and `M: 2` label localities.
    if all(re.match(r"\s*\w: [0-9]{1,3}\b", text) for text in lines[:5]):
        return False
    if not layout.operations and not _is_a_list(layout, lines, options):
        return False
    return fits(layout, sample)


def _is_a_list(layout: Layout, lines: list[str], options: ReadOptions) -> bool:
    """A typed string may have lines with one page, but then many others have more."""
    match = LineParser(layout).match
    lines = [text for text in lines if not is_remark(text)]
    words = [found["address"] for text in lines if (found := match(text))]
    misfits = [text for text in lines if not match(text)]
    if len(words) < 2 or any(re.search(r"[:=|]|\d[ ,;-]+\d|\d\.$", text) for text in misfits):
        return False
    if not all(map(str.isdigit, words)):
        return options.input_format == "hex" or mostly_hex(words)
    return bool(options.input_format or options.page_size) or not looks_unbroken(words)
