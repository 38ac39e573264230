"""Takes a typed string apart into its settings, its labels and the lists of pages between them.

    title: Week 5          a setting
    A = {1, 2, 3}          a declaration of a locality
    A: 1 2 1 | B: 4 5      two labelled parts

An `Outline` keeps the settings and declarations, and hands on the pages as `TextSegment`s.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from wstui.readers.syntax import SPREADSHEET_ERROR, at_line
from wstui.util.errors import InputError
from wstui.util.text import printable, quoted

_MOST_KEPT = 100_000_000
# What keeping one more piece of text costs, in characters.
_COST_OF_A_PIECE = 100
_MOST_NOTICES = 5
_LONGEST_TITLE = 200
_LONGEST_NOTE = 1000
# What ends a label. => and ==> are arrows.
LABEL_END = r"[:：]|=(?!=?>)"
_DECLARATION = re.compile(r"(?P<name>[^=:|]+?)(?P<more>\s\+)?=\s*\{(?P<pages>[^{}]*)\}[\s,;.]*")
_SETTING = re.compile(
    r"(?:number of (?:page )?)?(?P<name>title|note|window|history|frames|(?-i:[TΔ])(?=\s*=))"
    r"(?: size)?\s*[:=](?P<value>.*)",
    re.IGNORECASE,
)
_LAST_WORD = re.compile(r"(?<!\w)\w+\s*$")
_LAST_TERM = re.compile(r"(?<=[\s,;])[^\s,;]++\s*+$")
# `3 frames:` and `9.8 String:`
_NUMBERED_TITLE = re.compile(r"\s*\w?\d[\d.]* [^\W\d]{3,}\s*")
_THREE_NUMBERS = re.compile(r"(?<![\w.])\d++(?:[\s,;]++\d++){2}")
# `Title: 1 2 3 1` is a string with a title, not a title.
_TITLED_PAGES = re.compile(r"(?i)title:(?:[\s,]++\w\d*+\b){3,}+\W*")
_SHORT_PAGES = re.compile(r"\W*+(?:\w\d*+\W++)++")


@dataclass
class TextSegment:
    """Pages as they were typed. A label, even an empty one, starts a new part of the string."""

    text: str
    line: int
    label: str | None = None


def is_setting(line: str) -> bool:
    return _SETTING.match(line) is not None


def is_complete_setting(line: str) -> bool:
    """A setting with the kind of value that it needs, so not a table's row called `Frames`."""
    setting = _SETTING.match(line)
    if setting is None:
        return False
    is_text = setting["name"].lower() in ("title", "note", "history")
    return is_text or setting["value"].partition("#")[0].strip().isdecimal()


def is_declaration(line: str) -> bool:
    return "{" in line and _DECLARATION.fullmatch(line.partition("#")[0].strip()) is not None


def outside_notes(text: str, rewrite: Callable[[str], str]) -> str:
    """Apply `rewrite` to everything but the `title:` and `note:` lines, which are free text."""
    lowered = text.lower()
    if "title" not in lowered and "note" not in lowered:
        return rewrite(text)
    pieces = re.split(r"(?im)^([^\S\n]*(?:title|note)[^\S\n]*[:=].*)", text)
    pieces[::2] = map(rewrite, pieces[::2])
    return "".join(pieces)


