"""Removes what people paste along with a string: code, numbering, titles and sentences.

Every step keeps the line ends, so that messages can still give the right line. Whatever is
dropped that might have been pages gets a notice.
"""

import re

from wstui.readers.options import ReadOptions
from wstui.readers.syntax import line_ends
from wstui.readers.typed.outline import (
    LABEL_END,
    Outline,
    is_declaration,
    is_setting,
    outside_notes,
)
from wstui.readers.typed.prose import FoundString, find_string
from wstui.readers.typed.rows import PAGE_WORD, RowPicker, find_page_label, names_pages
from wstui.readers.typed.words import without_marks
from wstui.util.text import quoted

# `frames = 3` on the same line as the pages.
_FRAMES_SETTING = (
    r"(?i)\b(?:(?:number|no\.?) of |n(?:um)?_?)?(?:page )?frames?(?: size)?\"? *[:=] *\d++"
    r"(?=\W*+$|[,;.)] *\"?[^\W\d]{2})\.?[,;) ]*"
)
_FRAMES_IN_WORDS = (
    r"(?i)(?:\b(?:with|using|for|and|in) )?(?<![\w.])\d+[ -](?:(?:page|physical|memory|empty) )*"
    r"frames?\b(?! *(?:[:=]|size|\d))"
)
# `7 0 1 2, T = 4`
_WINDOW_AT_END = (
    r"(?<=\w)(?: *[,;(]| with) *(?:[TΔτ]|(?i:window(?: size)?)) *= *"
    r"(?P<size>[1-9][0-9]{0,11})\)?\.?\s*\Z"
)
_BETWEEN_ROWS = r"(?<=\d)[ \t,;]+(?=[^\W\d][^\d:]{0,40}(?: \d+)?:)"
# `a)`, or before numbers `(a)`, `1.`, `a.` and `Q1.`
_ITEM_NUMBER = (
    r"(?m)^[^\S\n]*(?:\w{1,3}\)(?=\s)|(?:\([a-z]\)|(?:Q?\d{1,2}|[a-z])\.)(?= +\d+[ ,]+\d))"
)
# The sign starts no comment in `Problem #2: 7 0 1`, nor in `Page # 7 0 1`.
_SIGN_IN_TITLE = (
    r"\A(\s*+)(?:(Q) ?|([^\W\d]{2}[^\d#:\n]{0,40}))#(?=\d[^#:\n]{0,40}:\W*+(?:\d|\w\b|[A-Z]{3}))"
)
_SIGN_AFTER_PAGE_WORD = rf"\b({PAGE_WORD}|(?i:time|step|frame)) ?#(?=[ \t,;|]*[:\d])"
_SIGN_ENDING_LABEL = r"(?m)^( *[^\W\d]{2,}(?: [^\W\d]+)?) ?#:?(?=(?:[ \t,;]+\d+){3,}[ \t,;.]*$)"
# What code writes before a list. Not any call: range(1, 9) is not two pages.
_CONSTRUCTOR = (
    r"(?i)\A(\s*+(?:[^=\n#]{1,60}= *)?)"
    r"(?:(?:[\w.]{0,20}(?:array|list|tensor)(?:\.?of)?|c)(?=\(\[?[\d'\"])|vec!|new \w+ ?\[\])"
)
# R starts each line of a vector with the place of its first entry.
_R_INDEX = r"(?m)^ *\[\d+\](?= +[\w\"][^\[\n]*$)"
_PAGE_BEFORE_NUMBER = r"(?i)\b(?:page|pg\.?) +(?=\d)"
_STRUCTURE = rf"[|#]|{LABEL_END}"
_LONGEST_PROSE = 20_000
_SHOWN = 24


