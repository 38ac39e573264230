"""What the words of an answer mean: pages, empty cells, marks for faults, and labels of rows."""

import re
import unicodedata
from collections.abc import Sequence
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise

from wstui.course.homework.answers import MOST_STEPS
from wstui.readers.options import quoted
from wstui.readers.vocabulary import number_in
from wstui.util.errors import InputError

_BLANK = re.compile(r"[-–—−─._·∅ø/□\s]*|none|nothing|empty|null|nil|n/a|-1")
_FAULT_WORDS = {"f", "m", "pf", "r", "fault", "miss", "pagefault", "missing", "replace"}
_HIT_WORDS = {"h", "hit", "pagehit", "nf", "nofault", "ok"}
# These answer the question that a row's label asks.
_YES = {"y", "yes", "1", "true", "t"}
_NO = {"n", "no", "0", "false"}
_CROSSES = {"x", "✗", "✘", "×", "❌", "*", "•", "●", "◆", "!", "^", "↑"}
_TICKS = {"✓", "✔", "√", "✅", "o", "+"}
_MARKS = _FAULT_WORDS | _HIT_WORDS | _YES | _NO | _CROSSES | _TICKS

_TIME = re.compile(r"(?:t|time|step)?\s*[=_]?\s*([0-9]{1,9})[:.)]?", re.IGNORECASE)
# What may stand beside a page: a hand, a use bit, a dirty bit, or a mark for a fault or a write.
_DECORATION = "▶►>→←<*+'′\"_^†!`:"
_NOTE_ON_PAGE = re.compile(
    r"(?<=[\w*+])\s?\((?:[01]|[01], ?[01]|[a-z*]{1,5}|[rmu]=[01][^()]*)\)|(?<=\w)[:/][wr01]\b",
    re.IGNORECASE,
)
_RAISED_OR_LOWERED = re.compile("[⁰¹²³⁴-⁹₀-₉]+")
_RANGE = re.compile(r"([0-9]{1,9})(?:-|–|\.\.\.?|…)([0-9]{1,9})")


def is_blank(cell: str) -> bool:
    return bool(_BLANK.fullmatch(cell.strip(_DECORATION + " ").casefold())) and not _is_mark(cell)


def time_in(cell: str) -> int | None:
    """The time in `3`, `t3`, `t=3` or `3:`."""
    match = _TIME.fullmatch(cell.strip())
    return int(match[1]) if match else None


def is_rising(numbers: Sequence[int]) -> bool:
    return all(earlier < later for earlier, later in pairwise(numbers))


def expanded(word: str) -> range | None:
    """The numbers of `1-7` or `1..7`, if the word is a range that goes upwards."""
    match = _RANGE.fullmatch(word)
    if not match or not 0 < int(match[2]) - int(match[1]) <= MOST_STEPS:
        return None
    return range(int(match[1]), int(match[2]) + 1)


