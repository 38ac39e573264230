"""Cuts text into the cells of a table, in each way that it could be cut.

Cells may be parted by tabs, bars, semicolons, commas or spaces. Titles and notes are dropped, and a
table that goes on in a further block below is joined up.
"""

import csv
import html
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, groupby
from typing import NamedTuple, TypeAlias

from wstui.course.homework.parsing.fault_marks import is_mark, named_outcome
from wstui.course.homework.parsing.pages_and_times import PageFinder, time_in
from wstui.course.homework.parsing.row_labels import RowRole, role_of
from wstui.util.errors import InputError

Rows: TypeAlias = list[list[str]]

_MOST_CELLS = 500_000
_BARS = str.maketrans("│┃║¦", "||||")
_RULE = re.compile(r"[\s|+:=_─━═┼╋╬┌┐└┘├┤┬┴╭╮╰╯╔╗╚╝╠╣╦╩┏┓┗┛┡┩╇┳┻-]*")
_LONG_DASH = re.compile(r"[-=_─━═]{3}|-:|:-|--\s*\||\|-\|-\|")
# Between spaces, these count as one cell although they have spaces in them.
_WORD = re.compile(
    r"(?:(?:page )?frame|place|slot|note|position) ?#?[0-9]+\b:?"
    r"|(?:page|no) (?:faults?|hits?|references?|frames?|replaced|out|in)\b[:?]?"
    r"|ref(?:erence)?\.? string:?|working set(?: size)?:?|written back|= locality\?|size: \w+"
    r"|t ?= ?[0-9]+:?|\{[^{}]*\}|\[[^\[\]]*\]|\S+",
    re.IGNORECASE,
)
# A reference with its mark, such as `7F`, `7:H`, `7 (miss)` or `7*`.
_MARKED = re.compile(r"\(?(\w+?)(?:[ :,=-]*\(?(F|H|M|PF|(?i:hit|miss|fault)|\*)\)?)?(?:[\s,;]+|$)")
_UNEVEN = "Its rows have different lengths. Put a dash in each empty cell."


@dataclass(frozen=True)
class TableCells:
    """Rows of cells, all of one length."""

    rows: Rows
    # Why it may be wrong, if the places of some cells had to be guessed.
    guessed: str = ""


class Block(NamedTuple):
    """Lines with no empty line between them, and the words that stand above them."""

    title: str
    lines: list[str]


class Word(NamedTuple):
    text: str
    start: int
    end: int


def grids(text: str, finder: PageFinder, title: str) -> Iterator[TableCells]:
    """Of several tables, it takes the one with this title. Raises InputError if there is none."""
    lines = [line for line in text.translate(_BARS).split("\n") if not _is_rule(line)]
    lines = [line for line in lines if not re.match(r"```|sep=.$", line)]
    filled = [line for line in lines if line.strip()]
    if len(filled) == 1:
        yield from _one_line(filled[0], finder)
    column = [line.strip(" |") for line in lines]
    if len(filled) > 2 and all(map(_is_lone_mark, column[1:])):
        # Here an empty line is a hit, and not the end of a block.
        yield TableCells([[cell] for cell in column])
        if _is_lone_mark(column[0]) or role_of(column[0]) is RowRole.OUTCOME:
            return
    separators = [each for each in "\t|;, " if any(each in line for line in filled)]
    if " " in separators and all(line.lstrip().startswith("|") for line in filled):
        separators.remove(" ")
    for separator in separators or [" "]:
        blocks = _with_title(_blocks(lines, separator, finder), title)
        if len(blocks) > 1:
            parts = [_cut(block.lines, separator, finder, title)[0] for block in blocks]
            yield from _side_by_side(parts)
            if _repeat_their_labels(parts):
                continue
        if blocks:
            yield from _cut([x for block in blocks for x in block.lines], separator, finder, title)


def _is_lone_mark(line: str) -> bool:
    return not line or (is_mark(line) and bool(re.fullmatch(r"\w+|\W", line)))


def _cut(lines: Sequence[str], separator: str, finder: PageFinder, title: str) -> list[TableCells]:
    if separator == " ":
        return [_own_part(grid, title) for grid in _at_spaces(lines, finder)]
    return [_own_part(_at_separator(lines, separator, finder), title)]


