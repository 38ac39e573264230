"""Rows of a table whose quoted cells run over several lines, as spreadsheets save them."""

import re

_OPENING = r"""(?:^|(?<=[,;\t|])) ?"(?:[^"]++|"")*+"""
_QUOTED = re.compile(rf'{_OPENING}(?:"(?=[,;\t|]|$)|(?P<open>\Z))', re.MULTILINE)
_LONGEST_ROW = 1 << 16


def join_rows(text: str) -> tuple[str, str]:
    """The text with each row on one line, and apart from it a last row that is still open.

    Blank lines make up for those that were joined, so that lines keep their numbers.
    """
    if '"' not in text:
        return text, ""
    lines = text.split("\n")
    # For each line that a cell runs on to, the line on which its row starts.
    starts: dict[int, int] = {}
    line = place = 0
    for cell in _QUOTED.finditer(text):
        if "\n" not in cell[0] or len(cell[0]) > _LONGEST_ROW:
            continue
        line += text.count("\n", place, cell.start())
        place, start = cell.start(), starts.get(line, line)
        if cell["open"] is None:
            starts.update(dict.fromkeys(range(line + 1, line + 1 + cell[0].count("\n")), start))
        elif len(row := "\n".join(lines[start:])) <= _LONGEST_ROW:
            return _joined([*lines[:start], ""], starts), row
    return _joined(lines, starts), ""


def _joined(lines: list[str], starts: dict[int, int]) -> str:
    for line, start in starts.items():
        if start < len(lines) - 1:
            lines[start] += f" {lines[line]}"
            lines[line] = ""
    return "\n".join(lines)


def one_line_each(lines: list[str]) -> list[str]:
    return "".join(join_rows("\n".join(lines))).split("\n")