class PageFinder:
    """Finds the string's pages in text, however they are spelled or marked."""

    def __init__(self, labels: Sequence[str]) -> None:
        self._labels = labels
        self._cells: dict[str, list[str] | None] = {}

    @cached_property
    def _exact(self) -> frozenset[str]:
        return frozenset(self._labels)

    @cached_property
    def _by_key(self) -> dict[int | str, str]:
        return {_key(label): label for label in self._labels}

    @cached_property
    def are_single_characters(self) -> bool:
        return all(len(label) == 1 for label in self._labels)

    @cached_property
    def _are_hex(self) -> bool:
        return all(label.startswith("0x") for label in self._labels)

    def page(self, word: str) -> str | None:
        """The one page that a word names, without its marks."""
        if word in self._exact:
            return word
        bare = _NOTE_ON_PAGE.sub("", _RAISED_OR_LOWERED.sub("", word))
        bare = bare.strip(_DECORATION + "()[] ").removesuffix(".")
        for spelling in (word, bare, re.sub(r"^[wr](?=\d)|(?<=\d)[wr]$", "", bare, flags=re.I)):
            if spelling in self._exact:
                return spelling
            if self._are_hex and not spelling.lower().startswith("0x"):
                spelling = "0x" + spelling
            if _key(spelling) in self._by_key:
                return self._by_key[_key(spelling)]
        return None

    def pages(self, text: str) -> list[str]:
        """The pages in `1 3`, `{1, 3}`, `13` or `[1*, 3, -]`. Raises InputError at other words."""
        if page := self.page(text.strip()):
            return [page]
        found = []
        for word in re.split(r"[\s,;|{}\[\]()]+", _NOTE_ON_PAGE.sub("", text)):
            found += self._pages_in_word(word, in_braces="{" in text)
        return found

    def _pages_in_word(self, word: str, in_braces: bool) -> list[str]:
        if page := self.page(word):
            return [page]
        if is_blank(word) or word.lower() in ("page", "pages", "and", "*"):
            return []
        # Outside braces, a dash only parts the frames: 1-3-2.
        parts = [part for part in re.split(r"[-–/]", word) if part]
        if (numbers := expanded(word)) and (in_braces or len(parts) == 1):
            parts = [str(number) for number in numbers]
        elif self.are_single_characters:
            parts = [letter for letter in word if letter not in _DECORATION + "-–/.·"]
        pages = [page for part in parts if (page := self.page(part))]
        if len(pages) < len(parts):
            raise InputError(
                f"This string has no page {quoted(word, 20)}. Put spaces between pages."
            )
        return pages

    def in_cell(self, cell: str) -> list[str] | None:
        """As `pages`, but None if the cell holds anything else."""
        if cell not in self._cells:
            try:
                self._cells[cell] = self.pages(cell)
            except InputError:
                self._cells[cell] = None
        return self._cells[cell]

    def is_value(self, cell: str) -> bool:
        """Whether it could be a cell of a table's body, as opposed to a label or prose."""
        if is_mark(cell) or time_in(cell) is not None or cell in ("w", "W", '"'):
            return True
        # With pages named by letters, a label such as `ref` may spell several of them.
        if role_of(cell) is not None and self.page(cell) is None:
            return False
        return self.in_cell(cell) is not None


def _key(word: str) -> int | str:
    """The same for every spelling of a page, such as `06` and `6`, or `Main` and `main`."""
    word = unicodedata.normalize("NFKC", word)
    number = number_in(word)
    return word.casefold() if number is None else number


# Faults and hits


def _mark(cell: str) -> str:
    """The cell's mark, without what follows it in `F (7)` or `miss, replaces 3`."""
    text = cell.casefold().replace("\ufe0f", "").strip(" .:()")
    if text.replace(" ", "") in _MARKS:
        return text.replace(" ", "")
    first = re.split(r"[\s(,:*]", text.removeprefix("page "))[0].rstrip("0123456789")
    return first if first in _FAULT_WORDS | _HIT_WORDS else text


def _is_mark(cell: str) -> bool:
    return cell.casefold().strip() in _CROSSES | _TICKS


def is_mark(cell: str) -> bool:
    """Whether it could say that a reference is a fault, or a hit."""
    # F1 is more likely the label of a frame than the first fault.
    return _mark(cell) in _MARKS and not re.fullmatch(r"[a-z][0-9]+:?", cell, re.IGNORECASE)


def named_outcome(cell: str) -> bool | None:
    """True for a word that means a fault, False for one that means a hit, and otherwise None."""
    if _mark(cell) in _FAULT_WORDS:
        return True
    return False if _mark(cell) in _HIT_WORDS else None


def outcomes(cells: Sequence[str], label: str, first_faults: bool) -> list[bool | None]:
    """For each cell of a row of marks, whether it shows a fault. Raises InputError at other words.

    `first_faults` says whether the first reference faults. Where marks such as ✓ and x could be
    taken either way round, they are taken in the way that agrees with it.
    """
    marks = ["" if is_blank(cell) else _mark(cell) for cell in cells]
    used = set(marks) - {""}
    if used - _MARKS and all(mark.isdecimal() for mark in used):
        return _from_running_count(marks, counts_hits=_asks_for_hits(label))
    for cell, mark in zip(cells, marks, strict=True):
        if mark and mark not in _MARKS:
            raise InputError(f"{quoted(cell, 20)} is not a mark for a fault or a hit: use F and H")

    meaning = _meanings(used, label, marks[0], first_faults)
    shown = {meaning[mark] for mark in used}
    blank: bool | None = None
    if len(shown) == 1:
        blank = not shown.pop()
    elif not used:
        blank = _asks_for_hits(label)
    return [meaning[mark] if mark else blank for mark in marks]