class Outline:
    """Give `segments` each piece of the text in turn. In `literal` text, nothing is guessed."""

    def __init__(self, first_line: int = 1) -> None:
        # The number of the next line.
        self.line = first_line
        self.literal = False
        self.title = ""
        self.note = ""
        self.window: int | None = None
        self.history: list[str] = []
        self.declared: dict[str, list[TextSegment]] = {}
        self.notices: list[str] = []
        self.has_bars = False
        self._characters_kept = 0

    def segments(self, text: str) -> Iterator[TextSegment]:
        start = 0
        for line_start, line_end in _lines_with_signs(text):
            yield from self._plain(text[start:line_start])
            try:
                yield from self._structured(text[line_start:line_end].strip())
            except InputError as error:
                raise at_line(self.line, error) from None
            start = line_end
        yield from self._plain(text[start:])

    def set_title(self, title: str) -> None:
        """A title that was only implied gives way to any that there is already."""
        self.title = self.title or printable(title[:_LONGEST_TITLE])

    def notice(self, notice: str) -> None:
        if len(self.notices) < _MOST_NOTICES:
            self.notices.append(notice)

    def notice_frames(self, text: str) -> None:
        self.notice(
            f"{quoted(text)} is no part of the string, and was left out. "
            "Where frames matter, give --frames."
        )

    def _plain(self, text: str) -> Iterator[TextSegment]:
        if text and not text.isspace():
            yield TextSegment(text, self.line)
        self.line += text.count("\n")

    def _structured(self, line: str) -> Iterator[TextSegment]:
        bare = line.partition("#")[0].strip()
        lost_value = SPREADSHEET_ERROR.match(line, max(0, line.find("#")))
        if lost_value and not self.literal:
            raise InputError(
                f"{quoted(lost_value[0])} is a spreadsheet's error, where a page should be."
            )
        setting = _SETTING.fullmatch(line)
        if setting and setting["name"].casefold() in self.declared:
            setting = None
        declaration = _DECLARATION.fullmatch(bare)
        if declaration and (self.literal or not line.lower().startswith("history")):
            self._declare(declaration)
        elif setting and (self.literal or not _TITLED_PAGES.fullmatch(line)):
            self._set(setting["name"].lower(), setting["value"].strip())
        else:
            first, *others = bare.split("|")
            yield from self._labelled(first, None)
            for part in others:
                self.has_bars = True
                yield from self._labelled(part, "")

    def _declare(self, declaration: re.Match[str]) -> None:
        name = declaration["name"].strip()
        if name.casefold() in self.declared and not declaration["more"]:
            raise InputError(f"The locality {quoted(name)} is declared twice.")
        segment = TextSegment(self._kept(declaration["pages"]), self.line, name)
        self.declared.setdefault(name.casefold(), []).append(segment)

    def _kept(self, text: str) -> str:
        self._characters_kept += len(text) + _COST_OF_A_PIECE
        if self._characters_kept > _MOST_KEPT:
            raise InputError("The history and the declared localities are too long to hold.")
        return text

    def _set(self, name: str, value: str) -> None:
        bare = value.partition("#")[0].strip()
        if name == "title":
            self.title = printable(value[:_LONGEST_TITLE])
        elif name == "note":
            self.note = printable(value[:_LONGEST_NOTE])
        elif name == "history":
            self.history.append(self._kept(bare))
        elif not re.fullmatch(r"0*[1-9][0-9]{0,11}", bare):
            subject = "Frames" if name == "frames" else "The window"
            raise InputError(
                f"{subject} must be one number, 1 or more, on a line of its own, "
                f"not {quoted(bare)}."
            )
        elif name == "frames":
            self.notice_frames(f"frames: {bare}")
        else:
            self.window = int(bare)

    def _labelled(self, part: str, label: str | None) -> Iterator[TextSegment]:
        """`A: 1 2 B: 3`. Between two colons lie some pages and then the next label."""
        pieces = re.split(LABEL_END, part)
        for index, (piece, following) in enumerate(pairwise(pieces)):
            cut = _start_of_label(piece, opens_part=index == 0)
            name = piece[cut:].strip()
            if not name or (name.isdecimal() and following[:1].isdigit()):
                raise InputError(
                    f"{quoted(part.strip())} has a colon or = that follows no title or label. "
                    "Separate pages with spaces or commas."
                )
            if not self.literal and _THREE_NUMBERS.search(name):
                self.notice(
                    f"{quoted(name)} was taken as a title or label. "
                    "If it holds pages, put the colon before them."
                )
            if cut or index:
                yield TextSegment(piece[:cut], self.line, label)
            label = name
        yield TextSegment(pieces[-1], self.line, label)


def _start_of_label(piece: str, opens_part: bool) -> int:
    """A label is the last word before its colon, but one that opens a part may be several."""
    word = _LAST_WORD.search(piece)
    if not word and not opens_part and _SHORT_PAGES.match(piece):
        # A label such as A' must not take in the pages before it.
        word = _LAST_TERM.search(piece)
    cut = word.start() if word else 0
    is_title = _NUMBERED_TITLE.fullmatch(piece) or not _SHORT_PAGES.fullmatch(piece[:cut])
    return 0 if opens_part and is_title else cut


def _lines_with_signs(text: str) -> list[tuple[int, int]]:
    """Where each line that holds more than pages starts and ends. `find` outruns a pattern."""
    lines = set()
    for sign in ":：|#=":
        place = text.find(sign)
        while place >= 0:
            end = text.find("\n", place)
            if end < 0:
                end = len(text)
            lines.add((text.rfind("\n", 0, place) + 1, end))
            place = text.find(sign, end)
    return sorted(lines)
