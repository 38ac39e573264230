"""Reads the references in a CSV file, or in any table like it.

`shape.py` has found the rows and `columns.py` says which cells to use. This goes through the rows.
"""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from wstui.readers.addresses.layouts import OPERATION_WORDS, Access, mostly_hex, shows_hex
from wstui.readers.batch import Batch, Indices, Keys
from wstui.readers.lines import BLANK, HEADER, SKIPPED, LineReader, ParsedLine, flagged
from wstui.readers.notices import DECIMAL_NOT_HEX, PAGES_NOT_ADDRESSES, about_capitals
from wstui.readers.options import LONGEST_LABEL, ReadOptions
from wstui.readers.result import ReadResult
from wstui.readers.syntax import is_blank
from wstui.readers.tables.bulk import CellBounds, find_cells
from wstui.readers.tables.cells import (
    WHITESPACE,
    cells,
    is_filler,
    is_numeric,
    join_rows,
    one_line_each,
)
from wstui.readers.tables.columns import YES, about_columns, choose_columns
from wstui.readers.tables.headings import Role, role_of
from wstui.readers.tables.names import ExactNames, shared_prefix, shortened
from wstui.readers.tables.shape import Row, TableShape
from wstui.readers.tables.times import TimeOrder, time_in
from wstui.readers.typed.marks import are_marked_numbers, split_mark
from wstui.readers.vocabulary import check_address, number_in
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import count, printable, quoted

# Signs, fractions, groups of thousands and exponents: none of them makes a name.
_LIKE_A_NUMBER = re.compile(r"[-−+(]?[\d.,'’\s]+(?:[eE][-+]\d+)?[-)%]?")
_PLAIN_NAMES = re.compile(rf"(?:[A-Za-z_/][!-~]{{0,{LONGEST_LABEL - 1}}}+\n)++")
_SUMMARY = re.compile(r'(?i)"?(?:(?:grand |sub)?totals?|sum|average|mean|count|min|max)\b')
_MOST_NOTICES = 10