def _asks_for_hits(label: str) -> bool:
    return "hit" in label.lower() and not _asks_for_faults(label)


def _asks_for_faults(label: str) -> bool:
    return bool(re.search(r"fault|miss|^\W*(?:p\.?f|f|m)\W*$", label, re.IGNORECASE))


def _meanings(used: set[str], label: str, first: str, first_faults: bool) -> dict[str, bool]:
    """Whether each mark stands for a fault."""
    meaning = dict.fromkeys(_FAULT_WORDS, True) | dict.fromkeys(_HIT_WORDS, False)
    yes = _YES | _CROSSES | _TICKS
    no = set(_NO)
    if "t" in used:
        no.add("f")
    has_both = bool(used & _CROSSES and used & _TICKS)
    if has_both:
        yes -= _TICKS
        no |= _TICKS

    asks_for_both = "hit" in label.lower() and _asks_for_faults(label)
    is_clear = (_asks_for_faults(label) or _asks_for_hits(label)) and not asks_for_both
    named = {meaning[mark] for mark in used - yes - no}
    if len(named) == 1:
        yes_is_fault = not named.pop()
    elif is_clear and not has_both:
        yes_is_fault = _asks_for_faults(label)
    elif used <= _CROSSES:
        yes_is_fault = True
    else:
        yes_is_fault = (first in yes) == first_faults
    return meaning | dict.fromkeys(yes, yes_is_fault) | dict.fromkeys(no, not yes_is_fault)


def _from_running_count(marks: Sequence[str], counts_hits: bool) -> list[bool | None]:
    """A row such as `1 2 3 3 4`, which goes up by one at each fault."""
    found: list[bool | None] = []
    so_far = 0
    for mark in marks:
        now = int(mark[:9] or so_far)
        if now - so_far not in (0, 1):
            raise InputError("the row of faults has numbers that do not count up: use F and H")
        found.append((now > so_far) != counts_hits)
        so_far = now
    return found


# Labels


class Role(Enum):
    """What a row of a table holds."""

    TIME = auto()
    REFERENCE = auto()
    # Pages that are in memory, one or several to a cell.
    FRAME = auto()
    # Whether the one page that the label names is in memory, as in the paper's Figure 3.
    PAGE = auto()
    SIZE = auto()
    OUTCOME = auto()
    # Such as victims and use bits, which are not checked.
    OTHER = auto()
    # A label such as "Frames", which may head the table's corner as well as a row of frames.
    UNCLEAR = auto()


# The first pattern that is found in a label gives its role.
_ROLES = {
    r"^(?:page[ _])?(?:frame|place|slot|pos|position|block|way|fr|f|pf|m)[ _#]*[0-9]+$": Role.FRAME,
    r"^page (?!faults?$|hits?$|miss|ref|req|num|no$|in$|out$|frames?$|repl|evic|acc|str)\S+"
    r"(?: \S+)?$": Role.PAGE,
    r"leaves|victim|evict|replaced|removed|\bout\b|\bin$|writ|^tick|^notes?\b|localit|correct"
    r"|^read|hand|pointer|bit|dirty|counter|reason|comment|total|^window|^size: ": Role.OTHER,
    r"fault|miss|hit|result|status|outcome|^(?:p\.?f|[fm]/h|h/[fm]|f)$": Role.OUTCOME,
    r"size|^wss|^\|.*\|$": Role.SIZE,
    r"frame|memory|^mem$|cache|stack|queue|\bsets?\b|_set|resident|^ws?(?:\(.*\))?$": Role.UNCLEAR,
    r"^(?:t|times?|steps?|time ?step|time \(?t\)?|#|no|index|ref(?:erence)? (?:#|no))$": Role.TIME,
    r"\bref|request|access|string|^input|stream|sequence|^r(?:\(t\))?$|^pages?\b": Role.REFERENCE,
}


def role_of(label: str) -> Role | None:
    """None if the label is not one that is known."""
    text = " ".join(label.casefold().strip(" :?.*='").split())
    return next((role for pattern, role in _ROLES.items() if re.search(pattern, text)), None)
