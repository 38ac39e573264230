"""Chooses a reader from the first lines of a source. A file's name plays no part.

Unless a flag decides, the first of these that fits is taken:

1. valgrind's log;
2. labelled rows, one of which holds the pages;
3. a table whose header names the column;
4. another of the layouts;
5. a list of keys, such as `user:7`;
6. any other table;
7. a typed string.
"""

import re
from typing import TypeAlias

from wstui.readers.addresses.lackey import LackeyReader
from wstui.readers.addresses.layouts import LAYOUTS, Layout, LineParser, mostly_hex
from wstui.readers.addresses.reader import LayoutReader, fits
from wstui.readers.lines import LineReader
from wstui.readers.options import BASES, TYPED_FORMATS, ReadOptions
from wstui.readers.syntax import is_blank, is_comment, is_saved_trace
from wstui.readers.tables.headings import names_references
from wstui.readers.tables.key_list import DASHES_KEPT, could_be_dashed_strings, find_key_list
from wstui.readers.tables.reader import TableReader
from wstui.readers.tables.shape import (
    TableShape,
    find_table,
    has_header,
    holds_records,
    names_its_column,
)
from wstui.readers.typed.file import TypedFileReader
from wstui.readers.typed.marks import are_marked_numbers, has_marks
from wstui.readers.typed.rows import find_page_label
from wstui.readers.typed.words import is_run_among_counts, looks_unbroken
from wstui.util.errors import InputError

Reader: TypeAlias = LineReader | TypedFileReader

_LINES_JUDGED = 500
_SHARE_OF_COMMENT_LINES = 0.8
_LABEL_OR_DECLARATION = re.compile(r"\s*[^\W\d][\w ]{0,80}(:\s|\+?=\s*\{)")
# In `addr: 4000 byte: 0`, each label has one value, so the line is a record.
_LABELLED_VALUES = re.compile(r":\s*\w*\d\w*\s+[^\W\d]{2}")
# Signs that a line holds labels or several pages, or ends a sentence.
_TYPED_LINE = re.compile(r"[:=|]|\d[ ,;-]+\d|\d\.$|\w\s*(?:\.\.|…)|^\W*(?:\.\.|…)")


def choose_reader(sample: list[str], options: ReadOptions, first_line: int = 1) -> Reader:
    """`sample` is the first lines, and `first_line` is the number of the first of them."""
    is_saved = is_saved_trace(sample[0])
    if options.input_format == "csv" or options.column_flags:
        return _table_reader(sample, options, first_line)
    named = [layout for layout in LAYOUTS if layout.name == options.input_format]
    if named:
        layout = next((layout for layout in named if fits(layout, sample, asked=True)), named[0])
        return _layout_reader(layout, sample, options, first_line)
    if is_saved or options.input_format == "characters":
        return TypedFileReader(options, first_line)
    return _detect(sample, options, first_line)


def _detect(sample: list[str], options: ReadOptions, first_line: int) -> Reader:
    layout = next((layout for layout in LAYOUTS if _suits(layout, sample, options)), None)
    # Where there are only digits, there is no header or label to look for.
    if layout and (layout.amid_output or "".join(sample).isdecimal()):
        return _layout_reader(layout, sample, options, first_line)
    table = find_table(sample, (), first_line)
    headed = table is not None and has_header(table)
    # In a table on its side, only the first cell of a row is a heading.
    is_upright = table and headed and any(map(names_references, table.headings[1:]))
    if not is_upright and find_page_label(sample, options):
        return TypedFileReader(options, first_line)
    if table and headed and names_its_column(table):
        return TableReader(table, options, first_line)
    # Under a header, two columns of numbers are not Dinero's.
    if layout and not (headed and layout.could_be_typed and not is_comment(layout.example)):
        return _layout_reader(layout, sample, options, first_line)
    if key_reader := _key_reader(sample, options, first_line):
        return key_reader
    reader = TypedFileReader(options, first_line)
    if table is None or options.input_format in TYPED_FORMATS:
        return reader
    if _is_labelled(table, sample, first_line):
        return reader
    if headed or (holds_records(table) and not _is_marked_string(table)):
        return TableReader(table, options, first_line)
    if not options.input_format and _could_be_columns(table):
        reader.notices.append(
            "Every number was read as a page, row by row. To read one column, use --column."
        )
    return reader