class TableReader(LineReader):
    """The cells sampled decide whether the column holds names, page numbers or addresses."""

    format = "csv"

    def __init__(self, table: TableShape, options: ReadOptions, first_line: int) -> None:
        self.table = table
        self.columns = table.columns
        self.choice = choose_columns(table, options)
        heading = table.heading(self.choice.page)
        words = [word for word in table.column(self.choice.page) if word]
        self._has_marks = options.input_format != "names" and are_marked_numbers(words)
        if self._has_marks:
            words = [split_mark(word)[0] for word in words]
        self._prefix = shared_prefix(words)
        words = [word.removeprefix(self._prefix) for word in words]
        heading = heading or self._prefix.removesuffix("=")
        self.first_words = words
        addresses = role_of(heading) is Role.ADDRESS
        operations = self._sampled_operations()
        self.padding_is_hex = addresses and bool(operations)
        # Where there are loads and stores, fetches would have been marked too.
        self.marks_fetches = any(word[0] in "LlSs" for word in operations)
        shows_base_16 = self._is_hex(heading, addresses)
        base = options.base or (16 if shows_base_16 else 10)
        numeric = addresses or options.stated_page_size
        numeric = numeric or any(_is_number(word, base) for word in words)
        self._has_names = options.input_format == "names" or not numeric
        if not self._has_names:
            self._check_for_numbers()
        if self._has_names and options.count_column:
            raise InputError("--count-column needs pages that are numbers, and these are names.")
        super().__init__(options, first_line, base, addresses, self._has_names)
        self._exact_names = None
        if options.input_format == "names":
            self._exact_names = ExactNames(self.builder.vocabulary)
        self.notices += about_columns(table, self.choice, options, self.builder.page_size)
        if addresses and self.guessed_decimal and self.builder.page_size:
            self.notices.append(DECIMAL_NOT_HEX)
        elif shows_base_16 and not (self.builder.page_size or self._has_names):
            self.notices.append(PAGES_NOT_ADDRESSES)
        self._open_row = ""
        self._numeric_columns = self._numeric_columns_before_page()
        # Where the rows are numbered or timed, one that starts with `Total` is no reference.
        first_cells = table.column(0)
        numbered = sum(cell[:1].isdigit() for cell in first_cells)
        self._rows_are_numbered = self.choice.page > 0 and 2 * numbered > len(first_cells)
        self._has_warned_of_width = False
        self._times = TimeOrder(self.choice.time, options)

    def _check_for_numbers(self) -> None:
        """Refusing only the first row would suggest that the others are in order."""
        words = self.first_words
        if len(words) > 1 and not any(_is_number(word, 16) or is_numeric(word) for word in words):
            raise InputError(
                f"Column {self.columns[self.choice.page]} holds words such as {quoted(words[0])}, "
                "and not numbers. Choose another with --column or, if these are the names of "
                "pages, use --input-format names without --page-size."
            )

    def _sampled_operations(self) -> set[str]:
        if self.choice.operation is None:
            return set()
        return set(self.table.column(self.choice.operation)) & OPERATION_WORDS.keys()

    def _is_hex(self, heading: str, addresses: bool) -> bool:
        words = self.first_words
        if re.search(r"(?<![a-z])hex", heading.lower()):
            return True
        if addresses:
            numbers = [word for word in words if _is_number(word, 16)]
            return any(shows_hex(word, self.padding_is_hex) for word in numbers)
        return mostly_hex(words) or any(re.fullmatch("0x[0-9a-fA-F]+", word) for word in words)

    def _numeric_columns_before_page(self) -> list[int]:
        usual_width = Counter(map(len, self.table.rows or [[]])).most_common(1)[0][0]
        usual_rows = [row for row in self.table.rows if len(row) == usual_width]
        places = range(min(self.choice.page, usual_width))
        return [place for place in places if all(is_numeric(row[place]) for row in usual_rows)]

    def describe(self) -> str:
        how = f"{super().describe()} in column {self.columns[self.choice.page][:30]}".strip()
        if self.choice.run_length is not None:
            how += f", counts in column {self.columns[self.choice.run_length][:30]}"
        if self.options.process_column:
            how += f", {count(len(self.builder.processes), 'process', 'processes')}"
        return how

    def explain(self, lines: list[str], first_line: int) -> list[str]:
        return super().explain(one_line_each(lines)[: len(lines)], first_line)

    def address_in(self, text: str) -> str:
        return self._cells(text)[self.choice.page]

    def result(self) -> Work[ReadResult]:
        if self._open_row:
            super()._read_line_by_line(self._open_row)
        place = self.choice.process
        were_merged = len(self.builder.processes) > 1 and not self.options.process_column
        if place is not None and were_merged:
            self.notices.append(
                f"Column {quoted(self.columns[place])} has several processes, which were read as "
                f"one. To keep their pages apart, add --process-column {place + 1}."
            )
        if self._exact_names is None:
            self.notices += about_capitals(self.builder.vocabulary, "use --input-format names")
        return super().result()

    # Row by row.

    def _read_line_by_line(self, chunk: str) -> None:
        rows, self._open_row = join_rows(self._open_row + chunk)
        super()._read_line_by_line(rows)

    def parse_line(self, text: str, line: int) -> ParsedLine | str:
        table = self.table
        if is_blank(text):
            return BLANK
        if line < table.first_line:
            return HEADER if self._is_header(text, line) else SKIPPED
        row = self._cells(text)
        if table.headings and tuple(row) == table.headings:
            return HEADER
        if is_filler(text) and not self._only_looks_like_a_comment(text, row):
            return SKIPPED
        if self._rows_are_numbered and _SUMMARY.match(text):
            return SKIPPED
        if text.count('"') % 2:
            raise InputError(f"{quoted(text)} has a quote that is not closed.")
        if table.ragged or len(row) != table.width:
            self._check_odd_width(text, row, line)
        return self._reference(text, row)

    def _is_header(self, text: str, line: int) -> bool:
        headings = self.table.headings
        if not headings:
            return False
        return line == self.table.first_line - 1 or tuple(self._cells(text)) == headings

    def _cells(self, text: str) -> Row:
        row = cells(text, self.table.separator)
        # An editor may have put spaces where a tab was.
        if self.table.separator == "\t" and len(row) < len(text.split()) == self.table.width:
            return text.split()
        return row

    def _only_looks_like_a_comment(self, text: str, row: Row) -> bool:
        """Such as `#7,3`."""
        is_whole_row = self.table.separator != WHITESPACE and len(row) == self.table.width > 1
        return is_whole_row and text.startswith("#") and text[1:2].isalnum()

    def _check_odd_width(self, text: str, row: Row, line: int) -> None:
        """Rows may be ragged at the end. Refuse or warn if the cells may have shifted instead."""
        table = self.table
        page = self.choice.page
        has_extra = any(row[table.width :])
        following = _cell(row, page + 1)
        shifted = any(not is_numeric(cell) for cell in self._leading_numbers(row))
        splits_thousands = table.separator == "," and re.fullmatch(r"\d{3}", following)
        if shifted:
            raise InputError(f"{quoted(text)} is not shaped like the other rows.")
        if has_extra and (splits_thousands or table.width == 1):
            raise InputError(f"{quoted(text)} has {len(row)} columns, not {table.width}.")
        may_lack_a_cell = len(row) < len(table.headings) and table.separator == WHITESPACE
        in_doubt = is_numeric(following) if has_extra else may_lack_a_cell
        if in_doubt and not self._has_warned_of_width:
            self._has_warned_of_width = True
            self.notices.append(
                f"Line {line:,} has {count(len(row), 'column')}, not {table.width}. In such rows, "
                "columns were counted from the left. To leave lines out, use --lines."
            )

    def _leading_numbers(self, row: Row) -> list[str]:
        """The cells before the page that are numbers in rows of the usual width."""
        return [row[place] for place in self._numeric_columns if _cell(row, place)]

    def _reference(self, text: str, row: Row) -> ParsedLine:
        choice = self.choice
        word = self._required(text, row, choice.page)
        access = OPERATION_WORDS.get(_cell(row, choice.operation), Access.READ)
        if self._has_marks:
            word, is_write = split_mark(word)
            access = Access.WRITE if is_write else access
        if choice.write_flag is not None and _cell(row, choice.write_flag).lower() in YES:
            access = Access.WRITE
        process = 0
        has_process = self.options.process_column or _cell(row, choice.process)
        if choice.process is not None and has_process:
            process = self._process_index(self._required(text, row, choice.process))
        run_length = 1
        if choice.run_length is not None:
            run_length = _run_length(self._required(text, row, choice.run_length))
        time = None if self._times.column is None else time_in(_cell(row, self._times.column))
        key = self._key(word.removeprefix(self._prefix))
        return ParsedLine(key, access, process, run_length, time)

    def _required(self, text: str, row: Row, place: int) -> str:
        if place >= len(row) or not row[place]:
            raise InputError(f"{quoted(text)} has nothing in column {self.columns[place]}.")
        return row[place]

    def _process_index(self, word: str) -> int:
        index = self.builder.processes.get(word)
        if index is not None:
            return index
        number = number_in(word)
        return self.builder.process_index(printable(word) if number is None else str(number))

    def _key(self, word: str) -> int:
        if not self._has_names:
            return self.number(word)
        word = shortened(word)
        if self._exact_names is not None:
            return self._exact_names[word]
        if _LIKE_A_NUMBER.fullmatch(word):
            raise InputError(
                f"{quoted(word)} is not a page: pages are all plain whole numbers or all names. "
                "To take it as a name, use --input-format names."
            )
        return self.builder.vocabulary.word(word)

    def _skip(self, text: str, line: int) -> None:
        super()._skip(text, line)
        if len(self.notices) >= _MOST_NOTICES or is_filler(text):
            return
        if line >= self.table.first_line:
            self.notices.append(f"Line {line:,}, {quoted(text)}, sums up the rest and was skipped.")
        elif not self.table.headings and any(map(is_numeric, self._cells(text))):
            self.notices.append(
                f"Line {line:,}, {quoted(text)}, is not shaped like the rows below it, and was "
                "skipped. To say which lines hold the references, use --lines."
            )

    def _add_parsed(self, references: list[ParsedLine], line_numbers: list[int]) -> None:
        self.notices += self._times.watch(references, line_numbers, self.builder.met)
        processes = np.array([reference.process for reference in references], np.intp)
        run_lengths = None
        if self.choice.run_length is not None:
            run_lengths = np.array([reference.run_length for reference in references], np.uint64)
        self._add_rows(self._batch_of(references), processes, run_lengths)

    def _add_rows(self, batch: Batch, processes: Indices | None, run_lengths: Keys | None) -> None:
        if self.options.process_column:
            batch = replace(batch, processes=processes)
        if self.choice.operation is None:
            batch = replace(batch, instructions=None)
        self._add(batch, run_lengths)

    # In bulk.

    def read_in_bulk(self, chunk: bytes) -> bool:
        if self._open_row or self._has_marks or self._prefix or self.line < self.table.first_line:
            return False
        grid = find_cells(chunk, self.table)
        if grid is None or (self._rows_are_numbered and not grid.starts_with_digits(0)):
            return False
        choice = self.choice
        run_lengths = None
        if choice.run_length is not None:
            run_lengths = grid.numbers(choice.run_length)
            if run_lengths is None:
                return False
        last_time = self._times.last_time_in(grid)
        if last_time is None:
            return False
        values = self._bulk_keys(grid)
        if values is None:
            return False
        processes = None
        if choice.process is not None:
            words, indices = grid.distinct_words(choice.process)
            if "" in words:
                return False
            processes = np.array([self._process_index(word) for word in words], np.intp)[indices]
        self._times.last_time = last_time
        self.line += len(grid)
        self._add_rows(flagged(values, self._bulk_accesses(grid)), processes, run_lengths)
        return True

    def _bulk_keys(self, grid: CellBounds) -> Keys | None:
        place = self.choice.page
        if not self._has_names:
            return grid.numbers(place, self.base, self.guessed_decimal and self.padding_is_hex)
        words = grid.words(place)
        are_plain = _PLAIN_NAMES.fullmatch("\n".join([*words, ""]))
        if not are_plain or self.table.heading(place) in words:
            return None
        self.builder.read_singly += len(words)
        if self._exact_names is not None:
            return np.array([self._exact_names[word] for word in words], np.uint64)
        return self.builder.vocabulary.ascii_names(words)

    def _bulk_accesses(self, grid: CellBounds) -> NDArray[np.uint8]:
        accesses = np.full(len(grid), Access.READ, np.uint8)
        if self.choice.operation is not None:
            words, indices = grid.distinct_words(self.choice.operation)
            meanings = [OPERATION_WORDS.get(word, Access.READ) for word in words]
            accesses = np.array(meanings, np.uint8)[indices]
        if self.choice.write_flag is not None:
            words, indices = grid.distinct_words(self.choice.write_flag)
            accesses[np.array([word.lower() in YES for word in words])[indices]] = Access.WRITE
        return accesses


def _cell(row: Row, place: int | None) -> str:
    return row[place] if place is not None and place < len(row) else ""


def _is_number(word: str, base: int) -> bool:
    return number_in(word, base) is not None


def _run_length(word: str) -> int:
    number = number_in(word)
    if number is None:
        raise InputError(f"{quoted(word)} is not a whole number, as --count-column needs.")
    return check_address(number, word)
