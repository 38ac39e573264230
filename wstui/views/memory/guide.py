"""The Memory view's help, and what it offers while the machine has not started."""

from wstui.render.glyphs import key_names
from wstui.render.line import Line, wrap
from wstui.render.theme import KEY, STRONG

ABOUT = (
    "Programs take turns on one processor and share M frames. One that faults waits for the paging "
    "device while others run. When their working sets do not all fit, they take each other's "
    "pages, everyone waits, and the processor idles: that is thrashing."
)
TERMS = {
    "tick": "The machine's time. A reference takes one tick.",
    "M": "How many frames main memory has.",
    "T": "The window, in each program's own time, which stops while it waits.",
    "traverse": "The ticks that the device takes over one page, or over one swap.",
    "active Σw": "The sum of w over the active programs. Equation 2 keeps it within M.",
    "inactive": "Deactivated: swapped out until there is room for it, or its turn comes.",
    "held/w": "The frames that a program holds, and the size of its working set. Under an "
    "adaptive policy, w is the space that the policy gives it.",
    "■ · > o": "A page is needed and in memory; needed but out; arriving; held but not needed.",
    "fault": "The share of a program's references that faulted, over its last 10 faults.",
    "state": "It runs, is ready to, is at that place in the device's queue, or is being served.",
    "busy": "Utilization: references made ÷ ticks. The figure is for the recent past.",
    "thrashing": "Programs keep losing pages that they need, so the device never rests and the "
    "processor has little to do.",
    "strained": "Some working sets do not fit, but the machine as a whole is not thrashing.",
    "references": "How many a program has made in all; beside it, how many of them faulted.",
    "x !": "In a program's own grid: a page of its working set was taken, and was fetched again.",
    "pinned": "A page that has been fetched cannot be taken until its reference is made.",
}
POLICY_NOTES = {
    "global-lru": "a fault takes whichever page is longest unused",
    "working-set": "only programs whose working sets fit may run",
    "fixed": "an equal share of frames each, under its own LRU",
    "global-fifo": "a fault takes the oldest page of anyone",
    "global-clock": "a fault takes the next page whose use bit is clear",
    "adaptive-window": "load control, with each program's T steered",
    "adaptive-lru": "load control, with each program's frames steered",
}
_KEYS = (
    ("space", "run the machine", "→ n", "go by reference, or by fault"),
    ("f", "make it thrash", "a d", "add or remove a program"),
    ("p", "cure it: the next policy", "t", "add the open trace as a program"),
    ("s", "set memory, traverse and T", "m", "other machines: tiny, hog, eager"),
    ("c", "chart work against load", "enter", "look inside a program"),
)


def guide(width: int, height: int) -> list[Line]:
    """The keys to try; then, as far as there is room, what this is and the policies."""
    keys = [
        Line((key.rjust(5), KEY), "  ", does).right(41, (key_names(other), KEY)).extend("  ", also)
        for key, does, other, also in _KEYS
    ]
    about = [*wrap(min(width, 100), ABOUT), Line()]
    policies = [Line((name, STRONG)).at(17, note) for name, note in POLICY_NOTES.items()]
    choices = ([*about, *keys, Line(), *policies], [*about, *keys], keys)
    return next((lines for lines in choices if len(lines) <= height), [])