class Surroundings:
    """Give `remove` each piece of the text in turn. Titles and notices go to the outline."""

    def __init__(self, options: ReadOptions, outline: Outline) -> None:
        self._options = options
        self._outline = outline
        self._has_begun = False
        self._has_r_indices = False
        self._rows: RowPicker | None = None

    def remove(self, text: str) -> str:
        if not self._has_begun:
            self._has_begun = True
            # Most strings are bare numbers, and need none of the patterns.
            if not text[:_LONGEST_PROSE].strip("0123456789 ,\t\n"):
                return text
            return self._from_start(text)
        if self._rows:
            return self._rows.keep(text)
        return re.sub(_R_INDEX, "", text) if self._has_r_indices else text

    def notices(self) -> list[str]:
        """Those that can be given only when all the text has been seen."""
        return self._rows.notices() if self._rows else []

    def _from_start(self, text: str) -> str:
        if "#" in text:
            text = outside_notes(text, _without_number_signs)
        if "(" in text or "[" in text:
            text = self._without_r_indices(re.sub(_CONSTRUCTOR, r"\1", text))
        text = self._without_other_rows(text)
        if "|" in text:
            text = "\n".join(map(_without_cell_bars, text.split("\n")))
        if ("." in text or ")" in text) and re.match(_ITEM_NUMBER, text.lstrip()):
            text = re.sub(_ITEM_NUMBER, r"\g<0>:", text)
        elif not self._rows:
            text = self._without_title_line(text)
        if len(text) > _LONGEST_PROSE or any(map(is_declaration, text.split("\n"))):
            return text
        if "frame" in text.lower():
            text = "\n".join(map(self._without_frames, text.split("\n")))
        if "=" in text and "|" not in text:
            text = self._without_window(text)
        if "|" in text or self._options.input_format in ("names", "hex"):
            return text
        return self._without_prose(_without_page_words(text))

    def _without_other_rows(self, text: str) -> str:
        # Pasting into a box of one line runs the rows together.
        on_one_line = "\n" not in text.strip() and text.count(":") > 1 and "|" not in text
        rows = re.sub(_BETWEEN_ROWS, "\n", text) if on_one_line else text
        key = find_page_label(rows.split("\n"), self._options)
        if key is None:
            return text
        self._rows = RowPicker(key, self._options, on_one_line)
        return self._rows.keep(rows)

    def _without_window(self, text: str) -> str:
        window = re.search(_WINDOW_AT_END, text)
        if window is None or text.count(":") > 1:
            return text
        self._outline.window = int(window["size"])
        return text[: window.start()] + line_ends(window[0])

    def _without_r_indices(self, text: str) -> str:
        start = text.lstrip()
        self._has_r_indices = start.startswith("[1] ") and re.match(_R_INDEX, start) is not None
        if not self._has_r_indices:
            return text
        self._outline.notice("[1] and the like at the start of a line were not read as pages.")
        return re.sub(_R_INDEX, "", text)

    def _without_title_line(self, text: str) -> str:
        if "\n" not in text.strip():
            return text
        lines = re.finditer(r"^[^\S\n]*([^#\s][^#\n]*)", text, re.MULTILINE)
        first = next(lines, None)
        second = next(lines, None)
        if not (first and second) or re.search(_STRUCTURE, first[1]):
            return text
        following = text[second.start() :][:400].partition("#")[0]
        if not _is_title(first[1], following):
            return text
        title = first[1].strip().rstrip(",;")
        self._outline.set_title(title)
        self._outline.notice(
            f"The first line, {quoted(title)}, was taken as a title. If it holds pages, join it "
            "to the next line. To say which lines hold the pages, use --lines."
        )
        return text[: first.start()] + text[first.end() :]

    def _without_frames(self, line: str) -> str:
        is_other_setting = is_setting(line.strip()) and not re.match(r"(?i)[\w ]*frames", line)
        if "|" in line or is_other_setting:
            return line
        text, sign, comment = line.partition("#")
        for pattern in (_FRAMES_SETTING, _FRAMES_IN_WORDS):
            if frames := re.search(pattern, text):
                self._outline.notice_frames(frames[0].strip(",;.) "))
                text = text[: frames.start()] + text[frames.end() :]
        return text + sign + comment

    def _without_prose(self, text: str) -> str:
        lines = text.split("\n")
        settings = [line if is_setting(line.strip()) else "" for line in lines]
        prose = "\n".join("" if is_setting(line.strip()) else _uncommented(line) for line in lines)
        found = find_string(prose)
        if found is None:
            return text
        if found.follows_label:
            self._outline.set_title(prose[: found.start].strip(" \t\n,;:=[({-"))
        else:
            self._outline.notice(_about_prose(prose, found))
        before = line_ends(prose[: found.start])
        after = line_ends(prose[found.end :])
        pages = (before + prose[found.start : found.end] + after).split("\n")
        return "\n".join(setting or line for setting, line in zip(settings, pages, strict=True))