def _key_reader(sample: list[str], options: ReadOptions, first_line: int) -> TableReader | None:
    if options.input_format not in (None, "names"):
        return None
    keys = find_key_list(sample, first_line, as_names=bool(options.input_format))
    if keys is None:
        return None
    reader = TableReader(keys, options, first_line)
    if not options.input_format and could_be_dashed_strings(keys):
        reader.notices.append(DASHES_KEPT)
    return reader


def _layout_reader(
    layout: Layout, sample: list[str], options: ReadOptions, first_line: int
) -> LayoutReader:
    reader = LackeyReader if layout.amid_output else LayoutReader
    return reader(layout, sample, options, first_line)


def _table_reader(sample: list[str], options: ReadOptions, first_line: int) -> TableReader:
    flag = next(iter(options.column_flags), "--input-format csv")
    if options.input_format not in (None, "csv", "pages", "names", *BASES):
        raise InputError(f"{flag} cannot go with --input-format {options.input_format}.")
    table = find_table(sample, list(options.column_flags.values()), first_line)
    # One row is enough where --lines has picked it, or where it is a whole range of blocks.
    fewest_rows = 1 if options.lines or options.count_column else 2
    if table is None or (len(table.rows) < fewest_rows and not table.headings):
        raise InputError(f"{flag} cannot apply: these lines are not the rows of a table.")
    return TableReader(table, options, first_line)


def _is_labelled(table: TableShape, sample: list[str], first_line: int) -> bool:
    """Whether the table would start with a setting, a label or a declaration."""
    top_line = table.first_line - 1 if table.headings else table.first_line
    top = sample[top_line - first_line]
    if len(table.rows) >= 3 and _LABELLED_VALUES.search(top):
        return False
    return _LABEL_OR_DECLARATION.match(top) is not None


def _is_marked_string(table: TableShape) -> bool:
    """Whether a row holds several pages with marks, as `1w 2r` and `R 1 W 2` do."""
    columns = [table.column(place) for place in range(table.width)]
    if sum(map(are_marked_numbers, filter(None, columns))) > 1:
        return True
    pairs = r"(?i)(?:[rw] \d+ ){2,}|(?:\d+ [rw] ){2,}"
    words = re.findall(r"\w+", " ".join(table.rows[0]))
    return re.fullmatch(pairs, " ".join(words) + " ") is not None


def _could_be_columns(table: TableShape) -> bool:
    numeric = all(cell.isdecimal() for row in table.rows for cell in row)
    return numeric and 2 <= table.width <= 4 and len(table.rows) >= 3


def _suits(layout: Layout, sample: list[str], options: ReadOptions) -> bool:
    """Whether the lines fit, and are not better read as a typed string or as comments."""
    if options.input_format == "names":
        return False
    if options.input_format == "pages" and layout.could_be_typed:
        return False
    lines = [text for text in sample[:_LINES_JUDGED] if not is_blank(text)]
    comments = sum(map(is_comment, lines))
    if is_comment(layout.example) and comments < _SHARE_OF_COMMENT_LINES * len(lines):
        return False
    # `L: 1` and `M: 2` label localities.
    if all(re.match(r"\s*\w: [0-9]{1,3}\b", text) for text in lines[:5]):
        return False
    if not layout.operations and not _is_a_list(layout, lines, options):
        return False
    if layout.base is None and layout.operations and _marks_only_some(lines):
        return False
    return fits(layout, sample)


def _marks_only_some(lines: list[str]) -> bool:
    """Whether these are pages, one on each line, and some have no operation beside them."""
    page = r"\s*\d{1,3}\s*"
    marked_page = rf"(?i){page}[:,]?\s*[rw]\s*|\s*[rw][:,]?{page}"
    unmarked = [text for text in lines if not re.fullmatch(marked_page, text)]
    return bool(unmarked) and all(re.fullmatch(page, text) for text in unmarked)


def _is_a_list(layout: Layout, lines: list[str], options: ReadOptions) -> bool:
    """A typed string may have lines with one page, but then many others have more."""
    parser = LineParser(layout)
    words = []
    for text in lines:
        if match := parser.match(text):
            words.append(match["address"])
        elif not is_comment(text) and (_TYPED_LINE.search(text) or has_marks(text)):
            return False
        elif text.strip().isdecimal():
            # Too long for a number, so it is a page for each digit.
            return False
    if len(words) < 2:
        return False
    if not all(map(str.isdigit, words)):
        return options.input_format == "hex" or mostly_hex(words)
    if options.input_format or options.page_size:
        return True
    return not (looks_unbroken(words) or is_run_among_counts(words))
