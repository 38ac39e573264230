"""Takes a typed string apart into its settings, its labels and the stretches of pages between."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from wstui.readers.addresses.layouts import LOST_VALUE
from wstui.readers.options import quoted
from wstui.util.errors import InputError
from wstui.util.text import printable

VERSION = 1
_MOST_KEPT = 100_000_000
_MOST_NOTICES = 5
_VERSION_LINE = re.compile(r"\s*# wstui (trace|recording), format ([0-9]{1,9})")
_SIGNS = re.compile(r"[:：|#]|=(?!=?>)")
_COLON = re.compile(r"[:：]|=(?!=?>)")
_DECLARATION = re.compile(r"([^=:|]+?)(\s\+)?=\s*\{([^{}]*)\}[\s,;.]*")
_SETTING = re.compile(
    r"(?:number of (?:page )?)?(title|note|window|history|frames|(?-i:[TΔ])(?=\s*=))"
    r"(?: size)?\s*[:=](.*)",
    re.IGNORECASE,
)
# `frames = 3` on the same line as the pages.
_FRAMES = re.compile(
    r"(?i)\b(?:(?:number|no\.?) of |n(?:um)?_?)?(?:page )?frames?(?: size)?\"? *[:=] *(\d++)"
    r"(?=\W*+$|[,;.)] *\"?[^\W\d]{2})\.?"
)
_LAST_WORD = re.compile(r"(?<!\w)\w+\s*$")
_LAST_TERM = re.compile(r"(?<=[\s,;])[^\s,;]++\s*+$")
# `a)`, or before numbers `(a)`, `1.`, `a.` and `Q1.`
_ITEM = re.compile(
    r"^[^\S\n]*(?:\w{1,3}\)(?=\s)|(?:\([a-z]\)|(?:Q?\d{1,2}|[a-z])\.)(?= +\d+[ ,]+\d))",
    re.MULTILINE,
)
# In `Problem #2: 7 0 1` the sign starts no comment.
_NUMBER_SIGN = re.compile(
    r"\A(\s*+)(?:(Q) ?|([^\W\d]{2}[^\d#:\n]{0,40}))#(?=\d[^#:\n]{0,40}:\W*+(?:\d|\w\b|[A-Z]{3}))"
)
# What code writes before a list. Not any call: range(1, 9) is not two pages.
_CONSTRUCTOR = re.compile(
    r"(?i)\A(\s*+(?:[^=\n#]{1,60}= *)?)"
    r"(?:(?:[\w.]{0,20}(?:array|list|tensor)(?:\.?of)?|c)(?=\(\[?[\d'\"])|vec!|new \w+ ?\[\])"
)
# R starts each line of a vector with the place of its first entry.
_R_INDEX = re.compile(r"^ *\[\d+\](?= +[\w\"][^\[\n]*$)", re.MULTILINE)
# A table on its side, as in a textbook.
_TIME_ROW = re.compile(
    r"(?i)\W*+(?:(?-i:t)|time|step)\b[^\w\n]+[01](?:[^\w\n]+\d+)++[^\w\n]*+\n\W*+"
    r"(?P<name>pages?|re[fq]\w*|r\(t\)|r|[^\W\d]{3,}(?=:))[ \t]*[:=,;|\t ](?P<pages>.++)\s*+"
)
# `3 frames:` and `9.8 String:`
_NUMBERED_TITLE = re.compile(r"\s*\w?\d[\d.]* [^\W\d]{3,}\s*")
_NUMBERS = re.compile(r"(?<![\w.])\d++(?:[\s,;]++\d++){2}")
# `Title: 1 2 3 1` is a string with a title, not a title.
_TITLED_PAGES = re.compile(r"(?i)title:(?:[\s,]++\w\d*+\b){3,}+\W*")
_SHORT_PAGES = re.compile(r"\W*+(?:\w\d*+\W++)++")


@dataclass
class Stretch:
    """Pages as they were typed. A label, even an empty one, starts a new part of the string."""

    text: str
    line: int
    label: str | None = None


def saved_as(text: str) -> str | None:
    """'trace' or 'recording', if wstui wrote this text."""
    match = _VERSION_LINE.match(text)
    if match and int(match[2]) > VERSION:
        raise InputError(
            f"This trace is in format {match[2]}, and this wstui reads up to format {VERSION}. "
            "Update wstui to open it."
        )
    return match[1] if match else None


def is_setting(line: str) -> bool:
    return _SETTING.match(line) is not None


def is_sideways(text: str) -> bool:
    return _TIME_ROW.fullmatch(text) is not None


def is_title(line: str, following: str) -> bool:
    """Whether a first line is about the pages that follow rather than more of them."""
    words, pages = re.findall(r"[^\s,;]+", line), re.findall(r"\w+", following)
    kinds = "".join("9" if re.fullmatch(r"\W*(\d+|0x\w+)\W*", word) else "a" for word in words)
    if not pages or "999" in kinds or not re.search(r"[^\W\d_]", re.sub(r"0x\w+", "", line)):
        return False
    wordy = re.search(r"(?<!\w)[^\W\d_]{3}|[\u3040-\u9fff]{2}", line) is not None
    if _SIGNS.search(following):
        return wordy
    if all(page.isdecimal() or page.startswith("0x") for page in pages):
        return wordy or not words[0][0].isdigit()
    short = all(re.fullmatch(r"\w\d*", page) for page in pages)
    return wordy and ((short and len(pages) > 1) or (len(pages) == 1 and len(words) > 1))


class Outline:
    """Fed the text in order, a piece at a time."""

    def __init__(self) -> None:
        self.line = 1
        self.versioned = False
        self.title = self.note = ""
        self.window: int | None = None
        self.history: list[str] = []
        self.declared: dict[str, list[Stretch]] = {}
        self.notices: list[str] = []
        self.barred = False
        self._begun = self._indexed = False
        self._characters_kept = 0

    def stretches(self, text: str) -> Iterator[Stretch]:
        if not self._begun:
            self._begun = True
            self.versioned = saved_as(text) == "trace"
            if not self.versioned:
                text = _CONSTRUCTOR.sub(r"\1", _NUMBER_SIGN.sub(r"\1\2\3", text))
                text = self._without_title(self._without_counting(text))
        text = _R_INDEX.sub("", text) if self._indexed else text
        start = 0
        for first, end in _lines_with_signs(text):
            yield from self._plain(text[start:first])
            try:
                yield from self._structured(text[first:end].strip())
            except InputError as error:
                raise at_line(self.line, error) from None
            start = end
        yield from self._plain(text[start:])

    def entitle(self, title: str) -> None:
        self.title = self.title or printable(title[:200])

    def _plain(self, text: str) -> Iterator[Stretch]:
        if text and not text.isspace():
            yield Stretch(text, self.line)
        self.line += text.count("\n")

    def _without_counting(self, text: str) -> str:
        """Take out numbers that only count the pages or the lines."""
        if table := _TIME_ROW.fullmatch(text):
            self.notices.append("The first row was taken as times, and the second as pages.")
            above = text.count("\n", 0, table.start("name"))
            return "\n" * above + table["pages"].replace("|", " ")
        self._indexed = text.lstrip().startswith("[1] ") and bool(_R_INDEX.match(text.lstrip()))
        if self._indexed:
            self.notices.append("[1] and the like at the start of a line were not read as pages.")
        return text

    def _without_title(self, text: str) -> str:
        if _ITEM.match(text.lstrip()):
            return _ITEM.sub(r"\g<0>:", text)
        lines = re.finditer(r"^[^\S\n]*([^#\s][^#\n]*)", text, re.MULTILINE)
        first, second = next(lines, None), next(lines, None)
        if not (first and second) or _SIGNS.search(first[1]):
            return text
        if not is_title(first[1], text[second.start() :][:400].split("#")[0]):
            return text
        self.entitle(first[1].strip().rstrip(",;"))
        self.notices.append(
            f"The first line, {quoted(self.title)}, was taken as a title. "
            "If it holds pages, join it to the next line."
        )
        return text[: first.start()] + text[first.end() :]

    def _structured(self, line: str) -> Iterator[Stretch]:
        bare = line.partition("#")[0].strip()
        if not self.versioned and (lost := LOST_VALUE.match(line, max(0, line.find("#")))):
            raise InputError(f"{quoted(lost[0])} is a spreadsheet's error, where a page should be.")
        setting = _SETTING.fullmatch(line)
        if setting and setting[1].casefold() in self.declared:
            setting = None
        if not setting or setting[1].lower() == "frames":
            rest = self._without_frames(bare)
            setting, bare = setting if rest == bare else None, rest
        declaration = _DECLARATION.fullmatch(bare)
        if declaration and (self.versioned or not line.lower().startswith("history")):
            self._declare(declaration[1].strip(), declaration[3], more=bool(declaration[2]))
        elif setting and (self.versioned or not _TITLED_PAGES.fullmatch(line)):
            self._set(setting[1].lower(), setting[2].strip())
        else:
            for index, part in enumerate(bare.split("|")):
                self.barred |= index > 0
                yield from self._labelled(part, "" if index else None)

    def _without_frames(self, line: str) -> str:
        localities = self.declared or "|" in line
        frames = None if self.versioned or localities else _FRAMES.search(line)
        if frames is None:
            return line
        self._set("frames", frames[1])
        return line[: frames.start()] + line[frames.end() :].lstrip(",;) ")

    def _doubt(self, notice: str) -> None:
        if len(self.notices) < _MOST_NOTICES:
            self.notices.append(notice)

    def _declare(self, name: str, pages: str, more: bool) -> None:
        if name.casefold() in self.declared and not more:
            raise InputError(f"The locality {quoted(name)} is declared twice.")
        self.declared.setdefault(name.casefold(), []).append(
            Stretch(self._kept(pages), self.line, name)
        )

    def _kept(self, text: str) -> str:
        self._characters_kept += len(text) + 100
        if self._characters_kept > _MOST_KEPT:
            raise InputError("The history and the declared localities are too long to hold.")
        return text

    def _set(self, name: str, value: str) -> None:
        bare = value.partition("#")[0].strip()
        if name == "title":
            self.title = printable(value[:200])
        elif name == "note":
            self.note = printable(value[:1000])
        elif name == "history":
            self.history.append(self._kept(bare))
        elif not re.fullmatch(r"0*[1-9][0-9]{0,11}", bare):
            raise InputError(
                f"{'Frames' if name == 'frames' else 'The window'} must be one number, "
                f"1 or more, on a line of its own, not {quoted(bare)}."
            )
        elif name == "frames":
            self._doubt(f"Line {self.line} gives frames, which are no part of the string.")
        else:
            self.window = int(bare)

    def _labelled(self, part: str, label: str | None) -> Iterator[Stretch]:
        """`A: 1 2 B: 3`. A label that opens a part may be several words."""
        *heads, tail = _COLON.split(part)
        for index, (head, after) in enumerate(zip(heads, [*heads[1:], tail], strict=False)):
            word = _LAST_WORD.search(head)
            if not word and index and _SHORT_PAGES.match(head):
                # A label such as A' must not take in the pages before it.
                word = _LAST_TERM.search(head)
            cut = word.start() if word else 0
            titled = _NUMBERED_TITLE.fullmatch(head) or not _SHORT_PAGES.fullmatch(head[:cut])
            if index == 0 and titled:
                cut = 0
            name = head[cut:].strip()
            if not name or (name.isdecimal() and after[:1].isdigit()):
                raise InputError(
                    f"{quoted(part.strip())} has a colon or = that follows no title or label. "
                    "Separate pages with spaces or commas."
                )
            if not self.versioned and _NUMBERS.search(name):
                self._doubt(
                    f"{quoted(name)} was taken as a title or label. "
                    "If it holds pages, put the colon before them."
                )
            if cut or index:
                yield Stretch(head[:cut], self.line, label)
            label = name
        yield Stretch(tail, self.line, label)


def _lines_with_signs(text: str) -> Iterator[tuple[int, int]]:
    """Where each line that holds more than pages starts and ends. `find` outruns a pattern."""
    lines = set()
    for sign in ":：|#=":
        place = text.find(sign)
        while place >= 0:
            end = text.find("\n", place)
            end = len(text) if end < 0 else end
            lines.add((text.rfind("\n", 0, place) + 1, end))
            place = text.find(sign, end)
    return iter(sorted(lines))


def at_line(line: int, error: InputError) -> InputError:
    return InputError(f"Line {line:,}: {error}")
