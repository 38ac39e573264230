"""Reads a table on its side, as textbooks print them:

    Time:  1 2 3 4
    Page:  7 0 1 2
    Size:  1 2 3 3

Labelled rows are such a table when a label names the pages. `find_page_label` says which label
that is, and a `RowPicker` then blanks every other row. Other labels mark localities.
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from wstui.readers.options import ReadOptions
from wstui.readers.syntax import is_comment
from wstui.readers.typed.marks import MARK_WORDS, WRITE, split_mark
from wstui.readers.typed.outline import is_complete_setting, is_declaration
from wstui.readers.typed.words import are_times
from wstui.util.text import count, join_words, quoted

_PAGE_WORDS = r"pages?|pg|vpn"
_STRING_WORDS = r"references?|referenced|refs?|string|sequence|requests?|requested|r\(t\)"
_ADDRESS_WORDS = r"address(?:es)?|addr"
PAGE_WORD = rf"(?i:{_PAGE_WORDS}|{_STRING_WORDS}|{_ADDRESS_WORDS})"
# Words that may stand beside those without changing what is meant.
_OTHER_WORDS = (
    r"(?i:the|of|virtual|logical|memory|numbers?|num|no|id|access(?:es|ed)?|trace|input|hex)"
)
_LABEL_WORD = rf"(?:{PAGE_WORD}|{_OTHER_WORDS})(?![^\W_])"
_PAGE_LABEL = rf"(?!(?i:num\w*|no)\W+of)(?:{_LABEL_WORD}[ ._#-]*)+(?:\([^\d()]*\) *)?"
_TIME_LABEL = r"t|(?i:time|step|tick)(?: ?\(?t\)?)?"
_WRITE_LABEL = r"(?i:write|writes|written|dirty|modified)"
_SEPARATORS = ":：=,;|\t"
_LINES_JUDGED = 200
_NARROW = 4


@dataclass
class _Row:
    """A labelled line, with the lines that continue it."""

    label: str
    # The text after the label in each line, by the line's index.
    texts: dict[int, str] = field(default_factory=dict)
    has_colon: bool = False

    @property
    def key(self) -> str:
        return self.label.casefold()

    @property
    def cells(self) -> list[str]:
        text = " ".join(text.partition(" #")[0] for text in self.texts.values())
        return re.findall(r"\w+", text)


def names_pages(label: str) -> bool:
    """Whether a label is such as `Page`, `Reference string` or `Virtual address`."""
    if re.search(r"(?i)\b(?:reference|page) string$", label):
        return True
    return bool(re.fullmatch(_PAGE_LABEL, label) and re.search(PAGE_WORD, label))


def is_time_label(label: str) -> bool:
    return re.fullmatch(_TIME_LABEL, label) is not None


def find_page_label(lines: list[str], options: ReadOptions) -> str | None:
    """The label of the rows that hold the pages, if these lines are a table on its side."""
    lines = lines[:_LINES_JUDGED]
    starts = "\n".join(line[:80] for line in lines)
    if sum(bool(line.strip()) for line in lines) < 2:
        return None
    if not re.search(rf"(?m)^\W*(?:{_LABEL_WORD}|(?:{_TIME_LABEL})\b)|(?i:string)", starts):
        return None
    if any(map(is_declaration, lines)):
        return None
    rows = [row for row in _rows(lines) if row.label]
    if len(rows) < 2:
        return None
    timed = any(is_time_label(row.label) and _holds_times(row) for row in rows)
    others = {row.key for row in rows if not is_time_label(row.label)}
    candidates = [row for row in rows if names_pages(row.label) and _holds_pages(row, timed)]
    if timed and not candidates:
        candidates = [row for row in rows if others == {row.key} or row.label == "r"]
    if not candidates:
        return None
    best = max(candidates, key=lambda row: _merit(row, options))
    return best.key if _is_the_string([row for row in rows if row.key == best.key], rows) else None


def _holds_times(row: _Row) -> bool:
    return len(row.cells) >= 2 and are_times(row.cells)


def _holds_pages(row: _Row, timed: bool) -> bool:
    """Whether the cells are pages, and not a sentence or the other headings of a header."""
    cells = [split_mark(cell)[0] for cell in row.cells if cell.lower() not in MARK_WORDS]
    if not cells or any(":" in text.partition(" #")[0] for text in row.texts.values()):
        return False
    if all(cell[0].isdigit() for cell in cells[:3]):
        return True
    if row.has_colon and all(re.fullmatch(r"\w\d*", cell) for cell in cells):
        return True
    is_mixed = any(cell[0].isdigit() for cell in cells)
    return not is_mixed and (timed or len(set(cells)) < len(cells))


def _merit(row: _Row, options: ReadOptions) -> tuple[bool, ...]:
    """Where several labels name pages, the row with the greatest merit is read."""
    cells = row.cells
    is_addresses = re.search(f"(?i){_ADDRESS_WORDS}", row.label) is not None
    return (
        len(cells) > 1,
        not are_times(cells),
        is_addresses == bool(options.page_size),
        re.search("(?i)string|sequence", row.label) is not None,
        re.search(f"(?i){_PAGE_WORDS}", row.label) is not None,
    )


def _is_the_string(chosen: list[_Row], rows: list[_Row]) -> bool:
    """Rule out `Pages: 6`, and tables the usual way up in which a first cell says `page`."""
    widths = [len(row.cells) for row in chosen]
    if len(chosen) == len(rows):
        are_records = len(rows) >= 3 and len(set(widths)) == 1 and 1 < widths[0] <= _NARROW
        return chosen[0].has_colon or not are_records
    return sum(widths) > 1 and (chosen[0].has_colon or max(widths) > 1)


def _rows(lines: list[str], open_row: _Row | None = None) -> list[_Row]:
    """`open_row` is the row that the first lines continue, if they have no label."""
    rows = [_Row(open_row.label, {}, open_row.has_colon) if open_row else _Row("")]
    for index, line in enumerate(lines):
        text = _without_decoration(line)
        if not text.strip(" \t,;|-=+:") or is_comment(text) or is_complete_setting(text.strip()):
            continue
        label, rest = _split_label(text.strip(), rows[-1])
        # In a spreadsheet, a row with an empty first cell does not continue the row above.
        lacks_label = text.lstrip(" ")[0] in ",;|\t" and not rows[-1].has_colon
        if label or lacks_label:
            rows.append(_Row(label, has_colon=rest.startswith((":", "：", "="))))
        rows[-1].texts[index] = rest.lstrip(_SEPARATORS).replace("|", " ")
    return [row for row in rows if row.texts]


def _without_decoration(line: str) -> str:
    """Less Markdown's outer bars and bold, and a spreadsheet's quotes."""
    line = line.replace("**", "").replace('"', "").rstrip()
    return line.lstrip()[1:].removesuffix("|") if line.lstrip().startswith("|") else line


def _split_label(text: str, above: _Row) -> tuple[str, str]:
    """The label of a line and the rest of it. The label is empty if the line is only cells."""
    before_colon = re.match(r"([^:：=,;|\t]{1,60}?) *(?=[:：]|=(?!>))", text)
    if before_colon and not re.search(r"\d\W+\d", before_colon[1]):
        return before_colon[1].rstrip(" .#"), text[before_colon.end() :]
    match = re.match(_PAGE_LABEL, text)
    if not match or re.match(r"[^\W\d]{2,}\W+\d", text[match.end() :]):
        match = re.match(r"[^\W\d][^\d:：=,;|\t]*+(?:\d+ *(?=[,;|\t]))?", text)
    if match is None or _are_more_cells(text, above):
        return "", text
    return match[0].rstrip(" .#"), text[match.end() :]


def _are_more_cells(text: str, above: _Row) -> bool:
    """Whether a line that starts with a letter still only continues the row above it."""
    words = re.findall(r"\w+", text)
    if split_mark(words[0])[0] != words[0]:
        return True
    first_above = re.search(r"\w", "".join(above.texts.values()))
    above_has_numbers = first_above is not None and first_above[0].isdigit()
    are_letters = all(re.fullmatch(r"[^\W\d]\d*", word) for word in words)
    return are_letters and above.has_colon and not above_has_numbers


class RowPicker:
    """Keeps the rows with one label. Give `keep` each piece of the text in turn."""

    def __init__(self, key: str, options: ReadOptions, on_one_line: bool = False) -> None:
        self._advice = "take out the rest" if on_one_line else "use --lines"
        self._key = key
        self._options = options
        self._open_row: _Row | None = None
        self._label = ""
        self._labels_left_out: dict[str, str] = {}
        self._unlabelled_lines = 0
        self._time_runs_backwards = False

    def keep(self, text: str) -> str:
        """The pages, and any settings and comments. Lines keep their numbers."""
        lines = text.split("\n")
        rows = _rows(lines, self._open_row)
        self._open_row = rows[-1] if rows else self._open_row
        kept = [line if is_complete_setting(line.strip()) else "" for line in lines]
        page_rows = [row for row in rows if row.key == self._key]
        mark_rows = [row for row in rows if row.key != self._key and _holds_marks(row)]
        if [len(row.cells) for row in page_rows] == [len(row.cells) for row in mark_rows]:
            for page_row, mark_row in zip(page_rows, mark_rows, strict=True):
                _add_marks(page_row, mark_row)
        else:
            mark_rows = []
        for row in rows:
            if row.key == self._key:
                self._label = row.label
                for index, pages in row.texts.items():
                    kept[index] = pages
            elif row not in mark_rows:
                self._leave_out(row)
        return "\n".join(kept)

    def _leave_out(self, row: _Row) -> None:
        if not row.label:
            self._unlabelled_lines += len(row.texts)
            return
        if len(self._labels_left_out) < _LINES_JUDGED:
            self._labels_left_out.setdefault(row.key, row.label)
        if is_time_label(row.label) and len(row.cells) > 2:
            times = re.findall(r"-?\b[0-9]{1,18}\b", " ".join(row.texts.values()))
            if any(int(after) < int(before) for before, after in pairwise(times)):
                self._time_runs_backwards = True

    def notices(self) -> list[str]:
        notices = []
        left_out = [quoted(label, 20) for label in self._labels_left_out.values()]
        if self._unlabelled_lines:
            left_out.append(f"{count(self._unlabelled_lines, 'line')} with no label")
        if left_out:
            notices.append(
                f"The pages are from the row {quoted(self._label)}, and not from "
                f"{join_words(left_out, 'or', most=4)}. To read another row, {self._advice}."
            )
        if self._time_runs_backwards:
            notices.append("Time runs backwards, but the pages were read from left to right.")
        if re.search(f"(?i){_ADDRESS_WORDS}", self._label) and not self._options.page_size:
            notices.append("Each address was read as a page. To group them, give --page-size.")
        return notices


def _holds_marks(row: _Row) -> bool:
    cells = {cell.lower() for cell in row.cells}
    allowed = {"0", "1", "r", "w"} if re.fullmatch(_WRITE_LABEL, row.label) else MARK_WORDS
    return bool(cells) and cells <= allowed


def _add_marks(page_row: _Row, mark_row: _Row) -> None:
    marks = (WRITE if cell[0] in "wW1" else "" for cell in mark_row.cells)
    for index, text in page_row.texts.items():
        pages = text.partition(" #")[0]
        page_row.texts[index] = re.sub(r"\w+", lambda page: page[0] + next(marks), pages)
