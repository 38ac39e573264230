"""The cells that name no page: empty ones, and marks for a fault or a hit, such as F, x or ✓.

`is_blank` and `is_mark` judge one cell, and `outcomes` reads a whole row of marks.
"""

import re
from collections.abc import Sequence

from wstui.util.errors import InputError
from wstui.util.text import quoted

# What may stand beside a page: a hand, a use bit, a dirty bit, or a mark for a fault or a write.
DECORATION = "▶►>→←<*+'′\"_^†!`:"
_BLANK = re.compile(r"[-–—−─._·∅ø/□\s]*|none|nothing|empty|null|nil|n/a|-1")
_FAULT_WORDS = {"f", "m", "pf", "r", "fault", "miss", "pagefault", "missing", "replace"}
_HIT_WORDS = {"h", "hit", "pagehit", "nf", "nofault", "ok"}
# These answer the question that a row's label asks.
_YES = {"y", "yes", "1", "true", "t"}
_NO = {"n", "no", "0", "false"}
_CROSSES = {"x", "✗", "✘", "×", "❌", "*", "•", "●", "◆", "!", "^", "↑"}
_TICKS = {"✓", "✔", "√", "✅", "o", "+"}
_MARKS = _FAULT_WORDS | _HIT_WORDS | _YES | _NO | _CROSSES | _TICKS


def is_blank(cell: str) -> bool:
    is_sign = cell.casefold().strip() in _CROSSES | _TICKS
    return not is_sign and bool(_BLANK.fullmatch(cell.strip(DECORATION + " ").casefold()))


def _mark(cell: str) -> str:
    """The cell's mark, without what follows it in `F (7)` or `miss, replaces 3`."""
    text = cell.casefold().replace("\ufe0f", "").strip(" .:()")
    if text.replace(" ", "") in _MARKS:
        return text.replace(" ", "")
    first = re.split(r"[\s(,:*]", text.removeprefix("page "))[0].rstrip("0123456789")
    return first if first in _FAULT_WORDS | _HIT_WORDS else text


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