def _is_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line) and _LONG_DASH.search(line))


def _one_line(line: str, finder: PageFinder) -> Iterator[TableCells]:
    """Marks that are run together, or that each stand with a reference."""
    line = line.strip().removesuffix(".")
    packed = line.rpartition(":")[2].replace(" ", "")
    if re.fullmatch(r"[FHMfhmxX*.·_-]{2,}", packed):
        yield TableCells([list(packed)])
    pairs = [match.groups("") for match in _MARKED.finditer(line)]
    are_pages = all(finder.page(reference) for reference, _ in pairs)
    if are_pages and not _MARKED.sub("", line) and any(mark for _, mark in pairs):
        yield TableCells([list(row) for row in zip(*pairs, strict=True)])
    if re.fullmatch(r"([xXF*])(?: +\1)+", line) and "  " in line:
        pitch = 1 + min(map(len, re.findall(" +", line)))
        yield TableCells([[cell.strip() for cell in line[::pitch]]], "Put a dash under each hit.")


# Finding the table among other lines


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [word.text for word in _words(line)]
    if separator == "|":
        line = line.strip().removeprefix("|").removesuffix("|")
        return [_from_markdown(cell) for cell in re.split(r"(?<!\\)\|", line)]
    # A set in braces is one cell, even without the quotes that CSV asks for.
    if '"' not in line:
        line = re.sub(r"\{[^{}]*\}|\[[^\[\]]*\]", lambda m: m[0].replace(separator, " "), line)
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = line.split(separator)
    return [cell.strip().removeprefix("'") for cell in cells]


def _from_markdown(cell: str) -> str:
    cell = re.sub(r"(\*\*|__|`)(.+?)\1", r"\2", cell.strip())
    cell = re.sub(r"<br ?/?>", " ", cell)
    cell = re.sub(r"<su[bp]>[^<>]*</su[bp]>|</?[a-z]+>", "", cell)
    return html.unescape(re.sub(r"\\(.)", r"\1", cell)).strip()


def _is_heading(cells: Sequence[str]) -> bool:
    """Whether the line labels the columns of a table whose time runs down."""
    known = [cell for cell in cells if role_of(cell) is not None]
    return len(known) > 1 and 2 * len(known) > len([cell for cell in cells if cell])


def _is_prose(cells: Sequence[str], finder: PageFinder) -> bool:
    filled = [cell for cell in cells if cell]
    words = [cell for cell in filled if not finder.is_value(cell)]
    if not words or _is_heading(cells):
        return False
    is_row = len(words) == 1 and words[0] == cells[0] and role_of(cells[0]) is not None
    if is_row and (len(cells) > 1 or role_of(cells[0]) is RowRole.FRAME):
        return False
    if len(cells) > 2 and role_of(cells[0]) in (RowRole.OTHER, RowRole.PAGE, RowRole.FRAME):
        return False
    return 2 * len(words) >= len(filled)


def _starts_with_times(cells: Sequence[str]) -> bool:
    cells = cells[1:] if cells[:1] == ["policy"] else cells
    return len(cells) > 1 and cells[0] == "t" and all(cell.isdecimal() for cell in cells[1:])


def _blocks(lines: Sequence[str], separator: str, finder: PageFinder) -> list[Block]:
    def is_empty(line: str) -> bool:
        return not line.replace(separator, "").strip()

    paragraphs = [list(group) for empty, group in groupby(lines, is_empty) if not empty]
    # In wstui's own exports every block starts with the times, and the rest is titles and notes.
    heads = [_starts_with_times(_cells(paragraph[0], separator)) for paragraph in paragraphs]
    tables = [paragraph for paragraph in compress(paragraphs, heads) if len(paragraph) > 1]
    is_export = bool(tables) and all(
        {"reference", "locality"} & {*_cells(table[1], separator)[:2]} and len(table) > 3
        for table in tables
    )

    blocks = []
    title = ""
    for paragraph, is_head in zip(paragraphs, heads, strict=True):
        if is_export and not is_head:
            title = " ".join(paragraph).strip("* ")
            continue
        table = paragraph if is_export else _without_prose(paragraph, separator, finder)
        if table:
            blocks.append(Block(title, table))
            title = ""
    return blocks


