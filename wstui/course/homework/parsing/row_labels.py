"""What the label of a table's row says that the row holds: `role_of("Frame 2")`."""

import re
from enum import Enum, auto


class RowRole(Enum):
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
_PATTERNS = {
    RowRole.FRAME: r"^(?:page[ _])?(?:frame|place|slot|pos|position|block|way|fr|f|pf|m)"
    r"[ _#]*[0-9]+$",
    RowRole.PAGE: r"^page (?!faults?$|hits?$|miss|ref|req|num|no$|in$|out$|frames?$|repl|evic"
    r"|acc|str)\S+(?: \S+)?$",
    RowRole.OTHER: r"leaves|victim|evict|replaced|removed|\bout\b|\bin$|writ|^tick|^notes?\b"
    r"|localit|correct|^read|hand|pointer|bit|dirty|counter|reason|comment|total|^window|^size: ",
    RowRole.OUTCOME: r"fault|miss|hit|result|status|outcome|^(?:p\.?f|[fm]/h|h/[fm]|f)$",
    RowRole.SIZE: r"size|^wss|^\|.*\|$",
    RowRole.UNCLEAR: r"frame|memory|^mem$|cache|stack|queue|\bsets?\b|_set|resident"
    r"|^ws?(?:\(.*\))?$",
    RowRole.TIME: r"^(?:t|times?|steps?|time ?step|time \(?t\)?|#|no|index"
    r"|ref(?:erence)? (?:#|no))$",
    RowRole.REFERENCE: r"\bref|request|access|string|^input|stream|sequence|^r(?:\(t\))?$"
    r"|^pages?\b",
}


def role_of(label: str) -> RowRole | None:
    """None if the label is not one that is known."""
    text = " ".join(label.casefold().strip(" :?.*='").split())
    return next((role for role, pattern in _PATTERNS.items() if re.search(pattern, text)), None)