def _without_number_signs(text: str) -> str:
    text = re.sub(_SIGN_AFTER_PAGE_WORD, r"\1 ", text)
    text = re.sub(_SIGN_IN_TITLE, r"\1\2\3", text)
    return re.sub(_SIGN_ENDING_LABEL, r"\1:", text)


def _without_cell_bars(line: str) -> str:
    """Bars between all the pages are those of a Markdown table, and mark no localities."""
    if re.fullmatch(r"[\s|:-]*\|[\s|:-]*", line) and "-" in line:
        return ""
    cells = [cell.split() for cell in line.split("|") if cell.strip()]
    if ":" in line or len(cells) < 3 or any(len(cell) > 1 for cell in cells[1:]):
        return line
    is_row = len(cells[0]) == 1 or names_pages(" ".join(cells[0]))
    return line.replace("|", " ") if is_row else line


def _without_page_words(text: str) -> str:
    """In `page 7, page 0, page 1`, the word stands before every number."""
    if text.lower().count("p") < 2:
        return text
    plain, found = re.subn(_PAGE_BEFORE_NUMBER, "", text)
    before_every_number = found >= 2 and found == len(re.findall(r"\d+", text))
    return plain if before_every_number and ":" not in text else text


def _is_title(line: str, following: str) -> bool:
    """Whether a first line is about the pages that follow, rather than more of them."""
    words = re.findall(r"[^\s,;]+", line)
    pages = re.findall(r"\w+", following)
    if not pages or not re.search(r"[^\W\d_]", without_marks(re.sub(r"0x\w+", "", line))):
        return False
    # Three numbers in a row are pages, and so is one whose comma leads on to the next line.
    if re.search(r"(?:(?<![\w.])(?:\d+|0x\w+)\b(?!\.\d)\W*){3}|\d, *$", line):
        return False
    has_a_word = re.search(r"(?<!\w)[^\W\d_]{3}|[\u3040-\u9fff]{2}", line) is not None
    if re.search(_STRUCTURE, following):
        return has_a_word
    if all(page.isdecimal() or page.startswith("0x") for page in pages):
        return has_a_word or not words[0][0].isdigit()
    if len(pages) == 1:
        return has_a_word and len(words) > 1
    return has_a_word and all(re.fullmatch(r"\w\d*", page) for page in pages)


def _about_prose(text: str, found: FoundString) -> str:
    pages = without_marks(" ".join(text[found.start : found.end].split()))
    if len(pages) > _SHOWN:
        pages = f"{pages[: _SHOWN // 2]} ... {pages[-_SHOWN // 2 :]}"
    if "\n" in text.strip():
        advice = "To say which lines hold the pages, use --lines."
    else:
        advice = "If every word is a page, use --input-format names."
    return f"Only {quoted(pages)} was read as pages, and the text beside it was left out. {advice}"


def _uncommented(line: str) -> str:
    """A spreadsheet's error such as #REF! is kept, so that it is still refused."""
    return line if re.search(r"#[A-Z]", line) else line.partition("#")[0]