def _without_prose(lines: Sequence[str], separator: str, finder: PageFinder) -> list[str]:
    places = [n for n, line in enumerate(lines) if not _is_prose(_cells(line, separator), finder)]
    return list(lines[places[0] : places[-1] + 1]) if places else []


def _padded(rows: Rows) -> Rows:
    width = max(map(len, rows))
    if width * len(rows) > _MOST_CELLS:
        raise InputError("the table is too large to be an answer")
    return [row + [""] * (width - len(row)) for row in rows]


def _at_separator(lines: Sequence[str], separator: str, finder: PageFinder) -> TableCells:
    rows = [_cells(line, separator) for line in lines]
    # A label may end in a colon, with no separator after it.
    for row in rows:
        label, colon, first = row[0].partition(": ")
        if colon and role_of(label) is not None and role_of(row[0]) is not RowRole.OTHER:
            row[:1] = [label, first.strip()]
    # A heading may lack the corner above the labels.
    has_labels = len(rows) > 1 and all(role_of(row[0]) is not None for row in rows[1:])
    lacks_corner = has_labels and len(rows[0]) == max(map(len, rows)) - 1
    if lacks_corner and rows[0][0] and finder.is_value(rows[0][0]):
        rows[0].insert(0, "")
    return TableCells(_padded(rows))


# Cells that only spaces part


def _words(line: str) -> list[Word]:
    found = _WORD.finditer(line.expandtabs())
    words = [Word(match[0].rstrip(",;"), *match.span()) for match in found]
    return [word for word in words if word.text not in ("", "|", "->", "→", "=>", "=", ":")]


def _label_length(words: Sequence[Word], finder: PageFinder, firsts: Counter[str]) -> int:
    """How many of a line's words are its label. `firsts` counts the first words of all lines."""
    first = words[0].text
    is_numbered = len(words) > 2 and words[1].start == words[0].end + 1
    if first.lower() == "page" and is_numbered and (firsts[first] > 1 or _is_grid_row(words)):
        has_locality = words[2].start == words[1].end + 1 and words[2].text[0].isalnum()
        return 3 if has_locality and words[3:] and words[3].start > words[2].end + 1 else 2
    length = next((n for n, word in enumerate(words) if finder.is_value(word.text)), len(words))
    if length == 1 and firsts[first] > 1 and is_numbered and time_in(words[1].text) is not None:
        return 2
    if length or role_of(first) is None:
        return length
    # A label such as `fault` or `t` could be a cell too.
    if any(not finder.is_value(other) for other in firsts) or first.endswith(":"):
        return 1
    if len(first) > 2:
        return 0 if any(len(word.text) > 2 for word in words[1:]) else 1
    is_time_or_size = role_of(first) is not RowRole.OUTCOME
    return 1 if is_time_or_size and finder.page(first) is None else 0


def _is_grid_row(words: Sequence[Word]) -> bool:
    is_set_apart = words[2].start > words[1].end + 1
    return is_set_apart and not any(word.text.isdecimal() for word in words[2:])


def _at_spaces(lines: Sequence[str], finder: PageFinder) -> Iterator[TableCells]:
    all_words = [words for words in map(_words, lines) if words] or [[Word("", 0, 0)]]
    firsts = Counter(words[0].text for words in all_words)
    is_headed = _is_heading([word.text for word in all_words[0]]) and len(all_words) > 1
    labels = []
    bodies = []
    for words in all_words:
        length = 0 if is_headed else _label_length(words, finder, firsts)
        label = " ".join(word.text for word in words[:length])
        labels.append(label)
        # These rows are not checked, and their cells may have spaces in them.
        bodies.append([] if role_of(label) is RowRole.OTHER else words[length:])

    def grid(cells: Rows, guessed: str = "") -> TableCells:
        rows = [[label, *row] for label, row in zip(labels, cells, strict=True)]
        return TableCells(_padded(rows if any(labels) else cells), guessed)

    widest = max(bodies, key=len)
    width = len(widest)
    texts = [[word.text for word in body] for body in bodies]
    if width * len(texts) > _MOST_CELLS or all(len(row) in (0, width) for row in texts):
        yield grid(texts)
        return
    # Where every line starts at the left with single spaces, the places say nothing.
    is_lined_up = any("  " in line or line.startswith(" ") for line in lines)
    for columns in (widest, _columns(bodies)) if is_lined_up else ():
        placed = [_under(body, columns) for body in bodies]
        if None not in placed:
            yield grid([row or [] for row in placed])
            break
    yield grid([_gap_before_mark(row, width, finder) for row in texts], _UNEVEN)
    yield grid([[""] * (width - len(row)) + row for row in texts], _UNEVEN)


