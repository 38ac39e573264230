"""Splits the rows of a table into cells.

Spreadsheets put a cell in quotes if it holds a separator or a line end, so one row may take
several lines. `join_rows` puts each row back on one line, and `cells` then splits it.
"""

import csv
import re

from wstui.readers.syntax import is_comment
from wstui.util.errors import InputError
from wstui.util.text import quoted

# As a separator, a space stands for any run of spaces and tabs.
WHITESPACE = " "

_OPENING = r"""(?:^|(?<=[,;\t|])) ?"(?:[^"]++|"")*+"""
_QUOTED = re.compile(rf'{_OPENING}(?:"(?=[,;\t|]|$)|(?P<open>\Z))', re.MULTILINE)
_NUMERIC = re.compile(r"[-+]?(?:0x[0-9a-f]+|[0-9a-f]*[0-9][0-9a-f.,:]*)", re.IGNORECASE)
_LONGEST_ROW = 1 << 16
_LONGEST_NUMBER = 30


def cells(text: str, separator: str) -> list[str]:
    if '"' not in text:
        if separator == WHITESPACE:
            return text.split()
        return [cell.strip() for cell in text.split(separator)]
    if separator == WHITESPACE:
        text = text.replace("\t", " ").strip()
    try:
        row = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise InputError(f"{quoted(text)} is not a row of a table.") from None
    return [cell.strip() for cell in row]


def is_filler(text: str) -> bool:
    """A row with nothing in it, a comment, or the rule under a header."""
    return is_comment(text) or not text.strip(' \t,;"|-=+:') or text.startswith("sep=")


def is_numeric(cell: str) -> bool:
    """Any kind of number: signed, hex, with decimals, or a time of day."""
    return _NUMERIC.fullmatch(cell[:80]) is not None


def is_whole(cell: str) -> bool:
    """A whole number in plain digits."""
    return cell.isdecimal() and len(cell) < _LONGEST_NUMBER


def join_rows(text: str) -> tuple[str, str]:
    """The text with each row on one line, and apart from it a last row that is still open.

    Blank lines make up for those that were joined, so that lines keep their numbers.
    """
    if '"' not in text:
        return text, ""
    lines = text.split("\n")
    # For each line that a cell runs on to, the line on which its row starts.
    starts: dict[int, int] = {}
    line = 0
    counted_to = 0
    for cell in _QUOTED.finditer(text):
        if "\n" not in cell[0] or len(cell[0]) > _LONGEST_ROW:
            continue
        line += text.count("\n", counted_to, cell.start())
        counted_to = cell.start()
        start = starts.get(line, line)
        if cell["open"] is None:
            later_lines = range(line + 1, line + 1 + cell[0].count("\n"))
            starts.update(dict.fromkeys(later_lines, start))
            continue
        open_row = "\n".join(lines[start:])
        if len(open_row) <= _LONGEST_ROW:
            return _joined([*lines[:start], ""], starts), open_row
    return _joined(lines, starts), ""


def _joined(lines: list[str], starts: dict[int, int]) -> str:
    for line, start in starts.items():
        if start < len(lines) - 1:
            lines[start] += f" {lines[line]}"
            lines[line] = ""
    return "\n".join(lines)


def one_line_each(lines: list[str]) -> list[str]:
    return "".join(join_rows("\n".join(lines))).split("\n")