def _columns(bodies: Sequence[Sequence[Word]]) -> list[Word]:
    """Where words stand above each other, for a table that has no full row."""
    columns: list[Word] = []
    for word in sorted((word for body in bodies for word in body), key=lambda word: word.start):
        if not columns or word.start >= columns[-1].end:
            columns.append(word)
    return columns


def _under(words: Sequence[Word], columns: Sequence[Word]) -> list[str] | None:
    """Each word in the column that it stands under. None if some word is under none."""
    if len(words) == len(columns):
        return [word.text for word in words]
    cells = [""] * len(columns)
    place = 0
    for word in words:
        while place < len(columns) and columns[place].end <= word.start:
            place += 1
        if place == len(columns) or columns[place].start >= word.end:
            return None
        cells[place] = word.text
        place += 1
    return cells


def _gap_before_mark(row: list[str], width: int, finder: PageFinder) -> list[str]:
    """In `7 0 F`, the empty frames come before the mark."""
    last = row[-1] if row else ""
    is_outcome = named_outcome(last) is not None or (is_mark(last) and not last.isdecimal())
    has_pages = any(finder.page(cell) or not is_mark(cell) for cell in row)
    if is_outcome and finder.page(last) is None and has_pages:
        return row[:-1] + [""] * (width - len(row)) + [last]
    return row


# Several blocks


def _own_part(grid: TableCells, title: str) -> TableCells:
    """`faults --steps` stacks several runs in one table, with their titles in a first column."""
    heading, *rows = grid.rows
    if heading[:2] != ["policy", "t"]:
        return grid
    own = []
    current = ""
    for row in rows:
        current = row[0] or current
        if current == title:
            own.append(row[1:])
    if not own:
        raise _no_such_table(title)
    return TableCells([heading[1:], *own])


def _no_such_table(title: str) -> InputError:
    return InputError(f"the answer has several tables, and none of them is for {title}")


def _with_title(blocks: list[Block], title: str) -> list[Block]:
    """Of several titled tables, the blocks of the one that has this title."""
    titles = [block.title for block in blocks]
    if sum(1 for each in titles if each) < 2:
        return blocks
    if title not in titles:
        raise _no_such_table(title)
    first = titles.index(title)
    end = next((n for n in range(first + 1, len(blocks)) if titles[n]), len(blocks))
    return blocks[first:end]


def _repeat_their_labels(parts: Sequence[TableCells]) -> bool:
    corners = {part.rows[0][0] for part in parts}
    return len(corners) == 1 and all(role_of(part.rows[-1][0]) is not None for part in parts)


def _side_by_side(parts: Sequence[TableCells]) -> Iterator[TableCells]:
    guessed = next((part.guessed for part in parts if part.guessed), "")
    if _repeat_their_labels(parts):
        yield TableCells(_side_by_side_by_label(parts), guessed)
    elif len({len(part.rows) for part in parts}) == 1:
        rows = zip(*(part.rows for part in parts), strict=True)
        yield TableCells([[cell for piece in pieces for cell in piece] for pieces in rows], guessed)


def _side_by_side_by_label(parts: Sequence[TableCells]) -> Rows:
    """Each block of a working set's grid has only the pages that it needs."""
    cells: dict[tuple[str, int], list[str]] = {}
    width = 0
    for part in parts:
        seen: Counter[str] = Counter()
        for label, *rest in part.rows:
            # A page's label goes on to name the localities of this block.
            if role_of(label) is RowRole.PAGE:
                label = " ".join(label.split()[:2])
            seen[label] += 1
            row = cells.setdefault((label, seen[label]), [])
            row += [""] * (width - len(row)) + rest
        width += len(part.rows[0]) - 1
    return _padded([[label, *row] for (label, _), row in cells.items()])
